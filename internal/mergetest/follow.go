package mergetest

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/internal/tool/d8"
	"github.com/aarmerge/aarmerge/internal/transform/rename"
)

// followed is the tests and their helpers with the names of the result.
type followed struct {
	classpath []string
	// newNames has the test classes that have moved, with dots.
	newNames map[string]string
}

// follow gives the tests and their helpers the merge's renaming, and then R8's mapping.
func (b *build) follow(ctx context.Context) (*followed, error) {
	if b.followed != nil {
		return b.followed, nil
	}
	b.progress("renaming the tests")
	libs := codeOf(slices.Concat(b.tests, b.helpers))
	classes := code.Program(libs...)
	oldNames := make([]string, len(classes))
	for i, c := range classes {
		oldNames[i] = c.Name()
	}
	if err := b.rename(ctx, libs); err != nil {
		return nil, err
	}
	f := &followed{newNames: map[string]string{}}
	for i, c := range classes {
		f.newNames[classfile.ToUTF8(code.Dotted(oldNames[i]))] = classfile.ToUTF8(code.Dotted(c.Name()))
	}
	if main := b.Config.Test.Main; b.newNames[code.Slashed(main)] != "" { // it may be a class of an input
		f.newNames[main] = code.Dotted(b.newNames[code.Slashed(main)])
	}
	if b.Mapping != nil && b.usesMinifiedNames(classes) {
		mapped, err := b.applyMapping(ctx, libs)
		if err != nil {
			return nil, err
		}
		// R8's JAR hides the classes of the others, which still give the resources.
		f.classpath = []string{mapped}
	}
	for _, lib := range libs {
		paths, err := b.write(ctx, lib)
		if err != nil {
			return nil, err
		}
		f.classpath = append(f.classpath, paths...)
	}
	b.followed = f
	return f, nil
}

// rename renames libs together with the copies of the inputs, by which the engine knows the names and paths in strings.
// The merge itself does not see the tests, so its result is the one that is shipped.
func (b *build) rename(ctx context.Context, libs []*aar.Library) error {
	homes := b.packageHomes()
	newName := func(name string) string {
		if to, ok := b.newNames[name]; ok {
			return to
		}
		// A test goes with the package that it lies in or beneath, to keep its access and its relative paths.
		for pkg := code.PackageOf(name); pkg != ""; pkg = code.PackageOf(pkg) {
			if home, ok := homes[pkg]; ok {
				return strings.TrimPrefix(home+name[len(pkg):], "/")
			}
		}
		return name
	}
	all := append(codeOf(b.inputs), libs...)
	rules := jarjarrules.NewSet(nil).ThenComputed("the merge", diag.Place{}, newName)
	options := rename.Options{Strings: rename.Strings(b.Config.Rewrite.Strings)}
	if err := b.followMovedFiles(ctx, libs); err != nil {
		return err
	}
	// The merge has said what there is to say of the inputs, and what goes wrong in a test shows when it runs.
	return rename.Apply(ctx, all, []rename.Scope{{Rules: rules, Libraries: all}}, options, &diag.Sink{})
}

// packageHomes gives for each package of the inputs the one that most of its classes are in now.
func (b *build) packageHomes() map[string]string {
	homes := map[string]string{}
	votes := map[[2]string]int{}
	for _, c := range code.Program(codeOf(b.inputs)...) {
		pkg, home := code.PackageOf(c.Name()), code.PackageOf(b.newNames[c.Name()])
		votes[[2]string{pkg, home}]++
		if votes[[2]string{pkg, home}] > votes[[2]string{pkg, homes[pkg]}] || homes[pkg] == "" {
			homes[pkg] = home
		}
	}
	return homes
}

// followMovedFiles lets the tests follow the Java resources that shading has moved apart from any package.
func (b *build) followMovedFiles(ctx context.Context, libs []*aar.Library) error {
	paths := map[string]string{}
	for _, input := range b.Inputs {
		for _, e := range input.Inventory {
			from := e.OriginalName()
			if e.Jar != "" && !code.IsClass(e) && !e.Gone() && from != e.Name && !strings.HasPrefix(from, "META-INF/services/") {
				paths[from], paths["/"+from] = e.Name, "/"+e.Name
			}
		}
	}
	traces, err := flow.New(code.All(libs...)).Trace(ctx, func(_ *code.Class, text string) bool { return paths[text] != "" })
	if err != nil {
		return err
	}
	edits := flow.Edits{}
	for _, t := range traces {
		if !t.HasOnly(flow.File, flow.Data, flow.Key) && paths[t.Text] != "" {
			edits[t.Place] = paths[t.Text]
		}
	}
	return edits.Apply()
}

// usesMinifiedNames reports whether the classes may name something to which R8 has given a new name.
// Tests of the API alone do not, and are spared a run of R8.
func (b *build) usesMinifiedNames(classes []*code.Class) bool {
	// A member is looked up by its name alone, as a test may reach it through a subclass or override it.
	renamedClasses, renamedMembers := map[string]bool{}, map[string]bool{}
	for line := range strings.Lines(string(b.Mapping)) {
		from, to, isMapping := strings.Cut(strings.TrimRight(line, "\r\n"), " -> ")
		if !isMapping || strings.HasPrefix(strings.TrimSpace(line), "#") {
			continue
		}
		if to, isClass := strings.CutSuffix(to, ":"); isClass {
			renamedClasses[code.Slashed(from)] = from != to
			continue
		}
		from, _, _ = strings.Cut(from, "(")
		if name := from[strings.LastIndexByte(from, ' ')+1:]; name != to {
			renamedMembers[name] = true
		}
	}
	usesClass, usesInput, usesMember := false, false, false
	for _, c := range classes {
		_ = graph.Names(c.Class, func(class string) { // R8 reports a malformed class
			usesClass = usesClass || renamedClasses[class]
			usesInput = usesInput || b.renamed[class] != nil
		})
		for i, k := range c.Pool {
			usesClass = usesClass || k.Tag == classfile.TagString && renamedClasses[code.Slashed(c.Pool.Utf8(k.A))]
			ref := c.Pool.Ref(uint16(i))
			usesMember = usesMember || renamedMembers[ref.Name] && !strings.HasPrefix(ref.Owner, "java/")
		}
		for _, method := range c.Methods {
			usesMember = usesMember || renamedMembers[c.Pool.Utf8(method.Name)] && method.Access&classfile.AccStatic == 0
		}
	}
	return usesClass || usesInput && usesMember
}

// applyMapping has R8 give the tests the names of the minified result, as the Android Gradle plugin does for tests on a device.
func (b *build) applyMapping(ctx context.Context, libs []*aar.Library) (string, error) {
	b.progress("applying R8's mapping to the tests")
	mapping := b.newPath(".txt")
	if err := os.WriteFile(mapping, b.Mapping, 0o600); err != nil {
		return "", err
	}
	job := d8.ProgramJob{
		Output: b.newPath(".jar"),
		Rules: []string{
			`-applymapping "` + filepath.ToSlash(mapping) + `"`, "-dontshrink", "-dontoptimize", "-dontwarn **", "-keepattributes *",
			"-adaptclassstrings",
			// A method that overrides one of the result takes its new name all the same.
			"-keep class ** { *; }",
		},
	}
	for _, lib := range libs {
		job.Program = append(job.Program, classesAndServices(lib))
	}
	for _, input := range b.inputs {
		job.Classpath = append(job.Classpath, input.code.Code...)
	}
	b.addOthers(&job)
	_, err := b.R8.Compile(ctx, job)
	if failed, ok := errors.AsType[*d8.Failure](err); ok {
		return "", diag.Failure{{
			Severity: diag.Error, Code: diag.NoTestRan, Message: "R8 cannot apply its mapping to the tests", Details: failed.Lines,
		}}
	}
	return job.Output, err
}

// classesAndServices returns what R8 has to see of the tests.
func classesAndServices(lib *aar.Library) []*aar.Entry {
	return slices.DeleteFunc(programEntries(lib), func(e *aar.Entry) bool {
		return !code.IsClass(e) && !strings.HasPrefix(e.Name, "META-INF/services/")
	})
}
