package rename

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/hierarchy"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/kotlinmeta"
)

// findManglings collects the hashes of Kotlin value classes that the inputs' method names hold.
// A hash stands for a list of types whatever the method, so one table serves declarations and calls alike.
func (j *job) findManglings(ctx context.Context) error {
	classes := code.All(j.inputs...)
	found := make([][]kotlinmeta.Mangling, len(classes))
	byName := sync.OnceValue(func() *hierarchy.Hierarchy { return hierarchy.Of(classes) })
	err := parallel.For(ctx, len(classes), func(i int) error {
		found[i] = kotlinmeta.Manglings(classes[i].Class)
		outer, wraps := strings.CutSuffix(classes[i].Name(), kotlinmeta.ComposeDefaultImpls)
		if wraps && byName().Class(outer) != nil {
			found[i] = kotlinmeta.WrapperManglings(classes[i].Class, byName().Class(outer))
		}
		return nil
	})
	native := map[string]bool{} // a native library exports these by name
	for i, list := range found {
		for _, m := range list {
			native[m.Hash] = native[m.Hash] || slices.ContainsFunc(classes[i].Methods, func(method classfile.Member) bool {
				return isNative(method) && classes[i].Pool.Utf8(method.Name) == m.Method
			})
		}
	}
	j.manglings, j.stuck = map[string]kotlinmeta.Mangling{}, map[*code.Class][]kotlinmeta.Mangling{}
	for i, list := range found {
		for _, m := range list {
			if m.Hash == "" || native[m.Hash] {
				j.stuck[classes[i]] = append(j.stuck[classes[i]], m)
			} else {
				j.manglings[m.Hash] = m
			}
		}
	}
	return err
}

// planHashes works out which hashes change in this scope.
func (m *nameMap) planHashes() {
	m.hashes = map[string]string{}
	valueClass := remembering(m.valueClass)
	for hash, mangling := range m.manglings {
		if to := mangling.Rehash(valueClass); to != hash {
			m.hashes[hash] = to
		}
	}
}

func (m *nameMap) rehash(hash string) string { return cmp.Or(m.hashes[hash], hash) }

// valueClass renames only classes of this run: the methods of a library that was renamed elsewhere are not known to have changed.
func (m *nameMap) valueClass(name string) string {
	if to, _ := m.Rules.Rename(name); to != name && m.finalNames()[to] {
		return to
	}
	return name
}

// remangle gives the class's methods and calls their new hashes, and reports whether any changed.
func (e *editor) remangle() bool {
	for _, m := range e.stuck[e.c] {
		known := kotlinmeta.MapHashes(m.Method, e.rehash) != m.Method
		if !known && slices.ContainsFunc(m.Classes, func(name string) bool { return e.valueClass(name) != name }) {
			e.findings.add(topic{code: diag.ValueClassName, input: e.c.Entry.Place().Input}, code.Dotted(className(e.c.Entry))+"."+m.Method)
		}
	}
	if len(e.hashes) == 0 || !e.hasOldHash() {
		return false
	}
	changed, _ := e.c.Retext(func(site classfile.Site, text string) string { // edit reports a malformed class
		if site.Use == classfile.UsePlain || site.Use == classfile.UseLiteral || site.Use == classfile.UseAnnotationText {
			return kotlinmeta.MapHashes(text, e.rehash)
		}
		return text
	})
	return changed
}

// hasOldHash reports whether the class declares, calls or quotes a method whose hash changes.
func (e *editor) hasOldHash() bool {
	old := func(name uint16) bool {
		text := e.c.Pool.Utf8(name)
		return strings.IndexByte(text, '-') > 0 && kotlinmeta.MapHashes(text, e.rehash) != text
	}
	for i := range e.c.Pool {
		if k := &e.c.Pool[i]; (k.Tag == classfile.TagNameAndType || k.Tag == classfile.TagString) && old(k.A) {
			return true
		}
	}
	return slices.ContainsFunc(e.c.Methods, func(m classfile.Member) bool { return old(m.Name) })
}
