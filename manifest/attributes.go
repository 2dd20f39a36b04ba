package manifest

import (
	"fmt"
	"html"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
)

// mergeAttributes merges the attributes of lower into higher, and then its markers, which only act further down.
func (m *merger) mergeAttributes(higher, lower *element) {
	for _, a := range lower.attrs {
		if a.name.uri != xmldoc.ToolsNS {
			m.mergeAttribute(higher, lower, a)
		}
	}
	for local, rule := range higher.kind.rules {
		n := android(local)
		switch a := higher.find(n); {
		case a == nil || lower.find(n) != nil || higher.marked[n] == markReplace:
		case rule.bound:
			higher.unset(n)
		case rule.implicit != "":
			a.value, _ = rule.combine(a.value, rule.implicit)
		}
	}
	m.mergeMarkers(higher, lower)
}

func (m *merger) mergeAttribute(higher, lower *element, a attribute) {
	own, rule := higher.find(a.name), higher.kind.rule(a.name)
	switch {
	case own == nil && higher.marked[a.name] == markRemove:
		if a.name == android(serviceType) {
			m.diverges(fmt.Sprintf("tools:remove took %s from %s; an app that sets it too would have had both values", a.name, higher),
				"Use tools:replace with the value that the service needs.", higher.at, lower.at)
		}
	case own == nil && (rule.bound || rule.implicit != "" && a.value != rule.implicit):
	case own == nil && a.name == android(minSDK) && lower.doc.role == aar.Dependency && a.value != "1":
		// An app that states no minSdkVersion has 1, whatever its libraries have.
	case own == nil:
		higher.attrs = append(higher.attrs, a)
	case own.value == a.value || higher.marked[a.name] == markReplace:
	default:
		if rule.combine != nil {
			if value, ok := rule.combine(own.value, a.value); ok {
				own.value = value
				return
			}
		}
		m.conflict(higher, *own, a)
	}
}

func (m *merger) mergeMarkers(higher, lower *element) {
	for n, marker := range lower.marked {
		switch {
		case higher.marked[n] == markRemove && marker == markReplace:
			m.diverges(fmt.Sprintf("tools:remove on %s hides a lower input's tools:replace for %s; an app that sets it too "+
				"no longer wins over libraries outside the merge, unless it has tools:replace itself", higher, n),
				fmt.Sprintf("Take %s out of one of the two markers.", n), higher.at, lower.at)
		case higher.marked[n] == "" && !higher.contradicts(n, marker):
			higher.mark(n, marker, lower.spelled[n])
		}
	}
	for _, a := range lower.attrs {
		switch {
		case a.name.uri != xmldoc.ToolsNS, a.name == nodeAttr, a.name == sandboxAttr:
		case a.name == selectorAttr && higher.op != opRemove:
		case a.name == selectorAttr, a.name == overrideAttr, a.name == tools("ignore"):
			if own := higher.list(a.name); len(union(own, lower.list(a.name))) > len(own) {
				higher.set(a.name, strings.Join(union(own, lower.list(a.name)), ","))
			}
		case higher.find(a.name) == nil:
			higher.attrs = append(higher.attrs, a)
		}
	}
	// The permission is the sandbox's alone only while every manifest says so.
	if !isTrue(lower.get(sandboxAttr)) {
		higher.unset(sandboxAttr)
	}
}

func (m *merger) conflict(el *element, higher, lower attribute) {
	tag := []byte("<" + el.tag.local)
	for _, key := range el.kind.keys {
		if value := el.get(android(key)); value != "" && android(key) != higher.name {
			tag = fmt.Appendf(tag, ` android:%s="%s"`, key, html.EscapeString(value))
		}
	}
	tag = fmt.Appendf(tag, ` %s="%s" tools:replace="%[1]s" />`, higher.name, html.EscapeString(higher.value))
	m.sink.Add(diag.Diagnostic{
		Severity: diag.Error, Code: diag.ManifestConflict, Places: []diag.Place{higher.at, lower.at},
		Message: fmt.Sprintf("%s has %s=%q in %s, but %q in %s", el, higher.name, higher.value, higher.at.Input, lower.value, lower.at.Input),
		Fix:     "Choose the value in the main or a flavor manifest, with xmlns:tools=\"" + xmldoc.ToolsNS + "\":\n" + string(tag),
	})
}
