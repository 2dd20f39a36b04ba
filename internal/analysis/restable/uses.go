package restable

import (
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/document"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/beevik/etree"
)

// FieldRead is a class's reference to a field of an R class.
type FieldRead struct {
	// Name is the type and the field's name.
	Name
	// Package is the R class's, with dots.
	Package string
	// Index is that of the Fieldref constant.
	Index uint16
}

// Owner returns the internal name of the class that holds the field.
func (r FieldRead) Owner() string {
	return strings.TrimPrefix(code.Slashed(r.Package)+"/R$"+r.Type, "/")
}

// IsPlatform reports whether the R class of a package, which has slashes, is Android's own.
func IsPlatform(pkg string) bool { return pkg == "android" || pkg == "com/android/internal" }

// FieldReads lists the R fields that c refers to, except Android's own. An R class itself has none.
func FieldReads(c *code.Class) []FieldRead {
	var reads []FieldRead
	for i := range c.Pool {
		k := &c.Pool[i]
		if k.Tag != classfile.TagFieldref || k.A == c.This {
			continue
		}
		owner := c.Pool.ClassName(k.A)
		if !strings.Contains(owner, "R$") {
			continue
		}
		pkg, resourceType, ok := code.SplitR(owner)
		if ok && resourceType != "" && !IsPlatform(pkg) {
			field, _ := c.Pool.NameAndType(k.B)
			reads = append(reads, FieldRead{Name{resourceType, classfile.ToUTF8(field)}, code.Dotted(pkg), uint16(i)})
		}
	}
	return reads
}

// Use is one entry's mention of a resource.
type Use struct {
	// Name is a field name, since code has no other.
	Name
	Entry *aar.Entry
}

// Uses lists the resources that the library's XML, manifest and parsed classes
// name, whoever defines them. Android's own are left out.
func (s *Set) Uses(sink *diag.Sink) []Use {
	var uses []Use
	seen := map[Use]bool{}
	in := func(e *aar.Entry) Renamer {
		return func(n Name) string {
			if use := (Use{n.Field(), e}); !seen[use] {
				seen[use], uses = true, append(uses, use)
			}
			return n.Name
		}
	}
	for _, f := range s.Files {
		f.Rewrite(in(f.Entry))
	}
	if doc := document.Manifest(s.Library, sink); doc != nil {
		use := in(s.Library.File(aar.ManifestName))
		xmldoc.Walk(doc.Root(), func(el *etree.Element) {
			for _, a := range el.Attr {
				RewriteValue(el, a.Value, use)
			}
		})
	}
	for _, c := range code.Program(s.Library) {
		for _, read := range FieldReads(c) {
			in(c.Entry)(read.Name)
		}
	}
	return uses
}
