package buildscript

import (
	"cmp"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/maven"
)

// Dependency is one declared dependency. One of Coordinate, Module, Flat, Files and Unread is set.
type Dependency struct {
	Line int
	// Coordinate has no version if a platform is to give it.
	Coordinate maven.Coordinate
	Exclusions maven.Exclusions
	// Platform says that Coordinate is a BOM.
	Platform bool
	// Module is another module of the build, without the first colon.
	Module string
	// Flat is the name of a file in a flat folder of libraries.
	Flat string
	// Files are globs, which start at the module's folder.
	Files []string
	// Unread is the text of a statement that could not be worked out.
	Unread string
}

// everything, as an exclusion, leaves a dependency without those of its own.
var everything = maven.Module{Group: "*", Artifact: "*"}

// reachesApp reports whether the dependencies of a configuration end up in a release build.
func reachesApp(configuration string) bool {
	base := strings.TrimPrefix(strings.ToLower(configuration), "release")
	return slices.Contains([]string{"implementation", "api", "compile", "runtime", "runtimeonly"}, base)
}

func (r reader) readDependencies(s statement, constraint bool) {
	args := arguments(s.tokens[1:])
	if len(named(args)) > 0 || len(args) == 0 { // the arguments are the parts of one dependency
		args = [][]token{s.tokens[1:]}
	}
	for _, arg := range args {
		d, known := r.dependency(arg)
		if !known {
			d = Dependency{Unread: s.String()}
		}
		d.Line = s.line
		r.configure(&d, s.block)
		if !constraint {
			r.Dependencies = append(r.Dependencies, d)
		} else if known {
			r.Constraints = append(r.Constraints, d.Coordinate)
		}
	}
}

func (r reader) dependency(tokens []token) (d Dependency, known bool) {
	if len(tokens) == 0 {
		return d, false
	}
	values := r.vars.stringsIn(tokens)
	switch tokens[0] {
	case "platform", "enforcedPlatform":
		d, known = r.dependency(tokens[1:])
		d.Platform = true
		return d, known
	case "project":
		if len(values) > 0 {
			d.Module = strings.TrimPrefix(values[0], ":")
		}
		return d, d.Module != ""
	case "files":
		return Dependency{Files: values}, len(values) > 0
	case "fileTree":
		return r.fileTree(tokens[1:])
	}
	if parts := named(arguments(tokens)); len(parts) > 0 {
		return r.fromParts(parts)
	}
	notation, known := r.vars.evaluate(tokens)
	if !known {
		return d, false
	}
	d.Coordinate, known = parseNotation(notation)
	if d.Coordinate.Type != "" { // Gradle takes only the one file that @aar names
		d.Exclusions = maven.Exclusions{everything}
	}
	return d, known
}

// parseNotation reads group:artifact:version, where the version may be missing or marked as strict.
func parseNotation(notation string) (maven.Coordinate, bool) {
	notation = strings.Replace(notation, "!!", "", 1)
	if strings.Count(notation, ":") == 1 {
		c, err := maven.Parse(notation + ":0")
		c.Version = ""
		return c, err == nil
	}
	c, err := maven.Parse(notation)
	return c, err == nil
}

func (r reader) fromParts(parts map[string][]token) (d Dependency, known bool) {
	values := map[string]string{}
	for key, tokens := range parts {
		values[key], known = r.vars.evaluate(tokens)
		if !known {
			return d, false
		}
	}
	if values["group"] == "" {
		name := strings.TrimSuffix(values["name"]+"-"+values["version"], "-")
		return Dependency{Flat: name + "." + cmp.Or(values["ext"], "jar")}, name != ""
	}
	d.Coordinate, known = parseNotation(strings.TrimSuffix(values["group"]+":"+values["name"]+":"+values["version"], ":"))
	d.Coordinate.Classifier = values["classifier"]
	d.Coordinate.Type = values["ext"]
	return d, known
}

func (r reader) fileTree(tokens []token) (d Dependency, known bool) {
	args := arguments(tokens)
	if len(args) == 1 && len(args[0]) > 0 && args[0][0] == "mapOf" {
		args = arguments(args[0][1:])
	}
	parts := named(args)
	folders := r.vars.stringsIn(parts["dir"])
	if len(parts) == 0 {
		folders = r.vars.stringsIn(tokens)
	}
	if len(folders) == 0 {
		return d, false
	}
	patterns := r.vars.stringsIn(slices.Concat(parts["include"], parts["includes"]))
	if len(patterns) == 0 {
		patterns = []string{"**"}
	}
	for _, pattern := range patterns {
		d.Files = append(d.Files, folders[0]+"/"+pattern)
	}
	return d, true
}

// configure applies the block that follows a dependency.
func (r reader) configure(d *Dependency, block []statement) {
	for _, s := range block {
		switch s.name() {
		case "exclude":
			d.Exclusions = append(d.Exclusions, r.exclusion(s)...)
		case "transitive", "isTransitive":
			d.Exclusions = slices.DeleteFunc(d.Exclusions, func(m maven.Module) bool { return m == everything })
			if slices.Contains(s.tokens, "false") {
				d.Exclusions = append(d.Exclusions, everything)
			}
		case "version":
			r.configure(d, s.block)
		case "strictly", "require":
			if version, known := r.vars.evaluate(s.tokens[1:]); known {
				d.Coordinate.Version = version
			}
		}
	}
}

func (r reader) exclusion(s statement) maven.Exclusions {
	at := slices.IndexFunc(s.tokens, func(t token) bool { return strings.HasSuffix(string(t), "exclude") })
	if at < 0 {
		return nil
	}
	parts := named(arguments(s.tokens[at+1:]))
	group, _ := r.vars.evaluate(parts["group"])
	artifact, _ := r.vars.evaluate(parts["module"])
	if group+artifact == "" {
		return nil
	}
	return maven.Exclusions{{Group: cmp.Or(group, "*"), Artifact: cmp.Or(artifact, "*")}}
}

// readStrategy takes in a statement that applies to whole configurations.
func (r reader) readStrategy(s statement) {
	r.Excluded = append(r.Excluded, r.exclusion(s)...)
	if s.name() != "force" && s.name() != "forcedModules" {
		return
	}
	for _, notation := range r.vars.stringsIn(s.tokens) {
		if c, err := maven.Parse(notation); err == nil {
			r.Forced = append(r.Forced, c)
		}
	}
}
