package kotlinmeta

import (
	"errors"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// The other annotations in which the compiler names classes in strings.
const (
	debugMetadata = "Lkotlin/coroutines/jvm/internal/DebugMetadata;"
	sourceMapCopy = "Lkotlin/jvm/internal/SourceDebugExtension;"
)

func isCompilers(annotation string) bool {
	return annotation == Descriptor || annotation == debugMetadata || annotation == sourceMapCopy
}

// Retext is c.Retext(change) for a class that Kotlin may have compiled. The
// strings of kotlin.Metadata, of a coroutine's DebugMetadata and of the source
// map never reach change: the names in them go through rename instead.
//
// rename maps internal class names. It is also asked about type aliases and
// packages, as a/b/Name with no such class. With ErrMalformed, all but the
// metadata has been renamed.
func Retext(c *classfile.Class, rename func(string) string, change func(classfile.Site, string) string) (bool, error) {
	spare := spareTexts.Get().(*[]planned)
	r := retexter{c: c, namer: namer{rename: rename, class: c.Name()}, texts: (*spare)[:0]}
	defer func() {
		*spare = r.texts
		spareTexts.Put(spare)
	}()
	fault := r.attributes()
	if fault != nil && !errors.Is(fault, ErrMalformed) {
		return false, fault
	}
	if !r.kotlin {
		changed, err := c.Retext(change)
		return changed || r.changed, err
	}
	changed, err := c.Retext(func(site classfile.Site, text string) string {
		if site.Use != classfile.UseAnnotationText || !isCompilers(c.Pool.Utf8(site.Context)) {
			return change(site, text)
		}
		if to := r.plan(site.Index); to.taken {
			return to.text
		}
		return text
	})
	if err == nil {
		err = fault
	}
	return changed || r.changed, err
}

// planned is a constant's new text, if it has one.
type planned struct {
	text  string
	taken bool
}

var spareTexts = sync.Pool{New: func() any { return new([]planned) }}

type retexter struct {
	namer
	c *classfile.Class
	// texts is what each constant becomes where one of the compiler's annotations
	// refers to it. Reusing the constants leaves no old name behind in the pool.
	texts []planned
	// repointed means that the annotations in hand now refer to other constants.
	kotlin, changed, repointed bool
}

func (r *retexter) attributes() (fault error) {
	for i := range r.c.Attributes {
		a := &r.c.Attributes[i]
		switch r.c.Pool.Utf8(a.Name) {
		case "SourceDebugExtension":
			old := string(a.Data)
			if to := r.sourceMap(old); to != old {
				a.Data, r.changed = []byte(to), true
			}
		case classfile.VisibleAnnotations, classfile.InvisibleAnnotations:
			if !r.hasCompilers(i) {
				continue
			}
			list, err := classfile.ParseAnnotations(a.Data)
			if err != nil {
				return err
			}
			for _, annotation := range list {
				if err := r.annotation(annotation); err != nil {
					fault = err
				}
			}
			if r.repointed {
				a.Data, r.changed, r.repointed = classfile.AnnotationBytes(list), true, false
			}
		}
	}
	return fault
}

// hasCompilers reports whether the class's attribute i holds one of the compiler's annotations.
func (r *retexter) hasCompilers(i int) bool {
	for descriptor := range r.c.AnnotationTypes(r.c.Attributes[i : i+1]) {
		if isCompilers(descriptor) {
			return true
		}
	}
	return false
}

func (r *retexter) annotation(a classfile.Annotation) error {
	kind := r.c.Pool.Utf8(a.Type)
	if !isCompilers(kind) {
		return nil
	}
	r.kotlin = true
	renamed := map[string][]string{}
	var err error
	switch kind {
	case Descriptor:
		err = r.metadata(a, renamed)
	case debugMetadata:
		renamed["c"] = r.each(a, "c", func(name string) string { return dotted(r.rename(slashed(name))) })
	case sourceMapCopy:
		renamed["value"] = splitConstant(r.sourceMap(strings.Join(r.strings(a, "value"), "")))
	}
	for i := range a.Elements {
		e := &a.Elements[i]
		r.store(&e.Value, renamed[r.c.Pool.Utf8(e.Name)])
	}
	return err
}

func (r *retexter) strings(a classfile.Annotation, element string) []string {
	return stringsOf(r.c.Pool, a.Element(r.c.Pool, element))
}

func (r *retexter) each(a classfile.Annotation, element string, rename func(string) string) []string {
	texts := r.strings(a, element)
	for i, text := range texts {
		if text != "" {
			texts[i] = rename(text)
		}
	}
	return texts
}

// metadata puts the new strings of each element of a in renamed.
func (r *retexter) metadata(a classfile.Annotation, renamed map[string][]string) error {
	_, simple := splitName(r.class)
	renamed["pn"] = r.each(a, "pn", func(pkg string) string { return dotted(r.packageOf(slashed(pkg), simple)) })
	kind, d1 := kindOf(r.c.Pool, a), r.strings(a, "d1")
	switch kind {
	case Facade:
		renamed["d1"] = r.each(a, "d1", r.rename)
	case Part:
		renamed["xs"] = r.each(a, "xs", r.rename)
	}
	if kind.root() == other || len(d1) == 0 {
		return nil
	}
	p, err := decode(d1, r.strings(a, "d2"))
	if err != nil {
		return err
	}
	if !p.mayChange(kind.root(), r.namer) {
		return nil
	}
	reshaped, err := p.rename(kind.root(), r.namer)
	if err != nil {
		return err
	}
	renamed["d2"] = p.table.d2()
	if reshaped {
		renamed["d1"] = p.d1()
	}
	return nil
}

// store gives a string or an array of strings new texts, or with nil keeps the ones it has.
func (r *retexter) store(v *classfile.Value, texts []string) {
	switch {
	case v.Tag == 's' && len(texts) > 0:
		r.point(v, texts[0])
	case v.Tag == 's':
		r.point(v, r.c.Pool.Utf8(v.Index))
	case v.Tag == '[' && texts == nil:
		for i := range v.Array {
			r.store(&v.Array[i], nil)
		}
	case v.Tag == '[':
		if more := len(texts) - len(v.Array); more != 0 {
			v.Array, r.repointed = append(v.Array, slices.Repeat([]classfile.Value{{Tag: 's'}}, max(more, 0))...)[:len(texts)], true
		}
		for i, text := range texts {
			r.point(&v.Array[i], text)
		}
	}
}

func (r *retexter) point(v *classfile.Value, text string) {
	if earlier := r.plan(v.Index); v.Index == 0 || earlier.taken && earlier.text != text {
		*v, r.repointed = classfile.Value{Tag: 's', Index: r.c.Pool.Add(classfile.Constant{Tag: classfile.TagUtf8, Text: text})}, true
	}
	*r.plan(v.Index) = planned{text, true}
}

// plan returns the place in r.texts for a constant.
func (r *retexter) plan(index uint16) *planned {
	if missing := int(index) + 1 - len(r.texts); missing > 0 {
		r.texts = append(r.texts, make([]planned, missing)...)
	}
	return &r.texts[index]
}

// splitConstant cuts text between characters into strings that each fit a constant.
func splitConstant(text string) []string {
	var parts []string
	for len(text) > math.MaxUint16 {
		cut := math.MaxUint16
		for cut > math.MaxUint16-2 && text[cut]&0xc0 == 0x80 {
			cut--
		}
		parts, text = append(parts, text[:cut]), text[cut:]
	}
	return append(parts, text)
}
