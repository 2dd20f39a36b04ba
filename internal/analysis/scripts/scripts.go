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
	"index/suffixarray"
	"path"
	"slices"
	"strings"
	"sync"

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

// Use is a place that names a class.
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
	// Undefined has the classes that C# asks Java for, and that neither a library, a source plugin nor the device has.
	// One is Guessed if its place may ask for other classes too: the analysis joins the parts of names in every way.
	Undefined []Use
	// Computed are the places where the name of a class cannot be worked out, and
	// Blind those where neither the name of a member nor its class can.
	Computed, Blind []diag.Place
	// Unread are the files that could not be understood, each with the reason.
	Unread []string
	// Flattened are files from which only the strings can be had, so that a computed name goes unnoticed.
	Flattened []string
	// Unfinished are the places whose trails were too long to follow. Each name that the C#'s strings can spell is kept.
	Unfinished []diag.Place

	kept keptSet
}

// search is the state of a Job.
type search struct {
	Job
	*Usage
	*program

	csharp, editorCode []csharp.File
	dlls               *managed.Project
	mentions           []flow.Mention
	native             []nativeFile
	// declared has the classes of the source plugins, which no library has yet, each with the words of its file.
	declared map[string]map[string]bool
	// nameIndex returns the result of indexNames.
	nameIndex func() *suffixarray.Index
	// sourceWords has the words of all source plugins.
	sourceWords map[string]bool
	used        map[Use]bool
	// unfinishedCalls are the calls among Unfinished.
	unfinishedCalls []diag.Place
}

// Run reads the files.
func (j Job) Run(ctx context.Context) (*Usage, error) {
	s := &search{
		Job: j, Usage: &Usage{kept: newKeptSet()}, program: newProgram(j.Libraries),
		declared: map[string]map[string]bool{}, sourceWords: map[string]bool{}, dlls: managed.NewProject(),
		used: map[Use]bool{},
	}
	s.nameIndex = sync.OnceValue(s.indexNames)
	for _, f := range j.Files {
		if err := cmp.Or(ctx.Err(), s.read(f)); err != nil {
			return nil, err
		}
	}
	if err := s.followCSharp(ctx); err != nil {
		return nil, err
	}
	if err := s.guessFromEditorCode(ctx); err != nil {
		return nil, err
	}
	if err := s.readNative(ctx); err != nil {
		return nil, err
	}
	if err := s.readEmbeddedDex(ctx); err != nil {
		return nil, err
	}
	s.keepForPlayer()
	slices.SortStableFunc(s.Uses, func(a, b Use) int { return cmp.Compare(a.Place.Input, b.Place.Input) })
	return s.Usage, nil
}

// followCSharp keeps what the C# that runs on the device uses, in source or compiled.
func (s *search) followCSharp(ctx context.Context) error {
	// Only the rules depend on members.
	query := csharp.Query{
		Classes: true, Members: s.WithRules, Wanted: s.mayNameClass, MayBePart: s.isPartOfName, UsedByDLLs: s.dlls.References,
	}
	found, err := csharp.Analyze(ctx, s.csharp, query)
	if err != nil {
		return err
	}
	s.unfinishedCalls = found.UnfinishedCalls
	var (
		compiled []*flow.Access
		// compiledStrings are those of the DLLs with a trail that has run out.
		compiledStrings []string
	)
	for _, dll := range s.dlls.WithJava() {
		accesses := s.dlls.Analyze(dll, found)
		compiled = append(compiled, accesses...)
		if i := slices.IndexFunc(accesses, func(a *flow.Access) bool { return a.Unfinished }); i >= 0 {
			s.unfinishedCalls = append(s.unfinishedCalls, accesses[i].At)
			compiledStrings = append(compiledStrings, dll.Strings()...)
		}
	}
	s.follow(append(compiled, found.Accesses...), append(s.mentions, found.Mentions...))
	s.Unfinished = slices.Concat(s.unfinishedCalls, found.UnfinishedStrings)
	if len(s.Unfinished) == 0 {
		return nil
	}
	strs, err := piecesOf(ctx, s.csharp, compiledStrings)
	if err == nil {
		s.keepSpelled(strs, s.Unfinished[0])
	}
	return err
}

// guessFromEditorCode takes the classes that the strings of the editor's C# name as ones that may be needed.
func (s *search) guessFromEditorCode(ctx context.Context) error {
	wanted := func(literal string) bool { return s.classesWithin(literal) != nil }
	found, err := csharp.Analyze(ctx, s.editorCode, csharp.Query{Wanted: wanted, MayBePart: s.isPartOfName})
	if err != nil {
		return err
	}
	for _, m := range found.Mentions {
		s.guess(m.At, m.Text)
	}
	if len(found.UnfinishedStrings) == 0 {
		return nil
	}
	s.Unfinished = append(s.Unfinished, found.UnfinishedStrings...)
	strs, err := piecesOf(ctx, s.editorCode, nil)
	if err == nil {
		s.guessSpelled(strs, found.UnfinishedStrings[0])
	}
	return err
}

func extension(f File) string { return strings.ToLower(path.Ext(f.Name)) }

// read takes in a file. Of C#, it only notes where it is.
func (s *search) read(f File) error {
	switch ext := extension(f); {
	case ext == ".cs" && f.ForEditor:
		s.editorCode = append(s.editorCode, csharp.File{Name: f.Name, Read: f.text})
	case ext == ".cs":
		s.csharp = append(s.csharp, csharp.File{Name: f.Name, Read: f.text})
	case ext == ".dll", ext == ".dat", ext == ".a":
		data, err := text.ReadBytes(f.Path)
		if err != nil {
			return f.failure(err)
		}
		// Neither the editor's DLLs nor those for Windows run on the device.
		if text.IsLFSPointer(data) && !f.ForEditor && !strings.Contains(f.Name, "/x86") {
			return f.failure(text.ErrLFSPointer)
		}
		s.readBinary(f, data)
	default:
		source, err := f.text()
		if err != nil {
			return err
		}
		s.readText(f, source)
	}
	return nil
}

func (s *search) readText(f File, source string) {
	at := diag.Place{Input: f.Name}
	switch ext := extension(f); {
	case f.ForEditor:
		s.guess(at, source)
	case ext == ".java", ext == ".kt":
		s.readSource(at, source, ext == ".kt")
	case ext == ".js", ext == ".boo": // until 2018, Unity compiled these too
		if strings.Contains(source, "AndroidJ") {
			s.takeStrings(at, stringLiterals(source))
		}
	default:
		s.readC(at, source)
	}
}

func (s *search) readBinary(f File, data []byte) {
	at := diag.Place{Input: f.Name}
	switch ext := extension(f); {
	case ext == ".dll":
		s.readAssembly(f, data)
	case f.ForEditor:
		s.guess(at, string(data))
	case ext == ".dat":
		literals, err := il2cppLiterals(data)
		if err != nil {
			s.Unread = append(s.Unread, f.Name+": "+err.Error())
			return
		}
		s.takeStrings(at, literals)
	default:
		s.native = append(s.native, nativeFile{at, data})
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
		s.dlls.Add(managed.DLL{Assembly: assembly, Name: f.Name})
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

// noteIfUndefined records a class that a place asks for, if nothing is seen to have it.
func (s *search) noteIfUndefined(u Use) {
	outermost, _, _ := strings.Cut(path.Base(u.Class), "$")
	// A source plugin's declarations are known only by their looks, so it may have any class whose name it has.
	mayBeInSource := s.declared[u.Class] != nil || s.sourceWords[outermost]
	key := Use{Class: u.Class, Guessed: u.Guessed}
	if !s.used[key] && !s.defines(u.Class) && !mayBeInSource && !s.isAlwaysThere(u.Class) {
		s.used[key] = true
		s.Undefined = append(s.Undefined, u)
	}
}

// guess takes every class that stands anywhere in a text as one that may be needed.
func (s *search) guess(at diag.Place, content string) {
	for _, class := range s.classesWithin(content) {
		s.use(Use{Class: class, Place: at, Guessed: true})
	}
}
