package resources

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/document"
	"github.com/aarmerge/aarmerge/internal/analysis/restable"
	"github.com/aarmerge/aarmerge/internal/base/glob"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/beevik/etree"
)

// Prefix puts cfg.Prefix before the names of the resources that the library
// inputs define, and rewrites every reference to them in all inputs, which are
// in priority order. pkg is the package of the output, whose R class the code
// may read too. Problems go to sink; the error is ctx's.
func Prefix(ctx context.Context, inputs []*aar.Library, pkg string, cfg config.Resources, sink *diag.Sink) error {
	if cfg.Prefix == "" {
		return nil
	}
	if err := code.Parse(ctx, inputs, sink); err != nil {
		return err
	}
	sets, err := restable.Load(ctx, inputs, sink)
	if err != nil {
		return err
	}
	n := newNames(sets)
	k := exemptions{n, map[*scope][]string{}}
	k.keepListed(cfg.Unprefixed, sink)
	k.keepShared(cfg.Shared)
	k.keepOutsideAttrs()
	generated := findRClasses(sets, pkg)
	k.keepOutsideReads(generated)
	k.keepOutsideViewAttrs()
	k.keepAdditions()
	k.keepBindingLayouts()
	unknown, err := k.keepLookedUp(ctx)
	if err != nil {
		return err
	}
	if err := k.keepURLs(ctx, sink); err != nil {
		return err
	}
	k.report(sink)
	n.assign(cfg.Prefix)
	if !slices.ContainsFunc(n.all, func(c *resource) bool { return c.affix != "" }) {
		return nil
	}
	warnOfLookups(n.atRisk(unknown), cfg.Unprefixed != nil, sink)
	n.report(cfg.Prefix, sink)

	n.rewriteManifests(sink)
	var work []func()
	for _, s := range n.scopes {
		work = append(work, func() { n.rewriteLists(s) }, func() { n.rewriteCode(s, generated) })
		for _, f := range s.Files {
			work = append(work, func() { n.rewriteFile(s, f) })
		}
	}
	return parallel.Each(ctx, work, func(do func()) error {
		do()
		return nil
	})
}

// report notes the names that a user would not guess, and the overrides that no longer apply.
func (n *names) report(prefix string, sink *diag.Sink) {
	longer, ended := map[*scope][]string{}, map[[2]*scope][]string{}
	for _, c := range n.all {
		if c.affix != "" && c.affix != prefix {
			longer[c.owner] = append(longer[c.owner], c.name.String()+" is "+c.renamed().Name)
		}
		if highest := n.resources[c.name][0].owner; c.affix != "" && !highest.isLibrary() {
			pair := [2]*scope{highest, c.owner}
			ended[pair] = append(ended[pair], c.name.String())
		}
	}
	for s, details := range longer {
		sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.LongerPrefix, Details: text.Examples(details),
			Message: fmt.Sprintf("a longer prefix sets %s of %s apart from others of the same name", text.Count(len(details), "resource"), s.Library.Name),
		})
	}
	for pair, details := range ended {
		sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.OverrideEnded, Details: text.Examples(details),
			Message: fmt.Sprintf("with the prefix, %s no longer overrides %s of %s", pair[0].Library.Name, text.Count(len(details), "resource"), pair[1].Library.Name),
			Fix:     "To go on overriding one:\n[resources]\nunprefixed = " + text.QuoteList(details[0]),
		})
	}
}

func (n *names) rewriteFile(s *scope, f *restable.File) {
	rename := n.renamer(s)
	changed := f.Rewrite(rename)
	for _, d := range f.Defs {
		to := rename(d.Name)
		switch {
		case to == d.Name.Name || !d.IsResource():
		case d.Element == nil:
			path := f.Path
			path.Name = to
			f.Entry.Name = path.String()
		default:
			// The dots of the new name would imply a parent with the prefix, which may not exist.
			if parent := restable.ImpliedParent(d.Element); d.Type == restable.Style && parent != "" {
				d.Element.CreateAttr("parent", parent)
			}
			d.Element.CreateAttr("name", to)
			changed = true
		}
	}
	if f.Doc == nil {
		return
	}
	for _, list := range restable.KeepLists(f.Doc.Root()) {
		if more := n.widen(list.Value); len(more) > 0 {
			list.Value, changed = restable.JoinLists(append([]string{list.Value}, more...)...), true
		}
	}
	if changed {
		document.Save(f.Entry, f.Doc)
	}
}

// widen returns the patterns that a tools:keep list needs for its wildcards to match what they did before.
func (n *names) widen(list string) []string {
	more := map[string]bool{}
	for item := range strings.SplitSeq(list, ",") {
		resourceType, pattern, _ := strings.Cut(strings.TrimPrefix(strings.TrimSpace(item), "@"), "/")
		if !strings.ContainsAny(pattern, "*?") || pattern[0] == '*' {
			continue
		}
		for _, c := range n.all {
			if c.affix != "" && c.name.Type == resourceType && glob.Match(restable.FieldName(pattern), c.name.Name) {
				more["@"+resourceType+"/"+c.affix+pattern] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(more))
}

// rewriteLists rewrites R.txt, public.txt and navigation.json.
func (n *names) rewriteLists(s *scope) {
	rename := n.renamer(s)
	if e := s.Lists[restable.SymbolsName]; e != nil {
		symbols := restable.NewSymbols()
		for name := range s.Listed.Names {
			symbols.Add(restable.Name{Type: name.Type, Name: rename(name)})
		}
		for styleable, children := range s.Listed.Children {
			for attr := range children {
				symbols.AddChild(rename(restable.Name{Type: restable.Styleable, Name: styleable}), n.child(s, styleable, attr))
			}
		}
		e.SetBytes(symbols.Bytes())
	}
	if e := s.Lists[restable.PublicName]; e != nil {
		public := map[restable.Name]bool{}
		for name := range s.Public {
			public[restable.Name{Type: name.Type, Name: rename(name)}] = true
		}
		e.SetBytes(restable.PublicBytes(public))
	}
	if e := s.Lists[restable.GraphsName]; e != nil {
		for i := range s.Graphs {
			g := &s.Graphs[i]
			g.Name = rename(restable.Name{Type: restable.Navigation, Name: g.Name})
			for j, included := range g.Includes {
				g.Includes[j] = rename(restable.Name{Type: restable.Navigation, Name: included})
			}
		}
		e.SetBytes(restable.GraphBytes(s.Graphs))
	}
}

// rewriteCode renames the R fields that an input's classes read. Each gets a
// NameAndType of its own, since another field or a string may share the old one.
func (n *names) rewriteCode(s *scope, generated rClasses) {
	for _, c := range code.All(s.Library) {
		for _, read := range generated.reads(c) {
			to := n.field(s, read)
			if to == read.Name.Name {
				continue
			}
			descriptor := c.Pool.At(c.Pool[read.Index].B).B
			name := c.Pool.Add(classfile.Constant{Tag: classfile.TagUtf8, Text: classfile.FromUTF8(to)})
			nameAndType := c.Pool.Add(classfile.Constant{Tag: classfile.TagNameAndType, A: name, B: descriptor})
			c.Pool[read.Index].B = nameAndType
			c.Edited()
		}
	}
}

// rewriteManifests renames the references in each manifest. Where two give one
// attribute of one element the same value, they still do afterwards, so that the
// prefix makes no conflict: the higher input's resource is meant, as before.
func (n *names) rewriteManifests(sink *diag.Sink) {
	type place struct{ tag, name, attr, value string }
	decided := map[place]string{}
	for _, s := range n.scopes {
		doc := document.Manifest(s.Library, sink)
		if doc == nil {
			continue
		}
		changed := false
		xmldoc.Walk(doc.Root(), func(el *etree.Element) {
			for i, a := range el.Attr {
				at := place{el.Tag, identity(el, s.Library), a.Key, a.Value}
				value, ok := decided[at]
				if !ok {
					value = restable.RewriteValue(el, a.Value, n.renamer(s))
				}
				decided[at], el.Attr[i].Value, changed = value, value, changed || value != a.Value
			}
		})
		if changed {
			doc.KeepLines()
			s.Library.File(aar.ManifestName).SetBytes(doc.Bytes())
		}
	}
}

// identity returns text that is equal for two elements of one tag that the manifest merge takes for one.
func identity(el *etree.Element, lib *aar.Library) string {
	if el == nil || el.Tag == "application" || el.Tag == "manifest" {
		return ""
	}
	name := xmldoc.Value(el, xmldoc.AndroidNS, "name")
	switch el.Tag {
	case "activity", "activity-alias", "service", "receiver", "provider":
		if strings.LastIndexByte(name, '.') < 0 || name[0] == '.' {
			name = lib.Package + "." + strings.TrimPrefix(name, ".")
		}
	}
	if name == "" {
		name = lib.Name // such an element, as an intent filter, is never combined with another input's
	}
	return identity(el.Parent(), lib) + "/" + name
}
