// Package merge combines the entries of several libraries, each kind by its own
// rule. A new kind of entry is one row in a table here and one file for its rule.
package merge

import (
	"context"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/report"
)

// A rule merges all entries of one kind, given in priority order, and returns
// the output's. It gives every other entry a fate. It runs even with no entries.
type rule func(j *job, entries []*aar.Entry) ([]*aar.Entry, error)

type kind struct {
	match func(*aar.Entry) bool
	merge rule
}

// fileKinds covers the entries of an AAR. The first row that matches counts.
var fileKinds = []kind{
	{named(aar.ManifestName), mergeManifests},
	{named("aapt/" + aar.ManifestName), dropAll("only the manifest at the root counts")},
	{anyOf(under("res/"), named("R.txt", "public.txt", "navigation.json")), mergeResources},
	{under("assets/"), mergeAssets},
	{under("jni/"), mergeNative},
	{under("prefab/"), mergePrefab},
	{under("data-binding/"), mustAgree},
	{under("data-binding-base-class-log/"), mergeBindingLogs},
	{named("proguard.txt"), mergeConsumerRules},
	{named("api.jar"), leaveToAPIStage},
	{named("lint.jar"), mergeLint},
	{named("annotations.zip"), mergeAnnotations},
	{named("baseline-prof.txt"), unionLines},
	{named(metadataName), mergeMetadata},
	{named("res.apk", "shared.apk"), refuseCompiled},
	{isLicence, keepEach},
	{anything, highestWins},
}

// codeKinds covers the entries of the JARs. Consumer rules are gone by the time it is used.
var codeKinds = []kind{
	{code.IsClass, mergeClasses},
	{isModuleInfo, dropAll("a module descriptor does not describe the merged code")},
	{isSignature, dropAll("a signature or index does not hold for the merged JAR")},
	{named(jarManifestName), mergeJarManifests},
	{isService, unionLines},
	{isConcatenated, concatenateAll},
	{isKotlinModule, keepEach},
	{isLicence, keepEachOutOfApp},
	{isUnpackaged, highestWins},
	{anything, mustAgree},
}

// aarCodeKinds go before codeKinds if the output is an AAR.
var aarCodeKinds = []kind{
	{isForJVMOnly, keepIfUndisputed},
}

// job is one merge.
type job struct {
	ctx    context.Context
	cfg    *config.Config
	inputs []*aar.Library
	out    *aar.Library
	report *report.Report
	sink   *diag.Sink
}

// Libraries fills out, whose format and package are set, with the merged
// entries of inputs, which are in priority order.
func Libraries(ctx context.Context, out *aar.Library, inputs []*aar.Library, cfg *config.Config, rep *report.Report, sink *diag.Sink) error {
	j := &job{ctx: ctx, cfg: cfg, inputs: inputs, out: out, report: rep, sink: sink}
	var files, contents []*aar.Entry
	for _, lib := range inputs {
		files, contents = append(files, lib.Files...), append(contents, lib.Code...)
	}
	var err error
	out.Files, err = j.apply(fileKinds, files)
	if err != nil {
		return err
	}
	kinds := codeKinds
	if out.Format == aar.AAR {
		kinds = slices.Concat(aarCodeKinds, codeKinds)
	}
	out.Code, err = j.apply(kinds, contents)
	if err != nil {
		return err
	}
	for _, e := range out.Code {
		e.Jar = aar.ClassesJar
	}
	if out.Format == aar.JAR {
		return j.reduceToJar()
	}
	return nil
}

func (j *job) apply(kinds []kind, entries []*aar.Entry) ([]*aar.Entry, error) {
	groups := make([][]*aar.Entry, len(kinds))
	for _, e := range entries {
		if !e.Gone() {
			i := slices.IndexFunc(kinds, func(k kind) bool { return k.match(e) })
			groups[i] = append(groups[i], e)
		}
	}
	var merged []*aar.Entry
	for i, k := range kinds {
		result, err := k.merge(j, groups[i])
		if err != nil {
			return nil, err
		}
		merged = append(merged, result...)
	}
	return merged, j.ctx.Err()
}

func anything(*aar.Entry) bool { return true }

func named(names ...string) func(*aar.Entry) bool {
	return func(e *aar.Entry) bool { return slices.Contains(names, e.Name) }
}

func under(folders ...string) func(*aar.Entry) bool {
	return func(e *aar.Entry) bool {
		return slices.ContainsFunc(folders, func(f string) bool { return strings.HasPrefix(e.Name, f) })
	}
}

func anyOf(a, b func(*aar.Entry) bool) func(*aar.Entry) bool {
	return func(e *aar.Entry) bool { return a(e) || b(e) }
}

func dropAll(reason string) rule {
	return func(_ *job, entries []*aar.Entry) ([]*aar.Entry, error) {
		for _, e := range entries {
			e.Drop(reason)
		}
		return nil, nil
	}
}

// leaveToAPIStage passes over api.jar, which can only be made once the processors have run.
func leaveToAPIStage(*job, []*aar.Entry) ([]*aar.Entry, error) { return nil, nil }

// combine returns a new entry with the given bytes that takes the place of entries, which is not empty.
func combine(entries []*aar.Entry, data []byte) *aar.Entry {
	merged := aar.NewFile(entries[0].Name, data)
	merged.Jar = entries[0].Jar
	for _, e := range entries {
		e.MergeInto(merged)
	}
	return merged
}

// fail reports that e cannot be read.
func (j *job) fail(e *aar.Entry, err error) { j.sink.Fail(diag.BadInput, e.Place(), err) }
