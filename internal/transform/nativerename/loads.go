package nativerename

import (
	"context"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// A library's name is often a common word, such as "crypto", and an equal literal
// may name a folder or a key. So it changes only at the places whose flow leads to the library.

// traceNames follows the literals that have the name of one of the files, or its start.
func (p *Plan) traceNames(ctx context.Context, files []string) ([]flow.Trace, error) {
	return flow.New(code.All(p.Inputs...)).Trace(ctx, func(_ *code.Class, literal string) bool {
		return slices.ContainsFunc(files, func(file string) bool {
			return longestStart(nameOf(file), func(start string) bool { return indexOfName(literal, start) >= 0 }) != ""
		})
	})
}

func nameOf(file string) string { return strings.TrimSuffix(strings.TrimPrefix(file, "lib"), ".so") }

// loads reports whether a literal has a library's name, and leads to it.
func loads(t flow.Trace, name string) bool {
	if indexOfName(t.Text, name) < 0 {
		return false
	}
	return slices.ContainsFunc(t.Ends, func(e flow.End) bool {
		// Code may also unpack the file, or look for it, by a name that it makes itself.
		namesFile := e.Kind != flow.Message && e.Kind != flow.Data && indexOfName("/"+e.Whole(), name) > 0
		return e.Kind == flow.Library || namesFile
	})
}

// renameLiterals plans the new name for the places that lead to a library, and for those that must stay equal to them.
func (p *Plan) renameLiterals(traces []flow.Trace, name string, edits flow.Edits) {
	isCompared := slices.ContainsFunc(traces, func(t flow.Trace) bool { return loads(t, name) && t.Has(flow.Comparison) })
	for _, t := range traces {
		at := indexOfName(t.Text, name)
		isCopy := len(t.Ends) == 0 && t.Kind == classfile.FieldValue && slices.ContainsFunc(traces, func(use flow.Trace) bool {
			return use.In == t.In && use.Text == t.Text && loads(use, name)
		})
		if at < 0 {
			continue
		}
		if !loads(t, name) && !isCopy && (!isCompared || !testsName(t)) {
			p.Left.Note(t.Place, t.Doubt())
			continue
		}
		edits[t.Place] = t.Text[:at] + disguise(name, p.Seed) + t.Text[at+len(name):]
		i := slices.IndexFunc(t.Ends, func(e flow.End) bool {
			return e.Whole() == name && (e.Kind == flow.File || e.Kind == flow.Key || e.Kind == flow.Data)
		})
		if i < 0 {
			continue
		}
		class := code.Dotted(graph.OriginalName(t.In.Entry))
		p.Sink.Add(diag.Diagnostic{
			Severity: diag.Warning, Code: diag.TwoUses, Places: []diag.Place{t.In.Entry.Place()}, Subjects: []string{class},
			Message: text.Quote(t.Text) + " in " + class + " had to follow its native library, and so changed for a second use",
			Details: []string{"it is also " + t.Ends[i].String()}, Fix: stayFix,
		})
	}
}

// testsName reports whether a literal is only compared, and with a string of its own text.
func testsName(t flow.Trace) bool {
	return t.HasOnly(flow.Comparison) && slices.ContainsFunc(t.Ends, func(e flow.End) bool {
		return slices.Contains(e.Others(), flow.Value{Text: t.Text})
	})
}

// indexOfName returns where a literal has a library's name, or -1. It has it if it is
// the name, maybe with a dash or a place for a value after it, or holds it in the form of a file's name.
func indexOfName(literal, name string) int {
	if rest, starts := strings.CutPrefix(literal, name); starts {
		rest = strings.TrimLeft(rest, "-_")
		if rest == "" || strings.HasPrefix(rest, "%") {
			return 0
		}
	}
	at := strings.Index(literal, "lib"+name)
	if at < 0 || (at > 0 && isLetterOrDigit(literal[at-1])) {
		return -1
	}
	at += len("lib")
	rest := literal[at+len(name):]
	// libfoo_bar is another library than libfoo, but libfoo- is the start of a name.
	goesOn := strings.TrimLeft(rest, "-_")
	if goesOn != "" && isLetterOrDigit(goesOn[0]) {
		return -1
	}
	return at
}
