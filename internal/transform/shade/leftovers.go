package shade

import (
	"fmt"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/clash"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// Original is an input as an app would have it beside the output.
type Original struct {
	Library *aar.Library
	// Declared is what its manifest declared before any change.
	Declared clash.Declarations
}

// Leftovers finds what the output still has in common with the inputs that were moved aside.
type Leftovers struct {
	Output *aar.Library
	// Why explains an item. It is asked once for each.
	Why func(*aar.Library, clash.Item) Reason
	// Prefixed says that the inputs' resources got a prefix.
	Prefixed bool
	// Severity is that of a leftover which the user did not ask for.
	Severity diag.Severity
	Sink     *diag.Sink
}

// Leftover is something that kept its name.
type Leftover struct {
	clash.Item
	Reason
}

// Check reports the leftovers of each original, and returns those of all.
func (l Leftovers) Check(originals []Original) []Leftover {
	declared := clash.DeclaredBy(l.Output)
	var all []Leftover
	for _, o := range originals {
		items := slices.Concat(l.unmoved(o.Library), o.Declared.Against(declared))
		if l.Output.Package != "" && l.Output.Package == o.Library.Package {
			items = append(items, clash.Item{Kind: clash.Package, Name: l.Output.Package})
		}
		// Names that the app input gives are the output's own, unless more than those shows that it is somebody's library.
		isOwnName := func(item clash.Item) bool {
			return item.Kind == clash.Package || item.Kind == clash.Resource || item.Kind == clash.Alias
		}
		if o.Library.Role == aar.App && !slices.ContainsFunc(items, func(item clash.Item) bool { return !isOwnName(item) }) {
			continue
		}
		var found []Leftover
		for _, item := range clash.Sort(items) {
			found = append(found, Leftover{item, l.Why(o.Library, item)})
		}
		l.report(o.Library, found)
		all = append(all, found...)
	}
	return all
}

// unmoved returns the entries of lib that the output has under their old names.
func (l Leftovers) unmoved(lib *aar.Library) []clash.Item {
	var items []clash.Item
	for _, e := range lib.Inventory {
		end := endOf(e)
		if end.Dropped != "" {
			continue
		}
		if item, once := clash.ItemOf(e, end.Name); once && end.Name == e.OriginalName() {
			items = append(items, item)
		}
		if !l.Prefixed {
			items = append(items, clash.ResourcesOf(e)...)
		}
	}
	return items
}

// endOf returns the entry that holds what e held.
func endOf(e *aar.Entry) *aar.Entry {
	for e.MergedInto != nil {
		e = e.MergedInto
	}
	return e
}

func (l Leftovers) report(lib *aar.Library, found []Leftover) {
	// A file that shade.stay lists says nothing of the library's other leftovers.
	isListed := func(f Leftover) bool { return f.InDoubt && f.Asked }
	if others := slices.DeleteFunc(slices.Clone(found), isListed); len(others) > 0 {
		found = others
	}
	if len(found) == 0 {
		return
	}
	var items []clash.Item
	var reasons, fixes []string
	for _, f := range found {
		items = append(items, f.Item)
		reasons = appendNew(reasons, f.Text)
		fixes = appendNew(fixes, f.Fix)
	}
	fixes = appendNew(fixes, fixForFiles(found))
	d := diag.Diagnostic{
		Severity: l.Severity, Code: diag.MayClash, Places: []diag.Place{{Input: lib.Name}},
		Message: fmt.Sprintf("an app cannot have the output beside its own %s: both have %s", lib.Name, clash.Count(items)),
		Details: clash.Describe(items), Fix: strings.Join(fixes, "\n"),
	}
	for _, reason := range text.Examples(reasons) {
		d.Details = append(d.Details, "why: "+reason)
	}
	// Once the user has kept a class of the library by name, they know that the two copies cannot meet.
	if slices.ContainsFunc(found, func(f Leftover) bool { return f.Asked }) {
		d.Severity, d.Fix = diag.Note, ""
	}
	l.Sink.Add(d)
}

func appendNew(list []string, item string) []string {
	if item == "" || slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}

// WasMovedAside reports whether written rules have moved lib as a whole, or have tried to. A
// library that only had its insides renamed is told by its classes that stay and use the moved ones.
// If lib is the sole input, it may well be the user's own, however little of it stays.
func WasMovedAside(lib *aar.Library, sole bool) bool {
	moved := map[string]bool{}
	var unmoved []*code.Class
	for _, e := range lib.Inventory {
		c := code.Of(endOf(e))
		switch {
		case c == nil || c.Entry.Gone():
		case code.PackageOf(c.Entry.Name) != code.PackageOf(e.OriginalName()):
			moved[c.Name()] = true
		default:
			unmoved = append(unmoved, c)
		}
	}
	usesMoved := func(c *code.Class) bool {
		return slices.ContainsFunc(c.Pool, func(k classfile.Constant) bool {
			return (k.Tag == classfile.TagClass || k.Tag == classfile.TagString) && moved[code.Slashed(c.Pool.Utf8(k.A))]
		})
	}
	if len(moved) == 0 || len(moved) < len(unmoved) {
		return false
	}
	nearlyAll := !sole && len(moved) >= 9*len(unmoved)
	return nearlyAll || !slices.ContainsFunc(unmoved, usesMoved)
}
