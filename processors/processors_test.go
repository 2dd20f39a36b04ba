package processors_test

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/processors"
	"github.com/aarmerge/aarmerge/report"
	"github.com/google/go-cmp/cmp"
)

const caller = "invokestatic a/Callee work ()V"

// project returns a config that merges one small library, in a folder of its own.
func project(t *testing.T, steps ...config.Processor) aarmerge.Config {
	t.Helper()
	dir := t.TempDir()
	fixture.Write(t, dir, "a.aar", fixture.Files{
		aar.ManifestName: fixture.Manifest("a", ""), "assets/x.txt": "x", "assets/y.txt": "y", "proguard.txt": "-keep class a.Caller",
		"classes.jar!/a/Caller.class": caller, "classes.jar!/a/Callee.class": "static method work ()V",
	})
	return aarmerge.Config{
		Dir: dir, Inputs: []config.Input{{Path: "a.aar"}}, Output: config.Output{Path: "out.aar"},
		Dex: config.Dex{Engine: "builtin"}, Processors: steps,
	}
}

func edit(f func(lib *aar.Library)) config.Processor {
	return config.Processor{Step: processors.Func(func(_ context.Context, lib *aar.Library, _ *diag.Sink) error {
		f(lib)
		return nil
	})}
}

func entry(lib *aar.Library, name string) *aar.Entry {
	entries := lib.Entries()
	return entries[slices.IndexFunc(entries, func(e *aar.Entry) bool { return e.Name == name })]
}

// wantFailure requires that the merge fails, writes nothing, and says each of the given things.
func wantFailure(t *testing.T, cfg aarmerge.Config, wants ...string) {
	t.Helper()
	rep, err := aarmerge.Merge(t.Context(), cfg)
	failure, ok := errors.AsType[diag.Failure](err)
	if !ok || rep.Output.Written {
		t.Fatalf("the merge gave %v", err)
	}
	var said strings.Builder
	for _, d := range failure {
		fmt.Fprintln(&said, d, d.Details, d.Fix)
	}
	for _, want := range wants {
		if !strings.Contains(said.String(), want) {
			t.Errorf("%q is not in:\n%s", want, &said)
		}
	}
}

func TestEveryWayToEditIsAccountedFor(t *testing.T) {
	cfg := project(t, edit(func(lib *aar.Library) {
		lib.File("assets/x.txt").Name = "assets/moved.txt"
		lib.Files = slices.DeleteFunc(lib.Files, func(e *aar.Entry) bool { return e.Name == "assets/y.txt" })
		lib.File("proguard.txt").SetBytes([]byte("-keep class a.Callee"))
		lib.Add(aar.NewCode("elsewhere.class", fixture.Class("class a/New")))
		entry(lib, "a/Callee.class").Drop("replaced")
		lib.Add(aar.NewCode("a/Callee.class", fixture.Class("class a/Callee | static method work ()V | field more I")))
		inPlace := code.Of(entry(lib, "a/Caller.class"))
		inPlace.Minor++
		inPlace.Edited()
	}), edit(func(*aar.Library) {}))
	rep, err := aarmerge.Merge(t.Context(), cfg)
	if err != nil {
		t.Fatal(err)
	}
	want := []report.Processor{{
		Name: "#1", Added: []string{"assets/moved.txt", "classes.jar!/a/New.class"}, Removed: []string{"assets/x.txt", "assets/y.txt"},
		Changed: []string{"classes.jar!/a/Callee.class", "classes.jar!/a/Caller.class", "proguard.txt"},
	}, {Name: "#2", Added: []string{}, Changed: []string{}, Removed: []string{}}}
	if diff := cmp.Diff(want, rep.Processors); diff != "" || rep.Output.Classes != 3 {
		t.Error(rep.Output.Classes, diff)
	}
	written := fixture.Read(t, filepath.Join(cfg.Dir, "out.aar"))
	for _, e := range rep.Entries {
		if _, ok := written[e.To]; !ok && e.To != aar.ClassesJar && (e.Name != "assets/y.txt" || e.Reason != "removed by the processor #1") {
			t.Errorf("the output does not bear out %+v", e)
		}
	}
}

func TestWhatAProcessorBreaksFailsTheMerge(t *testing.T) {
	set := func(name, content string) func(*aar.Library) {
		return func(lib *aar.Library) { entry(lib, name).SetBytes([]byte(content)) }
	}
	add := func(e *aar.Entry) func(*aar.Library) { return func(lib *aar.Library) { lib.Add(e) } }
	for want, f := range map[string]func(*aar.Library){
		"left classes.jar!/a/Callee.class malformed": set("a/Callee.class", "junk"),
		"removed by a processor":                     set("a/Callee.class", string(fixture.Class("class a/Callee"))),
		"no longer wanted":                           func(lib *aar.Library) { entry(lib, "a/Callee.class").Drop("no longer wanted") },
		"left proguard.txt malformed":                set("proguard.txt", "-keep a.B"),
		"left AndroidManifest.xml malformed":         set(aar.ManifestName, "<manifest"),
		`package = "b"`:                              set(aar.ManifestName, fixture.Manifest("b", "")),
		"removed AndroidManifest.xml":                func(lib *aar.Library) { lib.Files = nil },
		"left res/layout/x.xml malformed":            add(aar.NewFile("res/layout/x.xml", []byte("<a>"))),
		`invalid name "../x"`:                        add(aar.NewFile("../x", nil)),
		"two entries named assets/x.txt":             add(aar.NewFile("assets/x.txt", nil)),
		"added libs/x.jar as one file":               add(aar.NewFile("libs/x.jar", nil)),
		"Append the rules to proguard.txt":           add(aar.NewCode("META-INF/com.android.tools/r8/x.pro", nil)),
		"an entry with no content":                   add(&aar.Entry{Name: "x"}),
		"the processor #1 failed":                    func(*aar.Library) { panic("its own fault") },
	} {
		t.Run(want, func(t *testing.T) { wantFailure(t, project(t, edit(f)), want) })
	}
}

func TestAnErrorStopsTheLaterProcessors(t *testing.T) {
	later := edit(func(*aar.Library) { t.Error("a later processor ran") })
	for want, step := range map[string]aar.Processor{
		"the processor #1 failed: returned": processors.Func(func(context.Context, *aar.Library, *diag.Sink) error { return errors.New("returned") }),
		"added": processors.Func(func(_ context.Context, _ *aar.Library, sink *diag.Sink) error {
			sink.Add(diag.Diagnostic{Severity: diag.Error, Code: "mine", Message: "added"})
			return nil
		}),
		`the glob "[" is malformed`: processors.Exclude("["),
		"neither an option nor":     processors.DropRules("keep"),
		"the command is empty":      processors.Command{},
	} {
		wantFailure(t, project(t, config.Processor{Step: step}, later), want)
	}
}
