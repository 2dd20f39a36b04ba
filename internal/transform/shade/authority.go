package shade

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/clash"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/analysis/restable"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/beevik/etree"
)

// An authority is usually ${applicationId}.tail, which code builds as getPackageName() + ".tail".
// The shade package goes before the tail, in both. It goes first in one that starts with fixed text.

const applicationID = flow.ApplicationID

// planAuthority adds a moved provider's authority to renamed and changes its literals, if all of them can be followed.
func (m *mover) planAuthority(ctx context.Context, provider *etree.Element, authority string, renamed map[clash.Item]string) error {
	item := clash.Item{Kind: clash.Authority, Name: authority}
	if name, isString := strings.CutPrefix(authority, "@string/"); isString {
		return m.planAuthorityIn(ctx, provider, name, renamed)
	}
	tail, followsApp := strings.CutPrefix(authority, applicationID)
	tail, precedesApp := strings.CutSuffix(tail, applicationID)
	why := ""
	switch {
	case attribute(provider, "exported") == "true":
		why = "the provider is exported, so other apps know it by that name"
	case strings.HasPrefix(authority, "@") || strings.Contains(tail, "${") || tail == "":
		why = "the app's build decides its text"
	}
	if why != "" {
		m.stayed[item] = Reason{Text: why}
		return nil
	}
	newTail := m.Package + "." + tail
	if followsApp {
		newTail = "." + m.Package + tail
	}
	traces, err := m.strings.Trace(ctx, func(_ *code.Class, text string) bool {
		return strings.Contains(text, tail) || isPartOf(text, tail)
	})
	edits := flow.Edits{}
	for _, t := range traces {
		to, found := replaceTail(t.Text, tail, newTail, followsApp)
		names, other := usesAsAuthority(t, authority, tail)
		switch {
		case names && !found:
			why = " may build it from parts at run time"
		case names && other:
			why = " also uses its text for something else"
		case found && (names || len(t.Ends) == 0):
			edits[t.Place] = to
		}
		if why != "" {
			m.stayed[item] = Reason{Text: code.Dotted(t.In.Name()) + why}
			return err
		}
	}
	maps.Copy(m.edits, edits)
	renamed[item] = newTail
	if followsApp {
		renamed[item] = applicationID + renamed[item]
	}
	if precedesApp {
		renamed[item] += applicationID
	}
	return err
}

// planAuthorityIn is planAuthority for one that a string resource gives. If the text stays, so does
// the resource's name, by which the clash with the original is then found.
func (m *mover) planAuthorityIn(ctx context.Context, provider *etree.Element, resource string, renamed map[clash.Item]string) error {
	sets, err := restable.Load(ctx, m.Inputs, m.sink)
	if err != nil {
		return err
	}
	var texts []string
	for _, set := range sets {
		for _, d := range set.Defined()[restable.Name{Type: "string", Name: resource}] {
			if d.Element != nil {
				texts = appendNew(texts, d.Element.Text())
			}
		}
	}
	why := Reason{Text: "the app's build decides its text"}
	if len(texts) == 1 && !strings.ContainsAny(texts[0], "@;\" \n") {
		item := clash.Item{Kind: clash.Authority, Name: texts[0]}
		if err := m.planAuthority(ctx, provider, item.Name, renamed); err != nil || renamed[item] != "" {
			return err
		}
		why = m.stayed[item]
	}
	m.stayed[clash.Item{Kind: clash.Authority, Name: "@string/" + resource}] = why
	m.SharedResources = append(m.SharedResources, "string/"+restable.FieldName(resource))
	return nil
}

// usesAsAuthority reports whether a literal ends as the authority or a part of it, and whether it has another use.
func usesAsAuthority(t flow.Trace, authority, tail string) (names, other bool) {
	for _, e := range t.Ends {
		host, _, _ := strings.Cut(strings.TrimPrefix(e.Whole(), "content://"), "/")
		matches := flow.Matches(host, authority)
		switch e.Kind {
		case flow.Message:
		case flow.Authority:
			names, other = names || matches, other || !matches
		case flow.Unknown, flow.Unread, flow.Comparison:
			// A tail of one word, such as ".provider", may be anything, unless it follows the app's package.
			isDistinctive := strings.Contains(strings.Trim(tail, "."), ".") && strings.Contains(t.Text, tail)
			names = names || host == authority || (matches && isDistinctive)
		default:
			other = true
		}
	}
	return names, other
}

// isPartOf reports whether text is the last words of an authority, but not all of them.
func isPartOf(text, tail string) bool {
	end := strings.TrimPrefix(flow.Finish(text), ".")
	return len(end) > 2 && strings.HasSuffix(tail, "."+end)
}

// replaceTail replaces the tail of an authority where text holds it as one: alone, after the place
// of the app's package, or in a content URI.
func replaceTail(text, tail, newTail string, followsApp bool) (string, bool) {
	before, after, found := strings.Cut(text, tail)
	leadsOn := strings.HasSuffix(tail, ".") && flow.Start(after) == "" // the app's package follows
	if !found || after != "" && after[0] != '/' && !leadsOn {
		return text, false
	}
	leads := []string{""}
	if followsApp {
		leads = []string{"", "\x01", "%s", "%1$s", "{0}", applicationID}
	}
	if !slices.Contains(leads, strings.TrimPrefix(before, "content://")) {
		return text, false
	}
	return before + newTail + after, true
}

// followInResources changes the fixed authorities that XML resources hold, as those of sync adapters and searchables do.
func (m *mover) followInResources(renamed map[clash.Item]string) error {
	for item, to := range renamed {
		if item.Kind != clash.Authority || strings.Contains(item.Name, applicationID) {
			continue
		}
		for _, lib := range m.Inputs {
			for _, e := range lib.Files {
				if err := m.followInXML(e, item.Name, to); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func (m *mover) followInXML(e *aar.Entry, authority, to string) error {
	if e.Gone() || !strings.HasSuffix(e.Name, ".xml") || !strings.HasPrefix(e.Name, "res/xml") && !strings.HasPrefix(e.Name, "res/values") {
		return nil
	}
	data, err := e.Bytes()
	if err != nil {
		return &aar.EntryError{Entry: e, Err: err}
	}
	if !strings.Contains(string(data), authority) {
		return nil
	}
	doc := xmldoc.Read(e, m.sink)
	if doc == nil {
		return nil
	}
	xmldoc.Walk(doc.Root(), func(el *etree.Element) {
		for i, a := range el.Attr {
			if strings.HasSuffix(a.Key, "Authority") || strings.HasPrefix(a.Value, "content://") {
				el.Attr[i].Value, _ = replaceTail(a.Value, authority, to, false)
			}
		}
		if text, found := replaceTail(el.Text(), authority, to, false); found {
			el.SetText(text)
		}
	})
	e.SetBytes(doc.Bytes())
	return nil
}
