package audit

import (
	"context"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/analysis/literal"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// originalName returns the name that c has in its input, or its own if a processor made it.
func originalName(c *code.Class) string {
	if c.Entry.Input == nil {
		return c.Name()
	}
	return graph.OriginalName(c.Entry)
}

// checkClass looks at what a class holds besides its references, which the link check follows.
func (r *auditor) checkClass(c *code.Class) {
	r.checkFoundByPackage(c)
	r.checkScala(c)
	for i := range c.Pool {
		if c.Pool[i].Tag != classfile.TagString {
			continue
		}
		value := c.Pool.Utf8(c.Pool[i].A)
		if !strings.ContainsAny(value, "./") {
			continue
		}
		if class := graph.LiteralClass(value); r.moved(class) && code.IsClass(r.old[class]) {
			r.checkClassLiteral(c, uint16(i), class)
		} else {
			r.checkPathLiteral(c, value)
		}
	}
}

// checkClassLiteral judges a literal that is the whole old name of a class. It was left on purpose:
// as a serial name, an AIDL token or an authority, or because the user asked. Only loading it shows a fault.
func (r *auditor) checkClassLiteral(c *code.Class, index uint16, class string) {
	use := literal.Uses(c.Class)[index]
	if use != nil && (use.Loaded || r.StringsStay && literal.LoadsByName(c.Class)) {
		r.findings.inClass(diag.OldName, c, class, "loads "+text.Quote(code.Dotted(class))+" by name")
	}
}

// checkPathLiteral finds the path of a Java resource that is no longer there, from the root or from the class's package.
func (r *auditor) checkPathLiteral(c *code.Class, value string) {
	if absolute := strings.TrimPrefix(value, "/"); r.old[absolute] != nil && !code.IsClass(r.old[absolute]) {
		if readsResources(c) || !r.StringsStay {
			r.findings.inClass(diag.OldName, c, absolute, "reads "+text.Quote(value))
		}
		return
	}
	if strings.ContainsAny(value, " (") || value[0] == '/' {
		return
	}
	was := code.PackageOf(originalName(c)) + "/" + value
	if r.search.paths[code.Slashed(was)] != was || !readsResources(c) {
		return
	}
	wanted := path.Join(code.PackageOf(c.Name()), value)
	what := "reads " + text.Quote(value) + " from its own package"
	if e := r.old[was]; e == nil && wanted != was {
		r.findings.inClass(diag.OldName, c, originalName(c), what)
	} else if e != nil && (e.Removed || wanted != e.Name) {
		r.findings.inClass(diag.OldName, c, was, what)
	}
}

func readsResources(c *code.Class) bool {
	return slices.ContainsFunc(c.Pool, func(k classfile.Constant) bool {
		return k.Text == "getResource" || k.Text == "getResources" || k.Text == "getResourceAsStream"
	})
}

// checkScala reports the encoded copy of a class's types that Scala's compiler and reflection read.
func (r *auditor) checkScala(c *code.Class) {
	if c.Attribute(c.Attributes, "ScalaSig") != nil && r.moved(originalName(c)) {
		r.findings.inClass(diag.OldName, c, originalName(c), "keeps its old name in its Scala signature")
	}
}

// checkFoundByPackage reports a class that a tool lists by its package, if it has left that package or its annotation has moved.
func (r *auditor) checkFoundByPackage(c *code.Class) {
	original := originalName(c)
	tool := known.FinderOf(original)
	if tool == "" {
		return
	}
	what := "no longer has the annotation that " + tool + " reads"
	if known.FinderOf(c.Name()) == "" {
		what = "has left the package in which " + tool + " looks"
		r.findings.inClass(diag.FoundByPackage, c, original, what)
	}
	annotations, _ := c.Annotations(c.Attributes) // renaming reports a malformed class
	for _, a := range annotations {
		name := graph.LiteralClass(c.Pool.Utf8(a.Type))
		for old, e := range r.old {
			if !e.Removed && old != "kotlin/Metadata" && graph.EntryClass(e.Name) == name {
				r.findings.inClass(diag.FoundByPackage, c, old, what)
			}
		}
	}
}

// checkPrefixes reports the literals from which code may still build an old name.
func (r *auditor) checkPrefixes(ctx context.Context) error {
	prefixes, err := literal.Prefixes(ctx, r.classes, r.search.Classes)
	for _, p := range prefixes {
		if !p.Use.Pushed || r.StringsStay && !p.Proven {
			continue
		}
		for _, class := range r.missedBy(p) {
			r.findings.add(finding{
				topic: topic{code: diag.PackageLiteral, input: p.In.Entry.Place().Input}, place: p.In.Entry.Place(),
				subject: code.Dotted(originalName(p.In)), lost: class, under: p.Start,
				line: text.Quote(p.Text) + " in " + code.Dotted(originalName(p.In)),
			})
		}
	}
	return err
}

// missedBy returns classes that code found through a prefix and no longer does.
func (r *auditor) missedBy(p literal.Prefix) []string {
	var missed, others []string
	hasOwn := false
	for _, class := range r.search.Classes.Under(p.Start) {
		e := r.old[class]
		hasOwn = hasOwn || e == nil
		switch {
		case !r.lost(class):
		case e.Removed:
			// Whoever removes part of a package expects the code to do without it, unless that names the very class.
			if slices.Contains(p.Completed, class) && len(p.Reaches(r.search.Classes)) > 0 {
				missed = append(missed, class)
			}
		case !p.Use.Loaded && !p.Use.Escapes && strings.HasPrefix(r.now(class), p.Start):
			// It is only compared, and still matches.
		case e.Input == p.In.Entry.Input:
			missed = append(missed, class)
		default:
			others = append(others, class)
		}
	}
	// Where one input's own rules have set two obfuscated packages apart, the other input means its own classes.
	if hasOwn && strings.HasPrefix(originalName(p.In), p.Start) {
		return missed
	}
	return append(missed, others...)
}

// checkCompanions reports a class that code finds by adding a suffix to another's name, if the two have parted.
func (r *auditor) checkCompanions(ctx context.Context) error {
	if r.packagesMovedWhole() {
		return nil
	}
	companions, err := literal.Companions(ctx, r.classes, r.search.Classes)
	flat := strings.NewReplacer("$", "_")
	for _, c := range companions {
		lost := c.Class
		if !r.moved(lost) {
			lost = c.Of
		}
		removed := func(class string) bool { return r.old[class] != nil && r.old[class].Removed }
		if !r.moved(lost) || removed(c.Of) || removed(c.Class) || flat.Replace(r.now(c.Of)+c.Suffix) == flat.Replace(r.now(c.Class)) {
			continue
		}
		place := r.old[lost].Place()
		r.findings.add(finding{
			topic: topic{code: diag.OldName, input: place.Input}, place: place, subject: code.Dotted(c.Class), lost: lost,
			line: code.Dotted(c.Class) + " is found by adding " + text.Quote(c.Suffix) + " to the name of " + code.Dotted(c.Of),
		})
	}
	return err
}

// packagesMovedWhole reports whether every class still has its simple name and the same neighbours.
func (r *auditor) packagesMovedWhole() bool {
	homes := map[string]string{}
	for _, class := range r.search.Classes {
		if r.old[class] != nil && !r.moved(class) {
			continue
		}
		now := r.now(class)
		home, seen := homes[code.PackageOf(class)]
		if path.Base(now) != path.Base(class) || seen && home != code.PackageOf(now) {
			return false
		}
		homes[code.PackageOf(class)] = code.PackageOf(now)
	}
	return true
}
