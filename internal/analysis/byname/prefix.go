// Package byname finds the classes that code reaches by a name which it spells or builds.
package byname

import (
	"context"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
)

// Verdict says whether a prefix is about classes.
type Verdict int

const (
	// Other means that all its uses are seen, and none is about classes.
	Other Verdict = iota
	// Unlikely, Doubtful and Likely mean that a use is unknown, so that only its text can tell.
	Unlikely
	Doubtful
	Likely
	// Proven means that it is seen to load classes, or to be compared with their names.
	Proven
)

// Prefix is a literal that spells the start of some classes' names: "a.b.", "a.b", "a.B$", "La/b/" or "a.b.%sImpl".
type Prefix struct {
	flow.Trace
	// Written is the part of Text that the names start with, and Start is that with slashes.
	// For the bare name of a package, Start has the final slash that Written lacks.
	Written, Start string
	Verdict        Verdict
}

// Prefixes returns the literals that have the text of the start of a name in classes.
func Prefixes(ctx context.Context, strs *flow.Analysis, classes names.Set) ([]Prefix, error) {
	traces, err := strs.Trace(ctx, func(_ *code.Class, text string) bool {
		_, start := locate(text, classes)
		return start != "" && !classes.Has(code.Slashed(text))
	})
	var found []Prefix
	used := map[string]Verdict{}
	for _, t := range traces {
		p := Prefix{Trace: t}
		if p.Written, p.Start = locate(t.Text, classes); p.Start == "" {
			continue
		}
		p.Verdict = p.judge(classes)
		found = append(found, p)
		if old, seen := used[p.Text]; len(p.Ends) > 0 && (!seen || p.Verdict > old) {
			used[p.Text] = p.Verdict
		}
	}
	for i, p := range found {
		// The compiler has copied a constant to its uses, and they tell what it is.
		if verdict, ok := used[p.Text]; ok && len(p.Ends) == 0 {
			found[i].Verdict = verdict
		}
	}
	return found, err
}

// locate returns Written and Start, which is empty if no class starts so.
func locate(text string, classes names.Set) (written, start string) {
	if !strings.ContainsAny(text, "./") {
		return "", ""
	}
	written = strings.TrimPrefix(text, "/")
	if inDescriptor, ok := strings.CutPrefix(strings.TrimLeft(text, "()[;"), "L"); ok && strings.Contains(text, "/") {
		written = inDescriptor
	}
	endsName := func(r rune) bool { return r != '.' && r != '/' && !jarjarrules.IdentifierPart(r) }
	end := strings.IndexFunc(written, endsName)
	if end >= 0 {
		// A format or a pattern has a mark for the rest of the name.
		if strings.IndexByte("%{*", written[end]) < 0 || strings.Contains(written[end:], " ") {
			return "", ""
		}
		written = written[:end]
	}
	start = code.Slashed(written)
	isWhole := end < 0 && classes.Has(start)
	hasOneSeparator := strings.Contains(written, ".") != strings.Contains(written, "/")
	if isWhole || !hasOneSeparator || len(classes.Under(start)) == 0 {
		return "", ""
	}
	if len(classes.Under(start+"/")) > 0 {
		start += "/"
	}
	return written, start
}

func (p Prefix) judge(classes names.Set) Verdict {
	if len(p.Ends) == 0 {
		return p.byText(p.Text[strings.Index(p.Text, p.Written):], classes)
	}
	verdict := Other
	for _, e := range p.Ends {
		verdict = max(verdict, p.judgeEnd(e, classes))
	}
	if verdict < Proven && p.Has(flow.Key) {
		return min(verdict, Unlikely)
	}
	return verdict
}

func (p Prefix) judgeEnd(e flow.End, classes names.Set) Verdict {
	name := p.nameAt(e)
	_, _, isR := code.SplitR(strings.TrimSuffix(strings.ReplaceAll(name, flow.Hole, "x"), "/"))
	// The app generates an R class, wherever its package's other classes go.
	if isR || strings.HasSuffix(e.Before, ".") {
		return Other
	}
	switch e.Kind {
	case flow.Class, flow.JavaResource, flow.Bundle:
		if name == strings.TrimSuffix(p.Start, "/") && e.Kind != flow.JavaResource {
			break // a package is no class
		}
		if classes.Has(name) || p.depth() > 1 || p.isDirect(classes) {
			return Proven
		}
		return Unlikely
	case flow.Comparison:
		return p.judgeComparison(e, classes)
	case flow.Unknown, flow.Unread:
	default:
		return Other
	}
	switch {
	case classes.Has(name):
		return Proven
	case e.After != "" && !strings.Contains(name, flow.Hole):
		return Unlikely // it makes a whole name, and not that of a class
	}
	return p.byText(name, classes)
}

// nameAt returns the pattern, with slashes, of the name that starts with the prefix at one of its ends.
func (p Prefix) nameAt(e flow.End) string {
	name := code.Slashed(strings.TrimSuffix(e.Text+e.After, ".class"))
	name, _, _ = strings.Cut(name[max(0, strings.Index(name, code.Slashed(p.Written))):], ";")
	return name
}

func (p Prefix) judgeComparison(e flow.End, classes names.Set) Verdict {
	verdict := Other
	isEquality := e.Name == "equals" || e.Name == "areEqual"
	if isEquality && e.After == "" && len(p.Start) == len(p.Written) {
		return Other // no class or package has the name of a mere start
	}
	for _, other := range e.Others() {
		isClass := other.Source == flow.Class || classes.Has(code.Slashed(other.Text))
		switch {
		case isClass && p.isOurs(classes):
			return Proven
		case isClass:
			verdict = max(verdict, Unlikely)
		case other.Source == "" && strings.HasPrefix(other.Text, flow.Hole):
			verdict = max(verdict, p.byText(p.nameAt(e), classes))
		}
	}
	return verdict
}

// byText judges a prefix whose use is unknown by the name that it starts.
func (p Prefix) byText(name string, classes names.Set) Verdict {
	isPackage := len(p.Start) > len(p.Written)
	endsInSeparator := strings.ContainsAny(p.Written[len(p.Written)-1:], "./$")
	hasMark := !strings.HasSuffix(p.Text, p.Written)
	isContinued := isPackage && strings.HasPrefix(name, p.Start)
	isOpen := endsInSeparator || hasMark || isContinued
	// With slashes it may be the folder of an asset or part of a URL, and a single word, as in "config.", anything.
	isTelling := p.depth() > 1 && p.isOurs(classes) && (!strings.Contains(p.Written, "/") || p.isDirect(classes))
	switch {
	case isOpen && isTelling:
		return Likely
	case isPackage && p.isDirect(classes) && p.Kind != classfile.AnnotationValue:
		return Doubtful
	}
	return Unlikely
}

func (p Prefix) depth() int { return strings.Count(p.Start, "/") }

func (p Prefix) isDirect(classes names.Set) bool { return len(classes.Beside(p.Start)) > 0 }

// isOurs reports whether the classes beneath the prefix are all that it stands for.
// A parent such as "com.google." also stands for libraries and apps that are not here.
func (p Prefix) isOurs(classes names.Set) bool {
	return p.isDirect(classes) || p.depth() > 2 || (p.depth() == 2 && strings.HasPrefix(p.In.Name(), p.Start))
}

// reaches returns the classes that code may load through the prefix.
func (p Prefix) reaches(classes names.Set) []string {
	var found []string
	for _, e := range p.Ends {
		verdict, name := p.judgeEnd(e, classes), p.nameAt(e)
		switch {
		case e.Kind == flow.Comparison || verdict < Doubtful:
		case verdict < Proven:
			found = append(found, classes.Beside(p.Start)...)
		case e.Altered:
			found = append(found, classes.Under(p.Start)...)
		default:
			found = append(found, matching(name, classes)...)
		}
	}
	return found
}

// matching returns the classes that a pattern with slashes stands for.
func matching(pattern string, classes names.Set) []string {
	start, _, _ := strings.Cut(pattern, flow.Hole)
	differs := func(class string) bool { return !flow.Matches(pattern, class) }
	return slices.DeleteFunc(slices.Clone(classes.Under(start)), differs)
}
