package merge

import (
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/restable"
	"github.com/aarmerge/aarmerge/resources"
)

// mergeResources merges by resource. Files under res/ that Android's tools take for none go by path.
func mergeResources(j *job, entries []*aar.Entry) ([]*aar.Entry, error) {
	merged, conflicts, err := resources.Merge(j.ctx, j.inputs, j.out.Package, j.cfg.Resources, j.sink)
	if err != nil {
		return nil, err
	}
	j.report.Conflicts = append(j.report.Conflicts, conflicts...)
	strays := slices.DeleteFunc(entries, func(e *aar.Entry) bool { return restable.Covers(e.Name) })
	carried, err := j.byPath(strays, "file", j.cfg.Resources.OnConflict == "error")
	return append(merged, carried...), err
}
