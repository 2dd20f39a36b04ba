package nativerename

import (
	"bytes"
	"context"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/analysis/jni"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/elf"
)

// library is one native file of an input, in memory.
type library struct {
	patcher
	entry *aar.Entry
	// base is the file's old name, without its folder.
	base string
}

// Apply edits the native libraries, and the code that loads them. The classes must have been renamed.
func (p *Plan) Apply(ctx context.Context) error {
	libraries := p.list()
	spellings := p.spellings(libraries)
	err := parallel.Each(ctx, libraries, func(l *library) error {
		var data bytes.Buffer
		if err := archive.Copy(&data, l.entry.Content); err != nil {
			return &aar.EntryError{Entry: l.entry, Err: err}
		}
		l.data = data.Bytes()
		// The pieces come first, as one of eight bytes would pass for a string.
		header, _ := elf.ReadHeader(l.data) // finish reports malformed headers
		l.findPieces(header)
		l.patch(spellings)
		return nil
	})
	if err != nil {
		return err
	}
	var elfFiles, others []*library
	for _, l := range libraries {
		if elf.Is(l.data) {
			elfFiles = append(elfFiles, l)
		} else {
			others = append(others, l)
		}
	}
	p.checkUnseen(elfFiles)
	if err := p.renameFiles(ctx, elfFiles); err != nil {
		return err
	}
	p.renamePrefabLibraries(elfFiles)
	p.dropOthers(others, elfFiles)
	if err := parallel.Each(ctx, elfFiles, p.finish); err != nil {
		return err
	}
	p.report(elfFiles)
	return nil
}

func (p *Plan) isShaded(lib *aar.Library) bool { return slices.Contains(p.Shaded, lib) }

// list returns the native libraries of all inputs. One that stays may still name a class, or need a library, that moves.
func (p *Plan) list() []*library {
	var libraries []*library
	for _, lib := range p.Inputs {
		var known *oldNames
		for _, e := range lib.Entries() {
			if !jni.IsLibrary(e) || e.Gone() {
				continue
			}
			if known == nil {
				known = p.namesFor(lib)
			}
			libraries = append(libraries, &library{patcher: patcher{oldNames: known}, entry: e, base: path.Base(e.Name)})
		}
	}
	return libraries
}

// finish mends the tables of a library that has changed, and hands its bytes to its entry.
func (p *Plan) finish(l *library) error {
	if len(l.unclear) > 0 {
		slices.Sort(l.unclear)
		p.refuse(l.entry, l.base+" builds the names of classes at run time, in a way that cannot be followed", slices.Compact(l.unclear), "")
	}
	if !l.changed {
		return nil
	}
	file, err := elf.Parse(l.data)
	if err == nil {
		err = file.Rehash()
	}
	if err != nil {
		p.refuse(l.entry, fmt.Sprintf("%s cannot be edited: %v", l.base, err), nil, "")
		return nil
	}
	l.entry.SetBytes(l.data)
	return nil
}

// checkUnseen refuses an input whose native methods are bound by names that no library spells out.
//
// If its libraries do spell out some of its classes, they hide none. The native
// methods that are left over then belong to a feature which this build lacks.
func (p *Plan) checkUnseen(libraries []*library) {
	for _, lib := range p.Shaded {
		var unseen []string
		anySeen := false
		for _, c := range code.Program(lib) {
			old := graph.OriginalName(c.Entry)
			switch {
			case !p.Follows(old, c.Name()) || !slices.ContainsFunc(c.Methods, isNative):
			case len(p.Native[old]) > 0:
				anySeen = true
			default:
				unseen = append(unseen, code.Dotted(old))
			}
		}
		i := slices.IndexFunc(libraries, func(l *library) bool { return l.entry.Input == lib })
		if len(unseen) > 0 && !anySeen && i >= 0 {
			p.refuse(libraries[i].entry, "no native library of "+lib.Name+" names the classes that have native methods", unseen, "")
		}
	}
}

func isNative(method classfile.Member) bool { return method.Access&classfile.AccNative != 0 }

const stayFix = "To leave what native code binds under its own names:\n[shade]\nnative = \"stay\""

// refuse reports a binding that is not accounted for. advice, if given, is a way to go on with the rename.
func (p *Plan) refuse(e *aar.Entry, message string, details []string, advice string) {
	p.Sink.Add(diag.Diagnostic{
		Severity: diag.Error, Code: diag.NativeRenameRefused, Places: []diag.Place{{Input: e.Place().Input}},
		Message: message, Details: text.Examples(details), Fix: strings.TrimSpace(advice + "\n" + stayFix),
	})
}

// dropOthers leaves out the Windows and macOS libraries that would have had to change, as only ELF files can be edited.
func (p *Plan) dropOthers(others, elfFiles []*library) {
	renamed := map[*aar.Library]bool{}
	for _, l := range elfFiles {
		renamed[l.entry.Input] = renamed[l.entry.Input] || path.Base(l.entry.Name) != l.base
	}
	var dropped []string
	var places []diag.Place
	for _, l := range others {
		// Once the code that loads them has the new name, the other platforms' files are not found.
		if !l.changed && !renamed[l.entry.Input] {
			continue
		}
		if strings.HasPrefix(l.entry.Name, "jni/") {
			p.refuse(l.entry, l.base+" cannot be edited, as it is not an ELF file", nil, "")
			continue
		}
		l.entry.Drop("only ELF libraries can follow the new names")
		dropped = append(dropped, l.entry.OriginalName())
		places = append(places, diag.Place{Input: l.entry.Input.Name})
	}
	if len(dropped) == 0 {
		return
	}
	d := diag.Diagnostic{
		Severity: diag.Note, Code: diag.NativeDropped, Places: slices.Compact(places), Details: text.Examples(dropped),
		Message: "left out " + text.Count(len(dropped), "native library") + " for Windows or macOS, which cannot follow the new names",
	}
	if !p.ForAndroid {
		d.Severity = diag.Warning
		d.Fix = "If the JAR need not run there:\n[packaging]\nexclude = " + text.QuoteList(dropped...)
	}
	p.Sink.Add(d)
}

// report says which third parties' binaries were edited, and the names that a stack trace will show.
func (p *Plan) report(libraries []*library) {
	var details []string
	for from, to := range p.Packages {
		details = append(details, code.Dotted(from)+" is now "+code.Dotted(to))
	}
	edited := 0
	for _, l := range libraries {
		if l.changed {
			edited++
		}
		if now := path.Base(l.entry.Name); now != l.base {
			details = append(details, l.base+" is now "+now)
		}
	}
	if edited == 0 || p.Sink.Err(false) != nil {
		return
	}
	slices.Sort(details)
	p.Sink.Add(diag.Diagnostic{
		Severity: diag.Note, Code: diag.NativeRenamed, Details: slices.Compact(details),
		Message: "edited the names inside " + text.Count(edited, "native library"),
	})
}
