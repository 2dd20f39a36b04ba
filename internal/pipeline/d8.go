package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/dexcount"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/tool/d8"
)

const whereIsD8 = "[dex]\nd8 = \"sdk/build-tools/35.0.0/d8\"   # or a JAR that holds D8, such as r8.jar"

// dexOutput returns the folder to keep dex files in. Only a merge writes any.
func (r *Run) dexOutput() string {
	if r.Output == nil {
		return ""
	}
	return r.Config.Path(strings.ReplaceAll(r.Config.Dex.Output, flavorMark, r.Config.Flavor))
}

func (r *Run) needsD8() bool { return r.Config.Dex.Engine == "d8" || r.dexOutput() != "" }

// nearLimit is the share of the dex limit from which the estimate's error could matter. That error is below 1%.
const nearLimit = 0.95

// estimateWillDo reports whether a merge can go without D8, which takes many times as long as all the rest.
func (r *Run) estimateWillDo() bool {
	cfg, estimate := r.Config.Dex, r.DexCount.References
	limit := float64(cmp.Or(cfg.Limit, dexcount.DefaultLimit))
	isTheBuilds := r.build != nil && cfg.D8 == r.build.Files.D8
	isAskedFor := r.needsD8() || (cfg.D8 != "" && !isTheBuilds)
	fullest := float64(max(estimate.Methods, estimate.Fields, estimate.Types))
	isNear := fullest >= nearLimit*limit && fullest*nearLimit <= limit
	return r.Output != nil && !isAskedFor && !isNear
}

// findD8 returns the D8 to use, or nil.
func (r *Run) findD8() *d8.Tool {
	switch cfg := r.Config.Dex; {
	case cfg.Engine == "builtin":
		return nil
	case cfg.D8 != "":
		return r.configuredD8()
	}
	tool := d8.Find(r.Config.Dir)
	if tool == nil && r.needsD8() {
		key := "dex.engine"
		if r.dexOutput() != "" {
			key = "dex.output"
		}
		r.badConfig(key, key+" needs D8, which is not on the PATH or in the build-tools of ANDROID_HOME or another Android SDK", whereIsD8)
	}
	return tool
}

// configuredD8 returns the D8 that dex.d8 names. If it cannot be used, the sink has an error.
func (r *Run) configuredD8() *d8.Tool {
	path := r.Config.Path(r.Config.Dex.D8)
	tool, err := d8.At(path)
	if err != nil {
		r.badConfigBecause(err, "dex.d8", fmt.Sprintf("cannot use %s as D8: %v", path, err), whereIsD8)
	}
	return tool
}

// runD8 compiles the classes if there is a D8 to do it, and reports whether it did.
func (r *Run) runD8(ctx context.Context, classes []*code.Class, minAPI int) (files []*dexcount.File, ran bool, err error) {
	if r.estimateWillDo() {
		return nil, false, nil
	}
	tool := r.findD8()
	if tool == nil || r.Sink.Err(false) != nil { // a run that has failed need not wait for D8
		return nil, false, nil
	}
	result := &d8.Result{}
	if len(classes) > 0 {
		r.progress("running D8")
		if err := r.openClasspath(ctx); err != nil {
			return nil, false, err
		}
		job := d8.Job{Classes: classes, MinAPI: minAPI, Startup: dexcount.Startup(r.Program()...)}
		job.Libraries, job.Classpath = r.d8Classpath()
		result, err = tool.Run(ctx, job)
	}
	if failed, ok := errors.AsType[*d8.Failure](err); ok {
		r.reportD8(tool, failed)
		return nil, false, nil
	} else if err != nil {
		return nil, false, err
	}
	for i, data := range result.Dex {
		read, err := dexcount.Read(d8.DexName(i), data)
		if err != nil {
			r.reportD8(tool, &d8.Failure{Unfit: true, Lines: []string{d8.DexName(i) + ": " + err.Error()}})
			return nil, false, nil
		}
		files = append(files, read...)
	}
	r.passOnWarnings(result.Warnings)
	return files, true, r.keepDex(result)
}

// d8Classpath divides check.classpath into the platform's JARs and the classes of the rest.
// If it includes no platform, that is the Android SDK's.
func (r *Run) d8Classpath() (platform []string, others []*aar.Entry) {
	for _, lib := range r.classpath.Libraries() {
		switch name := strings.ToLower(filepath.Base(lib.Path)); {
		case name == "android.jar":
			platform = append(platform, lib.Path)
		case filepath.Ext(name) != ".jmod": // D8 is given the installed Java
			others = append(others, lib.Code...)
		}
	}
	if sdk := d8.Platform(r.Config.Dir); platform == nil && sdk != "" {
		platform = []string{sdk}
	}
	return platform, others
}

func (r *Run) reportD8(tool *d8.Tool, failed *d8.Failure) {
	d := diag.Diagnostic{
		Severity: diag.Error, Code: diag.D8Failed, Details: failed.Lines, Message: "D8 refused the classes",
		Fix: "Replace or exclude what D8 names. To count without D8:\n[dex]\nengine = \"builtin\"",
	}
	for _, e := range failed.Entries {
		d.Places = append(d.Places, e.Place())
	}
	if failed.Unfit {
		d.Message = "the D8 in " + filepath.Base(tool.Path) + " is too old for these classes, crashes on them or does not start"
		d.Fix = "Use a newer one:\n" + whereIsD8
		if !r.needsD8() {
			d.Severity, d.Code = diag.Warning, diag.D8Fallback
			d.Message += "; the counts are the built-in estimate"
			d.Fix += "\nor none:\nengine = \"builtin\""
		}
	}
	r.Sink.Add(d)
}

// keepDex prepares the files of dex.output.
func (r *Run) keepDex(result *d8.Result) error {
	dir := r.dexOutput()
	if dir == "" {
		return nil
	}
	var names []string
	contents := slices.Clone(result.Dex)
	for i := range contents {
		names = append(names, d8.DexName(i))
	}
	if r.Config.Dex.Multidex && result.MainDex != nil {
		names, contents = append(names, d8.MainDexList), append(contents, result.MainDex)
	}
	for i, name := range names {
		err := r.prepare(filepath.Join(dir, name), func(w io.Writer) error {
			_, err := w.Write(contents[i])
			return err
		})
		if err != nil {
			return err
		}
	}
	earlier, _ := os.ReadDir(dir)
	for _, file := range earlier {
		if d8.IsOutput(file.Name()) && !slices.Contains(names, file.Name()) && !r.Config.DryRun {
			r.staleDex = append(r.staleDex, filepath.Join(dir, file.Name()))
		}
	}
	if len(result.Missing) > 0 {
		r.Sink.Add(diag.Diagnostic{
			Severity: diag.Warning, Code: diag.D8MissingClasses, Details: text.Examples(result.Missing),
			Message: "D8 did not find " + text.Count(len(result.Missing), "class") + " that it needs to desugar interfaces; the dex files may fail where they are used",
			Fix:     "[check]\nclasspath = [\"sdk/platforms/android-35/android.jar\", \"provided/*.jar\"]",
		})
	}
	return nil
}
