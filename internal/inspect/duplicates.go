package inspect

import (
	"crypto/sha256"
	"io"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/restable"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// repeats returns the sets of two or more entries that have one key, in the order of the entries.
func repeats[K comparable](entries []*aar.Entry, keyOf func(i int) K) [][]*aar.Entry {
	byKey := make(map[K][]*aar.Entry, len(entries))
	for i, e := range entries {
		byKey[keyOf(i)] = append(byKey[keyOf(i)], e)
	}
	var sets [][]*aar.Entry
	for i, e := range entries {
		if set := byKey[keyOf(i)]; len(set) > 1 && set[0] == e {
			sets = append(sets, set)
		}
	}
	return sets
}

// duplicateClasses gives one finding for each set of inputs that share classes.
func (s *survey) duplicateClasses() ([]Finding, error) {
	classes := s.entries(func(item Item) bool { return item.Kind == Class })
	var found []Finding
	rows, counts := map[string]int{}, map[int]int{}
	for _, set := range repeats(classes, func(i int) string { return classes[i].Name }) {
		inputs, places := make([]string, len(set)), make([]diag.Place, len(set))
		for i, e := range set {
			inputs[i], places[i].Input = Origin(e), Origin(e)
		}
		key := strings.Join(inputs, "\x00")
		if _, known := rows[key]; !known {
			first := code.Dotted(strings.TrimSuffix(set[0].Name, ".class"))
			rows[key], found = len(found), append(found, Finding{Name: first, Places: places})
		}
		row := rows[key]
		counts[row]++
		if counts[row] > 1 {
			found[row].Detail = "and " + text.Count(counts[row]-1, "other class")
		}
		for _, e := range set[1:] {
			found[row].Bytes += e.Content.Size()
		}
	}
	return found, nil
}

// duplicateFiles finds equal content under any names. Only files that share their size are read.
func (s *survey) duplicateFiles() ([]Finding, error) {
	files := s.entries(func(item Item) bool {
		isValues := item.Kind == Resource && strings.HasPrefix(item.Entry.Name, "res/"+restable.Values) // an app has no such files
		return item.Kind != Class && item.Kind != BuildFile && !isValues && item.Bytes > 0
	})
	var suspects []*aar.Entry
	for _, set := range repeats(files, func(i int) int64 { return files[i].Content.Size() }) {
		suspects = append(suspects, set...)
	}
	sums, err := readEach(s.ctx, suspects, func(r io.Reader) (string, error) {
		h := sha256.New()
		_, err := io.Copy(h, r)
		return string(h.Sum(nil)), err
	})
	if err != nil {
		return nil, err
	}
	var found []Finding
	for _, set := range repeats(suspects, func(i int) string { return sums[i] }) {
		f := Finding{Name: set[0].Name, Detail: text.Count(len(set), "copy"), Bytes: int64(len(set)-1) * set[0].Content.Size()}
		for _, e := range set {
			f.Places = append(f.Places, placeOf(e))
		}
		found = append(found, f)
	}
	return found, nil
}
