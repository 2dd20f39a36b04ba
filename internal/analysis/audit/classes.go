package audit

import (
	"context"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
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
		switch k := &c.Pool[i]; k.Tag {
		case classfile.TagString:
			literal{r, c, c.Pool.Utf8(k.A)}.check()
		case classfile.TagUtf8:
			mayBePath := len(r.oldFiles) > 0 && strings.IndexByte(k.Text[max(0, len(k.Text)-longestExtension):], '.') >= 0
			if mayBePath && r.Left.Of(c, k.Text) != flow.Settled {
				r.checkAnnotationText(c, uint16(i))
			}
		}
	}
}

const longestExtension = len(".properties")

// checkAnnotationText reports the path of a file that has moved, if an annotation of c has it as a value.
func (r *auditor) checkAnnotationText(c *code.Class, index uint16) {
	value := c.Pool.Utf8(index)
	old := strings.TrimPrefix(value, "/")
	if !r.oldFiles.Has(old) {
		old = assetsFolder + strings.TrimPrefix(value, "file:///"+assetURL)
	}
	if !r.oldFiles.Has(old) || r.StringsStay || r.old[old].Input != c.Entry.Input {
		return
	}
	// Renaming reports a malformed class.
	_ = c.Walk(func(site classfile.Site) uint16 {
		if site.Index == index && site.Use == classfile.UseAnnotationText {
			r.findings.inClass(diag.OldName, c, old, "has "+text.Quote(value)+" in an annotation")
		}
		return site.Index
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

// checkCompanions reports a class that code finds by adding a suffix to another's name, if the two have parted.
func (r *auditor) checkCompanions(ctx context.Context) error {
	if r.packagesMovedWhole() {
		return nil
	}
	suffixes, err := r.suffixes(ctx)
	for _, class := range r.search.Classes {
		simple := strings.LastIndexByte(class, '/') + 1
		for end := simple + 1; end < len(class); end++ {
			if !suffixes[class[end:]] {
				continue
			}
			// Generators write a nested class's $ as _.
			r.checkCompanion(class[:end], class, class[end:])
			r.checkCompanion(class[:simple]+strings.ReplaceAll(class[simple:end], "_", "$"), class, class[end:])
		}
	}
	return err
}

func (r *auditor) checkCompanion(of, class, suffix string) {
	lost := class
	if !r.moved(lost) {
		lost = of
	}
	removed := func(class string) bool { return r.old[class] != nil && r.old[class].Removed }
	flat := func(class string) string { return strings.ReplaceAll(class, "$", "_") }
	together := flat(r.now(of)+suffix) == flat(r.now(class))
	if together || !r.search.Classes.Has(of) || !r.moved(lost) || removed(of) || removed(class) {
		return
	}
	place := r.old[lost].Place()
	r.findings.add(finding{
		topic: topic{code: diag.OldName, input: place.Input}, place: place, subject: code.Dotted(class), lost: lost,
		line: code.Dotted(class) + " is found by adding " + text.Quote(suffix) + " to the name of " + code.Dotted(of),
	})
}

// suffixes returns the last words of the literals in methods that load classes by name.
func (r *auditor) suffixes(ctx context.Context) (map[string]bool, error) {
	loaders := map[string]bool{}
	for _, c := range r.classes {
		// Nearly every Kotlin class calls Intrinsics, which loads a class only to see that it is there.
		if callsOf(c)&loadsClass != 0 && !strings.HasSuffix(c.Name(), "/Intrinsics") {
			loaders[c.Name()] = true
		}
	}
	found := make([][]string, len(r.classes))
	err := parallel.For(ctx, len(r.classes), func(i int) error {
		c := r.classes[i]
		// A class has its own name among its Class constants.
		isLoader := func(k classfile.Constant) bool { return k.Tag == classfile.TagClass && loaders[c.Pool.Utf8(k.A)] }
		if !slices.ContainsFunc(c.Pool, isLoader) {
			return nil
		}
		for value, around := range r.callsAround(c) {
			if word := value[strings.LastIndexByte(value, '\x01')+1:]; around&loadsClass != 0 && len(word) > 1 {
				found[i] = append(found[i], word)
			}
		}
		return nil
	})
	suffixes := map[string]bool{}
	// The known libraries often stay outside, where their literals are not seen.
	for _, word := range slices.Concat(append(found, known.Suffixes())...) {
		suffixes[word] = true
	}
	return suffixes, err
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
