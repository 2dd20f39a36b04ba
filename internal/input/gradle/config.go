package gradle

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/input/load"
	"github.com/aarmerge/aarmerge/internal/input/maven/resolve"
)

// Configure puts into cfg what the build decides. It only appends to lists, so that errors still point to the right line.
func (b *Build) Configure(cfg *config.Config, sink *diag.Sink) {
	noteIgnored(cfg, sink)
	cfg.Publish = config.Publish{}
	cfg.Output.Path = b.Files.Output
	cfg.Flavor = b.Graph.Variant
	cfg.Inputs = slices.Clone(cfg.Inputs)
	for i, in := range cfg.Inputs {
		if slices.Contains(b.Graph.Flavors, in.Flavor) {
			cfg.Inputs[i].Flavor = cfg.Flavor
		} else if in.Flavor != "" && !slices.Contains(b.Graph.AllFlavors, in.Flavor) {
			sink.Add(diag.Diagnostic{
				Severity: diag.Error, Code: diag.BadConfig, Places: []diag.Place{cfg.Where(fmt.Sprintf("input[%d].flavor", i))},
				Message: fmt.Sprintf("the module has no flavor, build type or variant named %q", in.Flavor),
				Fix:     "flavor = " + text.Quote(text.Nearest(in.Flavor, b.Graph.AllFlavors)),
			})
		}
	}
	cfg.Inputs = append(cfg.Inputs, config.Input{Path: b.Files.Library, Role: aar.App, Flavor: cfg.Flavor})
	cfg.Dex.D8 = cmp.Or(cfg.Dex.D8, b.Files.D8)
	if cfg.Minify.Enabled && cfg.Minify.Mapping == "" {
		cfg.Minify.Mapping = filepath.Join(b.Files.Reports, "mapping.txt")
	}
	if b.forJVM() && cfg.Dex == (config.Dex{D8: cfg.Dex.D8}) { // a JAR need never be made into dex files
		cfg.Dex.Engine = "builtin"
		cfg.Dex.Multidex = true
	}
}

func (b *Build) forJVM() bool { return strings.EqualFold(filepath.Ext(b.Files.Output), ".jar") }

func noteIgnored(cfg *config.Config, sink *diag.Sink) {
	note := func(severity diag.Severity, key, instead string) {
		sink.Add(diag.Diagnostic{
			Severity: severity, Code: diag.GradleIgnoredKey, Places: []diag.Place{cfg.Where(key)}, Subjects: []string{key},
			Message: key + " has no effect in a Gradle build", Fix: instead,
		})
	}
	if cfg.Output.Path != "" {
		note(diag.Note, "output.path", "The merged library takes the place of the module's own.")
	}
	if cfg.Publish.Coordinate != "" {
		note(diag.Note, "publish", "Publish with the maven-publish plugin.")
	}
	if len(cfg.Maven.Constraints) > 0 {
		note(diag.Warning, "maven.constraints", "Declare them in the build file:\n"+
			"dependencies { constraints { embed("+text.Quote(cfg.Maven.Constraints[0])+") } }")
	}
	if len(cfg.Maven.Platforms) > 0 {
		note(diag.Warning, "maven.platforms", "Declare them in the build file:\n"+
			"dependencies { embed(platform("+text.Quote(cfg.Maven.Platforms[0])+")) }")
	}
}

// Tables holds the [[input]] tables that only give settings to something that `embed` brings.
type Tables map[maven.Module]config.Input

// IsTable reports whether in is one of those.
func IsTable(in config.Input) bool { return in.Maven != "" || strings.HasPrefix(in.Path, ":") }

// TakeTables finds the tables that name a library by its coordinate or a module by its
// path, such as ":widgets". It empties them in cfg, since the build supplies their files.
func (b *Build) TakeTables(cfg *config.Config, graph *resolve.Graph, sink *diag.Sink) Tables {
	tables := Tables{}
	for i, in := range cfg.Inputs {
		ofOtherVariant := in.Flavor != "" && in.Flavor != cfg.Flavor
		if ofOtherVariant || !IsTable(in) {
			continue
		}
		cfg.Inputs[i] = config.Input{}
		coordinate, _ := maven.Parse(in.Maven) // the config is valid
		module := coordinate.Module
		declaration := text.Quote(in.Maven)
		if in.Maven == "" {
			module = b.project(in.Path)
			declaration = "project(" + text.Quote(in.Path) + ")"
		}
		if graph.Embeds(module) {
			tables[b.target(module)] = in
			continue
		}
		if !b.Graph.Complete {
			continue // Gradle reports what it cannot resolve
		}
		sink.Add(diag.Diagnostic{
			Severity: diag.Error, Code: diag.BadConfig, Places: []diag.Place{cfg.Where(fmt.Sprintf("input[%d]", i))},
			Message: fmt.Sprintf("the variant %s does not embed %s", b.Graph.Variant, cmp.Or(in.Maven, in.Path)),
			Details: []string{"in a Gradle build this table only gives settings; `flavor` limits it to some variants"},
			Fix:     "Declare it in the build file:\ndependencies { embed(" + declaration + ") }",
		})
	}
	return tables
}

func (b *Build) project(path string) maven.Module {
	for _, c := range b.Graph.Components {
		if c.Project == path {
			return c.maven()
		}
	}
	return maven.Module{}
}

// target returns the module that has the files of m.
func (b *Build) target(m maven.Module) maven.Module {
	if c := b.find(m); c.Moved && len(c.Dependencies) == 1 {
		return c.Dependencies[0].maven()
	}
	return m
}

// Settings returns the table of an embedded module. Without one of its own it takes that of the library which
// brought it, as in the command. A module of the build passes nothing on: what suits one's own code seldom suits its libraries.
func (b *Build) Settings(tables Tables, graph *resolve.Graph, m maven.Module) config.Input {
	in, ok := tables[m]
	if inherited := tables[b.target(graph.RootOf(m))]; !ok && inherited.Maven != "" {
		in = inherited
		in.Role = ""
		in.Package = ""
	}
	in.Path, in.Maven, in.POM = "", "", ""
	in.Transitive = false
	return in
}

// Outside returns the files that the module is compiled against or runs with, and that are not embedded.
func (b *Build) Outside(graph *resolve.Graph) []string {
	paths := slices.Clone(b.Files.Platform)
	atRunTime := map[string]bool{b.Graph.Own.ID: true}
	for _, c := range b.Graph.Components {
		atRunTime[c.ID] = true
		if !graph.Embeds(c.maven()) {
			paths = append(paths, b.paths(c)...)
		}
	}
	packaged := slices.Clone(b.Files.Embedded)
	for _, a := range b.Files.Runtime {
		if a.Owner == "" && !b.forJVM() {
			packaged = append(packaged, a.Path) // an AAR holds the JARs that its module lists as files
		}
	}
	for _, a := range slices.Concat(b.Files.Runtime, b.Files.Compile) {
		if !atRunTime[a.Owner] && !slices.Contains(packaged, a.Path) && !slices.Contains(paths, a.Path) {
			paths = append(paths, a.Path)
		}
	}
	// Gradle lets a class path name folders that were never made, and files that hold no code.
	paths = slices.DeleteFunc(paths, func(path string) bool {
		info, err := os.Stat(path)
		extension := strings.ToLower(filepath.Ext(path))
		return err != nil || !info.IsDir() && extension != ".jar" && extension != ".aar"
	})
	if b.forJVM() && len(paths) > 0 {
		paths = append(paths, jdkModules()...) // or the checks would hold a JVM library against Android's classes
	}
	return paths
}

// jdkModules returns the class libraries of the JDK that runs Gradle. Some JDKs come without them.
func jdkModules() []string {
	home := os.Getenv("JAVA_HOME")
	if home == "" {
		return nil
	}
	entries, _ := os.ReadDir(filepath.Join(home, "jmods"))
	var paths []string
	for _, e := range entries {
		if filepath.Ext(e.Name()) == ".jmod" {
			paths = append(paths, filepath.Join(home, "jmods", e.Name()))
		}
	}
	return paths
}

// Paths is what a merge reads and writes because the config says so. Gradle must know it to skip or cache the merge.
type Paths struct {
	Reads   []string `json:"reads"`
	Writes  []string `json:"writes"`
	Folders []string `json:"folders"`
}

// PathsOf lists the paths in cfg, as it is before Configure.
func (b *Build) PathsOf(cfg *config.Config) Paths {
	ofVariant := func(path string) string { return cfg.Path(strings.ReplaceAll(path, "{flavor}", b.Graph.Variant)) }
	patterns := slices.Concat([]string{cfg.Rewrite.RulesFile, cfg.Dex.D8}, cfg.Check.Classpath)
	for _, in := range cfg.Inputs {
		if in.Flavor == "" || slices.Contains(b.Graph.Flavors, in.Flavor) {
			patterns = append(patterns, in.Path)
		}
	}
	var paths Paths
	for _, pattern := range patterns {
		if pattern != "" && !strings.Contains(strings.TrimPrefix(pattern, filepath.VolumeName(pattern)), ":") {
			matches, _ := load.Glob(cfg, pattern) // the merge reports a faulty one
			paths.Reads = append(paths.Reads, matches...)
			if len(matches) == 0 && !strings.ContainsAny(pattern, "*?") {
				paths.Reads = append(paths.Reads, cfg.Path(pattern))
			}
		}
	}
	// What a command reads cannot be known, but it is mostly the script and the files that it is given.
	for _, p := range cfg.Processors {
		for _, argument := range p.Command {
			if info, err := os.Stat(ofVariant(argument)); err == nil && !info.IsDir() {
				paths.Reads = append(paths.Reads, ofVariant(argument))
			}
		}
	}
	if cfg.Minify.Enabled && cfg.Minify.Mapping != "" {
		paths.Writes = append(paths.Writes, ofVariant(cfg.Minify.Mapping))
	}
	if cfg.Dex.Output != "" {
		paths.Folders = append(paths.Folders, ofVariant(cfg.Dex.Output))
	}
	return paths
}
