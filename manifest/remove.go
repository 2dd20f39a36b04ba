package manifest

import (
	"fmt"
	"math"
	"slices"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/text"
)

// removeListed takes out the elements that Options.Remove names, at any depth, and
// returns the entries that match none. A removal marker stays: it declares nothing.
func (m *merger) removeListed() []config.ManifestElement {
	if len(m.Remove) == 0 {
		return nil
	}
	used := map[config.ManifestElement]bool{}
	for _, entry := range m.Remove {
		used[entry] = false
	}
	m.root.walk(func(parent *element) {
		parent.keep(func(el *element) bool {
			listed := false
			for _, name := range el.names() {
				entry := config.ManifestElement{Element: el.tag.local, Name: name}
				if _, ok := used[entry]; ok {
					used[entry], listed = true, true
				}
			}
			return !listed || el.onlyRemoves()
		})
	})
	return slices.DeleteFunc(slices.Clone(m.Remove), func(entry config.ManifestElement) bool { return used[entry] })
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

// warnOfUnused reports entries that did nothing. One for a permission that a part implied has said it is not wanted.
func (m *merger) warnOfUnused(entries []config.ManifestElement, parts []*document) {
	for _, entry := range entries {
		if m.removes(entry.Name) && slices.ContainsFunc(parts, func(p *document) bool { return slices.Contains(p.needs.implied(math.MaxInt32), entry.Name) }) {
			continue
		}
		var present []string
		m.root.walk(func(el *element) {
			if el.tag.local == entry.Element {
				present = append(present, el.label())
			}
		})
		fix := "Delete the entry."
		if len(present) > 0 {
			fix = fmt.Sprintf("The nearest is:\n{ element = %s, name = %s }", text.Quote(entry.Element), text.Quote(text.Nearest(entry.Name, present)))
		}
		m.report(diag.Warning, manifestUnusedRemove, fmt.Sprintf("manifest.remove lists <%s> %s, which no input declares", entry.Element, entry.Name), fix)
	}
}
