package kotlinmeta

import (
	"slices"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// namer applies a map of internal class names to the forms that names take in the metadata of one class.
type namer struct {
	rename func(string) string
	class  string
}

// text returns the new form of a string. It reports false for a nested class that is nested no longer.
func (n namer) text(use shape, text string) (string, bool) {
	switch use {
	case classID:
		return n.classID(text), true
	case aliasID: // an alias keeps the name that it is declared with
		pkg, name := splitName(text)
		return joinName(n.packageOf(pkg, name), name), true
	case nestedName:
		return strings.CutPrefix(n.rename(n.class+"$"+text), n.rename(n.class)+"$")
	case internalName:
		return n.rename(text), true
	case descriptor:
		return classfile.MapDescriptor(text, n.rename), true
	}
	return text, true
}

// classID renames a/b/Outer.Inner, where a dot means nesting and a dollar sign is part of a name.
func (n namer) classID(id string) string {
	if isBuiltIn(id) {
		return id
	}
	name := jvmName(id)
	renamed := n.rename(name)
	dot := strings.LastIndexByte(id, '.')
	switch {
	case renamed == name:
		return id
	case dot < 0:
		return renamed
	}
	_, was := splitName(name)
	if pkg, simple := splitName(renamed); simple == was {
		return joinName(pkg, id[len(id)-len(was):])
	}
	if inner, nested := strings.CutPrefix(renamed, n.rename(name[:dot])+"$"); nested {
		return n.classID(id[:dot]) + "." + inner
	}
	return renamed
}

// packageOf returns where a package goes that is known only by the name of something in it.
func (n namer) packageOf(pkg, member string) string {
	pkg, _ = splitName(n.rename(joinName(pkg, jvmName(member))))
	return pkg
}

// isBuiltIn reports whether id is one of the types that the compiler maps to a
// JVM type by their name. No class file has that name, so no rule can move it.
func isBuiltIn(id string) bool {
	if !strings.HasPrefix(id, "kotlin/") {
		return false
	}
	if family := strings.TrimRight(id, "0123456789"); family != id {
		return family == "kotlin/Function" || family == "kotlin/coroutines/SuspendFunction" ||
			family == "kotlin/reflect/KFunction" || family == "kotlin/reflect/KSuspendFunction"
	}
	return isPredefined()[strings.TrimSuffix(id, ".Companion")]
}

var isPredefined = sync.OnceValue(func() map[string]bool {
	set := map[string]bool{}
	for _, id := range predefined {
		set[id] = true
	}
	return set
})

func splitName(name string) (pkg, simple string) {
	i := strings.LastIndexByte(name, '/')
	return name[:max(i, 0)], name[i+1:]
}

func joinName(pkg, simple string) string {
	if pkg == "" {
		return simple
	}
	return pkg + "/" + simple
}

func dotted(name string) string  { return strings.ReplaceAll(name, "/", ".") }
func slashed(name string) string { return strings.ReplaceAll(name, ".", "/") }

// mayChange reports whether the payload could name something that moves. The messages name
// things only through the table, so if none of its strings does, they need not be read.
func (p *payload) mayChange(root shape, n namer) bool {
	moves := func(name string) bool { return n.rename(name) != name }
	if moves(n.class) {
		return true
	}
	for i := range p.table.entries {
		text := p.table.text(i)
		if strings.Contains(text, ";") {
			if classfile.MapDescriptor(text, n.rename) != text {
				return true
			}
		} else if moves(jvmName(text)) {
			return true
		}
	}
	// The table has only the simple name of a nested class.
	for f := range encoded(p.body).fields {
		if root.field(f.number) != nestedName {
			continue
		}
		indexes, _ := f.ints()
		if slices.ContainsFunc(indexes, func(i int) bool { return moves(n.class + "$" + p.table.text(i)) }) {
			return true
		}
	}
	return false
}

// rename renames the payload's classes. It reports whether d1 has changed, as d2 always may.
//
// The table holds each string once, however it is used. The first use decides
// what it becomes; a use that needs other text gets a new string.
func (p *payload) rename(root shape, n namer) (bool, error) {
	type firstUse struct {
		use       shape
		old, text string
	}
	t := &p.table
	firstUses := make([]firstUse, len(t.entries))
	added := map[string]int{}
	sound, moved := true, false
	w := walker{visit: func(use shape, index int) int {
		if index < 0 || index >= len(firstUses) {
			sound = false
			return index
		}
		first := &firstUses[index]
		if first.use == use {
			return index
		}
		old := t.text(index)
		text, stays := n.text(use, old)
		if !stays {
			moved = true
			return omit
		}
		if first.use == other {
			*first = firstUse{use, old, text}
		}
		if first.text == text {
			return index
		}
		if _, ok := added[text]; !ok {
			added[text] = t.add(text, t.entries[index].local)
		}
		return added[text]
	}}
	if !w.read(p.body, root, 0) || !sound {
		return false, ErrMalformed
	}
	if moved || len(added) > 0 { // an index changes, and the visitor gives the same answers again
		w.copy(p.body, root, 0)
		p.body = w.out
	}
	for i, first := range firstUses {
		if first.use == other {
			first.old = t.text(i)
			first.text, _ = n.text(t.guessUse(i), first.old)
		}
		if first.text != first.old {
			t.set(i, first.text)
		}
	}
	return moved || t.reshaped, nil
}

// guessUse judges by its form a string that no known field refers to. A newer compiler's field may.
func (t *table) guessUse(index int) shape {
	switch s := t.text(index); {
	case t.entries[index].record.int(recordOperation, 0) != 0:
		return classID
	case strings.HasPrefix(s, "("), strings.HasSuffix(s, ";"):
		return descriptor
	}
	return plainText
}

// sourceMap renames the classes in a source map, from which the compiler and
// debuggers learn where inlined code came from. A class is the line after "+ ID FILE".
func (n namer) sourceMap(text string) string {
	var b strings.Builder
	done := 0
	for at := 0; ; {
		before := strings.Index(text[at:], "\n+ ")
		if before < 0 {
			break
		}
		at += before + 1
		_, rest, found := strings.Cut(text[at:], "\n")
		class, _, _ := strings.Cut(rest, "\n")
		if renamed := n.rename(class); found && renamed != class {
			start := len(text) - len(rest)
			b.Grow(len(text) - done + len(renamed))
			b.WriteString(text[done:start])
			b.WriteString(renamed)
			done = start + len(class)
			at = done
		}
	}
	if done == 0 {
		return text
	}
	b.WriteString(text[done:])
	return b.String()
}
