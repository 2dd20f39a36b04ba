package rclass

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/restable"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/transform/consumerrules"
)

// mostFields is how many fields one class can copy: each takes six bytes of a method that holds 65,535, and six constants.
const mostFields = 10_000

// AddTo adds the forwarding classes to the merged library, with the rules that keep them: a shrinker may not see their users.
func (p *Plan) AddTo(output *aar.Library) error {
	if p == nil || len(p.classes) == 0 {
		return nil
	}
	e := output.File(restable.SymbolsName)
	if e == nil {
		return nil
	}
	source, _ := text.Read(e, p.sink)
	symbols := restable.ParseSymbols(source, e.Place(), p.sink)
	available := symbols.Fields()
	var rules strings.Builder
	for _, f := range p.classes {
		// A field that the output lacks could not be read in an app made of the parts either.
		maps.DeleteFunc(f.fields, func(field restable.Name, target string) bool {
			return !available[restable.Name{Type: field.Type, Name: target}]
		})
		shipped := slices.ContainsFunc(output.Code, func(e *aar.Entry) bool { return strings.HasPrefix(e.Name, f.home+"/R$") })
		if len(f.fields) == 0 || shipped || !p.add(f, symbols, output) {
			continue
		}
		fmt.Fprintf(&rules, "-keep class %[1]s.R, %[1]s.R$* { public static <fields>; }\n", code.Dotted(f.home))
	}
	return consumerrules.Append(output, rules.String())
}

// add writes one R class with a nested class for each type of resource, and reports whether it could.
func (p *Plan) add(f *forwarder, symbols *restable.Symbols, output *aar.Library) bool {
	byType := map[string][]restable.Name{}
	for _, field := range restable.Sorted(f.fields) {
		byType[field.Type] = append(byType[field.Type], field)
	}
	types := slices.Sorted(maps.Keys(byType))
	name := code.Dotted(f.home) + ".R"
	slices.Sort(f.needs)
	d := diag.Diagnostic{
		Severity: diag.Note, Code: diag.ForwardedR, Places: []diag.Place{{Input: f.lib.Name}},
		Subjects: []string{name}, Details: text.Examples(slices.Compact(f.needs)),
		Message: fmt.Sprintf("the output has an R class %s that forwards %s to its own", name, text.Count(len(f.fields), "field")),
	}
	if slices.ContainsFunc(types, func(t string) bool { return len(byType[t]) > mostFields }) {
		d.Severity = diag.Warning
		d.Message = fmt.Sprintf("the R class %s is needed by name, but has too many fields to forward, so it will be missing", name)
		d.Fix = "Leave " + f.lib.Name + " outside, or give the output its package:\n[output]\npackage = " + text.Quote(code.Dotted(f.home))
		p.sink.Add(d)
		return false
	}
	p.sink.Add(d)

	outer := newBuilder(f.home + "/R")
	outer.nest(f.home, types...)
	outer.addTo(output)
	for _, t := range types {
		b := newBuilder(f.home + "/R$" + t)
		for _, field := range byType[t] {
			target := restable.Name{Type: t, Name: f.fields[field]}
			// A styleable is an array of ids. The indexes into it are fields of the same class, and are no symbols.
			descriptor := "I"
			if _, isSymbol := symbols.Names[target]; isSymbol && t == restable.Styleable {
				descriptor = "[I"
			}
			b.copyField(field.Name, descriptor, b.fieldref(p.output+"/R$"+t, target.Name, descriptor))
		}
		b.nest(f.home, t)
		b.addTo(output)
	}
	return true
}
