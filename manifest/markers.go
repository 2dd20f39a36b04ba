package manifest

import (
	"fmt"
	"slices"
	"strings"
)

// operation is the meaning of tools:node.
type operation int

const (
	opMerge operation = iota
	opOnlyAttributes
	opReplace
	opRemove
	opRemoveAll
	opStrict
)

var operations = map[string]operation{
	"merge": opMerge, "mergeonlyattributes": opOnlyAttributes, "removechildren": opOnlyAttributes,
	"replace": opReplace, "remove": opRemove, "removeall": opRemoveAll, "strict": opStrict,
}

// The markers that list attributes.
const (
	markReplace = "replace"
	markRemove  = "remove"
	markStrict  = "strict"
)

var (
	nodeAttr     = tools("node")
	selectorAttr = tools("selector")
	overrideAttr = tools("overrideLibrary")
	sandboxAttr  = tools("requiredByPrivacySandboxSdk")
)

// fold makes removeAll, remove-all and REMOVE_ALL one word, as Android's tools take them all.
func fold(word string) string {
	return strings.ToLower(strings.ReplaceAll(strings.ReplaceAll(strings.TrimSpace(word), "-", ""), "_", ""))
}

func (el *element) mark(n name, marker, spelling string) {
	if el.marked == nil {
		el.marked = map[name]string{}
		el.spelled = map[name]string{}
	}
	el.marked[n] = marker
	el.spelled[n] = spelling
}

// contradicts reports whether el cannot list n in the marker: to be replaced it needs a value, and to be removed none.
func (el *element) contradicts(n name, marker string) bool {
	return marker != markStrict && (el.find(n) != nil) == (marker == markRemove)
}

// selects reports whether el's tools:node is meant for the manifest that lower comes from.
func (el *element) selects(lower *element) bool {
	return el.find(selectorAttr) == nil || slices.Contains(el.list(selectorAttr), lower.doc.pkg)
}

// onlyRemoves reports whether el is an instruction and declares nothing. With a
// selector, Android's merger keeps the element itself.
func (el *element) onlyRemoves() bool {
	return el.op == opRemoveAll || el.op == opRemove && el.find(selectorAttr) == nil
}

// inherit lets the tools:node of lower, which has been dealt with, act through el
// on the manifests below. As in Android's merger, it takes the place of el's own. A lower element never removes a higher one, so its
// "remove" becomes "replace": el stays and takes nothing more in.
func (m *merger) inherit(el, lower *element) {
	if el.op == opRemove || lower.find(nodeAttr) == nil || el.op != opMerge && el.op == lower.op {
		return
	}
	if el.op == opOnlyAttributes && len(el.children) > 0 {
		m.diverges(fmt.Sprintf("a lower input's tools:node=%q replaces %q on %s, so an app that declares the element too now gets its children", lower.get(nodeAttr), el.get(nodeAttr), el),
			`Use tools:node="replace" on the higher one, and list the children that are wanted.`, el.at, lower.at)
	}
	el.op, el.inherited = lower.op, true
	el.set(nodeAttr, lower.get(nodeAttr))
	if lower.op == opRemove {
		el.op = opReplace
		el.set(nodeAttr, "replace")
	}
}

func (el *element) clearOperation() {
	el.op = opMerge
	el.unset(nodeAttr)
	el.unset(selectorAttr)
}
