package merge

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
)

// keepEach keeps all differing files of one name. All but the first get a name
// made from their content, which is the same however the merge is split into steps.
func keepEach(j *job, entries []*aar.Entry) ([]*aar.Entry, error) {
	return j.keepEachAs(entries, nameByContent)
}

// keepEachOutOfApp is keepEach with new names that an app leaves out. An app
// that leaves out the old name has no rule for a new one, and its build fails
// if two libraries bring the same.
func keepEachOutOfApp(j *job, entries []*aar.Entry) ([]*aar.Entry, error) {
	return j.keepEachAs(entries, unpackagedNameByContent)
}

func (j *job) keepEachAs(entries []*aar.Entry, newName func(*aar.Entry) (string, error)) ([]*aar.Entry, error) {
	groups, err := j.distinct(entries)
	if err != nil {
		return nil, err
	}
	for _, group := range groups {
		for _, e := range group[1:] {
			name, err := newName(e)
			if err != nil {
				return nil, err
			}
			e.Name = name
		}
	}
	return highestWins(j, slices.Concat(groups...)) // an earlier merge may have made the same name
}

func nameByContent(e *aar.Entry) (string, error) {
	sum, err := digest(e)
	ext := path.Ext(e.Name)
	return fmt.Sprintf("%s-%x%s", strings.TrimSuffix(e.Name, ext), sum[:4], ext), err
}

func unpackagedNameByContent(e *aar.Entry) (string, error) {
	name, err := nameByContent(e)
	return unpackagedName(name), err
}
