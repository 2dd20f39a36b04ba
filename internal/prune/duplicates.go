package prune

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/scripts"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/input/unity"
	"github.com/aarmerge/aarmerge/internal/pipeline"
)

// dropDuplicates takes out the classes that the app would have twice and that nothing misses.
func (j *job) dropDuplicates(_ context.Context, r *pipeline.Run) error {
	j.dropBuildConfigs(r)
	// The copy that stays is one that cannot be changed, or else one that the most builds have.
	rank := func(lib *aar.Library) int {
		if r.Fixed[lib] {
			return -1
		}
		return len(r.Unity.Constraints(lib))
	}
	libs := r.Unity.InBuild(r.Inputs)
	slices.SortStableFunc(libs, func(a, b *aar.Library) int { return rank(a) - rank(b) })
	staying := map[string][]*aar.Entry{}
	for _, lib := range libs {
		dropped := map[*aar.Library][]*code.Class{}
		for _, c := range code.Program(lib) {
			at := slices.IndexFunc(staying[c.Name()], func(e *aar.Entry) bool { return isAlwaysWith(r, e.Input, lib) })
			if at < 0 || r.Fixed[lib] {
				staying[c.Name()] = append(staying[c.Name()], c.Entry)
				continue
			}
			other := staying[c.Name()][at]
			same, err := archive.Equal(other.Content, c.Entry.Content)
			if err != nil {
				return &aar.EntryError{Entry: c.Entry, Err: err}
			}
			if same {
				dropped[other.Input] = append(dropped[other.Input], c)
			}
		}
		for other, classes := range dropped {
			// An empty shell of a Gradle dependency would still have its resources and manifest. The check says to delete it.
			if !r.Unity.IsCopyOf(lib, other) {
				drop(r, lib, classes, other.Name+" has the same")
			}
		}
	}
	return nil
}

// isAlwaysWith reports whether every build that has lib also has other.
func isAlwaysWith(r *pipeline.Run, other, lib *aar.Library) bool {
	return r.Unity.Constraints(lib).Implies(r.Unity.Constraints(other))
}

func drop(r *pipeline.Run, lib *aar.Library, classes []*code.Class, reason string) {
	names := make([]string, len(classes))
	for i, c := range classes {
		c.Entry.Drop(reason)
		names[i] = code.Dotted(c.Name())
	}
	lib.Sweep()
	r.Sink.Add(diag.Diagnostic{
		Severity: diag.Note, Code: diag.DuplicatesRemoved, Details: text.Examples(names),
		Message: fmt.Sprintf("%s removed from %s: %s", text.Count(len(classes), "class"), lib.Name, reason),
	})
}

// dropBuildConfigs takes out each BuildConfig that lies in a JAR, though it is of a module for which the build may generate one.
func (j *job) dropBuildConfigs(r *pipeline.Run) {
	modules := map[string]unity.Plugin{}
	for lib, p := range r.Unity.Plugins {
		if p.Kind != unity.Archive && lib.Package != "" {
			modules[code.Slashed(lib.Package)+"/BuildConfig"] = p
		}
	}
	for _, lib := range changeable(r) {
		for _, c := range code.Program(lib) {
			module, ofModule := modules[c.Name()]
			if !ofModule || lib.Format == aar.AAR || !r.Unity.Constraints(lib).Implies(module.Constraints) {
				continue
			}
			needed, custom := j.needsOf(r, c)
			switch {
			case !needed, module.MakesBuildConfig && !custom:
				drop(r, lib, []*code.Class{c}, buildConfigReason(module))
			case module.MakesBuildConfig:
				r.Sink.Add(diag.Diagnostic{
					Severity: diag.Warning, Code: diag.RepeatedClass, Places: []diag.Place{c.Entry.Place()},
					Message: "the build generates a second " + code.Dotted(c.Name()) + ", which lacks fields that code reads from this one",
					Fix:     "Give the manifest of " + module.Name + " another package.",
				})
			}
		}
	}
}

func buildConfigReason(module unity.Plugin) string {
	if module.MakesBuildConfig {
		return "the build generates it"
	}
	return "nothing reads it, and the build may generate it"
}

// generatedFields are those of every BuildConfig that the build makes for a library.
var generatedFields = []string{"DEBUG", "BUILD_TYPE", "LIBRARY_PACKAGE_NAME"}

// needsOf reports whether any code needs a BuildConfig, and whether it may need more than a generated one has.
func (j *job) needsOf(r *pipeline.Run, config *code.Class) (needed, custom bool) {
	name := config.Name()
	if !j.hasAllCode || slices.ContainsFunc(j.usage.Uses, func(u scripts.Use) bool { return u.Class == name }) {
		return true, true
	}
	for _, c := range code.Program(r.Inputs...) {
		if c.Name() == name {
			continue
		}
		for i := range c.Pool {
			constant := c.Pool[i]
			switch ref := c.Pool.Ref(uint16(i)); {
			case ref.Owner == name:
				needed = true
				custom = custom || !slices.Contains(generatedFields, ref.Name)
			case constant.Tag == classfile.TagClass && c.Pool.Utf8(constant.A) == name:
				needed = true
			case constant.Tag == classfile.TagString && strings.HasSuffix(c.Pool.Utf8(constant.A), ".BuildConfig"):
				// Reflection may read any field, and often puts the package in front at run time.
				reflects := strings.HasSuffix(code.Dotted(name), c.Pool.Utf8(constant.A))
				needed = needed || reflects
				custom = custom || code.Dotted(name) == c.Pool.Utf8(constant.A)
			}
		}
	}
	return needed, custom
}
