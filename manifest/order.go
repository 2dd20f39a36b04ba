package manifest

import (
	"slices"

	"github.com/aarmerge/aarmerge/report"
)

// order puts uses-sdk first, application last and each alias after its activity, as devices need them.
func (m *merger) order() {
	rank := func(el *element) int {
		switch {
		case el.is("uses-sdk"):
			return -1
		case el.is("application"):
			return 1
		}
		return 0
	}
	slices.SortStableFunc(m.root.children, func(a, b *element) int { return rank(a) - rank(b) })
	if application := m.root.child("application"); application != nil {
		m.orderAliases(application)
	}
}

func (m *merger) orderAliases(application *element) {
	aliases := map[*element][]*element{}
	var others []*element
	for _, el := range application.children {
		targets := application.matching(identity{tag: name{local: "activity"}, key: el.get(android("targetActivity"))})
		if el.is("activity-alias") && len(targets) > 0 {
			aliases[targets[0]] = append(aliases[targets[0]], el)
		} else {
			others = append(others, el)
		}
	}
	application.children = nil
	for _, el := range others {
		if m.App {
			// Android's merger moves each right behind the activity. A library leaves that to the app.
			slices.Reverse(aliases[el])
		}
		application.children = append(append(application.children, el), aliases[el]...)
	}
}

// origins lists the elements below parent with their inputs. Filters and unknown elements count as wholes.
func origins(parent *element) []report.ManifestElement {
	var list []report.ManifestElement
	for _, el := range parent.children {
		origin := report.ManifestElement{Element: el.tag.local, Name: el.label(), Inputs: append([]string{}, el.inputs...), Removes: el.onlyRemoves()}
		if parent.parent != nil {
			origin.Parent = parent.String()
		}
		list = append(list, origin)
		if !el.kind.repeats && el.kind != unknown {
			list = append(list, origins(el)...)
		}
	}
	return list
}
