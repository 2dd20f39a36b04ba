package mergetest

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/restable"
	"github.com/aarmerge/aarmerge/internal/transform/rclass"
)

// layoutKey names a class path.
type layoutKey struct {
	setting SettingName
	// unmerged asks for the setting's control, which has the parts in place of the result.
	unmerged bool
}

// layout is a class path for the JVM.
type layout struct {
	classpath []string
	// newNames has the dotted names that the test classes have there.
	newNames map[string]string
	// missing are R8's lines about the classes that would stop it in an app's build.
	missing []string
}

// layout writes the files of a class path, once.
func (b *build) layout(ctx context.Context, where layoutKey) (*layout, error) {
	if l := b.layouts[where]; l != nil {
		return l, nil
	}
	l := &layout{}
	tests, shipped := unchanged(slices.Concat(b.tests, b.helpers)), unchanged(b.inputs)
	if !where.unmerged {
		f, err := b.follow(ctx)
		if err != nil {
			return nil, err
		}
		tests, l.newNames = f.classpath, f.newNames
		shipped, err = b.write(ctx, b.Output)
		if err != nil {
			return nil, err
		}
	}
	resources := b.rClasses(where)
	switch where.setting {
	case BesideOriginals:
		if !where.unmerged {
			shipped = append(shipped, unchanged(b.originals)...)
		}
		shipped = append(shipped, unchanged(b.modules)...)
	case AfterAppR8:
		app, missing, err := b.compileApp(ctx, where, tests, resources)
		if err != nil {
			return nil, err
		}
		// The app's JAR hides the classes of the tests, which still give their resources.
		tests, shipped, l.missing = append([]string{app}, tests...), nil, missing
	case Parts, Merged:
	}
	generated, err := b.write(ctx, resources)
	if err != nil {
		return nil, err
	}
	others, err := b.othersClasspath(ctx)
	if err != nil {
		return nil, err
	}
	l.classpath = slices.Concat(tests, shipped, others, generated)
	b.layouts[where] = l
	return l, nil
}

func (b *build) othersClasspath(ctx context.Context) ([]string, error) {
	if b.othersPaths != nil {
		return b.othersPaths, nil
	}
	for _, lib := range b.others {
		path, err := filepath.Abs(pathOf(lib))
		if err != nil {
			return nil, err
		}
		paths := []string{path}
		if lib.File(aar.ManifestName) != nil {
			opened, err := b.openWith(aar.Open, path)
			if err != nil {
				return nil, err
			}
			paths, err = b.write(ctx, opened)
			if err != nil {
				return nil, err
			}
		}
		b.othersPaths = append(b.othersPaths, paths...)
	}
	return b.othersPaths, nil
}

// rClasses returns stand-ins for the R classes that an app's build would generate for the AARs of a class path.
func (b *build) rClasses(where layoutKey) *aar.Library {
	generated := &aar.Library{Format: aar.JAR}
	add := func(lib *aar.Library) { rclass.AddStandIns(generated, lib.Package, lib.File(restable.SymbolsName)) }
	if !where.unmerged {
		add(b.Output)
	}
	for _, lib := range b.inputs {
		isPresent := where.unmerged || where.setting == BesideOriginals && slices.Contains(b.originals, lib)
		if isPresent || b.testsNameR(lib.code.Package) {
			add(lib.code)
		}
	}
	for _, lib := range slices.Concat(b.helpers, b.modules) {
		add(lib.code)
	}
	for _, lib := range b.others {
		rclass.AddStandIns(generated, lib.Package(), lib.File(restable.SymbolsName))
	}
	return generated
}

func (b *build) testsNameR(pkg string) bool {
	for class := range b.named {
		if strings.HasPrefix(class, code.Slashed(pkg)+"/R$") {
			return true
		}
	}
	return false
}
