package pipeline

import (
	"context"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/input/outside"
	"github.com/aarmerge/aarmerge/internal/tool/d8"
)

// Merged is a merge that has not been written, with what it takes to run tests on it.
type Merged struct {
	*Run
	// Outside holds the libraries that stay outside, and TestClasspath those of test.classpath.
	Outside, TestClasspath *outside.Set
	// Mapping is R8's, if the output is minified.
	Mapping []byte
	// R8 is nil if there is none.
	R8 *d8.Tool
}

// handToTests returns a stage that opens the class paths and calls use.
func handToTests(use func(context.Context, *Merged) error) stage {
	return func(ctx context.Context, r *Run) error {
		if err := r.openOutside(ctx); err != nil {
			return err
		}
		from := outside.Sources{Config: r.Config, ForTests: true}
		if err := r.resolveClasspath(ctx, &from); err != nil {
			return err
		}
		classpath, err := outside.Open(ctx, from, r.Sink)
		r.Defer(classpath.Close) // after an error too, it holds what was opened
		if err != nil {
			return err
		}
		m := &Merged{Run: r, Outside: r.classpath, TestClasspath: classpath, Mapping: r.mapping, R8: d8.Find(r.Config.Dir)}
		if r.Config.Dex.D8 != "" {
			m.R8 = r.configuredD8()
		}
		if err := gate(ctx, r); err != nil {
			return err
		}
		return use(ctx, m)
	}
}

// NewName returns what the rules and the shading have made of a name in lib, which may be nil.
func (m *Merged) NewName(lib *aar.Library, class string) string {
	name, _ := m.rulesOf(lib).Rename(class)
	return m.futureName(name)
}

// IsShaded reports whether [shade] applies to lib.
func (m *Merged) IsShaded(lib *aar.Library) bool { return m.shaded[lib] }
