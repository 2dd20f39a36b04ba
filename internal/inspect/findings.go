package inspect

import (
	"cmp"
	"context"
	"errors"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/analysis/restable"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// Finding is one thing that deserves a look.
type Finding struct {
	Name   string `json:"name"`
	Detail string `json:"detail,omitempty"`
	// Bytes is the room at stake, if the finding is about room.
	Bytes  int64        `json:"bytes,omitempty"`
	Places []diag.Place `json:"places"`
}

// Group is the findings of one kind, the largest first.
type Group struct {
	// Code is the kind's stable name.
	Code   string `json:"code"`
	Title  string `json:"title"`
	Advice string `json:"advice"`
	// Likely means that the findings rest on a search that cannot be complete.
	Likely bool      `json:"likely"`
	Bytes  int64     `json:"bytes"`
	Items  []Finding `json:"items"`
}

// survey is one search for findings.
type survey struct {
	Subject
	ctx   context.Context
	items []Item
	sink  *diag.Sink

	sets    []*restable.Set
	strings *flow.Analysis
}

// findings returns the groups that are not empty: first what breaks an app, then what wastes room, then what it exposes.
func (s *survey) findings() ([]Group, error) {
	var err error
	s.sets, err = restable.Load(s.ctx, s.Libraries, s.sink)
	if err != nil {
		return nil, err
	}
	s.strings = flow.New(code.Program(s.Libraries...))
	groups := []Group{}
	for _, row := range []struct {
		find                func() ([]Finding, error)
		code, title, advice string
		likely              bool
	}{
		{s.duplicateClasses, "duplicate-classes", "Classes in several inputs",
			"An app's build refuses a class that it gets twice. Keep one input, or merge them.", false},
		{s.missingABIs, "missing-64-bit", "Native libraries with no 64-bit build",
			"Google Play requires one, and a 64-bit process cannot load these.", false},
		{s.unaligned, "unaligned-native", "64-bit native libraries not aligned to 16 KB",
			"Devices with 16 KB pages need it. Link with -Wl,-z,max-page-size=16384.", false},
		{s.duplicateFiles, "duplicate-files", "Duplicate files",
			"The size is that of all copies but one.", false},
		{s.unnamedAssets, "unnamed-assets", "Assets that nothing names",
			"Check before you remove one: the app may name it, or code may build its name.", true},
		{s.unnamedResources, "unnamed-resources", "Resources that nothing names",
			"Check before you remove one: the app may name it, or code may build its name.", true},
		{s.largeImages, "large-images", "Large images",
			"WebP, a vector drawable or fewer pixels may do.", false},
		{s.permissions, "permissions", "Permissions",
			"The app will ask for these. manifest.remove takes one out of a merge.", false},
		{s.exported, "exported-components", "Exported components",
			"Other apps can start these, unless they lack the permission that guards one.", false},
	} {
		g := Group{Code: row.code, Title: row.title, Advice: row.advice, Likely: row.likely}
		g.Items, err = row.find()
		if err != nil {
			return nil, err
		}
		groups = addGroup(groups, g)
	}
	return groups, nil
}

// addGroup sorts and sums up a group, and adds it unless it is empty.
func addGroup(groups []Group, g Group) []Group {
	slices.SortStableFunc(g.Items, func(a, b Finding) int { return cmp.Or(cmp.Compare(b.Bytes, a.Bytes), strings.Compare(a.Name, b.Name)) })
	for _, f := range g.Items {
		g.Bytes += f.Bytes
	}
	if len(g.Items) > 0 {
		groups = append(groups, g)
	}
	return groups
}

// Where gives the places in a few words: as inputs alone, if the entries follow from the name.
func (f Finding) Where() string {
	inputs, places, obvious := make([]string, len(f.Places)), make([]string, len(f.Places)), true
	for i, at := range f.Places {
		inputs[i], places[i] = at.Input, at.String()
		_, file := path.Split(at.Entry)
		obvious = obvious && (at.Entry == f.Name || file == "" || file == aar.ManifestName || strings.HasPrefix(at.Entry, "res/"+restable.Values))
	}
	if obvious {
		places = slices.Compact(inputs)
	}
	return strings.Join(text.Examples(places), ", ")
}

// entries returns the entries of the items that wanted accepts.
func (s *survey) entries(wanted func(Item) bool) []*aar.Entry {
	var list []*aar.Entry
	for _, item := range s.items {
		if wanted(item) {
			list = append(list, item.Entry)
		}
	}
	return list
}

// readEach streams the entries through read on all cores, and returns its results in their order.
func readEach[T any](ctx context.Context, entries []*aar.Entry, read func(io.Reader) (T, error)) ([]T, error) {
	results := make([]T, len(entries))
	return results, parallel.For(ctx, len(entries), func(i int) error {
		r, err := entries[i].Content.Open()
		if err == nil {
			results[i], err = read(r)
			err = errors.Join(err, r.Close())
		}
		if err != nil {
			return &aar.EntryError{Entry: entries[i], Err: err}
		}
		return nil
	})
}

// byName collects findings, joining those that have the same name and detail.
type byName struct {
	list []Finding
	rows map[[2]string]int
}

func (b *byName) add(name, detail string, bytes int64, places ...diag.Place) {
	if b.rows == nil {
		b.rows = map[[2]string]int{}
	}
	row, known := b.rows[[2]string{name, detail}]
	if !known {
		row = len(b.list)
		b.rows[[2]string{name, detail}], b.list = row, append(b.list, Finding{Name: name, Detail: detail})
	}
	b.list[row].Bytes += bytes
	b.list[row].Places = append(b.list[row].Places, places...)
}
