package prune

import (
	"context"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/scripts"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/internal/input/unity"
	"github.com/aarmerge/aarmerge/internal/pipeline"
	"github.com/aarmerge/aarmerge/internal/transform/shrink"
)

// need is a class that a script names, and the entries that define it.
type need struct {
	scripts.Use
	entries []*aar.Entry
}

// FindRoots applies manifest.remove, so that what it removes keeps nothing, and finds the project's own roots.
func (j *job) FindRoots(ctx context.Context, r *pipeline.Run) error {
	j.removeFromManifests(r)
	files, err := j.scriptFiles(ctx)
	if err == nil {
		search := scripts.Job{
			Files: files, Libraries: r.Inputs, WithRules: j.KeepRules != "",
			Incomplete: r.Unity.Unresolved || len(j.project.AbsentPackages()) > 0,
		}
		j.usage, err = search.Run(ctx)
	}
	if err != nil {
		return fmt.Errorf("reading the project's scripts: %w", err)
	}
	classes := map[string][]*aar.Entry{}
	for _, lib := range r.Inputs {
		for _, e := range lib.Inventory {
			if code.IsClass(e) {
				name := strings.TrimSuffix(e.Name, ".class")
				classes[name] = append(classes[name], e)
			}
		}
	}
	for _, u := range j.usage.Uses {
		if n := len(r.Roots); n == 0 || r.Roots[n-1].Name != u.Place.Input {
			r.Roots = append(r.Roots, shrink.Root{Name: u.Place.Input})
		}
		root := &r.Roots[len(r.Roots)-1]
		root.Classes = append(root.Classes, u.Class)
		if !u.Guessed {
			j.needs = append(j.needs, need{u, classes[u.Class]})
		}
	}
	if shrinks(r) {
		r.Roots = append(r.Roots, engineRoot(classes), jetifierRoot(r.Inputs, classes))
	}
	if shrinks(r) || j.KeepRules != "" {
		j.warnOfUnknowns(r, len(files))
	}
	return nil
}

func (j *job) scriptFiles(ctx context.Context) ([]scripts.File, error) {
	found := j.project.Scripts()
	for _, dir := range j.Scripts {
		more, err := unity.ScriptsIn(ctx, dir)
		if err != nil {
			return nil, err
		}
		found = append(found, more...)
	}
	files := make([]scripts.File, len(found))
	for i, s := range found {
		files[i] = scripts.File{Name: s.Name, Path: s.File, ForEditor: s.ForEditor}
	}
	return files, nil
}

// shrinks reports whether the run removes what no root reaches.
func shrinks(r *pipeline.Run) bool {
	hasKeep := func(in config.Input) bool {
		return slices.ContainsFunc(in.Rules, func(rule string) bool { return strings.HasPrefix(strings.TrimSpace(rule), "keep") })
	}
	return r.Shrink || r.Rules.Has(jarjarrules.Keep) || slices.ContainsFunc(r.Config.Inputs, hasKeep)
}

// warnOfUnknowns reports where the project's code may use more than was found.
func (j *job) warnOfUnknowns(r *pipeline.Run, scriptCount int) {
	warn := func(code diag.Code, places []diag.Place, message, fix string) {
		d := diag.Diagnostic{Severity: diag.Warning, Code: code, Message: message, Fix: fix}
		for _, at := range places {
			d.Details = append(d.Details, at.String())
			d.Subjects = append(d.Subjects, path.Base(at.Input))
		}
		if code == diag.ComputedMemberName { // an obfuscated DLL has hundreds
			d.Details = text.Examples(d.Details)
		}
		if len(places) > 0 {
			r.Sink.Add(d)
		}
	}
	var fixes []string
	if j.KeepRules != "" {
		fixes = append(fixes, "Add a rule for each such class to "+j.KeepRules+", outside the marked block:\n-keep class com.example.Plugin { *; }")
	}
	if shrinks(r) {
		fixes = append(fixes, "Add a keep rule for each class that they can name:\n[rewrite]\nrules = [\"keep com.example.Plugin\"]")
	}
	computed := j.usage.Computed
	warn(diag.ComputedClassName, computed,
		"class names are computed in "+text.Count(len(computed), "place")+", so those classes may not be kept", strings.Join(fixes, "\n"))
	if blind := j.usage.Blind; j.KeepRules != "" {
		warn(diag.ComputedMemberName, blind,
			"neither the member's name nor its class can be told in "+text.Count(len(blind), "place")+
				"; every class that the scripts are seen to reach is kept whole, but the object may be of another", fixes[0])
	}

	unread := func(details []string, message, fix string) {
		if len(details) > 0 {
			r.Sink.Add(diag.Diagnostic{Severity: diag.Warning, Code: diag.ScriptsUnread, Details: details, Message: message, Fix: fix})
		}
	}
	absent := j.project.AbsentPackages()
	unread(absent, text.Count(len(absent), "package")+" not in Library/PackageCache, so what they use is unknown",
		"Open the project in Unity once, which fetches its packages.")
	unread(j.usage.Unread, text.Count(len(j.usage.Unread), "file")+" of compiled C# not understood, so what they use may be unknown",
		"If they are pointers of Git LFS, run: git lfs pull")
	if len(j.usage.Unread) == 0 {
		unread(j.usage.Flattened, "of this C# only the strings can be read, so a class whose name is computed goes unnoticed",
			"Name the Unity project itself, which has the source.")
	}
	if scriptCount == 0 && (j.Shrink || j.KeepRules != "") {
		unread([]string{j.Dir}, "no script was found, so none keeps a class", "Name the Unity project's root, or pass --scripts DIR.")
	}
}

// checkUses reports the classes that scripts name and that are no longer there under that name.
func (j *job) checkUses(_ context.Context, r *pipeline.Run) error {
	var allowed []*jarjarrules.Pattern
	for _, source := range r.Config.Check.AllowMissing {
		if pattern, err := jarjarrules.Compile(source); err == nil { // Validate has reported any other
			allowed = append(allowed, pattern)
		}
	}
	for _, u := range j.needs {
		fine := false
		for _, e := range u.entries {
			fine = fine || !e.Removed && e.Name == u.Class+".class"
		}
		for _, pattern := range allowed {
			fine = fine || pattern.Match(u.Class)
		}
		if fine {
			continue
		}
		name := code.Dotted(u.Class)
		d := diag.Diagnostic{
			Severity: diag.Error, Code: diag.ScriptNeedsClass, Places: []diag.Place{u.Place},
			Message: "a script names " + name + ", which a rule renames",
			Fix:     "Put this rule before the others:\n" + text.Quote("rule "+name+" @0"),
		}
		if e := u.entries[0]; e.Removed {
			d.Message = "a script names " + name + ", which is removed: " + e.Dropped
			d.Fix = "Narrow that rule or, if the script never gets there:\n[check]\nallow_missing = " + text.QuoteList(name)
		}
		if r.Config.Check.Dangling == "warn" {
			d.Severity = diag.Warning
		}
		r.Sink.Add(d)
	}
	return nil
}
