package resources

import (
	"fmt"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/classfile"
	"github.com/aarmerge/aarmerge/internal/code"
	"github.com/aarmerge/aarmerge/internal/glob"
	"github.com/aarmerge/aarmerge/internal/res"
	"github.com/aarmerge/aarmerge/internal/text"
	"github.com/aarmerge/aarmerge/internal/xmldoc"
	"github.com/beevik/etree"
)

const (
	// notPrefixed: resources keep their names under resources.prefix, because something that cannot be rewritten names them.
	notPrefixed diag.Code = "not-prefixed"
	// lookupByName: code finds resources by name at run time, as with getIdentifier, and will miss those that resources.prefix renamed. List them in resources.unprefixed.
	lookupByName diag.Code = "lookup-by-name"
	// unusedUnprefixed: a pattern in resources.unprefixed matches no resource.
	unusedUnprefixed diag.Code = "unused-unprefixed"
)

// keeper makes resources keep their names, and remembers why.
type keeper struct {
	*names
	reasons map[*scope][]string
}

func (k *keeper) keep(c *claim, reason string) {
	if c != nil && !c.stays {
		c.stays = true
		k.reasons[c.owner] = append(k.reasons[c.owner], c.name.String()+": "+reason)
	}
}

func (k *keeper) report(sink *diag.Sink) {
	for s, reasons := range k.reasons {
		slices.Sort(reasons)
		sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: notPrefixed, Details: text.Examples(reasons),
			Message: fmt.Sprintf("the prefix is not put on %s of %s", text.Count(len(reasons), "resource"), s.Library.Name),
		})
	}
}

// keepListed keeps the names that match resources.unprefixed.
func (k *keeper) keepListed(patterns []string, sink *diag.Sink) {
	for _, pattern := range patterns {
		used := false
		for _, c := range k.all {
			spelled := c.owner.defined[c.name][0].Name
			if glob.Match(pattern, c.name.String()) || spelled.Type == c.name.Type && glob.Match(pattern, spelled.String()) {
				c.stays, used = true, true
			}
		}
		if !used {
			sink.Add(diag.Diagnostic{
				Severity: diag.Warning, Code: unusedUnprefixed,
				Message: fmt.Sprintf("resources.unprefixed holds %q, which matches no resource", pattern),
				Fix:     `A pattern is TYPE/NAME, as in "string/app_name" or "raw/*".`,
			})
		}
	}
}

// keepOutsideAttrs keeps the attrs that a library outside the merge has too, as an R.txt shows by listing one of its styleables.
func (k *keeper) keepOutsideAttrs() {
	for _, s := range k.scopes {
		for _, styleable := range res.Sorted(s.Listed.Names) {
			if styleable.Type != res.Styleable || len(k.claims[styleable]) > 0 {
				continue
			}
			for attr := range s.Listed.Children[styleable.Name] {
				for _, c := range k.claims[res.Name{Type: res.Attr, Name: attr}] {
					k.keep(c, "the outside styleable "+styleable.Name+" has it too")
				}
			}
		}
	}
}

// keepBindingLayouts keeps the layouts that data binding knows by name, in view tags and in its own files.
func (k *keeper) keepBindingLayouts() {
	for _, s := range k.scopes {
		for _, f := range s.Files {
			if f.Path.Type == res.Layout && f.Doc != nil && isBindingLayout(f) {
				k.keep(k.find(s, res.Name{Type: res.Layout, Name: f.Path.Name}), "a data-binding layout")
			}
		}
	}
}

// isBindingLayout recognises the source form, and the compiled form by a tag such as layout-land/main_0.
func isBindingLayout(f *res.File) bool {
	found := f.Doc.Root().Tag == res.Layout
	xmldoc.Walk(f.Doc.Root(), func(el *etree.Element) {
		folder, rest, _ := strings.Cut(xmldoc.Value(el, xmldoc.AndroidNS, "tag"), "/")
		found = found || strings.HasPrefix(folder, res.Layout) && strings.TrimRight(rest, "0123456789") == f.Path.Name+"_"
	})
	return found
}

// lookup is what one class shows of finding resources by name.
type lookup struct {
	// resources is set if it finds any resource by name, and attrs if it finds an attribute of an element so.
	resources, attrs bool
	// literals are the words in its strings that could be a resource's type or name.
	literals []string
}

func lookupIn(c *code.Class) lookup {
	var l lookup
	for i, k := range c.Pool {
		switch k.Tag {
		case classfile.TagMethodref, classfile.TagInterfaceMethodref:
			name, descriptor := c.Pool.NameAndType(k.B)
			l.resources = l.resources || name == "getIdentifier" && descriptor == "(Ljava/lang/String;Ljava/lang/String;Ljava/lang/String;)I"
			l.attrs = l.attrs || strings.HasPrefix(name, "getAttribute") && strings.HasPrefix(descriptor, "(Ljava/lang/String;Ljava/lang/String;") &&
				strings.HasPrefix(c.Pool.Ref(uint16(i)).Owner, "android/")
		case classfile.TagString:
			l.resources = l.resources || strings.HasPrefix(c.Pool.Utf8(k.A), "file:///android_res/")
		}
	}
	if !l.resources && !l.attrs {
		return l
	}
	for _, k := range c.Pool {
		if k.Tag != classfile.TagString {
			continue
		}
		// The forms are name, package:type/name and file:///android_res/type/name.ext.
		literal := classfile.ToUTF8(c.Pool.Utf8(k.A))
		if cut := strings.LastIndexByte(literal, '/'); cut >= 0 {
			resourceType := literal[strings.LastIndexAny(literal[:cut], ":/@")+1 : cut]
			literal = literal[cut+1:]
			stem, _, _ := strings.Cut(literal, ".")
			l.literals = append(l.literals, resourceType, stem)
		}
		l.literals = append(l.literals, res.FieldName(literal))
	}
	return l
}

// keepLookedUp keeps what a class that looks resources up by name spells out. It returns such classes by input.
func (k *keeper) keepLookedUp() map[*scope][]string {
	types := map[string][]string{}
	for _, name := range res.Sorted(k.claims) {
		types[name.Name] = append(types[name.Name], name.Type)
	}
	callers := map[*scope][]string{}
	for _, s := range k.scopes {
		for _, c := range code.Program(s.Library) {
			l := lookupIn(c)
			if l.resources {
				callers[s] = append(callers[s], code.Dotted(c.Name()))
			}
			anyType := !slices.ContainsFunc(l.literals, res.IsType)
			for _, literal := range l.literals {
				for _, t := range types[literal] {
					if l.attrs && t == res.Attr || l.resources && (anyType || slices.Contains(l.literals, t)) {
						k.keep(k.find(s, res.Name{Type: t, Name: literal}), code.Dotted(c.Name())+" looks it up by name")
					}
				}
			}
		}
	}
	return callers
}

// warnOfLookups reports the classes that may compute the name of a resource that was renamed.
// Once the user has set resources.unprefixed, they have been looked at.
func warnOfLookups(callers map[*scope][]string, reviewed bool, sink *diag.Sink) {
	for s, classes := range callers {
		d := diag.Diagnostic{
			Severity: diag.Warning, Code: lookupByName, Places: []diag.Place{{Input: s.Library.Name}}, Details: text.Examples(classes),
			Message: fmt.Sprintf("%s looks resources up by name in %s, and will not find those that got the prefix",
				s.Library.Name, text.Count(len(classes), "class")),
			Fix: "List the resources that it looks up, or none with []:\n[resources]\nunprefixed = [\"drawable/flag_*\"]",
		}
		if reviewed {
			d.Severity, d.Fix = diag.Note, ""
		}
		sink.Add(d)
	}
}
