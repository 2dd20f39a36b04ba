package manifest

import (
	"fmt"
	"math"
	"slices"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// removeListed takes out the elements that Options.Remove names, at any depth. It
// runs on each input, so that an unwanted element causes no conflict. A removal
// marker stays: it declares nothing.
func (m *merger) removeListed(root *element) {
	if len(m.listed) == 0 {
		return
	}
	root.walk(func(parent *element) {
		parent.keep(func(el *element) bool {
			listed := false
			for _, name := range el.names() {
				entry := config.ManifestElement{Element: el.tag.local, Name: name}
				if _, ok := m.listed[entry]; ok {
					m.listed[entry], listed = true, true
				}
			}
			return !listed || el.onlyRemoves()
		})
	})
}

// names returns the names that an entry of Options.Remove can match el by. The empty one matches all of a tag.
func (el *element) names() []string {
	names := []string{"", el.label(), el.get(nameAttr)}
	for _, c := range el.children {
		if el.kind.repeats && c.is("action") {
			names = append(names, c.get(nameAttr))
		}
	}
	return names
}

// checkRemovals reports the entries of Options.Remove that did nothing, and the aliases
// that they left behind. An entry for a permission that a part implied says that it is not wanted.
func (m *merger) checkRemovals(parts []*document) {
	if len(m.listed) == 0 {
		return
	}
	labels := map[string][]string{}
	m.root.walk(func(el *element) {
		labels[el.tag.local] = append(labels[el.tag.local], el.label())
		if target := el.get(android("targetActivity")); !el.onlyRemoves() && m.listed[config.ManifestElement{Element: "activity", Name: target}] && el.is("activity-alias") {
			m.invalid(el, "Add to manifest.remove:\n"+removeEntry(el.tag.local, el.label()), "%s leads to %s, which manifest.remove lists", el, target)
		}
	})
	var implied []string
	for _, part := range parts {
		implied = union(implied, part.needs.implied(math.MaxInt32))
	}
	for entry, used := range m.listed {
		if used || entry.Element == "uses-permission" && slices.Contains(implied, entry.Name) {
			continue
		}
		fix := "Delete the entry."
		if present := labels[entry.Element]; len(present) > 0 {
			fix = "The nearest is:\n" + removeEntry(entry.Element, text.Nearest(entry.Name, present))
		}
		m.report(diag.Warning, diag.ManifestUnusedRemove, fmt.Sprintf("manifest.remove lists <%s> %s, which no input declares", entry.Element, entry.Name), fix)
	}
}

// removeEntry gives an entry of manifest.remove as the config has it.
func removeEntry(tag, name string) string {
	return fmt.Sprintf("{ element = %s, name = %s }", text.Quote(tag), text.Quote(name))
}
