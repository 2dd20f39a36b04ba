// Package resources merges, renames and filters the resources of Android
// libraries: res/, R.txt, public.txt and navigation.json.
package resources

import (
	"cmp"
	"context"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/document"
	"github.com/aarmerge/aarmerge/internal/analysis/restable"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/report"
	"github.com/beevik/etree"
)

// Merge returns the resource entries of a library with the package pkg that
// takes the place of inputs, which are in priority order, and the conflicts that
// priority settled. Files under res/ that are no resources are left to the caller.
// Problems go to sink; the error is ctx's or an *aar.EntryError.
func Merge(ctx context.Context, inputs []*aar.Library, pkg string, cfg config.Resources, sink *diag.Sink) ([]*aar.Entry, []report.Conflict, error) {
	sets, err := restable.Load(ctx, inputs, sink)
	if err != nil {
		return nil, nil, err
	}
	count := 0
	for _, s := range sets {
		for _, f := range s.Files {
			count += len(f.Defs)
		}
	}
	t := &table{byKey: make(map[restable.Key]*slot, count), slots: make([]*slot, 0, count)}
	for _, s := range sets {
		if err := t.addSet(ctx, s); err != nil {
			return nil, nil, err
		}
	}
	values, err := t.valuesFiles(ctx, sets)
	if err != nil {
		return nil, nil, err
	}
	symbols := allSymbols(sets)
	entries := slices.Concat(t.files(), values,
		replaceList(sets, restable.SymbolsName, symbols.Bytes()), mergePublic(sets), t.mergeGraphs(sets, sink))
	checkRemoved(sets, sink)
	err = checkCode(ctx, sets, pkg, symbols, sink)
	conflicts := t.reportConflicts(cfg.OnConflict == "error", sink)
	for _, s := range sets {
		for _, f := range s.Files {
			document.Release(f.Entry)
		}
	}
	return entries, conflicts, err
}

// slot is what the inputs define under one key.
type slot struct {
	winner definition
	// others are the lower definitions that were joined with the winner: of a styleable, or a keep file.
	others []*restable.Def
	// losers are the lower definitions that differ from the winner.
	losers []definition
}

// definition is a definition and the input that has it.
type definition struct {
	*restable.Def
	input *aar.Library
	// hadPriority marks a loser whose input is above the winner's.
	hadPriority bool
}

// table holds the definitions of all inputs.
type table struct {
	slots []*slot
	byKey map[restable.Key]*slot
}

func (t *table) addSet(ctx context.Context, s *restable.Set) error {
	defs := s.Defs()
	// Within one input, an attr that stands alone goes before one inside a styleable, as in aapt2.
	slices.SortStableFunc(defs, func(a, b *restable.Def) int { return cmp.Compare(min(1, len(a.Styleable)), min(1, len(b.Styleable))) })
	for _, d := range defs {
		if d.Type == "public" && restable.NameOf(d.Element) == "" {
			continue // it only says that nothing is public, which public.txt now does
		}
		if err := t.add(definition{Def: d, input: s.Library}); err != nil {
			return err
		}
	}
	return ctx.Err()
}

func (t *table) add(d definition) error {
	s := t.byKey[d.Key]
	switch {
	case s == nil:
		s = &slot{winner: d}
		t.byKey[d.Key], t.slots = s, append(t.slots, s)
	case d.Type == restable.Styleable:
		s.others = append(s.others, d.Def)
	case d.IsBareAttr():
	case s.winner.IsBareAttr():
		if !bareAttrHides(s.winner, d) {
			s.winner = d
		}
	case d.IsForOneProduct() && !s.winner.IsForOneProduct(): // the app would never have had it
	case s.winner.IsForOneProduct() && !d.IsForOneProduct(): // an app's build fails without the default
		s.winner = d
	case valueHidesFile(d, s.winner):
		file := s.winner
		file.hadPriority = true
		s.winner = d
		t.lose(s, file)
	default:
		return t.contest(s, d)
	}
	return nil
}

// bareAttrHides reports whether an app gets an attr without a format, which takes any value, in place of a lower
// definition. Where that app would not build, as with a definition in a styleable or named values, the definition stays.
func bareAttrHides(bare, lower definition) bool {
	return bare.input != lower.input && lower.Styleable == "" && len(lower.Element.ChildElements()) == 0
}

// valueHidesFile reports whether an app gets a library's entry in a values file in place of a higher input's file. The
// Android Gradle plugin compiles the files of libraries ahead, and lays all their values over them.
func valueHidesFile(lower, higher definition) bool {
	return lower.Element != nil && higher.Element == nil && lower.input != higher.input && lower.input.Role == aar.Dependency
}

// contest settles a lower definition against the one that holds its key.
func (t *table) contest(s *slot, d definition) error {
	same, err := equal(s.winner.Def, d.Def)
	switch {
	case err != nil:
		return err
	case same:
		if d.Element == nil {
			d.File.Entry.MergeInto(s.winner.File.Entry)
		}
		return nil
	case d.File.IsKeepFile() && s.winner.File.IsKeepFile():
		s.others = append(s.others, d.Def)
		if restable.DoesMoreThanKeep(d.File.Doc.Root()) {
			s.losers = append(s.losers, d)
		}
		return nil
	}
	t.lose(s, d)
	return nil
}

func (t *table) lose(s *slot, d definition) {
	s.losers = append(s.losers, d)
	switch {
	case d.hadPriority:
		d.File.Entry.Drop(d.String() + " is overridden by a value of " + s.winner.input.Name)
	case d.Element == nil:
		d.File.Entry.Drop(d.String() + " is overridden by " + s.winner.input.Name + ", which has priority")
	}
	t.keepIDs(d, s.winner.IDs)
}

func equal(a, b *restable.Def) (bool, error) {
	if a.Element != nil || b.Element != nil {
		return a.Element != nil && b.Element != nil && a.Meaning() == b.Meaning(), nil
	}
	if a.File.Path.Ext != b.File.Path.Ext {
		return false, nil
	}
	same, err := archive.Equal(a.File.Entry.Content, b.File.Entry.Content)
	if err != nil {
		// Name the one of the two that is damaged.
		if _, err := archive.Equal(a.File.Entry.Content, a.File.Entry.Content); err != nil {
			return false, &aar.EntryError{Entry: a.File.Entry, Err: err}
		}
		return false, &aar.EntryError{Entry: b.File.Entry, Err: err}
	}
	return same, nil
}

// keepIDs declares the ids that go with a losing definition, since its library's code and XML still name them.
func (t *table) keepIDs(loser definition, kept []string) {
	stays := make(map[string]bool, len(kept))
	for _, id := range kept {
		stays[id] = true
	}
	for _, id := range loser.IDs {
		key := restable.Key{Name: restable.Name{Type: restable.ID, Name: id}}
		if stays[id] || t.byKey[key] != nil {
			continue
		}
		el := etree.NewElement("item")
		el.CreateAttr("name", id)
		el.CreateAttr("type", restable.ID)
		file := &restable.File{Entry: loser.File.Entry, Doc: loser.File.Doc, Path: restable.Path{Type: restable.Values}}
		s := &slot{winner: definition{Def: &restable.Def{Key: key, File: file, Element: el}, input: loser.input}}
		t.byKey[key], t.slots = s, append(t.slots, s)
	}
}

// files returns the file resources that won. Only a keep file that was joined with others changes.
func (t *table) files() []*aar.Entry {
	var entries []*aar.Entry
	for _, s := range t.slots {
		if s.winner.Element != nil {
			continue
		}
		e := s.winner.File.Entry
		if len(s.others) > 0 {
			e = aar.NewFile(e.Name, nil)
			tools := restable.Tools{}
			tools.Add(s.winner.File.Doc.Root())
			s.winner.File.Entry.MergeInto(e)
			// An app would get only the winner. To keep more is safe; to discard more, or to shrink strictly, is not.
			for _, d := range s.others {
				tools.AddKeepList(d.File.Doc.Root())
				d.File.Entry.MergeInto(e)
			}
			e.SetBytes(restable.ValuesBytes(nil, tools))
		}
		entries = append(entries, e)
	}
	return entries
}

// valuesFile is the output's one values file for a configuration.
type valuesFile struct {
	entry *aar.Entry
	slots []*slot
	tools restable.Tools
}

func (t *table) valuesFiles(ctx context.Context, sets []*restable.Set) ([]*aar.Entry, error) {
	var files []*valuesFile
	byConfig, bySpelling := map[string]*valuesFile{}, map[string]*valuesFile{}
	// The folder is spelled as in the highest input that has something in it.
	fileFor := func(qualifiers string) *valuesFile {
		if f := bySpelling[qualifiers]; f != nil {
			return f
		}
		path := restable.Path{Type: restable.Values, Qualifiers: qualifiers, Ext: ".xml"}
		config := path.Config()
		path.Name = path.Folder()
		if byConfig[config] == nil {
			byConfig[config] = &valuesFile{entry: aar.NewFile(path.String(), nil), tools: restable.Tools{}}
			files = append(files, byConfig[config])
		}
		bySpelling[qualifiers] = byConfig[config]
		return byConfig[config]
	}
	for _, s := range t.slots {
		if s.winner.Element != nil && s.winner.Styleable == "" {
			f := fileFor(s.winner.Qualifiers())
			f.slots = append(f.slots, s)
		}
	}
	for _, s := range sets {
		for _, source := range s.Files {
			if source.Path.Type != restable.Values || source.Doc == nil {
				continue
			}
			f := byConfig[source.Path.Config()]
			if f == nil && len(restable.KeepLists(source.Doc.Root())) > 0 {
				f = fileFor(source.Path.Qualifiers)
			}
			if f != nil {
				f.tools.Add(source.Doc.Root())
			}
			settleValuesFile(source, f, byConfig[""])
		}
	}
	entries := make([]*aar.Entry, len(files))
	return entries, parallel.For(ctx, len(files), func(i int) error {
		entries[i] = files[i].entry
		entries[i].SetBytes(restable.ValuesBytes(t.values(files[i].slots), files[i].tools))
		return nil
	})
}

// settleValuesFile records what became of an input's values file. own is the output's file for its configuration, if there is one.
func settleValuesFile(source *restable.File, own, unqualified *valuesFile) {
	switch {
	case own != nil:
		source.Entry.MergeInto(own.entry)
	case unqualified != nil && slices.ContainsFunc(source.Defs, func(d *restable.Def) bool { return d.Qualifiers() == "" }):
		source.Entry.MergeInto(unqualified.entry)
	default:
		source.Entry.Drop("it defines nothing that is not overridden")
	}
}

func (t *table) values(slots []*slot) []restable.Value {
	values := make([]restable.Value, len(slots))
	for i, s := range slots {
		values[i] = restable.Value{Key: s.winner.Key, Element: s.winner.Element, Comments: s.winner.Comments}
		if s.winner.Type == restable.Styleable {
			values[i].Element = restable.Detach(s.winner.Element)
			t.fillStyleable(values[i].Element, s)
		}
	}
	return values
}
