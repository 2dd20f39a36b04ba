package mergetest

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/input/outside"
	"github.com/aarmerge/aarmerge/internal/pipeline"
)

// build is one merge, and the libraries around it, sorted by what the tests need of each.
type build struct {
	*pipeline.Merged
	// dir holds what is written for the JVM and R8, and files counts the names given out there.
	dir    string
	files  int
	opened []*aar.Library

	// inputs are the parts, and originals those of them that have moved, of which a customer may have copies.
	inputs, originals []*library
	tests             []*library
	// helpers are the test libraries that use the inputs' classes, such as MockWebServer. They follow the merge as the tests do.
	helpers []*library
	// modules use classes that have moved, and no test uses them. So they are a customer's, and keep their names.
	modules []*library
	// others are the rest of test.classpath and the libraries that stay outside, with the platform last.
	others      []*outside.Library
	othersPaths []string

	// newNames gives the name of each class of the inputs before any minifying, and renamed the class by that name.
	newNames map[string]string
	renamed  map[string]*code.Class
	// shipped holds the classes of the result.
	shipped map[string]*code.Class
	// named holds the classes that the tests name, by their old names.
	named map[string]bool

	// followed is nil until a class path needs the tests with their new names.
	followed *followed
	layouts  map[layoutKey]*layout
}

func (b *build) close() {
	for _, lib := range b.opened {
		_ = lib.Close() // it was only read
	}
}

func (b *build) progress(activity string) {
	if b.Config.Progress != nil {
		b.Config.Progress(activity)
	}
}

func (b *build) prepare(ctx context.Context) error {
	b.progress("reading the tests")
	b.shipped = map[string]*code.Class{}
	for _, c := range code.Program(b.Output) {
		b.shipped[c.Name()] = c
	}
	if err := b.openInputs(ctx); err != nil {
		return err
	}
	if err := b.openTests(ctx); err != nil {
		return err
	}
	return b.sortClasspath(ctx)
}

// openInputs opens the inputs again, as the merge has changed its copies.
func (b *build) openInputs(ctx context.Context) error {
	b.newNames, b.renamed = map[string]string{}, map[string]*code.Class{}
	for _, input := range b.Inputs {
		opened, err := b.openWith(aar.Open, input.Path)
		if err != nil {
			return err
		}
		opened.Name, opened.Role, opened.Package = input.Name, input.Role, cmp.Or(b.Settings[input].Package, opened.Package)
		lib, err := b.load(ctx, opened, &diag.Sink{}) // the merge has reported what matters
		if err != nil {
			return err
		}
		lib.input = input
		b.inputs = append(b.inputs, lib)

		classes, moved := code.Program(opened), 0
		for _, c := range classes {
			name := b.NewName(input, c.Name())
			if name != c.Name() {
				moved++
			}
			if b.newNames[c.Name()] == "" {
				b.newNames[c.Name()] = name
				b.renamed[name] = c
			}
		}
		if 2*moved > len(classes) {
			b.originals = append(b.originals, lib)
		}
	}
	return nil
}

func (b *build) openTests(ctx context.Context) error {
	for i, item := range b.Config.Test.Classes {
		paths, err := outside.Expand(b.Config, item)
		if err != nil {
			b.Sink.Fail(diag.BadInput, b.Config.Where(fmt.Sprintf("test.classes[%d]", i)), fmt.Errorf("cannot read the tests: %w", err))
		}
		for _, path := range paths {
			opened, err := b.open(path)
			if err != nil {
				return err
			}
			lib, err := b.loadWithoutCopies(ctx, opened, b.Sink)
			if err != nil {
				return err
			}
			b.tests = append(b.tests, lib)
		}
	}
	b.named = map[string]bool{}
	for _, c := range code.Program(codeOf(b.tests)...) {
		_ = graph.Names(c.Class, func(class string) { b.named[class] = true }) // the JVM reports a malformed class
	}
	return b.Sink.Err(false)
}

// sortClasspath decides what each library of test.classpath is.
func (b *build) sortClasspath(ctx context.Context) error {
	embedded := map[string]bool{}
	for name := range b.newNames {
		embedded[name] = true
	}
	uses, err := b.TestClasspath.Uses(ctx, embedded)
	if err != nil {
		return err
	}
	usedBy := map[*outside.Library][]string{}
	for _, use := range uses {
		usedBy[use.Library] = use.Classes
	}
	var reached map[*outside.Library]bool
	if len(uses) > 0 {
		reached = b.reachedLibraries()
	}
	for _, lib := range b.TestClasspath.All() {
		usesMoved := slices.ContainsFunc(usedBy[lib], func(class string) bool { return b.newNames[class] != class })
		switch {
		case b.isCopyOfInput(lib):
			// A test library's dependency, such as the OkHttp of MockWebServer. It would hide what the result lacks.
		case usedBy[lib] == nil, isJUnit(lib):
			b.others = append(b.others, lib)
		case usesMoved && !reached[lib]:
			err = b.addLibrary(ctx, &b.modules, lib)
		default:
			err = b.addLibrary(ctx, &b.helpers, lib)
		}
		if err != nil {
			return err
		}
	}
	b.others = append(b.others, b.Outside.All()...)
	// android.jar has stubs of JUnit, org.json and others, which must not hide the real ones.
	rank := map[bool]int{true: 1}
	slices.SortStableFunc(b.others, func(x, y *outside.Library) int { return rank[x.IsPlatform()] - rank[y.IsPlatform()] })
	b.others = slices.DeleteFunc(b.others, func(lib *outside.Library) bool { return filepath.Ext(lib.Path()) == ".jmod" })
	return nil
}

func (b *build) addLibrary(ctx context.Context, list *[]*library, from *outside.Library) error {
	opened, err := b.open(pathOf(from))
	if err != nil {
		return err
	}
	lib, err := b.loadWithoutCopies(ctx, opened, &diag.Sink{}) // a class that cannot be read fails the test that needs it
	*list = append(*list, lib)
	return err
}

// pathOf returns where a library lies. That of a folder's loose classes is its name.
func pathOf(lib *outside.Library) string { return cmp.Or(lib.Path(), lib.Name()) }

func isJUnit(lib *outside.Library) bool { return lib.HasPackage("org/junit") }

func (b *build) isCopyOfInput(lib *outside.Library) bool {
	classes, embedded := lib.Classes(), 0
	for _, e := range classes {
		if b.newNames[strings.TrimSuffix(e.Name, ".class")] != "" {
			embedded++
		}
	}
	return 2*embedded > len(classes)
}

// reachedLibraries returns the libraries of test.classpath that the tests use, directly or through one another.
func (b *build) reachedLibraries() map[*outside.Library]bool {
	reached := map[*outside.Library]bool{}
	var visit func(class string)
	visit = func(class string) {
		lib := b.TestClasspath.Owner(class)
		// An input's references to its own optional modules do not count.
		if lib == nil || reached[lib] || lib.IsPlatform() || b.newNames[class] != "" {
			return
		}
		reached[lib] = true
		for _, e := range lib.Classes() {
			if c, err := code.Load(e); err == nil && c != nil {
				_ = graph.Names(c.Class, visit)
			}
		}
	}
	for class := range b.named {
		visit(class)
	}
	return reached
}

// launcher holds the JUnit Platform's launcher, JUnit 4 and 5, and their engines.
const launcher = "org.junit.platform:junit-platform-console-standalone:1.14.4"

// checkLauncher requires JUnit's launcher, and the engines without which tests would be passed over silently.
func (b *build) checkLauncher() error {
	has := func(class string) bool { return b.TestClasspath.Defines(class) || b.Outside.Defines(class) }
	namesJUnit4 := b.named["org/junit/Test"] || b.named["junit/framework/TestCase"]
	namesJUnit5 := b.named["org/junit/jupiter/api/Test"] || b.named["org/junit/jupiter/params/ParameterizedTest"]
	var lacking string
	switch {
	case !has("org/junit/platform/launcher/core/LauncherFactory"):
		lacking = "the JUnit Platform's launcher"
	case namesJUnit4 && !has("org/junit/vintage/engine/VintageTestEngine"):
		lacking = "the engine for the tests of JUnit 4"
	case namesJUnit5 && !has("org/junit/jupiter/engine/JupiterTestEngine"):
		lacking = "the engine for the tests of JUnit 5"
	default:
		return nil
	}
	// It goes first, so that all parts of JUnit are of one version.
	classpath := append([]string{launcher}, b.Config.Test.Classpath...)
	return diag.Failure{{
		Severity: diag.Error, Code: diag.BadConfig, Places: []diag.Place{b.Config.Where("test.classpath")},
		Message: "test.classpath lacks " + lacking,
		Details: []string{"A coordinate is looked for in maven.repositories and in Maven's and Gradle's caches. A path works as well."},
		Fix:     "[test]\nclasspath = " + text.QuoteList(classpath...),
	}}
}
