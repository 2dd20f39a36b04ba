package manifest

import (
	"fmt"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
)

// mergeChildren merges the children of lower into higher. New children and the
// markers of filters take effect at the end, since the elements of one manifest
// do not act on each other.
func (m *merger) mergeChildren(higher, lower *element) {
	var added []*element
	var heirs [][2]*element
	for _, child := range lower.children {
		matches := higher.matching(child.identity())
		removers := higher.matching(identity{tag: child.tag, removeAll: true})
		switch {
		case slices.ContainsFunc(removers, func(r *element) bool { return r.selects(child) }):
		case len(matches) == 0 || child.kind == unknown || child.op == opRemoveAll:
			added = append(added, child)
		case !m.App && isOtherPackagesEntry(matches[0], child):
			m.supersede(matches[0], child)
		case !child.kind.repeats:
			if !m.mergeByFlag(matches, child) {
				added = append(added, child)
			}
		case slices.ContainsFunc(matches, func(f *element) bool { return f.op == opReplace || f.op == opRemove && f.selects(child) }):
		case child.op == opRemove:
			heirs = append(heirs, [2]*element{matches[0], child})
		default:
			content := child.content()
			if i := slices.IndexFunc(matches, func(f *element) bool { return f.content() == content }); i >= 0 {
				matches[i].inputs = union(matches[i].inputs, child.inputs)
				heirs = append(heirs, [2]*element{matches[i], child})
			} else {
				added = append(added, child)
			}
		}
	}
	for _, pair := range heirs {
		m.inherit(pair[0], pair[1])
	}
	for _, child := range added {
		higher.add(child)
	}
}

// mergeByFlag merges lower into those of matches that its android:featureFlag
// goes with. It reports false if lower is an element of its own.
func (m *merger) mergeByFlag(matches []*element, lower *element) bool {
	withFlag := func(flag string) int {
		return slices.IndexFunc(matches, func(el *element) bool { return el.get(flagAttr) == flag })
	}
	flag := lower.get(flagAttr)
	switch same, plain := withFlag(flag), withFlag(""); {
	case same >= 0:
		m.mergeElement(matches[same], lower)
	case flag == "":
		for _, higher := range matches {
			m.mergeElement(higher, lower.clone())
		}
		m.diverges(lower.String()+" has no feature flag and was merged into the flagged ones, so it no longer reaches one with another flag",
			"Give it a feature flag too.", matches[0].at, lower.at)
	case plain >= 0:
		m.report(diag.Error, diag.ManifestConflict, fmt.Sprintf("%s has the feature flag %s, and cannot be merged into one without a flag", lower, flag),
			fmt.Sprintf("Give the higher one android:featureFlag=%q.", flag), matches[plain].at, lower.at)
	default:
		return false
	}
	return true
}

// mergeElement merges lower into the element that it matches, as their tools:node markers say.
func (m *merger) mergeElement(higher, lower *element) {
	switch {
	case higher.op == opRemove && higher.find(selectorAttr) != nil && lower.find(nodeAttr) != nil && lower.op != opRemove:
		// Android's merger takes over the lower marker first, and then no longer looks at the selector.
		m.diverges(fmt.Sprintf("a lower input's tools:node=%q cancels the selector on %s, so an app that declares the element too merges with it", lower.get(nodeAttr), higher),
			`Use tools:node="replace" or "remove" without a selector, or manifest.remove.`, higher.at, lower.at)
		higher.clearOperation()
		m.inherit(higher, lower)
		return
	case higher.op == opRemove && higher.selects(lower):
		return
	case higher.op == opRemove:
		m.checkSelector(higher)
	case higher.op == opStrict:
		if higher.content() != lower.content() {
			m.report(diag.Error, diag.ManifestConflict, higher.String()+` has tools:node="strict", and a lower one differs from it`,
				`Make them equal, or change the marker to tools:node="merge" or "replace".`, higher.at, lower.at)
		}
		higher.inputs = union(higher.inputs, lower.inputs)
		m.inherit(higher, lower)
		return
	case higher.op == opReplace, higher.op == opMerge && lower.op == opRemove:
		m.inherit(higher, lower)
		return
	}
	higher.inputs = union(higher.inputs, lower.inputs)
	m.mergeAttributes(higher, lower)
	// Android's merger has taken over the lower marker by the time that it comes to the children.
	m.inherit(higher, lower)
	if higher.op != opOnlyAttributes && lower.op != opOnlyAttributes {
		m.mergeChildren(higher, lower)
	}
}

// checkSelector requires that an app's selector names its libraries. A library's may name one outside the merge.
func (m *merger) checkSelector(el *element) {
	for _, pkg := range el.list(selectorAttr) {
		if m.App && !slices.ContainsFunc(m.docs, func(d *document) bool { return d.pkg == pkg && d.role == aar.Dependency }) {
			m.invalid(el, "", "%s has tools:selector=%q, but no library has that package", el, pkg)
		}
	}
}
