package shade

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// An intent's action keeps its text, as another app may send or handle it. That takes care only where the text is
// also the name of a class that moves. The audit finds an action of a manifest that merely starts with such a name.

// keepActions fills m.Actions, and warns of the actions that cannot be kept.
func (m *mover) keepActions(ctx context.Context, manifests []*manifest) error {
	isPublic := declaredActions(manifests)
	spelled, computed := m.actionsInCode()
	var changed []string
	for _, action := range names.NewSet(slices.Concat(slices.Collect(maps.Keys(isPublic)), spelled, computed)) {
		class := code.Slashed(action)
		_, isDeclared := isPublic[action]
		switch {
		case !m.moving[class] || !strings.Contains(action, "."):
		// What only the library sends and handles follows the class, which keeps the two copies apart.
		case isDeclared && !isPublic[action]:
		case !computed.Has(action):
			m.Actions = append(m.Actions, class)
		// It is the custom to bind to another app's service by the name of its AIDL interface.
		case isDeclared || m.hierarchy().IsSubtype(class, "android/os/IInterface"):
			changed = append(changed, action)
		}
	}
	if len(changed) > 0 {
		m.sink.Add(diag.Diagnostic{
			Severity: diag.Warning, Code: diag.ShadeAction, Subjects: changed, Details: text.Examples(changed),
			Message: "code takes " + text.Count(len(changed), "intent action") +
				" from the name of a class that moves, and other apps know the old name",
			Fix: "Leave the classes where they are:\n[shade]\nexcept = " + text.QuoteList(changed...),
		})
	}
	return m.followClassesOfActions(ctx)
}

// followClassesOfActions changes the literals that have the text of a kept action and stand for the class.
func (m *mover) followClassesOfActions(ctx context.Context) error {
	if len(m.Actions) == 0 {
		return nil
	}
	traces, err := m.strings.Trace(ctx, func(_ *code.Class, text string) bool {
		return slices.Contains(m.Actions, code.Slashed(text)) && !strings.Contains(text, "/")
	})
	for _, t := range traces {
		isAction := slices.ContainsFunc(t.Ends, func(e flow.End) bool { return e.Is(flow.Action) })
		switch {
		case !t.Has(flow.Class):
			m.Left.Note(t.Place, flow.Settled)
		case !isAction:
			m.edits[t.Place] = code.Dotted(m.Rename(code.Slashed(t.Text)))
		}
	}
	return err
}

// declaredActions returns the actions of the manifests, and for each whether other apps send or handle it.
func declaredActions(manifests []*manifest) map[string]bool {
	isPublic := map[string]bool{}
	for _, f := range manifests {
		for _, el := range f.doc.FindElements("//action") {
			// The owner is a component or the queries element. With a filter, a component is exported by default.
			action, owner := attribute(el, "name"), el.Parent().Parent()
			isPrivate := owner != nil && attribute(owner, "exported") == "false"
			isPublic[action] = isPublic[action] || !isPrivate
		}
	}
	return isPublic
}

// actionsInCode returns the actions that literals give, and those that Class.getName does.
func (m *mover) actionsInCode() (spelled, computed names.Set) {
	for _, call := range m.strings.Uses(flow.Action) {
		for _, v := range call.Values() {
			if v.Source == flow.Class {
				computed = append(computed, v.Text)
			} else {
				spelled = append(spelled, v.Text)
			}
		}
	}
	return names.NewSet(spelled), names.NewSet(computed)
}
