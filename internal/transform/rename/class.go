package rename

import (
	"context"
	"errors"
	"slices"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/internal/format/kotlinmeta"
)

func (m *nameMap) renameClasses(ctx context.Context, classes []*code.Class) error {
	editors := sync.Pool{New: func() any { return &editor{nameMap: m} }}
	hasRules := m.Rules.Has(jarjarrules.Rename)
	return parallel.Each(ctx, classes, func(c *code.Class) error {
		if hasRules || mayNameR(c.Class) {
			e, _ := editors.Get().(*editor)
			e.edit(c)
			editors.Put(e)
		}
		return nil
	})
}

// editor renames within one class at a time.
type editor struct {
	*nameMap
	c *code.Class
	// seen has an item for each constant: a Utf8's last result, since most
	// descriptors are used many times, or a Class's old name.
	seen []result
}

type result struct {
	use  classfile.Use
	text string
}

func (e *editor) edit(c *code.Class) {
	e.c = c
	if e.remangle() {
		c.Edited()
	}
	e.seen = slices.Grow(e.seen[:0], len(c.Pool))[:len(c.Pool)]
	clear(e.seen)
	var err error
	if changes := e.planLiterals(); len(changes) == 0 {
		_, err = e.retext(e.change)
	} else {
		c.Edited()
		// One pass changes both, so that a name and a literal which share a constant go on doing so.
		err = e.setLiterals(changes, func(ofLiterals classfile.Change) (bool, error) {
			return e.retext(func(site classfile.Site, text string) string { return e.change(site, ofLiterals(site, text)) })
		})
	}
	if err != nil {
		e.sink.Fail(diag.BadInput, c.Entry.Place(), err)
	}
}

func (e *editor) retext(change classfile.Change) (bool, error) {
	changed, err := kotlinmeta.Retext(e.c.Class, e.class, change)
	if changed {
		e.c.Edited()
	}
	if errors.Is(err, kotlinmeta.ErrMalformed) {
		e.findings.add(topic{code: diag.UnreadableMetadata, input: e.c.Entry.Place().Input}, code.Dotted(className(e.c.Entry)))
		return changed, nil
	}
	return changed, err
}

func (e *editor) change(site classfile.Site, text string) string {
	switch site.Use {
	case classfile.UseDescriptor, classfile.UseSignature:
		return e.typeText(site, text)
	case classfile.UseClass:
		if int(site.Context) < len(e.seen) {
			e.seen[site.Context].text = text
		}
		return classfile.MapClassName(text, e.reference)
	case classfile.UseAnnotationText:
		if e.Jarjar || (!isSerialAnnotation(e.c.Pool.Utf8(site.Context)) && !e.isPlaced(text)) {
			return e.literal(text)
		}
	case classfile.UseInnerName:
		if e.c.Pool.At(site.Context).Tag == classfile.TagClass {
			old := e.seen[site.Context].text
			return innerName(text, old, e.class(old))
		}
	case classfile.UsePackage:
		return strings.TrimSuffix(e.path(text+"/"), "/")
	case classfile.UsePlain, classfile.UseLiteral:
	}
	return text
}

// isPlaced reports whether the text of an annotation's value is what its flow decided on.
func (e *editor) isPlaced(text string) bool {
	for l, to := range e.places[e.c] {
		if l.Kind == classfile.AnnotationValue && to == text {
			return true
		}
	}
	return false
}

func (e *editor) typeText(site classfile.Site, text string) string {
	var unlisted result // for a constant that was added on the way
	last := &unlisted
	if int(site.Index) < len(e.seen) {
		last = &e.seen[site.Index]
	}
	switch {
	case last.use == site.Use:
	case site.Use == classfile.UseDescriptor:
		*last = result{site.Use, classfile.MapDescriptor(text, e.class)}
	default:
		*last = result{site.Use, classfile.MapSignature(text, e.class)}
	}
	return last.text
}

// reference is class for a Class constant: one that the JVM will try to load.
func (e *editor) reference(name string) string {
	if to, ok := e.classes[name]; ok {
		return to
	}
	return e.foreign(name)
}

// innerName returns the simple name of a nested class that was called from and is now called to.
func innerName(simple, from, to string) string {
	from, to = from[strings.LastIndexByte(from, '/')+1:], to[strings.LastIndexByte(to, '/')+1:]
	outer, sameEnd := strings.CutSuffix(to, simple)
	if from == to || sameEnd && strings.HasSuffix(strings.TrimRight(outer, digits), "$") {
		return simple
	}
	if last := strings.TrimLeft(to[strings.LastIndexByte(to, '$')+1:], digits); last != "" {
		return last
	}
	return simple
}

const digits = "0123456789"
