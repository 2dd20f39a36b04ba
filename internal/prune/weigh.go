package prune

import (
	"context"
	"os"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/apksize"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/dexcount"
	"github.com/aarmerge/aarmerge/internal/input/unity"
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
	j.sizesBefore, err = j.estimate(ctx, r)
	return err
}

// estimate returns what the libraries of a Unity project take in its APK, or nil.
func (j *job) estimate(ctx context.Context, r *pipeline.Run) (*apksize.Sizes, error) {
	if j.onlyRules || j.project.Layout == unity.Folder {
		return nil, nil
	}
	// The game's own files may be large, and do not change.
	libs := slices.DeleteFunc(r.Unity.InBuild(r.Inputs), r.Unity.IsOfGame)
	return apksize.Estimate(ctx, libs, r.Unity.Target(r.MinAPI()))
}

func apkBytes(sizes *apksize.Sizes, lib *aar.Library) int64 {
	if sizes == nil || sizes.ByLibrary[lib] == nil {
		return 0
	}
	return sizes.ByLibrary[lib].Sum()
}

// weigh fills in the result's rows. sizes are those of the changed files.
func (j *job) weigh(ctx context.Context, r *pipeline.Run, sizes map[string]int64) error {
	after := r.DexCount
	if after == nil {
		return nil
	}
	sizesAfter, err := j.estimate(ctx, r)
	if err != nil {
		return err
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
		row.Before.APKBytes = apkBytes(j.sizesBefore, lib)
		row.After.APKBytes = apkBytes(sizesAfter, lib)
		total.Before.APKBytes += row.Before.APKBytes
		total.After.APKBytes += row.After.APKBytes
		if !row.Changed { // its share of what libraries have in common may have moved
			row.After.APKBytes = row.Before.APKBytes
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
	return nil
}

func sizeOf(file string) int64 {
	info, err := os.Stat(file)
	if err != nil {
		return 0
	}
	return info.Size()
}
