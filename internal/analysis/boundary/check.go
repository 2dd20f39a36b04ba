package boundary

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
)

// Check holds one set of rename rules against the boundary, before they are applied.
type Check struct {
	// Inputs are all inputs, and Scope those that the rules apply to.
	Inputs, Scope []*aar.Library
	Rules         *jarjarrules.Set
	// Outside finds a class that no input defines. It is nil if no such class is at hand.
	Outside func(name string) *classfile.Class
	// Source says how an input got into the merge.
	Source func(*aar.Library) Source
	// ConfigFile is the Place.Input of a rule that stands in the config, where it has quotes.
	ConfigFile string
	// HasClasspath means that check.classpath must list all that is outside.
	HasClasspath bool
	Sink         *diag.Sink
}

// Source is how an input got into the merge, and so how it can be left outside.
type Source struct {
	// Fixed means that it cannot: it is the user's own library, or the run keeps its inputs apart.
	Fixed bool
	// Module is the group:artifact of a Maven library, and Transitive says that no [[input]] names it.
	Module     string
	Transitive bool
	// Classpath is how check.classpath would name it.
	Classpath string
}

// Run warns of the types that the rules move and the code shares with the outside. The error is ctx's.
func (c *Check) Run(ctx context.Context) error {
	crossings, err := c.find(ctx, c.Inputs, c.Outside, c.moves)
	if err != nil || len(crossings) == 0 {
		return err
	}
	r, err := c.findRemedy(ctx, crossings)
	if err != nil {
		return err
	}
	// One warning for all, as one fix must settle them together.
	d := diag.Diagnostic{Severity: diag.Warning, Code: diag.SharedType, Fix: r.String()}
	moved := map[string]bool{}
	outside := map[string]bool{}
	for _, crossing := range crossings {
		outside[crossing.Outside] = true
		if moved[crossing.Moved] {
			continue
		}
		moved[crossing.Moved] = true
		if at := c.ruleOf(crossing.Moved).Place; !slices.Contains(d.Places, at) {
			d.Places = append(d.Places, at)
		}
	}
	for class := range outside {
		d.Subjects = append(d.Subjects, code.Dotted(class))
	}
	slices.Sort(d.Subjects)
	d.Details = text.ExamplesOf(crossings, Crossing.String)
	d.Message = fmt.Sprintf("the rules rename %s that the code shares with libraries outside, which keep the old names, so it will fail in %s",
		text.Count(len(moved), "class"), text.Count(len(crossings), "place"))
	c.Sink.Add(d)
	return nil
}

func (c *Check) ruleOf(class string) *jarjarrules.Rule {
	return c.Rules.Match(jarjarrules.Rename, class)
}

// moves leaves out what [shade] moves, which has settled the boundary by itself.
func (c *Check) moves(class string) bool {
	to, rule := c.Rules.Rename(class)
	// Whatever a rule says, the platform's classes keep their names.
	return to != class && !rule.Computed() && known.Outside(class) != known.DeviceOnly
}

// find is Find for the code of libs that the rules apply to.
func (c *Check) find(ctx context.Context, libs []*aar.Library, outside func(string) *classfile.Class, moves func(string) bool) ([]Crossing, error) {
	crossings, err := Find(ctx, code.Program(libs...), outside, moves)
	if len(crossings) == 0 {
		return nil, err
	}
	inScope := map[string]bool{}
	for _, class := range code.Program(c.Scope...) {
		inScope[class.Name()] = true
	}
	return slices.DeleteFunc(crossings, func(x Crossing) bool { return !inScope[x.From.Name()] || !inScope[x.Moved] }), err
}

// String gives the remedy as a diagnostic's fix.
func (r *remedy) String() string {
	var names, modules, listed, classpath, steps []string
	for _, lib := range r.leave {
		source := r.Source(lib)
		names = append(names, lib.Name)
		if source.Module != "" && !slices.Contains(modules, source.Module) {
			modules = append(modules, source.Module)
		}
		if !source.Transitive {
			listed = append(listed, lib.Name)
			classpath = append(classpath, text.Quote(source.Classpath)+",")
		}
	}
	if len(names) > 0 {
		steps = append(steps, "Leave "+strings.Join(names, ", ")+" outside, as a dependency of the app.")
	}
	if len(listed) > 0 {
		steps = append(steps, "Take out of the inputs: "+strings.Join(listed, ", "))
	}
	if len(listed) > 0 && r.HasClasspath {
		steps = append(append(steps, "Add to check.classpath:"), classpath...)
	}
	if len(modules) > 0 {
		steps = append(steps, "In [maven]:", "exclude = "+text.QuoteList(modules...))
	}
	obsolete, exempt := r.editRules()
	for _, rule := range obsolete {
		steps = append(steps, "Delete the rule "+text.Quote(rule.Text))
	}
	if len(exempt) > 0 {
		steps = append(steps, "Put this before the other rules:")
	}
	for _, pattern := range exempt {
		line := "rule " + pattern + " @0"
		if r.Rules.Rules(jarjarrules.Rename)[0].Place.Input == r.ConfigFile {
			line = text.Quote(line) + ","
		}
		steps = append(steps, line)
	}
	return strings.Join(steps, "\n")
}
