package prune

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/internal/input/unity"
	"github.com/aarmerge/aarmerge/internal/pipeline"
	"github.com/aarmerge/aarmerge/internal/transform/shrink"
)

// use is a unity.Use and the entries that define its class.
type use struct {
	unity.Use
	entries []*aar.Entry
}

// FindRoots makes the classes that the project's own code names roots.
func (j *job) FindRoots(ctx context.Context, r *pipeline.Run) error {
	classes := map[string][]*aar.Entry{}
	for _, lib := range r.Inputs {
		for _, e := range lib.Inventory {
			if name := strings.TrimSuffix(e.Name, ".class"); code.IsClass(e) && strings.Contains(name, "/") {
				classes[name] = append(classes[name], e)
			}
		}
	}
	folders := unity.ScriptFolders(j.Dir)
	for _, folder := range j.Scripts {
		abs, _ := filepath.Abs(folder)
		folders = append(folders, abs)
	}
	found, err := unity.Uses(ctx, folders, func(name string) bool { return classes[name] != nil })
	if err != nil {
		return fmt.Errorf("reading the project's scripts: %w", err)
	}
	var computed []string
	for _, u := range found {
		if u.Class == "" {
			computed = append(computed, u.Place.String())
			continue
		}
		if n := len(r.Roots); n == 0 || r.Roots[n-1].Name != u.Place.Input {
			r.Roots = append(r.Roots, shrink.Root{Name: u.Place.Input})
		}
		root := &r.Roots[len(r.Roots)-1]
		root.Classes, j.uses = append(root.Classes, u.Class), append(j.uses, use{u, classes[u.Class]})
	}
	if len(computed) > 0 && r.Rules.Has(jarjarrules.Keep) {
		r.Sink.Add(diag.Diagnostic{
			Severity: diag.Warning, Code: diag.ComputedClassName, Details: text.Examples(computed),
			Message: "class names are computed in " + text.Count(len(computed), "place") + ", so those classes are not roots",
			Fix:     "Add a keep rule for each class that they can name:\n[rewrite]\nrules = [\"keep com.example.Plugin\"]",
		})
	}
	return nil
}

// checkUses reports the classes that scripts name and that are no longer there under that name.
func (j *job) checkUses(_ context.Context, r *pipeline.Run) error {
	var allowed []*jarjarrules.Pattern
	for _, source := range r.Config.Check.AllowMissing {
		if pattern, err := jarjarrules.Compile(source); err == nil { // Validate has reported any other
			allowed = append(allowed, pattern)
		}
	}
	for _, u := range j.uses {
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
