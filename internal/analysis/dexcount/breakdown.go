package dexcount

import (
	"cmp"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/report"
)

// The names of the rows of ByPackage that are no packages.
const (
	defaultPackage = "(default package)"
	primitives     = "(primitives)"
)

// Union counts the files as if they were one: a reference that several hold counts once.
func Union(files ...*File) *Count {
	c, seen := &Count{}, newKeySet(0)
	for _, f := range files {
		for _, ref := range f.refs {
			if _, added := seen.add(ref.key); added {
				c.add(ref)
			}
		}
	}
	return c
}

// Add adds the files as they are: a reference counts in each file that holds it.
func (c *Count) Add(files ...*File) {
	for _, f := range files {
		for _, ref := range f.refs {
			c.add(ref)
		}
	}
}

func (c *Count) add(ref reference) {
	c.refs = append(c.refs, ref)
	ref.kind.addTo(&c.References)
}

// References returns the lengths of the file's tables.
func (f *File) References() (r report.References) {
	for _, ref := range f.refs {
		ref.kind.addTo(&r)
	}
	return r
}

// ByPackage divides the total among the packages of the classes that the
// references name, the largest first. A depth above 0 cuts names to that many parts.
func (c *Count) ByPackage(depth int) []report.DexPart {
	var (
		parts []report.DexPart
		owner string
		row   = -1
		rows  = map[string]int{}
	)
	for _, ref := range c.refs {
		if ref.owner != owner || row < 0 {
			owner = ref.owner
			pkg := packageOf(owner, depth)
			var known bool
			row, known = rows[pkg]
			if !known {
				row, rows[pkg] = len(parts), len(parts)
				parts = append(parts, report.DexPart{Name: code.Dotted(classfile.ToUTF8(pkg))})
			}
		}
		ref.kind.addTo(&parts[row].References)
	}
	SortParts(parts)
	return parts
}

func packageOf(owner string, depth int) string {
	if owner == "" {
		return primitives
	}
	pkg := code.PackageOf(owner)
	for end := 0; depth > 0; depth-- {
		n := strings.IndexByte(pkg[end:], '/')
		if n < 0 {
			break
		}
		end += n + 1
		if depth == 1 {
			pkg = pkg[:end-1]
		}
	}
	return cmp.Or(pkg, defaultPackage)
}

// SortParts puts the parts with the most methods first.
func SortParts(parts []report.DexPart) {
	slices.SortFunc(parts, func(a, b report.DexPart) int {
		return cmp.Or(b.Methods-a.Methods, b.Fields-a.Fields, b.Types-a.Types, strings.Compare(a.Name, b.Name))
	})
}

// ByClass divides the total of an Estimate among its classes, in their order. A
// reference goes to the class that it names or, if that is not among them, to the first that needs it.
func (c *Count) ByClass() []report.References {
	index := make(map[string]int32, len(c.classes))
	for i, class := range slices.Backward(c.classes) {
		index[class.Name()] = int32(i)
	}
	shares := make([]report.References, len(c.classes))
	for _, ref := range c.refs {
		i, defined := index[ref.owner]
		if !defined {
			i = ref.user
		}
		ref.kind.addTo(&shares[i])
	}
	return shares
}
