// Package scripts works out which Java classes and members a Unity project's own code
// uses: C#, managed DLLs, IL2CPP's output, Java and Kotlin sources, and native code.
//
// C# is followed value by value, in source (package csharp) or compiled (package managed).
// Of the other languages only the words are known: a class that a file names
// is used, with those of its members whose names the file has too.
package scripts

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/scripts/csharp"
	"github.com/aarmerge/aarmerge/internal/analysis/scripts/flow"
	"github.com/aarmerge/aarmerge/internal/analysis/scripts/managed"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/dotnet"
)

// File is one file of the project's own code.
type File struct {
	// Name is for messages, and its extension gives the language. Path is where it lies.
	Name, Path string
	// ForEditor means that it does not run on the device. It may still write a class's name into the manifest.
	ForEditor bool
}

// Job is one search. The classes of Libraries are parsed.
type Job struct {
	Files     []File
	Libraries []*aar.Library
	// Incomplete means that the app has further libraries, which could not be read.
	Incomplete bool
	// WithRules prepares for Usage.Rules, which also takes a look into the native libraries of Libraries.
	WithRules bool
}

// Use is a place that names a class of the libraries.
type Use struct {
	// Class is an internal name.
	Class string
	Place diag.Place
	// Guessed means that the class only may be needed.
	Guessed bool
}

// Usage is what the code uses.
type Usage struct {
	// Uses has each class once for each file, in the order of the files' names.
	Uses []Use
	// Computed are the places where the name of a class cannot be worked out, and
	// Blind those where neither the name of a member nor its class can.
	Computed, Blind []diag.Place
	// Unread are the files that could not be understood, each with the reason.
	Unread []string
	// Flattened are files from which only the strings can be had, so that a computed name goes unnoticed.
	Flattened []string

	kept keptSet
}

// search is the state of a Job.
type search struct {
	Job
	*Usage
	*program

	csharp   []csharp.File
	accesses []*flow.Access
	mentions []flow.Mention
	native   []nativeFile
	// declared has the classes of the source plugins, which no library has yet, each with the words of its file.
	declared map[string]map[string]bool
	used     map[Use]bool
}

// Run reads the files.
func (j Job) Run(ctx context.Context) (*Usage, error) {
	s := &search{
		Job: j, Usage: &Usage{kept: newKeptSet()}, program: newProgram(j.Libraries),
		declared: map[string]map[string]bool{}, used: map[Use]bool{},
	}
	var editorCode []csharp.File
	for _, f := range j.Files {
		data, err := os.ReadFile(f.Path)
		err = cmp.Or(err, ctx.Err())
		if err != nil {
			return nil, err
		}
		if f.ForEditor && extension(f) == ".cs" {
			editorCode = append(editorCode, csharp.File{Name: f.Name, Text: decode(data)})
		} else {
			s.read(f, data)
		}
	}
	accesses, mentions, err := csharp.Analyze(ctx, s.csharp, s.mayNameClass)
	if err != nil {
		return nil, err
	}
	s.follow(append(s.accesses, accesses...), append(s.mentions, mentions...))
	_, mentions, err = csharp.Analyze(ctx, editorCode, func(literal string) bool { return s.classesWithin(literal) != nil })
	if err != nil {
		return nil, err
	}
	for _, m := range mentions {
		s.guess(m.At, m.Text)
	}
	if err := s.readNative(ctx); err != nil {
		return nil, err
	}
	slices.SortStableFunc(s.Uses, func(a, b Use) int { return cmp.Compare(a.Place.Input, b.Place.Input) })
	return s.Usage, nil
}

func extension(f File) string { return strings.ToLower(path.Ext(f.Name)) }

// decode needs no code page: only names matter here, and compilers read them as UTF-8 too.
func decode(data []byte) string {
	s, _, _ := text.Unicode(data)
	return s
}

func (s *search) read(f File, data []byte) {
	at := diag.Place{Input: f.Name}
	switch ext := extension(f); {
	case ext == ".dll":
		s.readAssembly(f, data)
	case f.ForEditor:
		s.guess(at, decode(data))
	case ext == ".cs":
		s.csharp = append(s.csharp, csharp.File{Name: f.Name, Text: decode(data)})
	case ext == ".java", ext == ".kt":
		s.readSource(at, decode(data), ext == ".kt")
	case ext == ".js", ext == ".boo": // until 2018, Unity compiled these too
		if source := decode(data); strings.Contains(source, "AndroidJ") {
			s.takeStrings(at, stringLiterals(source))
		}
	case ext == ".dat":
		literals, err := il2cppLiterals(data)
		if err != nil {
			s.Unread = append(s.Unread, f.Name+": "+err.Error())
			return
		}
		s.takeStrings(at, literals)
	case ext == ".a":
		s.native = append(s.native, nativeFile{at, data})
	default:
		s.readC(at, decode(data))
	}
}

func (s *search) readAssembly(f File, data []byte) {
	at := diag.Place{Input: f.Name}
	assembly, err := dotnet.Parse(data)
	switch {
	case errors.Is(err, dotnet.ErrNative):
	case err != nil && strings.Contains(f.Name, "/x86"): // a library for Windows, which Git LFS has not fetched
	case f.ForEditor && err == nil:
		s.guess(at, strings.Join(assembly.Strings(), " "))
	case f.ForEditor:
	case err != nil:
		s.Unread = append(s.Unread, f.Name+": "+err.Error())
		s.takeStrings(at, wideStrings(data))
	default:
		s.accesses = append(s.accesses, managed.Analyze(assembly, f.Name)...)
		for _, literal := range assembly.Strings() {
			if s.mayNameClass(literal) {
				s.mentions = append(s.mentions, flow.Mention{Text: literal, At: at})
			}
		}
	}
}

// use records that a place names a class of the libraries.
func (s *search) use(u Use) {
	key := Use{Class: u.Class, Place: diag.Place{Input: u.Place.Input}, Guessed: u.Guessed}
	if !s.used[key] && s.defines(u.Class) {
		s.used[key] = true
		s.Uses = append(s.Uses, u)
	}
}

// guess takes every class that stands anywhere in a text as one that may be needed.
func (s *search) guess(at diag.Place, content string) {
	for _, class := range s.classesWithin(content) {
		s.use(Use{Class: class, Place: at, Guessed: true})
	}
}
