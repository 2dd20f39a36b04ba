package shade

import (
	"context"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/clash"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/beevik/etree"
)

// A library that starts with the app takes its settings from the meta-data of the application element. Those are
// the settings of the app's own copy, so the shaded copy gets keys of its own.

// planStartupKeys moves the keys that such code reads, and adds those that the manifests declare to renamed.
func (m *mover) planStartupKeys(ctx context.Context, manifests []*manifest, renamed map[clash.Item]string) error {
	starters := m.componentsOf(manifests, startsWithApp)
	if len(starters) == 0 {
		return nil
	}
	reads := m.strings.MetaDataReads()
	uses, err := m.literalsAt(ctx, reads, func(e flow.End) bool { return e.IsAmong(reads) })
	if err != nil || len(uses) == 0 {
		return err
	}
	started, err := m.reachedFrom(ctx, starters)
	if err != nil {
		return err
	}
	var literals, moved, stayed []string
	for _, u := range uses {
		key := u.Whole()
		isReadAtStart := started.Holds(u.In) && m.leaves(u.In.Name())
		followsClass := m.leaves(code.Slashed(key))
		switch {
		case !isReadAtStart || followsClass || m.Stay.Match(key):
		case m.Move.Match(key) || m.isNamedAfterMoved(u.literal):
			literals, moved = append(literals, u.literal), append(moved, key)
		default:
			stayed = append(stayed, key)
		}
	}
	moved = names.NewSet(moved)
	for _, f := range manifests {
		for _, el := range f.doc.FindElements("/manifest/application/meta-data") {
			key := attribute(el, "name")
			if slices.ContainsFunc(moved, func(pattern string) bool { return flow.Matches(pattern, key) }) {
				renamed[clash.Item{Kind: clash.MetaData, Name: key}] = m.Package + "." + key
			}
		}
	}
	m.reportKeys(moved, names.NewSet(stayed))
	return m.followKeys(ctx, names.NewSet(literals), reads)
}

// startsWithApp returns the class that an element of an application starts with the app, or "".
func startsWithApp(el *etree.Element) string {
	isInitializer := el.Tag == "meta-data" && el.Parent().Tag == "provider" // as App Startup lists them
	if el.Tag == "provider" || isInitializer {
		return attribute(el, "name")
	}
	return ""
}

// isNamedAfterMoved reports whether a key starts with a package that moves.
func (m *mover) isNamedAfterMoved(key string) bool {
	above := m.packageAbove(code.PackageOf(code.Slashed(key)))
	return m.folders[above] && !known.IsUmbrella(above+"/")
}

// followKeys changes the literals wherever they are read as keys, and the constants that they were copied from.
func (m *mover) followKeys(ctx context.Context, literals names.Set, reads []flow.End) error {
	traces, err := m.strings.Trace(ctx, func(_ *code.Class, text string) bool { return literals.Has(text) })
	for _, t := range traces {
		if len(t.Ends) == 0 || slices.ContainsFunc(t.Ends, func(e flow.End) bool { return e.IsAmong(reads) }) {
			m.edits[t.Place] = m.Package + "." + t.Text
		}
	}
	return err
}

func (m *mover) reportKeys(moved, stayed []string) {
	if len(moved) > 0 {
		keys := shown(moved)
		m.sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.ShadeMetaData, Subjects: keys, Details: text.Examples(keys),
			Message: "shaded code that starts with the app reads " + text.Count(len(keys), "meta-data key") +
				", now with " + m.Package + ". before each, so that it does not take the app's settings",
			Fix: "Set what it needs in the SDK's own manifest, under the old keys. They move too.",
		})
	}
	if len(stayed) > 0 {
		keys := shown(stayed)
		m.sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.SharedState, Subjects: keys, Details: text.Examples(keys),
			Message: "shaded code that starts with the app reads " + text.Count(len(keys), "meta-data key") +
				" that the app's own copy would read too",
			Fix: "To give it keys of its own:\n[shade]\nmove = " + text.QuoteList(keys...),
		})
	}
}

// shown writes patterns as globs.
func shown(patterns []string) []string {
	globs := make([]string, len(patterns))
	for i, pattern := range patterns {
		globs[i] = strings.ReplaceAll(pattern, flow.Hole, "*")
	}
	return globs
}
