package apijar

import (
	"fmt"
	"slices"
	"sync"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/hiderule"
)

// exposure is a mention of a hidden class: in a member's signature, as a supertype, or else in the class's own signature.
type exposure struct {
	hidden    *class
	member    string
	supertype bool
}

// leak is all that exposes the classes of one pattern.
type leak struct {
	lines    []string
	culprits []culprit
}

func (j *job) report(included []*class) {
	leaks := map[*pattern]*leak{}
	var unreadable, abstract []string
	for _, c := range included {
		if c.unreadable && !c.local {
			unreadable = append(unreadable, display(c.name))
		}
		abstract = append(abstract, c.hiddenAbstract()...)
		for _, e := range c.exposes {
			if e.member == "" && !e.supertype && slices.Contains(c.exposes, exposure{hidden: e.hidden, supertype: true}) {
				continue
			}
			if leaks[e.hidden.hiddenBy] == nil {
				leaks[e.hidden.hiddenBy] = &leak{}
			}
			leaks[e.hidden.hiddenBy].add(c, e)
		}
	}
	named := sync.OnceValue(func() map[*class][]culprit { return namers(included) })
	for _, p := range j.filter.all {
		if l := leaks[p]; l != nil {
			j.sink.Add(l.diagnostic(p, entriesToHide(l.culprits, named())))
		} else if !p.used.Load() {
			j.sink.Add(unused(p))
		}
	}
	if len(abstract) > 0 {
		j.sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.HiddenAbstract, Details: text.Examples(abstract),
			Message: "api.jar hides " + text.Count(len(abstract), "abstract method") + " that a caller's subclass will therefore lack",
		})
	}
	if len(unreadable) > 0 {
		j.sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.UnreadableKotlin, Details: text.Examples(unreadable),
			Message: "api.jar keeps the code of " + text.Count(len(unreadable), "class") + " whose Kotlin metadata cannot be read",
		})
	}
}

// hiddenAbstract lists the hidden abstract methods of a class that callers can extend.
func (c *class) hiddenAbstract() (names []string) {
	extensible := c.Access&classfile.AccInterface != 0
	for _, m := range c.members {
		extensible = extensible || m.kept && m.name() == "<init>" && m.Access&classfile.AccSynthetic == 0
		if m.hidden && m.Access&classfile.AccAbstract != 0 {
			names = append(names, display(c.name)+"#"+classfile.ToUTF8(m.name()))
		}
	}
	if !extensible || c.hiddenBy != nil || c.internal() {
		return nil
	}
	return slices.Compact(names)
}

func display(name string) string { return code.Dotted(classfile.ToUTF8(name)) }

func (l *leak) add(c *class, e exposure) {
	found := culpritOf(c, e)
	line := found.String() + " exposes " + display(e.hidden.name)
	if e.supertype {
		line = found.String() + " inherits from " + display(e.hidden.name) + ", which stays in api.jar as a package-private class"
	}
	l.lines = append(l.lines, line)
	l.culprits = append(l.culprits, found)
}

func (l *leak) diagnostic(p *pattern, fixes []string) diag.Diagnostic {
	slices.Sort(l.lines)
	lines := slices.Compact(l.lines)
	return diag.Diagnostic{
		Severity: diag.Warning, Code: diag.ExposedType, Places: p.places(), Subjects: []string{p.Text}, Details: text.Examples(lines),
		Message: fmt.Sprintf("the visible API exposes what %s hides, in %s", text.Quote(p.Text), text.Count(len(lines), "place")),
		Fix:     "Narrow that entry of " + p.Key + ", or add these to api.hide:\nhide = " + text.QuoteList(fixes...),
	}
}

func unused(p *pattern) diag.Diagnostic {
	fix := `Correct it or take it out. A package is "com.example.internal.**", a member "com.example.Sdk#debug*".`
	if p.Key != hiderule.HideKey {
		fix = "Correct it or take it out. It is the annotation's full name; one with source retention is not in class files."
	}
	return diag.Diagnostic{
		Severity: diag.Warning, Code: diag.UnusedHide, Places: p.places(), Subjects: []string{p.Text}, Fix: fix,
		Message: fmt.Sprintf("%s in %s matches nothing", text.Quote(p.Text), p.Key),
	}
}

func (p *pattern) places() []diag.Place {
	if p.Place.Line == 0 {
		return nil
	}
	return []diag.Place{p.Place}
}
