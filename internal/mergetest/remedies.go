package mergetest

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/internal/input/outside"
)

func oldName(c *code.Class) string {
	return strings.TrimSuffix(c.Entry.OriginalName(), ".class")
}

func newName(c *code.Class) string { return c.Name() }

func (b *build) isEmbedded(lib *library) bool { return lib.code.Role == aar.Dependency }

// patterns returns a few patterns that match the classes of lib, and as far as possible those of no other input.
// They mean the same to the config and to R8.
func (b *build) patterns(lib *library, nameOf func(*code.Class) string) []string {
	// shared holds the packages at or beneath which another input has classes.
	shared := map[string]bool{}
	for _, other := range b.inputs {
		for _, c := range code.Program(other.code) {
			for pkg := code.PackageOf(nameOf(c)); other != lib && pkg != "" && !shared[pkg]; pkg = code.PackageOf(pkg) {
				shared[pkg] = true
			}
		}
	}
	own := map[string]bool{}
	for _, c := range code.Program(lib.code) {
		own[code.PackageOf(nameOf(c))] = true
	}
	patterns := map[string]bool{}
	for pkg := range own {
		top := pkg
		for above := code.PackageOf(pkg); above != "" && !shared[above]; above = code.PackageOf(above) {
			if own[above] {
				top = above
			}
		}
		switch {
		case pkg == "":
			patterns["*"] = true
		case shared[top]:
			patterns[code.Dotted(top)+".*"] = true
		default:
			patterns[code.Dotted(top)+".**"] = true
		}
	}
	return slices.Sorted(maps.Keys(patterns))
}

// each puts every pattern between two texts.
func each(before string, patterns []string, after string) []string {
	lines := make([]string, len(patterns))
	for i, pattern := range patterns {
		lines[i] = before + pattern + after
	}
	return lines
}

// listRemedy returns the remedy that gives a list of the config, such as shade.except, new items.
func listRemedy(input, cause, key string, items []string, list func(*config.Config) *[]string) remedy {
	table, name, _ := strings.Cut(key, ".")
	return remedy{
		input: input, cause: cause,
		fix:   "[" + table + "]\n" + name + " = " + text.QuoteList(items...),
		apply: func(cfg *config.Config) { *list(cfg) = items },
	}
}

// leaveAlone returns, for each input, the remedies that keep it from being shaded, renamed or shrunk.
func (s *session) leaveAlone(suspects []*library) []remedy {
	b, cfg := s.build, s.config
	rules := func(cfg *config.Config) *[]string { return &cfg.Rewrite.Rules }
	var remedies []remedy
	for _, lib := range suspects {
		name, patterns := lib.code.Name, b.patterns(lib, oldName)
		classes := code.Program(lib.code)
		switch {
		case b.IsShaded(lib.input):
			remedies = append(remedies, s.unshade(lib, patterns))
		case slices.ContainsFunc(classes, func(c *code.Class) bool { return c.Name() != oldName(c) }):
			items := slices.Concat(each("rule ", patterns, " @0"), cfg.Rewrite.Rules)
			remedies = append(remedies, listRemedy(name, "Renaming "+name+" causes it.", "rewrite.rules", items, rules))
		}
		if b.Rules.Has(jarjarrules.Keep) && slices.ContainsFunc(classes, func(c *code.Class) bool { return b.isRemoved(c.Name()) }) {
			items := slices.Concat(cfg.Rewrite.Rules, each("keep ", patterns, ""))
			// It goes first, as a library that is kept whole can still be shaded.
			keep := listRemedy(name, "Shrinking "+name+" causes it.", "rewrite.rules", items, rules)
			remedies = slices.Insert(remedies, 0, keep)
		}
	}
	return append(remedies, s.unshadeAll(suspects)...)
}

// unshade leaves an input alone by its own table. One that shares a table, or has none, is named by its packages.
func (s *session) unshade(lib *library, patterns []string) remedy {
	name := lib.code.Name
	cause := "Shading " + name + " causes it."
	table := slices.IndexFunc(s.config.Inputs, func(in config.Input) bool { return s.config.Path(in.Path) == lib.code.Path && !in.Transitive })
	if table < 0 {
		except := func(cfg *config.Config) *[]string { return &cfg.Shade.Except }
		return listRemedy(name, cause, "shade.except", slices.Concat(s.config.Shade.Except, patterns), except)
	}
	return remedy{
		input: name, cause: cause, fix: "In the [[input]] of " + name + ":\nshade = false",
		apply: func(cfg *config.Config) {
			cfg.Inputs = slices.Clone(cfg.Inputs)
			cfg.Inputs[table].Shade = new(false)
		},
	}
}

// unshadeAll is the last resort, for libraries that work only if all of them keep their names.
func (s *session) unshadeAll(suspects []*library) []remedy {
	var names, patterns []string
	for _, lib := range suspects {
		if s.build.IsShaded(lib.input) {
			names = append(names, lib.code.Name)
			patterns = append(patterns, s.build.patterns(lib, oldName)...)
		}
	}
	if len(names) < 2 {
		return nil
	}
	slices.Sort(patterns)
	except := func(cfg *config.Config) *[]string { return &cfg.Shade.Except }
	cause := "Shading causes it, and leaving one input alone does not help."
	return []remedy{listRemedy("", cause, "shade.except", slices.Concat(s.config.Shade.Except, slices.Compact(patterns)), except)}
}

func (s *session) minifyOff() remedy {
	return remedy{
		cause: "Minifying causes it, and keeping one input whole does not help.", fix: "[minify]\nenabled = false",
		apply: func(cfg *config.Config) { cfg.Minify.Enabled = false },
	}
}

func (s *session) keepFromMinifying(suspects []*library) []remedy {
	var remedies []remedy
	for _, lib := range suspects {
		name := lib.code.Name
		items := slices.Concat(s.config.Minify.Rules, each("-keep class ", s.build.patterns(lib, newName), " { *; }"))
		rules := func(cfg *config.Config) *[]string { return &cfg.Minify.Rules }
		remedies = append(remedies, listRemedy(name, "Minifying "+name+" causes it.", "minify.rules", items, rules))
	}
	return remedies
}

func appended(cfg *config.Config) *[]string { return &cfg.ProGuard.Append }

func (s *session) keepInApp(suspects []*library) []remedy {
	var remedies []remedy
	for _, lib := range suspects {
		name := lib.code.Name
		items := slices.Concat(s.config.ProGuard.Append, each("-keep class ", s.build.patterns(lib, newName), " { *; }"))
		remedies = append(remedies, listRemedy(name, "The consumer rules do not keep what "+name+" needs.", "proguard.append", items, appended))
	}
	return remedies
}

// allowMissing returns the remedy for the missing classes that stop an app's R8, if there are any.
func (s *session) allowMissing() []remedy {
	l := s.build.layouts[layoutKey{setting: AfterAppR8}]
	if l == nil || len(l.missing) == 0 {
		return nil
	}
	var patterns []string
	for _, line := range l.missing {
		class, _, _ := strings.Cut(line, " ")
		if pkg := code.PackageOf(code.Slashed(class)); pkg != "" {
			class = code.Dotted(pkg) + ".*"
		}
		patterns = append(patterns, class)
	}
	slices.Sort(patterns)
	items := slices.Concat(s.config.ProGuard.Append, each("-dontwarn ", slices.Compact(patterns), ""))
	cause := "No consumer rule says that these classes may be missing. If the app will have them, add their library to check.classpath."
	r := listRemedy("", cause, "proguard.append", items, appended)
	r.onlyForAppBuild = true
	return []remedy{r}
}

// embedModules returns, for each optional module, the remedy that gives the shaded code a copy of its own.
func (s *session) embedModules() []remedy {
	var remedies []remedy
	for _, module := range s.build.modules {
		name := module.code.Name
		input := config.Input{Path: filepath.ToSlash(module.code.Path), Role: aar.Dependency}
		if relative, err := filepath.Rel(s.config.Path("."), module.code.Path); err == nil && filepath.IsLocal(relative) {
			input.Path = filepath.ToSlash(relative)
		}
		line := "path = " + text.Quote(input.Path)
		for _, item := range s.config.Test.Classpath {
			if c, ok := outside.Coordinate(&s.config, item); ok && strings.HasPrefix(name, c.Artifact+"-"+c.Version) {
				input.Path, input.Maven = "", item
				line = "maven = " + text.Quote(item)
			}
		}
		remedies = append(remedies, remedy{
			input: name, cause: "The shaded code finds the app's " + name + ", which is made for the original library.",
			fix:   "[[input]]\n" + line + "\nrole = \"library\"",
			apply: func(cfg *config.Config) { cfg.Inputs = append(slices.Clone(cfg.Inputs), input) },
		})
	}
	return remedies
}
