// Package rename builds one name map from the rules and the embedded libraries'
// R classes, and applies it wherever a library names a class.
package rename

import (
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/analysis/jni"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/internal/format/kotlinmeta"
)

// Strings says which literals are rewritten. The zero value means those that name something that moved.
type Strings string

// The other values of rewrite.strings.
const (
	AllStrings Strings = "all"
	NoStrings  Strings = "none"
)

// Scope is a set of rules and the libraries that it applies to.
type Scope struct {
	Rules     *jarjarrules.Set
	Libraries []*aar.Library
}

// Options are the settings that all scopes share.
type Options struct {
	Strings Strings
	// RPackage, if set, is the dotted package whose R class replaces those of the inputs.
	RPackage string
	// Native holds the classes that native libraries know by name.
	Native jni.Index
	// NativeFollows, if set, reports whether the native libraries will be edited to follow a class to its new name.
	NativeFollows func(from, to string) bool
	// Elsewhere matches classes that no input defines but that the app is known to have.
	Elsewhere []*jarjarrules.Pattern
	// Stays, if set, reports whether a Java resource keeps its path, and Moves whether a literal that is in doubt
	// follows a class that it starts the name of.
	Stays, Moves func(name string) bool
	// Identities are classes whose names other apps know as text, which therefore must not change.
	Identities []string
	// Left gets the prefixes and paths that keep their texts.
	Left flow.Left
	// Jarjar asks for jarjar's result: the rules move whatever they match, the
	// platform's classes and R classes included, and nothing is refused.
	Jarjar bool
}

// job is what the scopes of one Apply share.
type job struct {
	Options
	inputs    []*aar.Library
	sink      *diag.Sink
	generated *generated
	maps      []*nameMap
	// finalNames are those of the inputs' classes once all scopes are renamed.
	finalNames func() map[string]bool
	// manglings explains the hashes in Kotlin's method names. stuck holds the methods whose hash cannot change.
	manglings map[string]kotlinmeta.Mangling
	stuck     map[*code.Class][]kotlinmeta.Mangling
}

// Apply renames within each scope. inputs are all libraries of the run, with their classes parsed.
func Apply(ctx context.Context, inputs []*aar.Library, scopes []Scope, options Options, sink *diag.Sink) error {
	j := &job{Options: options, inputs: inputs, sink: sink}
	j.generated = findGenerated(j)
	// jarjar is run on one JAR at a time, so there no method may change its name: other JARs call it.
	if !options.Jarjar && slices.ContainsFunc(scopes, func(s Scope) bool { return s.Rules.Has(jarjarrules.Rename) }) {
		if err := j.findManglings(ctx); err != nil {
			return err
		}
	}
	scoped := map[*aar.Library]bool{}
	for _, scope := range scopes {
		j.maps = append(j.maps, newNameMap(j, scope))
		for _, lib := range scope.Libraries {
			scoped[lib] = true
		}
	}
	others := slices.DeleteFunc(slices.Clone(inputs), func(lib *aar.Library) bool { return scoped[lib] })
	j.finalNames = sync.OnceValue(func() map[string]bool {
		names := map[string]bool{}
		for _, c := range code.Program(others...) {
			names[c.Name()] = true
		}
		for _, m := range j.maps {
			for _, name := range m.classes {
				names[name] = true
			}
		}
		return names
	})
	for _, m := range j.maps {
		if err := m.apply(ctx); err != nil {
			return err
		}
	}
	if len(others) > 0 || len(scopes) > 1 {
		j.checkLeftBehind()
	}
	return nil
}

func (m *nameMap) apply(ctx context.Context) error {
	if m.Rules.Has(jarjarrules.Rename) {
		m.checkNames()
		m.checkNative()
		m.checkAccess()
		m.planHashes()
		if !m.Jarjar {
			if err := m.findOutside(ctx); err != nil {
				return err
			}
		}
		// Mentions come first: to read a name such as a.B.C they look at the entries' old names.
		if err := m.renameMentions(ctx); err != nil {
			return err
		}
		if err := m.renameFiles(ctx); err != nil {
			return err
		}
	} else if !m.generated.retargets() {
		return nil
	}
	// The rules take one core for long, and share nothing with the classes.
	classes := code.All(m.Libraries...)
	// The literals are decided, so the memory of their analysis can serve for the new names.
	m.texts.strings, m.texts.prefixes = nil, nil
	code.DropNotes(classes)
	err := parallel.All(ctx,
		func() error { return m.renameRules(ctx) },
		func() error { return m.renameClasses(ctx, classes) },
	)
	if err != nil {
		return err
	}
	m.moveEntries()
	m.report()
	return nil
}

// provides reports whether the app will have a class of that name once all scopes are renamed.
func (j *job) provides(name string) bool {
	return j.finalNames()[name] || slices.ContainsFunc(j.Elsewhere, func(p *jarjarrules.Pattern) bool { return p.Match(name) })
}

// className returns the name of the class in e, which need not be parsed.
func className(e *aar.Entry) string {
	_, rest := code.SplitVersion(e.Name)
	return strings.TrimSuffix(rest, ".class")
}
