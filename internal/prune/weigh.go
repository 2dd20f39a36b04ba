package prune

import (
	"context"
	"os"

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
	count, err := dexcount.Estimate(ctx, code.Program(r.Inputs...), r.MinAPI())
	if err != nil {
		return err
	}
	j.before = count
	return nil
}

// weigh fills in the result's rows. sizes are those of the changed files.
func (j *job) weigh(after *dexcount.Count, sizes map[string]int64) {
	if after == nil {
		return
	}
	total := &j.result.Total
	total.Before.References, total.After.References = j.before.References, after.References
	for _, p := range j.plugins {
		row := Row{Path: p.Path, Before: Weight{References: j.before.ByInput[p.lib]}, After: Weight{References: after.ByInput[p.lib]}}
		for _, rel := range p.files {
			var size int64
			if info, err := os.Stat(j.tree[rel]); err == nil {
				size = info.Size()
			}
			row.Before.Bytes += size
			if _, changed := j.changes[rel]; changed {
				row.Changed, size = true, sizes[rel]
			}
			row.After.Bytes += size
		}
		total.Before.Bytes += row.Before.Bytes
		total.After.Bytes += row.After.Bytes
		total.Changed = total.Changed || row.Changed
		j.result.Plugins = append(j.result.Plugins, row)
	}
}
