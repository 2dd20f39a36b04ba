package rename

import (
	"context"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/byname"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/base/memo"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// planPlaces decides on the literals whose text alone does not tell: prefixes, paths and serial names.
// The audit reports those in doubt, which it leaves.
func (m *nameMap) planPlaces(ctx context.Context) error {
	m.places = map[*code.Class]map[classfile.Literal]string{}
	if err := m.planSerialNames(ctx); err != nil {
		return err
	}
	isInDoubt := byname.Doubts(m.texts.strings, m.texts.oldNames)
	for _, p := range m.texts.prefixes {
		m.planPrefix(p, isInDoubt)
	}
	if len(m.files) == 0 {
		return nil
	}
	paths, err := m.texts.strings.Trace(ctx, func(_ *code.Class, text string) bool { return m.resourceName(text) != text })
	for _, t := range paths {
		if m.className(t.Text) == t.Text {
			m.planPath(t)
		}
	}
	return err
}

// planPath decides on a literal that has the path of a Java resource in a package, or the start of one.
// Like a class's name, such a path is hardly anything else, so it follows unless all its uses are seen.
func (m *nameMap) planPath(t flow.Trace) {
	if len(t.Ends) > 0 && !slices.ContainsFunc(t.Ends, m.mayOpen) {
		if _, isPrefix := m.places[t.In][t.Literal]; !isPrefix {
			m.place(t.Place, t.Text)
			m.Left.Note(t.Place, flow.Settled)
		}
		return
	}
	m.place(t.Place, m.naming(t.Text))
	m.checkSecondUse(t, flow.Key, flow.File, flow.Data)
}

// mayOpen reports whether a path may be that of a Java resource at one of its ends.
func (m *nameMap) mayOpen(e flow.End) bool {
	switch e.Kind {
	case flow.JavaResource, flow.Bundle, flow.Class, flow.Unknown, flow.Unread:
		return true
	case flow.Comparison:
		return slices.ContainsFunc(e.Others(), func(other flow.Value) bool {
			return m.resourceName(other.Text) != other.Text || (e.Name != "equals" && strings.HasPrefix(other.Text, flow.Hole))
		})
	}
	return false
}

func (m *nameMap) place(p flow.Place, text string) {
	if m.places[p.In] == nil {
		m.places[p.In] = map[classfile.Literal]string{}
	}
	m.places[p.In][p.Literal] = text
}

func (m *nameMap) planPrefix(p byname.Prefix, isInDoubt func(byname.Prefix) bool) {
	// With no sign of classes, a prefix that starts an action or a key in some file is likely to be that one's.
	follows := p.Verdict == byname.Proven || (p.Verdict == byname.Likely && len(m.texts.words.Under(p.Start)) == 0)
	if p.Verdict == byname.Other {
		m.Left.Note(p.Place, flow.Settled)
		return
	}
	to, whole := m.movedStart(p.Start)
	if !whole || to == p.Start || (!follows && !m.isMoved(p.Start)) {
		if isInDoubt(p) {
			m.Left.Note(p.Place, flow.InDoubt)
		} else if len(p.Ends) > 0 {
			m.Left.Note(p.Place, flow.Open)
		}
		return
	}
	if len(p.Start) > len(p.Written) {
		to = strings.TrimSuffix(to, "/")
	}
	if strings.Contains(p.Written, ".") {
		to = code.Dotted(to)
	}
	m.place(p.Place, strings.Replace(p.Text, p.Written, to, 1))
	m.checkSecondUse(p.Trace, flow.Key, flow.File)
}

// checkSecondUse warns of a literal that changes, if the same load also has an end of one of the kinds.
func (m *nameMap) checkSecondUse(t flow.Trace, kinds ...flow.Kind) {
	for _, e := range t.Ends {
		// Code that unpacks a file chooses the name of its copy freely.
		isCopy := e.Kind == flow.File && t.Has(flow.JavaResource)
		isShown := e.Owner == "java/io/PrintStream" || names.IsMessage(e.Whole())
		if slices.Contains(kinds, e.Kind) && !isCopy && !e.Altered && !isShown {
			line := text.Quote(t.Text) + " in " + code.Dotted(t.In.Name()) + " is also " + e.String()
			m.findings.add(topic{code: diag.TwoUses, input: t.In.Entry.Place().Input}, line)
			return
		}
	}
}

// planSerialNames keeps the names in stored or transmitted data.
// Such a name often equals a class's, but other programs and old files hold it, so it must not follow the class.
func (m *nameMap) planSerialNames(ctx context.Context) error {
	var serializes memo.Map[*code.Class, bool]
	traces, err := m.texts.strings.Trace(ctx, func(c *code.Class, text string) bool {
		if !strings.Contains(text, ".") || strings.ContainsAny(text, "/ ") || m.className(text) == text {
			return false
		}
		// Generators and people write such a name beside the call that takes it, which spares following all others.
		found, _ := serializes.Get(c, func() (bool, error) { return namesSerialForm(c), nil })
		return found
	})
	type literal struct {
		in   *code.Class
		text string
	}
	serial := map[literal]bool{}
	for _, t := range traces {
		isCompared := slices.ContainsFunc(t.Ends, func(e flow.End) bool {
			return e.Kind == flow.Comparison && slices.ContainsFunc(e.Others(), func(v flow.Value) bool { return v.Source == flow.Serial })
		})
		if isCompared || t.Has(flow.Serial) || declaresSerialName(t.In, t.Text) {
			serial[literal{t.In, t.Text}] = true
		}
	}
	for _, t := range traces {
		if serial[literal{t.In, t.Text}] && !t.Has(flow.Class) {
			m.place(t.Place, t.Text)
		}
	}
	return err
}

// declaresSerialName reports whether an annotation of the class, visible at run time or not, gives it that name in data.
func declaresSerialName(c *code.Class, name string) (found bool) {
	for _, a := range c.Attributes {
		// A malformed attribute is reported when the class is edited.
		_ = c.WalkAttribute(a, func(site classfile.Site, _ int) {
			isName := site.Use == classfile.UseAnnotationText && c.Pool.Utf8(site.Index) == name
			found = found || (isName && isSerialAnnotation(c.Pool.Utf8(site.Context)))
		})
	}
	return found
}

func namesSerialForm(c *code.Class) bool {
	for i, k := range c.Pool {
		if flow.IsSerial(c.Pool.Ref(uint16(i))) || isSerialAnnotation(k.Text) {
			return true
		}
	}
	return false
}

// isSerialAnnotation reports whether the strings of the annotation with this descriptor are names in data.
func isSerialAnnotation(descriptor string) bool {
	simple, isDescriptor := strings.CutSuffix(descriptor[strings.LastIndexByte(descriptor, '/')+1:], ";")
	return isDescriptor && known.IsSerialAnnotation(simple)
}
