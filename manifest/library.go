package manifest

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
)

// finishLibrary makes the result a manifest that an app can merge in place of the inputs'.
func (m *merger) finishLibrary() {
	usesSDK := m.root.childOrNew("uses-sdk")
	if usesSDK.op != opMerge {
		m.report(diag.Note, diag.ManifestSDK, "tools:node was taken off <uses-sdk>, where an app's build refuses it", "", usesSDK.at)
		usesSDK.clearOperation()
	}
	m.settleMinSDK(usesSDK)
	parts := m.parts()
	m.settleTarget(usesSDK, parts)
	m.compareImplied(parts)
	m.checkRemovals(parts)

	embedded := map[string]bool{}
	for _, doc := range m.docs {
		embedded[doc.pkg] = true
	}
	m.root.walk(func(el *element) {
		el.keep(func(c *element) bool { return m.settleSelector(c, embedded) })
		m.settleMarkers(el)
	})
}

// diverges warns that an app may get another manifest from the merged library than from its parts.
func (m *merger) diverges(message, fix string, at ...diag.Place) {
	if !m.App {
		m.report(diag.Warning, diag.ManifestDiverges, message, fix, at...)
	}
}

// settleSelector takes the merged packages out of el's selector, since an app
// refuses one that names no library of its own. It reports whether el is still needed.
func (m *merger) settleSelector(el *element, embedded map[string]bool) bool {
	selected := el.list(selectorAttr)
	outside := slices.DeleteFunc(slices.Clone(selected), func(pkg string) bool { return embedded[pkg] })
	switch {
	case len(outside) == len(selected):
	case len(outside) > 0:
		el.set(selectorAttr, strings.Join(outside, ","))
	case el.op == opRemoveAll:
		return false
	default:
		m.diverges(fmt.Sprintf("the marker on %s selects %s, which is now merged in; it was applied and taken off, so an app that declares the element too merges with it", el, strings.Join(selected, ", ")),
			`Use tools:node="replace" or "remove" without a selector, or manifest.remove.`, el.at)
		el.clearOperation()
	}
	return true
}

// settleMarkers takes off the markers that an app would refuse or take to mean something else.
func (m *merger) settleMarkers(el *element) {
	maps.DeleteFunc(el.marked, el.contradicts)
	sameTag := func(sibling *element) bool { return sibling.tag == el.tag && sibling.op != opRemoveAll }
	if el.op == opRemoveAll && el.parent != nil && slices.ContainsFunc(el.parent.children, sameTag) {
		m.diverges(fmt.Sprintf(`tools:node="removeAll" now stands beside other %s elements; Android's merger obeys it only if it comes first, and then removes those too`, el),
			`Name each element to remove, with tools:node="remove" or in manifest.remove.`, el.at)
	}
	if el.op == opOnlyAttributes && el.inherited {
		m.diverges(fmt.Sprintf("a lower input's tools:node=%q was taken off %s, where it would act on a higher input too; libraries outside the merge can now add children", el.get(nodeAttr), el),
			"Put the marker on the highest declaration, if it is needed.", el.at)
		el.clearOperation()
	}
}
