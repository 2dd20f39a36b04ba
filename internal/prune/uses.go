package prune

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/analysis/scripts"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/internal/input/unity"
	"github.com/aarmerge/aarmerge/internal/pipeline"
	"github.com/aarmerge/aarmerge/internal/unityapp"
)

// need is a class that a script names, and the entries that define it.
type need struct {
	scripts.Use
	entries []*aar.Entry
}

// FindRoots applies manifest.remove, so that what it removes keeps nothing, and finds the project's own roots.
func (j *job) FindRoots(ctx context.Context, r *pipeline.Run) error {
	if err := j.repackage(r); err != nil {
		return err
	}
	j.removeFromManifests(r)
	files, err := j.scriptFiles(ctx, r)
	if err == nil && r.Sink.Err(false) != nil {
		return r.Sink.Err(false)
	}
	if err == nil {
		search := scripts.Job{
			Files: files, Libraries: r.Inputs, WithRules: j.writesRules(),
			Incomplete: r.Unity.Unresolved || len(j.project.AbsentPackages()) > 0,
		}
		j.usage, err = search.Run(ctx)
	}
	if err != nil {
		return fmt.Errorf("reading the project's scripts: %w", err)
	}
	classes := unityapp.Classes(r.Inputs)
	for _, u := range j.usage.Uses {
		if !u.Guessed {
			j.needs = append(j.needs, need{u, classes[u.Class]})
		}
	}
	if shrinks(r) {
		r.Roots = append(r.Roots, unityapp.Roots(j.usage, r.Inputs)...)
	}
	if shrinks(r) || j.writesRules() {
		j.warnOfUnknowns(r, len(files))
		noteUnfinished(j.usage.Unfinished, r.Sink)
	}
	if j.writesRules() {
		return j.reportMissing(r)
	}
	return nil
}

// reportMissing reports the classes that would get a keep rule, and that the app will not have.
func (j *job) reportMissing(r *pipeline.Run) (err error) {
	needs := unityapp.Needs{Project: j.project, Usage: j.usage, Originals: j.backups.Originals()}
	staysPruned := j.backups.AllOriginals()
	if !j.onlyRules { // the run starts from the originals of the named folder
		maps.DeleteFunc(staysPruned, func(rel, _ string) bool { return needs.Originals[rel] != "" })
	}
	needs.Pruned, err = unityapp.PrunedClasses(j.project, staysPruned)
	if err != nil {
		return err
	}
	r.Unity.ReportMissing(needs, r.Inputs)
	return nil
}

// scriptFiles returns the project's code, and reports what of it cannot be read.
func (j *job) scriptFiles(ctx context.Context, r *pipeline.Run) ([]scripts.File, error) {
	found := j.project.Code()
	for _, dir := range j.Scripts {
		if err := j.project.AddCode(ctx, &found, dir); err != nil {
			return nil, err
		}
	}
	// What such a file names would be lost: here, or in the app's R8. Without these options, only copies go.
	mayLose := shrinks(r) || j.writesRules() || r.Rules.Has(jarjarrules.Zap) || r.Rules.Has(jarjarrules.Rename)
	for _, d := range j.project.Doubts {
		if mayLose {
			d.Severity = diag.Error
		}
		r.Sink.Add(d)
	}
	for _, d := range found.Unreadable {
		if !mayLose {
			d.Severity = diag.Note
		}
		r.Sink.Add(d)
	}
	j.hasAllCode = len(found.Unreadable)+len(j.project.Doubts) == 0
	return unityapp.ScriptFiles(found), nil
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
	if j.writesRules() {
		file := cmp.Or(j.KeepRules, j.project.UserRules())
		if j.Gradle && j.project.Layout == unity.Exported {
			file = "the Unity project's proguard-user.txt"
		}
		fixes = append(fixes, "Add a rule for each such class to "+file+
			", outside the marked block:\n-keep class com.example.Plugin { *; }")
	}
	if shrinks(r) {
		fixes = append(fixes, "Add a keep rule for each class that they can name:\n[rewrite]\nrules = [\"keep com.example.Plugin\"]")
	}
	computed := j.usage.Computed
	warn(diag.ComputedClassName, computed,
		"class names are computed in "+text.Count(len(computed), "place")+", so those classes may not be kept", strings.Join(fixes, "\n"))
	if blind := j.usage.Blind; j.writesRules() {
		warn(diag.ComputedMemberName, blind,
			"neither the member's name nor its class can be told in "+text.Count(len(blind), "place")+
				"; every class that the scripts are seen to reach is kept whole, but the object may be of another", fixes[0])
	}

	unread := func(details []string, message, fix string) {
		if len(details) > 0 {
			r.Sink.Add(diag.Diagnostic{Severity: diag.Warning, Code: diag.ScriptsUnread, Details: details, Message: message, Fix: fix})
		}
	}
	if absent := j.project.AbsentPackages(); len(absent) > 0 {
		// With written keep rules and a folder of plugins, the user has said what stays.
		severity := diag.Note
		if j.Shrink || j.writesRules() || j.project.NamesProject() {
			severity = diag.Warning
		}
		r.Sink.Add(diag.Diagnostic{
			Severity: severity, Code: diag.ScriptsUnread, Details: absent,
			Message: text.Count(len(absent), "package") + " not in Library/PackageCache, so what they use is unknown",
			Fix:     "Open the project in Unity once, which fetches its packages.",
		})
	}
	unread(j.usage.Unread, text.Count(len(j.usage.Unread), "file")+" of compiled C# not understood, so what they use may be unknown",
		"Get each again from its source, or add a keep rule for each class that it may name.")
	if len(j.usage.Unread) == 0 {
		unread(j.usage.Flattened, "of this C# only the strings can be read, so a class whose name is computed goes unnoticed",
			"Name the Unity project itself, which has the source.")
	}
	if scriptCount == 0 && (j.Shrink || j.writesRules()) {
		unread([]string{j.Dir}, "no script was found, so none keeps a class", "Name the Unity project's root, or pass --scripts DIR.")
	}
}

// checkUses reports the classes that scripts name and that are no longer there under that name.
func (j *job) checkUses(_ context.Context, r *pipeline.Run) error {
	for _, u := range j.needs {
		isThere := func(e *aar.Entry) bool { return !e.Removed && e.Name == u.Class+".class" }
		if slices.ContainsFunc(u.entries, isThere) || unityapp.MayBeMissing(r.Config, u.Class) {
			continue
		}
		name := code.Dotted(u.Class)
		d := diag.Diagnostic{
			Severity: danglingSeverity(r), Code: diag.ScriptNeedsClass, Places: []diag.Place{u.Place},
			Message: "a script names " + name + ", which a rule renames",
			Fix:     "Put this rule before the others:\n" + text.Quote("rule "+name+" @0"),
		}
		if e := u.entries[0]; e.Removed {
			d.Message = "a script names " + name + ", which is removed: " + e.Dropped
			d.Fix = "Narrow that rule or, if the script never gets there:\n[check]\nallow_missing = " + text.QuoteList(name)
		}
		r.Sink.Add(d)
	}
	return nil
}

// checkInactive reports the classes that a rule removes, and that a plugin for other builds uses.
func (j *job) checkInactive(r *pipeline.Run) {
	if len(r.Unity.InBuild(r.Inputs)) == len(r.Inputs) {
		return
	}
	removed := map[string]bool{}
	for _, lib := range r.Inputs {
		for _, e := range lib.Inventory {
			if code.IsClass(e) && e.Removed {
				removed[strings.TrimSuffix(e.Name, ".class")] = true
			}
		}
	}
	for _, c := range code.Program(r.Inputs...) {
		delete(removed, c.Name())
	}
	for _, lib := range r.Inputs {
		if !r.Unity.Plugins[lib].Inactive {
			continue
		}
		lost := map[string]bool{}
		for _, c := range code.Program(lib) {
			err := graph.Names(c.Class, func(class string) {
				if removed[class] && !unityapp.MayBeMissing(r.Config, class) {
					lost[code.Dotted(class)] = true
				}
			})
			if err != nil {
				r.Sink.Fail(diag.BadInput, c.Entry.Place(), err)
			}
		}
		if names := slices.Sorted(maps.Keys(lost)); len(names) > 0 {
			r.Sink.Add(diag.Diagnostic{
				Severity: danglingSeverity(r), Code: diag.CannotChange, Places: []diag.Place{{Input: lib.Name}},
				Message: "a rule removes " + text.Count(len(names), "class") + " that " + lib.Name +
					" uses, in the builds that have it",
				Details: text.Examples(names),
				Fix: "Narrow that rule or, if the plugin never gets there:\n[check]\nallow_missing = " +
					text.QuoteList(names...),
			})
		}
	}
}

func danglingSeverity(r *pipeline.Run) diag.Severity {
	if r.Config.Check.Dangling == "warn" {
		return diag.Warning
	}
	return diag.Error
}

// noteUnfinished says where the analysis of the scripts stopped at its budget, and so added roots and rules.
func noteUnfinished(places []diag.Place, sink *diag.Sink) {
	if len(places) == 0 {
		return
	}
	details := make([]string, len(places))
	for i, at := range places {
		details[i] = at.String()
	}
	sink.Add(diag.Diagnostic{
		Severity: diag.Note, Code: diag.ScriptsNotFollowed, Details: text.Examples(details),
		Message: "the values in " + text.Count(len(places), "place") + " come from too much C# to follow, " +
			"so every name that the scripts' strings can spell is kept",
	})
}
