package resources

import (
	"fmt"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/restable"
	"github.com/aarmerge/aarmerge/internal/base/glob"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/beevik/etree"
)

// exemptions takes resources out of the prefixing, and remembers why.
type exemptions struct {
	*names
	reasons map[*scope][]string
}

func (k *exemptions) keep(c *resource, reason string) {
	if c != nil && !c.unprefixed {
		c.unprefixed = true
		k.reasons[c.owner] = append(k.reasons[c.owner], c.name.String()+": "+reason)
	}
}

func (k *exemptions) report(sink *diag.Sink) {
	for s, reasons := range k.reasons {
		slices.Sort(reasons)
		sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.NotPrefixed, Details: text.Examples(reasons),
			Message: fmt.Sprintf("the prefix is not put on %s of %s", text.Count(len(reasons), "resource"), s.Library.Name),
		})
	}
}

// keepListed keeps the names that match resources.unprefixed.
func (k *exemptions) keepListed(patterns []string, sink *diag.Sink) {
	for _, pattern := range patterns {
		used := false
		for _, c := range k.all {
			spelled := c.owner.defined[c.name][0].Name
			if glob.Match(pattern, c.name.String()) || spelled.Type == c.name.Type && glob.Match(pattern, spelled.String()) {
				c.unprefixed, used = true, true
			}
		}
		if !used {
			sink.Add(diag.Diagnostic{
				Severity: diag.Warning, Code: diag.UnusedUnprefixed, Subjects: []string{pattern},
				Message: fmt.Sprintf("resources.unprefixed holds %q, which matches no resource", pattern),
				Fix:     `A pattern is TYPE/NAME, as in "string/app_name" or "raw/*".`,
			})
		}
	}
}

// keepOutsideAttrs keeps the attrs that a library outside the merge has too, as an R.txt shows by listing one of its styleables.
func (k *exemptions) keepOutsideAttrs() {
	for _, s := range k.scopes {
		for _, styleable := range restable.Sorted(s.Listed.Names) {
			if styleable.Type != restable.Styleable || len(k.resources[styleable]) > 0 {
				continue
			}
			for attr := range s.Listed.Children[styleable.Name] {
				for _, c := range k.resources[restable.Name{Type: restable.Attr, Name: attr}] {
					k.keep(c, "the outside styleable "+styleable.Name+" has it too")
				}
			}
		}
	}
}

// keepOutsideViewAttrs keeps the attrs that a layout sets on a view of an outside library, which knows them by their old names.
func (k *exemptions) keepOutsideViewAttrs() {
	embedded := map[string]bool{}
	for _, s := range k.scopes {
		embedded[s.Library.Package] = true
		for _, c := range code.Program(s.Library) {
			embedded[code.Dotted(code.PackageOf(c.Name()))] = true
		}
	}
	isOutside := func(view *etree.Element) bool {
		dot := strings.LastIndexByte(view.Tag, '.')
		return dot > 0 && !embedded[view.Tag[:dot]]
	}
	for _, s := range k.scopes {
		for _, f := range s.Files {
			if f.Path.Type != restable.Layout || f.Doc == nil {
				continue
			}
			xmldoc.Walk(f.Doc.Root(), func(el *etree.Element) {
				for _, a := range el.Attr {
					reader := el
					if strings.HasPrefix(a.Key, "layout_") {
						reader = el.Parent()
					}
					if isOutside(reader) && a.NamespaceURI() == xmldoc.AutoNS {
						k.keep(k.find(s, restable.Name{Type: restable.Attr, Name: a.Key}), "it is set for "+reader.Tag+", which stays outside")
					}
				}
			})
		}
	}
}

// keepAdditions keeps the resources of which the inputs have only translations, or an attr's
// bare name. They add to a resource of a library outside the merge, and are of no use under another name.
func (k *exemptions) keepAdditions() {
	for _, c := range k.all {
		standsAlone := slices.ContainsFunc(c.owner.defined[c.name], func(d *restable.Def) bool {
			return !d.IsBareAttr() && (d.Qualifiers() == "" || d.File.Path.Locale() == "")
		})
		if !standsAlone && c.name.Type != restable.ID {
			k.keep(c, "it only adds to an outside resource")
		}
	}
}

// keepOutsideReads keeps what code reads through an R class that stays outside, which shows that the two libraries share it.
func (k *exemptions) keepOutsideReads(generated rClasses) {
	for _, s := range k.scopes {
		for _, c := range code.Program(s.Library) {
			for _, read := range restable.FieldReads(c) {
				if !generated.packages[read.Package] {
					k.keep(k.find(s, read.Name), read.Package+".R has it too")
				}
			}
		}
	}
}

// keepBindingLayouts keeps the layouts that data binding knows by name, in view tags and in its own files.
func (k *exemptions) keepBindingLayouts() {
	for _, s := range k.scopes {
		for _, f := range s.Files {
			if f.Path.Type == restable.Layout && f.Doc != nil && isBindingLayout(f) {
				k.keep(k.find(s, restable.Name{Type: restable.Layout, Name: f.Path.Name}), "a data-binding layout")
			}
		}
	}
}

// isBindingLayout recognises the source form, and the compiled form by a tag such as layout-land/main_0.
func isBindingLayout(f *restable.File) bool {
	found := f.Doc.Root().Tag == restable.Layout
	xmldoc.Walk(f.Doc.Root(), func(el *etree.Element) {
		folder, rest, _ := strings.Cut(xmldoc.Value(el, xmldoc.AndroidNS, "tag"), "/")
		found = found || strings.HasPrefix(folder, restable.Layout) && strings.TrimRight(rest, "0123456789") == f.Path.Name+"_"
	})
	return found
}
