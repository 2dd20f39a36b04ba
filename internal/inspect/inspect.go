// Package inspect tells where the weight of a set of libraries lies, and finds
// what their authors may want to remove or mend. It changes nothing.
package inspect

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/dexcount"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/report"
)

// Subject is what to inspect.
type Subject struct {
	// Libraries have their classes parsed. They are the inputs, or the output of a merge.
	Libraries []*aar.Library
	// Count is the dex.Estimate of code.Program(Libraries...).
	Count *dexcount.Count
	// Manifest gives the origins of the elements of a merged manifest.
	Manifest []report.ManifestElement
	// PackageDepth, if above 0, cuts package names to that many parts.
	PackageDepth int
}

// Weight is what some entries cost. Each reference belongs to one class, so weights add up.
type Weight struct {
	Entries int   `json:"entries"`
	Bytes   int64 `json:"bytes"`
	// Packed is the entries' share of the files that they were read from.
	Packed int64 `json:"packed_bytes"`
	report.References
}

func (w *Weight) add(more Weight) {
	w.Entries += more.Entries
	w.Bytes += more.Bytes
	w.Packed += more.Packed
	w.Methods += more.Methods
	w.Fields += more.Fields
	w.Types += more.Types
	w.Classes += more.Classes
}

// Part is the weight of one input, package or kind of entry.
type Part struct {
	Name string `json:"name"`
	Weight
}

// Item is one entry and its weight.
type Item struct {
	Entry *aar.Entry
	Kind  Kind
	Weight
}

// Result is what Inspect found. Its JSON form is printed, so fields are never renamed or removed.
type Result struct {
	Total Weight `json:"total"`
	// Inputs and Kinds have the most bytes first, and Packages the most methods.
	Inputs   []Part  `json:"inputs"`
	Kinds    []Part  `json:"kinds"`
	Packages []Part  `json:"packages"`
	Findings []Group `json:"findings"`
	// APK is nil unless the subject is a Unity project.
	APK *APK `json:"apk,omitempty"`

	Items []Item `json:"-"`
}

// Inspect weighs the subject and looks for findings. Malformed XML is an error in
// sink and is passed over. The returned error is ctx's or an *aar.EntryError.
func Inspect(ctx context.Context, s Subject, sink *diag.Sink) (*Result, error) {
	r := &Result{Items: weigh(s)}
	for _, item := range r.Items {
		r.Total.add(item.Weight)
	}
	mostBytes := func(a, b Part) int { return cmp.Compare(b.Bytes, a.Bytes) }
	r.Inputs = sum(r.Items, mostBytes, func(item Item) string { return Origin(item.Entry) })
	r.Kinds = sum(r.Items, mostBytes, func(item Item) string { return string(item.Kind) })
	r.Packages = sum(r.Items,
		func(a, b Part) int { return cmp.Or(b.Methods-a.Methods, mostBytes(a, b)) },
		func(item Item) string { return packageOf(item, s.PackageDepth) })

	var err error
	r.Findings, err = (&survey{Subject: s, ctx: ctx, items: r.Items, sink: sink}).findings()
	if err != nil {
		return nil, err
	}
	return r, nil
}

// Origin returns the name of the input that e came from.
func Origin(e *aar.Entry) string {
	if e.Input == nil {
		return "(merged)"
	}
	return e.Input.Name
}

// placeOf says where e came from or, if a merge made it, what it is called.
func placeOf(e *aar.Entry) diag.Place {
	at := e.Place()
	at.Input = Origin(e)
	return at
}

func weigh(s Subject) []Item {
	shares := map[*aar.Entry]report.References{}
	classes := code.Program(s.Libraries...)
	for i, share := range s.Count.ByClass() {
		shares[classes[i].Entry] = share
	}
	var items []Item
	for _, lib := range s.Libraries {
		ratios := jarRatios(lib)
		for _, e := range lib.Entries() {
			if e.Gone() {
				continue
			}
			w := Weight{Entries: 1, Bytes: max(0, e.Content.Size()), References: shares[e]}
			w.Packed = w.Bytes
			if e.Input == lib {
				w.Packed = archive.PackedSize(e.Content)
			}
			if ratio, nested := ratios[e.Jar]; nested {
				w.Packed = int64(ratio * float64(w.Packed))
			}
			items = append(items, Item{e, kindOf(e), w})
		}
	}
	return items
}

// jarRatios says how far each JAR in an AAR is compressed once more by the AAR.
func jarRatios(lib *aar.Library) map[string]float64 {
	ratios := map[string]float64{}
	for _, e := range lib.Inventory {
		if e.Jar == "" && e.MergedInto != nil && e.Content.Size() > 0 {
			ratios[e.Name] = float64(archive.PackedSize(e.Content)) / float64(e.Content.Size())
		}
	}
	return ratios
}

// sum adds up the items that have the same name. One whose name is empty is left out.
func sum(items []Item, order func(a, b Part) int, nameOf func(Item) string) []Part {
	parts, rows := []Part{}, map[string]int{}
	for _, item := range items {
		name := nameOf(item)
		if name == "" {
			continue
		}
		if _, known := rows[name]; !known {
			rows[name], parts = len(parts), append(parts, Part{Name: name})
		}
		parts[rows[name]].add(item.Weight)
	}
	slices.SortFunc(parts, func(a, b Part) int { return cmp.Or(order(a, b), strings.Compare(a.Name, b.Name)) })
	return parts
}

func packageOf(item Item, depth int) string {
	if item.Kind != Class {
		return ""
	}
	parts := strings.Split(code.PackageOf(item.Entry.Name), "/")
	if depth > 0 {
		parts = parts[:min(depth, len(parts))]
	}
	return cmp.Or(strings.Join(parts, "."), "(default package)")
}
