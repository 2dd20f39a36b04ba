package dexcount

import (
	_ "embed"
	"strconv"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

//go:embed backports.tsv
var backportsTable string

// backport is what D8 puts in place of a method or field that old Androids lack.
type backport struct {
	// first and last are the API levels at which it does so.
	first, last int
	// helpers are checksums of the methods that it adds. Replacements share some.
	helpers string
	// uses is what the new code refers to, in the form that scanner.uses reads.
	uses string
}

var backports = sync.OnceValue(func() map[classfile.Ref]backport {
	table := map[classfile.Ref]backport{}
	for line := range strings.Lines(backportsTable) {
		if line[0] == '#' {
			continue
		}
		cells := append(strings.Split(strings.TrimSpace(line), "\t"), "", "")
		number := func(i int) int {
			n, _ := strconv.Atoi(cells[i])
			return n
		}
		table[parseRef(cells[0])] = backport{number(1), number(2), cells[3], cells[4]}
	}
	return table
})

// backport adds the replacement of a call if D8 has one, and reports whether it has.
func (s *scanner) backport(ref classfile.Ref) bool {
	if !isPlatform(ref.Owner) {
		return false
	}
	b, ok := backports()[ref]
	if !ok || s.minAPI < b.first || s.minAPI > b.last {
		return false
	}
	if _, first := s.seen.add(keyOf(ref.Owner).and(signature(ref.Name, ref.Descriptor)).with("backport")); !first {
		return true
	}
	for checksum := range strings.FieldsSeq(b.helpers) {
		s.helper(keyOf(checksum))
		s.addTypes(ref.Descriptor)
	}
	for item := range strings.FieldsSeq(b.uses) {
		if used := parseRef(item); used == ref || !s.backport(used) {
			s.uses(item)
		}
	}
	return true
}
