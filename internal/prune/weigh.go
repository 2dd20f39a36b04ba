package prune

import (
	"context"
	"os"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/dexcount"
	"github.com/aarmerge/aarmerge/internal/pipeline"
)

// weighBefore counts the plugins as they are, the classes that the config excludes too.
func (j *job) weighBefore(ctx context.Context, r *pipeline.Run) error {
	// A malformed class is an error only if it is still there for the next parse.
	if err := code.Parse(ctx, r.Inputs, &diag.Sink{}); err != nil {
		return err
	}
	count, err := dexcount.Estimate(ctx, code.Program(r.Unity.InBuild(r.Inputs)...), r.MinAPI())
	if err != nil {
		return err
	}
	j.before = count
	return nil
}

// weigh fills in the result's rows. sizes are those of the changed files.
func (j *job) weigh(r *pipeline.Run, sizes map[string]int64) {
	after := r.DexCount
	if after == nil {
		return
	}
	total := &j.result.Total
	total.Before.References = j.before.References
	total.After.References = after.References
	for _, lib := range r.Unity.InBuild(r.Inputs) {
		row := Row{Path: lib.Name, Before: Weight{References: j.before.ByInput[lib]}, After: Weight{References: after.ByInput[lib]}}
		if _, isDependency := r.Unity.Dependencies[lib]; isDependency {
			row.Before.Bytes = sizeOf(lib.Path)
			row.After.Bytes = row.Before.Bytes
		}
		for _, rel := range r.Unity.Plugins[lib].Files {
			size := sizeOf(j.project.Tree[rel])
			row.Before.Bytes += size
			if _, changed := j.changes[rel]; changed {
				row.Changed = true
				size = sizes[rel]
			}
			row.After.Bytes += size
		}
		total.Before.Bytes += row.Before.Bytes
		total.After.Bytes += row.After.Bytes
		total.Changed = total.Changed || row.Changed
		if r.Fixed[lib] {
			j.result.Fixed = append(j.result.Fixed, row)
		} else {
			j.result.Plugins = append(j.result.Plugins, row)
		}
	}
	slices.SortStableFunc(j.result.Plugins, func(a, b Row) int { return strings.Compare(a.Path, b.Path) })
}

func sizeOf(file string) int64 {
	info, err := os.Stat(file)
	if err != nil {
		return 0
	}
	return info.Size()
}
