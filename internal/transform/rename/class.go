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

func (m *nameMap) renameClasses(ctx context.Context, classes []*code.Class) (err error) {
	if !m.Rules.Has(jarjarrules.Rename) {
		classes, err = m.generated.users(ctx, classes)
		if err != nil {
			return err
		}
	}
	editors := sync.Pool{New: func() any { return m.newEditor() }}
	return parallel.Each(ctx, classes, func(c *code.Class) error {
		e, _ := editors.Get().(*editor)
		e.edit(c)
		if !m.Jarjar {
			c.Facts() // the checks need them, and the class is in the cache now
		}
		editors.Put(e)
		return nil
	})
}

// editor renames within one class at a time.
type editor struct {
	*nameMap
	c *code.Class
	// oldNames has the old name of each Class constant.
	oldNames []string
	// These give the new forms of a class's name, of one that the JVM will try to load, and of the types of members.
	name, loaded, descriptor, signature func(string) string
}

func (m *nameMap) newEditor() *editor {
	e := &editor{nameMap: m, name: remembering(m.class), loaded: remembering(m.reference)}
	e.descriptor = remembering(func(text string) string { return classfile.MapDescriptor(text, e.name) })
	e.signature = remembering(func(text string) string { return classfile.MapSignature(text, e.name) })
	return e
}

// remembering returns change with a memory of its latest results. Neighbouring classes have
// most of their names and types in common, and so come to share the new texts too.
func remembering(change func(string) string) func(string) string {
	type result struct {
		key  classfile.Key
		from string
		to   string
	}
	const size = 4096
	latest := make([]result, size)
	return func(text string) string {
		key := classfile.KeyOf(text)
		r := &latest[key%size]
		if r.key != key || r.from != text {
			*r = result{key, text, change(text)}
		}
		return r.to
	}
}

func (e *editor) edit(c *code.Class) {
	e.c = c
	if e.remangle() {
		c.Edited()
	}
	e.oldNames = slices.Grow(e.oldNames[:0], len(c.Pool))[:len(c.Pool)]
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
	changed, err := kotlinmeta.Retext(e.c.Class, e.name, change)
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
	case classfile.UseDescriptor:
		return e.descriptor(text)
	case classfile.UseSignature:
		return e.signature(text)
	case classfile.UseClass:
		if int(site.Context) < len(e.oldNames) {
			e.oldNames[site.Context] = text
		}
		return classfile.MapClassName(text, e.loaded)
	case classfile.UseAnnotationText:
		if e.Jarjar || (!isSerialAnnotation(e.c.Pool.Utf8(site.Context)) && !e.isPlaced(text)) {
			return e.literal(text)
		}
	case classfile.UseInnerName:
		if e.c.Pool.At(site.Context).Tag == classfile.TagClass {
			old := e.oldNames[site.Context]
			return innerName(text, old, e.name(old))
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

// reference is class for a Class constant: one that the JVM will try to load.
func (m *nameMap) reference(name string) string {
	if to, ok := m.classes[name]; ok {
		return to
	}
	return m.foreign(name)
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
