package shade

import (
	"context"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/clash"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/restable"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/beevik/etree"
)

// An authority is usually ${applicationId}.tail, which code builds as getPackageName() + ".tail".
// The shade package goes before the tail, in both. It goes first in one that starts with fixed text.

const applicationID = "${applicationId}"

func readsPackageName(ref classfile.Ref) bool {
	return ref.Name == "getPackageName" || ref.Name == "packageName" || ref.Name == "getUriForFile" || ref.Name == "authority"
}

func handlesURIs(ref classfile.Ref) bool {
	return strings.Contains(ref.Owner+ref.Descriptor, "android/net/Uri")
}

func readsMetaData(ref classfile.Ref) bool { return ref.Name == "metaData" }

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
	all, err := m.literals(ctx)
	changes := map[literal]string{}
	for _, l := range all {
		to, found := replaceTail(l.text, tail, newTail, followsApp)
		// A tail of one word, such as ".provider", has other uses than as an authority.
		distinctive := strings.Count(strings.Trim(tail, "."), ".") > 0
		switch {
		case found && (distinctive || m.usersOf(readsPackageName).usesOrDelegates(l.class) || isOnlyDeclared(l)):
			changes[l] = to
		case (found || isPartOf(l.text, tail)) && m.mayBuildAuthority(l):
			m.stayed[item] = Reason{Text: code.Dotted(l.class.Name()) + " may build it from parts at run time"}
			return err
		}
	}
	for l, to := range changes {
		m.change(l, to)
	}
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

// mayBuildAuthority reports whether the class of a literal is one that could put an authority together.
func (m *mover) mayBuildAuthority(l literal) bool {
	return m.usersOf(readsPackageName).usesOrDelegates(l.class) && m.usersOf(handlesURIs).usesOrDelegates(l.class)
}

// isPartOf reports whether text is the last words of an authority, but not all of them.
func isPartOf(text, tail string) bool {
	end := strings.TrimPrefix(fixedEnd(text), ".")
	return len(end) > 2 && strings.HasSuffix(tail, "."+end)
}

// replaceTail replaces the tail of an authority where text holds it as one: alone, after the place
// of the app's package, or in a content URI.
func replaceTail(text, tail, newTail string, followsApp bool) (string, bool) {
	before, after, found := strings.Cut(text, tail)
	leadsOn := strings.HasSuffix(tail, ".") && fixedStart(after) == "" // the app's package follows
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
