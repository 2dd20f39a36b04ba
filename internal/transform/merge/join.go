package merge

import (
	"fmt"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/glob"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/filejoin"
	"github.com/aarmerge/aarmerge/internal/input/load"
)

// canJoin reports whether the files are of one form, and no native libraries.
func canJoin(group []*aar.Entry) bool {
	first := group[0]
	return load.ABIOf(first) == "" && !slices.ContainsFunc(group, func(e *aar.Entry) bool { return e.Name != first.Name })
}

// joinsWithoutLoss reports whether packaging.merge would join the files and keep all that they hold.
func joinsWithoutLoss(group []*aar.Entry) (bool, error) {
	if !canJoin(group) {
		return false, nil
	}
	files, err := contentsOf(group)
	if err != nil {
		return false, err
	}
	_, overridden, refusal := filejoin.Join(group[0].Name, files)
	return refusal == nil && len(overridden) == 0, nil
}

// join makes one file of several with one name, by their format. If there is no way to, it reports that.
func (j *job) join(group []*aar.Entry) (*aar.Entry, error) {
	files, err := contentsOf(group)
	if err != nil {
		return nil, err
	}
	name := group[0].Name
	var places []diag.Place
	for _, e := range group {
		places = append(places, e.Place())
	}
	joined, overridden, err := filejoin.Join(name, files)
	if err != nil {
		j.sink.Add(diag.Diagnostic{
			Severity: diag.Error, Code: diag.UnmergeableFile, Places: places,
			Message: fmt.Sprintf("the copies of %s cannot be merged: %v", name, err),
			Fix: "To take the highest input's copy, which may be one that you merged by hand:\n[packaging]\npick_first = " +
				text.QuoteList(glob.Quote(name)),
		})
	}
	if len(overridden) > 0 {
		j.sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.PropertyOverridden, Places: places, Subjects: overridden, Details: text.Examples(overridden),
			Message: fmt.Sprintf("the copies of %s differ in %s; the highest input's value is taken", name, text.Count(len(overridden), "key")),
		})
	}
	return combine(group, joined), nil
}

// concatenate joins files as the Android Gradle plugin does, whatever their format.
func concatenate(group []*aar.Entry) (*aar.Entry, error) {
	files, err := contentsOf(group)
	if err != nil {
		return nil, err
	}
	return combine(group, filejoin.Lines(files)), nil
}

func contentsOf(group []*aar.Entry) ([][]byte, error) {
	files := make([][]byte, len(group))
	for i, e := range group {
		data, err := e.Bytes()
		if err != nil {
			return nil, &aar.EntryError{Entry: e, Err: err}
		}
		files[i] = data
	}
	return files, nil
}
