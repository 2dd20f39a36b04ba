package pipeline

import (
	"cmp"
	"context"
	"strconv"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/dexcount"
	"github.com/aarmerge/aarmerge/report"
)

type dexState struct {
	// DexCount is the built-in count of the program, after checkDex or countOnly.
	DexCount *dexcount.Count
	// packageDepth, if above 0, cuts the package names of the dex report to that many parts.
	packageDepth int

	// compiled are the inputs that are dex files already.
	compiled []compiledInput
	// staleDex are files of an earlier run in dex.output that this run does not replace.
	staleDex []string
}

// checkDex checks that the classes suit Android, and counts their references against the dex limit.
func checkDex(ctx context.Context, r *Run) error {
	classes, minAPI := code.Program(r.Program()...), r.MinAPI()
	if maxJava := r.Config.Dex.MaxJava; maxJava > 0 {
		dexcount.CheckVersions(classes, maxJava, r.Sink)
	}
	home := "com.example"
	if r.Output != nil {
		home = cmp.Or(r.Output.Package, home)
	}
	dexcount.CheckPlatform(classes, minAPI, home, r.Sink)
	return r.countDex(ctx, classes, minAPI)
}

// countOnly is checkDex with no check but that of the limit.
func countOnly(ctx context.Context, r *Run) error {
	return r.countDex(ctx, code.Program(r.Program()...), r.MinAPI())
}

// MinAPI returns the API level that the program is dexed for.
func (r *Run) MinAPI() int {
	if level := cmp.Or(r.Config.Dex.MinAPI, r.Config.Manifest.MinSDK); level > 0 {
		return level
	}
	level := dexcount.MinSDK(r.Program()...)
	if level <= 1 && r.Output != nil { // a JAR has no manifest, and an AAR says 1 if no input says anything
		level = dexcount.MinSDK(r.Inputs...)
	}
	return cmp.Or(level, dexcount.DefaultMinAPI)
}

func (r *Run) countDex(ctx context.Context, classes []*code.Class, minAPI int) error {
	r.progress("counting dex references")
	count, err := dexcount.Estimate(ctx, classes, minAPI)
	if err != nil {
		return err
	}
	r.DexCount = count
	rep := &report.Dex{
		Limit: cmp.Or(r.Config.Dex.Limit, dexcount.DefaultLimit), Engine: "builtin", MinAPI: minAPI,
		RFields: dexcount.RFields(r.Program()...), Inputs: []report.DexPart{},
	}
	for _, lib := range r.Inputs {
		rep.Inputs = append(rep.Inputs, report.DexPart{Name: lib.Name, References: count.ByInput[lib]})
	}
	if made, ok := count.ByInput[nil]; ok {
		rep.Inputs = append(rep.Inputs, report.DexPart{Name: "(generated)", References: made})
	}
	if len(r.Inputs) == 0 && len(r.compiled) > 0 {
		rep.Engine, rep.MinAPI = "dex", 0
	} else if files, ran, err := r.runD8(ctx, classes, minAPI); err != nil {
		return err
	} else if ran {
		estimate := count.References
		count, rep.Engine, rep.Files = dexcount.Union(files...), "d8", fileParts(files)
		for i := range rep.Inputs { // an input that is all there is needs no estimate
			if rep.Inputs[i].References == estimate {
				rep.Inputs[i].References = count.References
			}
		}
	}

	// Classes are held against the limit as one dex file. What is dexed already is held against it file by file.
	fullest := count.References
	for _, in := range r.compiled {
		var own dexcount.Count
		own.Add(in.files...)
		count.Add(in.files...)
		rep.Inputs = append(rep.Inputs, report.DexPart{Name: in.name, References: own.References})
		for _, part := range fileParts(in.files) {
			rep.Files = append(rep.Files, part)
			if max(part.Methods, part.Fields, part.Types) > max(fullest.Methods, fullest.Fields, fullest.Types) {
				fullest = part.References
			}
		}
	}
	dexcount.SortParts(rep.Inputs)
	rep.References, rep.Packages = count.References, nonNil(count.ByPackage(r.packageDepth))
	r.Report.Dex = rep
	r.checkLimit(fullest)
	return nil
}

func fileParts(files []*dexcount.File) []report.DexPart {
	parts := make([]report.DexPart, len(files))
	for i, f := range files {
		parts[i] = report.DexPart{Name: f.Name, References: f.References()}
	}
	return parts
}

// nativeMultidex is the first API level that loads several dex files by itself.
const nativeMultidex = 21

func (r *Run) checkLimit(count report.References) {
	d := dexcount.Excess(count, r.Report.Dex)
	switch {
	case d == nil:
		return
	case r.Config.Dex.Multidex:
		d.Severity = diag.Note
		d.Message += "; dex.multidex allows it"
	case r.SeveralDexFiles && r.Config.Dex.Limit == 0 && r.Report.Dex.MinAPI >= nativeMultidex:
		d.Severity = diag.Note
		d.Message += "; at minSdk " + strconv.Itoa(r.Report.Dex.MinAPI) + " the build makes several dex files"
		d.Details = nil
	default:
		d.Fix = "Keep only the classes that your own code needs:\n[rewrite]\nrules = [\"keep com.example.**\"]\n" +
			"or, if the apps use several dex files, as all do from minSdk 21 on:\n[dex]\nmultidex = true"
	}
	r.Sink.Add(*d)
}
