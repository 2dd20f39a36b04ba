package manifest

import (
	"cmp"
	"fmt"
	"maps"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/components"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
)

// placeholderValues adds to the given values those that an app has by itself.
func (m *merger) placeholderValues() map[string]string {
	values := map[string]string{}
	pkg := cmp.Or(m.Package, substitute(m.main.pkg, m.Placeholders))
	switch {
	case !m.App:
		// An app gives both the same value, so values that differ only in these names must compare as equal.
		values["packageName"] = "${applicationId}"
	case pkg != "":
		values["applicationId"] = pkg
		values["packageName"] = pkg
	}
	maps.Copy(values, m.Placeholders)
	return values
}

// cutPlaceholder splits s around its first ${key}.
func cutPlaceholder(s string) (before, key, after string, found bool) {
	before, rest, _ := strings.Cut(s, "${")
	key, after, found = strings.Cut(rest, "}")
	return before, key, after, found
}

func hasPlaceholder(s string) bool {
	_, _, _, found := cutPlaceholder(s)
	return found
}

// substitute replaces the placeholders that have a value, and leaves the others.
func substitute(s string, values map[string]string) string {
	var done strings.Builder
	for {
		before, key, after, found := cutPlaceholder(s)
		if !found {
			return done.String() + s
		}
		value, known := values[key]
		if !known {
			value = "${" + key + "}"
		}
		done.WriteString(before + value)
		s = after
	}
}

// resolveValues fills in el's placeholders and writes its class names in full.
func (m *merger) resolveValues(el *element, values map[string]string) {
	for i := range el.attrs {
		a, pkg := &el.attrs[i], el.doc.pkg
		if m.App && hasPlaceholder(a.value) {
			// Android's merger only sees that such a name is short once it is part of the app.
			pkg = m.main.pkg
		}
		a.value = substitute(a.value, values)
		if !el.expands(a.name) || a.value == "" || hasPlaceholder(a.value) || strings.IndexByte(a.value, '.') > 0 {
			continue
		}
		if pkg != "" {
			a.value = pkg + "." + strings.TrimPrefix(a.value, ".")
		} else if !m.App {
			m.report(diag.Error, diag.ManifestPackage, fmt.Sprintf("the class name %s is short, but its manifest has no package", a.value),
				"Write the name in full, or add package=\"...\" to <manifest>.", el.at)
		}
	}
}

// requireValues reports the placeholders that are left, each once with all its places.
func (m *merger) requireValues() {
	places := map[string][]diag.Place{}
	m.root.walk(func(el *element) {
		for _, a := range el.attrs {
			for _, key, rest, found := cutPlaceholder(a.value); found && a.name.uri != xmldoc.ToolsNS; _, key, rest, found = cutPlaceholder(rest) {
				if seen := places[key]; len(seen) == 0 || seen[len(seen)-1] != a.at {
					places[key] = append(seen, a.at)
				}
			}
		}
	})
	for key, at := range places {
		m.report(diag.Error, diag.ManifestPlaceholder, "the placeholder ${"+key+"} has no value", "--placeholder "+key+"=VALUE", at...)
	}
}

// expands reports whether a short value of the attribute gets its input's package.
func (el *element) expands(n name) bool {
	class, _ := components.Find(el.tag.local, n.local)
	return el.kind.rule(n).class || class.Expanded && n == android(n.local) && el.is(el.tag.local)
}
