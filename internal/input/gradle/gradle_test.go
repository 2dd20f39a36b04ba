package gradle_test

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/input/gradle"
	"github.com/aarmerge/aarmerge/internal/pipeline"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/report"
)

// module is a Java library of the group g, as the plugin would describe it.
type module struct {
	*testing.T
	dir   string
	build gradle.Build
}

func named(name string) gradle.Module {
	if group, name, ok := strings.Cut(name, ":"); ok {
		return gradle.Module{Group: group, Name: name}
	}
	return gradle.Module{Group: "g", Name: name}
}

func edges(names string) []gradle.Edge {
	var list []gradle.Edge
	for name := range strings.FieldsSeq(names) {
		list = append(list, gradle.Edge{Module: named(name), API: true})
	}
	return list
}

func newModule(t *testing.T, embed, declared string) *module {
	m := &module{T: t, dir: t.TempDir()}
	m.build.Graph = gradle.Graph{
		Variant: "paidRelease", Flavors: []string{"paidRelease", "paid"}, AllFlavors: []string{"free", "paid", "paidRelease"},
		Published: []string{"api", "runtime"}, Complete: true,
		Own: gradle.Component{Module: named("own"), ID: "project :own", Dependencies: edges(declared)},
	}
	for _, e := range edges(embed) {
		m.build.Graph.Embed = append(m.build.Graph.Embed, e.Module)
	}
	m.build.Files.Library = fixture.Write(t, m.dir, "own.jar", fixture.Files{"own/C.class": ""})
	m.build.Files.Output = filepath.Join(m.dir, "out.jar")
	return m
}

// add puts a library with the class NAME/C in the graph.
func (m *module) add(name, needs string) *gradle.Component {
	c := gradle.Component{Module: named(name), Version: "1", Dependencies: edges(needs)}
	c.ID = c.Group + ":" + c.Name
	path := fixture.Write(m, m.dir, c.Name+"-1.jar", fixture.Files{c.Name + "/C.class": ""})
	m.build.Files.Runtime = append(m.build.Files.Runtime, gradle.Artifact{Owner: c.ID, Path: path})
	m.build.Graph.Components = append(m.build.Graph.Components, c)
	return &m.build.Graph.Components[len(m.build.Graph.Components)-1]
}

func (m *module) addCoreProject(needs string) {
	c := m.add("core", needs)
	c.Project = ":core"
	c.ID = "project " + c.Project
	m.build.Files.Runtime[len(m.build.Files.Runtime)-1].Owner = c.ID
}

func (m *module) config(source string) config.Config {
	cfg, err := m.build.Graph.Extension.Config(fixture.WriteFile(m, m.dir, config.FileName, source))
	if err != nil {
		m.Fatal(err)
	}
	return cfg
}

// merge requires the output to have the classes of the given packages, and returns the outcome.
func (m *module) merge(source, packages string) (gradle.Outcome, *report.Report) {
	m.Helper()
	outcome, rep, err := pipeline.MergeBuild(m.Context(), m.config(source), &m.build)
	if err != nil {
		m.Fatal(err)
	}
	var got []string
	for _, name := range fixture.Read(m, m.build.Files.Output).Names() {
		if pkg, ok := strings.CutSuffix(name, "/C.class"); ok {
			got = append(got, pkg)
		}
	}
	m.equal("the packages", strings.Join(got, " "), packages)
	return outcome, rep
}

func (m *module) equal(what, got, want string) {
	m.Helper()
	if got != want {
		m.Errorf("%s:\n got %s\nwant %s", what, got, want)
	}
}

func describe(dependencies []gradle.Dependency) string {
	var words []string
	for _, d := range dependencies {
		words = append(words, d.Name)
		for _, excluded := range d.Excludes {
			words = append(words, "-"+excluded.Name)
		}
	}
	return strings.Join(words, " ")
}

func has(rep *report.Report, code diag.Code, text string) bool {
	return slices.ContainsFunc(rep.Diagnostics, func(d diag.Diagnostic) bool { return d.Code == code && strings.Contains(d.Message+d.Fix, text) })
}

func TestSharedExcludedAndDeclaredLibrariesStayOutside(t *testing.T) {
	m := newModule(t, "a both", "declared both")
	m.add("a", "b declared excluded androidx.x:ui")
	for _, name := range []string{"b", "both", "declared", "excluded", "androidx.x:ui"} {
		m.add(name, "")
	}
	outcome, _ := m.merge("[maven]\nexclude = ['g:excluded']", "a b both own")
	m.equal("outside", describe(outcome.Actual), "ui declared excluded")
}

func TestThePlanForeseesTheExclusionsOfTheMerge(t *testing.T) {
	m := newModule(t, "a", "outer")
	m.add("a", "")
	m.add("outer", "a")
	for source, want := range map[string][2]string{
		"":                                      {"a own", "outer -a"},
		"[rewrite]\nrules = ['rule a.** x.@0']": {"own x/a", "outer"},
		"[shade]\npackage = 'x'":                {"own x/a", "outer"},
		"[shade]\npackage = 'x'\n[[input]]\nmaven = 'g:a:+'\nshade = false": {"a own", "outer -a"},
	} {
		m.equal(source, describe(pipeline.PlanBuild(t.Context(), m.config(source), &m.build).Dependencies), want[1])
		outcome, _ := m.merge(source, want[0])
		m.equal(source, describe(outcome.Actual), want[1])
	}
}

func TestAPlanThatTheMergeOverturnsIsReportedAndAmended(t *testing.T) {
	m := newModule(t, "a", "outer")
	m.add("a", "core")
	m.addCoreProject("")
	m.add("outer", "core")
	const rules = "[rewrite]\nrules = ['rule core.** x.@0']\n"
	plans := map[string]gradle.Plan{"paidRelease": pipeline.PlanBuild(t.Context(), m.config(rules), &m.build)}
	outcome, rep := m.merge(rules, "a own x/core")
	if !has(rep, diag.GradleStaleDependencies, `exclude = ["g:core"]`) {
		t.Errorf("the diagnostics are %v", rep.Diagnostics)
	}
	if _, rep := m.merge("[maven]\nexclude = ['g:core']", "a own"); has(rep, diag.GradleStaleDependencies, "") {
		t.Error("the fix does not work")
	}

	outcome.Actual = append(outcome.Actual, gradle.Dependency{Module: named("late"), Version: "2"})
	data, _ := json.Marshal(outcome)
	outcomes := []string{fixture.WriteFile(t, m.dir, "outcome.json", string(data))}
	const outer = `"dependencies":[{"group":"g","module":"outer","excludes":[%s{"group":"g","module":"users"}],"reason":"kept"}%s]`
	const variants = `{"formatVersion":"1.1","component":{},"variants":[{"name":"api","attributes":{"org.gradle.usage":"java-api"}},` +
		`{"name":"runtime","attributes":{},%s},{"name":"other","attributes":{}}]}`
	const pom = `<?xmlversion="1.0"encoding="UTF-8"?><project><!--kept--><dependencies>` +
		`<dependency><groupId>g</groupId><artifactId>outer</artifactId>%s</dependency>%s</dependencies></project>`
	for before, after := range map[string]string{
		fmt.Sprintf(variants, fmt.Sprintf(outer, `{"group":"g","module":"core"},`, "")): fmt.Sprintf(variants,
			fmt.Sprintf(outer, "", `,{"group":"g","module":"late","version":{"requires":"2"}}`)),
		fmt.Sprintf(pom[strings.Index(pom, "<project"):], "<exclusions><exclusion><groupId>g</groupId><artifactId>core</artifactId></exclusion></exclusions>", ""): fmt.Sprintf(pom,
			"", "<dependency><groupId>g</groupId><artifactId>late</artifactId><version>2</version><scope>runtime</scope></dependency>"),
	} {
		path := fixture.WriteFile(t, m.dir, "metadata", before)
		if err := gradle.AmendFile(path, outcomes, plans); err != nil {
			t.Fatal(err)
		}
		amended, _ := os.ReadFile(path)
		m.equal("the file", strings.Join(strings.Fields(string(amended)), ""), after)
	}
	foreign := fixture.WriteFile(t, m.dir, "metadata", `{"variants": [{"name": "ofAnotherPlugin"}]}`)
	if err := gradle.AmendFile(foreign, outcomes, plans); err == nil ||
		!strings.Contains(err.Error(), "unknown component") {
		t.Errorf("a variant that the plugin has not set up gives %v", err)
	}
}

func TestWhatShadingLeavesOutsideIsInTheOutcome(t *testing.T) {
	m := newModule(t, "passes", "")
	m.add("passes", "androidx.x:takes shared")
	m.add("androidx.x:takes", "shared")
	m.add("shared", "")
	fixture.Write(t, m.dir, "takes-1.jar", fixture.Files{"takes/C.class": "static method take (Lshared/C;)V"})
	fixture.Write(t, m.dir, "passes-1.jar", fixture.Files{"passes/C.class": "invokestatic takes/C take (Lshared/C;)V"})
	const shade = "[shade]\npackage = 'x'"
	outcome, rep := m.merge(shade, "own x/passes")
	m.equal("planned", describe(pipeline.PlanBuild(t.Context(), m.config(shade), &m.build).Dependencies), "takes")
	m.equal("actual", describe(outcome.Actual), "takes shared")
	if has(rep, diag.GradleStaleDependencies, "") {
		t.Error("there is a warning, though a module gets the library through the one outside")
	}
}

func TestAJavaLibraryIsCheckedAgainstTheJDK(t *testing.T) {
	m := newModule(t, "", "outer")
	m.add("outer", "")
	fixture.Write(t, m.dir, "own.jar", fixture.Files{"own/C.class": "new javax/naming/Name"})
	fixture.Write(t, m.dir, "jdk/jmods/java.naming.jmod", fixture.Files{"classes/javax/naming/Name.class": "class javax/naming/Name"})
	t.Setenv("JAVA_HOME", filepath.Join(m.dir, "jdk"))
	m.merge("", "own")
}

func TestATableGivesSettingsToAModuleButNotToItsLibraries(t *testing.T) {
	m := newModule(t, "core", "")
	m.addCoreProject("a")
	m.add("a", "")
	m.merge("[shade]\npackage = 'x'\n[[input]]\npath = ':core'\nshade = false\nflavor = 'paid'", "core own x/a")
	m.merge("[shade]\npackage = 'x'\n[[input]]\npath = ':core'\nshade = false\nflavor = 'free'", "own x/a x/core")
}

func TestATableThatMatchesNothingIsRefused(t *testing.T) {
	m := newModule(t, "", "")
	for source, fix := range map[string]string{
		"path = ':core'": `embed(project(":core"))`, "maven = 'g:a:1'": `embed("g:a:1")`,
		"path = 'own.jar'\nflavor = 'payd'": `flavor = "paid"`,
	} {
		if _, rep, err := pipeline.MergeBuild(t.Context(), m.config("[[input]]\n"+source), &m.build); err == nil || !has(rep, diag.BadConfig, fix) {
			t.Errorf("%s gives %v", source, err)
		}
	}
}

func TestThePlanNamesTheFilesOfTheConfig(t *testing.T) {
	m := newModule(t, "", "")
	extra := fixture.Write(t, m.dir, "libs/extra.jar", fixture.Files{})
	script := fixture.WriteFile(t, m.dir, "stamp.sh", "")
	plan := pipeline.PlanBuild(t.Context(), m.config(`rewrite.rules_file = "absent.txt"
		minify = { enabled = true, mapping = "{flavor}.txt" }
		input = [{ path = "libs/*.jar" }, { path = ":core" }, { path = "own.jar", flavor = "free" }]
		processor = [{ command = ["sh", "stamp.sh", "{dir}"] }]`), &m.build)
	m.equal("reads", fmt.Sprint(plan.Reads), fmt.Sprint([]string{filepath.Join(m.dir, "absent.txt"), extra, script}))
	m.equal("writes", fmt.Sprint(plan.Writes), fmt.Sprint([]string{filepath.Join(m.dir, "paidRelease.txt")}))
}

func TestAnotherVersionOfThePluginIsRefused(t *testing.T) {
	if _, err := gradle.Read(strings.NewReader(`{"format": 0}`)); err == nil || !strings.Contains(err.Error(), "same version") {
		t.Errorf("got %v", err)
	}
}
