package shade

import (
	"context"
	"maps"
	"slices"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/analysis/hierarchy"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// Libraries also meet where no call shows it: one provides a service of another, or loads its class by name.
// The functions here give share each moved class that a library outside knows in such a way, with the reason.

// findProvided finds the moved services that a library outside provides.
func (p *Plan) findProvided(share func(class, reason string)) {
	for _, s := range p.Outside.Services() {
		// A copy of an input provides for itself.
		i := slices.IndexFunc(s.Providers, func(provider string) bool { return p.defined[provider] == nil })
		if p.moving[s.Name] && i >= 0 {
			share(s.Name, s.Library.Name()+", which is outside, provides its service "+code.Dotted(s.Name))
		}
	}
	for _, s := range known.Services() {
		if !p.moving[s.Name] || p.defined[s.Provider] != nil {
			continue
		}
		if user := p.userOf(s); user != nil {
			share(s.Name, code.Dotted(user.Name())+" uses "+s.Gives+", which "+s.Module+" provides from outside")
		}
	}
}

// userOf returns a class of another input that needs a service, or nil.
func (p *Plan) userOf(s known.Service) *code.Class {
	own := p.defined[s.Name].Entry.Input
	for _, c := range code.Program(p.Inputs...) {
		for i := range c.Pool {
			if c.Pool[i].Tag != classfile.TagMethodref || c.Entry.Input == own {
				continue
			}
			ref := c.Pool.Ref(uint16(i))
			if slices.Contains(s.NeededBy, known.Method{Owner: ref.Owner, Name: ref.Name}) {
				return c
			}
		}
	}
	return nil
}

// findLoadedByOutside finds the moved classes that a library outside loads by name, and has no copy of.
func (p *Plan) findLoadedByOutside(ctx context.Context, share func(class, reason string)) error {
	isWanted := func(name string) bool { return p.moving[name] && !p.Outside.Defines(name) }
	classes, err := p.Outside.Spelling(ctx, isWanted)
	if err != nil {
		return err
	}
	loads, err := loadsIn(ctx, flow.New(classes), isWanted)
	for _, t := range loads {
		if p.defined[t.In.Name()] == nil {
			share(code.Slashed(t.Text), code.Dotted(t.In.Name())+", which is outside, loads "+t.Text+" by name")
		}
	}
	return err
}

// findLoadedFromOutside finds the moved classes that an outside class extends or is made with, if an input loads it
// by name.
func (p *Plan) findLoadedFromOutside(ctx context.Context, share func(class, reason string)) error {
	loads, err := loadsIn(ctx, p.strings, func(name string) bool {
		return p.defined[name] == nil && p.Outside.Defines(name) && known.Outside(name) < known.Device
	})
	all := p.hierarchy()
	for _, t := range loads {
		for _, class := range typesOf(code.Slashed(t.Text), all) {
			if p.moving[class] {
				share(class, "it shares types with a library outside: "+code.Dotted(t.In.Name())+" loads "+t.Text+
					", which needs "+code.Dotted(class))
			}
		}
	}
	return err
}

// typesOf returns the supertypes of a class and the types that its constructors take.
func typesOf(name string, all *hierarchy.Hierarchy) []string {
	types := slices.Sorted(maps.Keys(maps.Collect(all.Ancestors(name))))
	if c := all.Class(name); c != nil {
		for _, m := range c.Methods {
			if c.Pool.Utf8(m.Name) == "<init>" && m.Access&classfile.AccPublic != 0 {
				graph.DescriptorClasses(c.Pool.Utf8(m.Descriptor), func(class string) { types = append(types, class) })
			}
		}
	}
	return types
}

// loadsIn returns the literals by which code loads a wanted class and then uses it. Code that only asks whether
// the class is there does as well without it.
func loadsIn(ctx context.Context, strs *flow.Analysis, wanted func(name string) bool) ([]flow.Trace, error) {
	traces, err := strs.Trace(ctx, func(_ *code.Class, text string) bool { return wanted(code.Slashed(text)) })
	return slices.DeleteFunc(traces, func(t flow.Trace) bool {
		return !slices.ContainsFunc(t.Ends, func(e flow.End) bool {
			return e.LoadsClass() && e.Whole() == t.Text && len(e.Result()) > 0
		})
	}), err
}
