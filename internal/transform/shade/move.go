package shade

import (
	"context"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/clash"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/report"
)

// Moves is what MoveRest has done, and what it leaves to later stages.
type Moves struct {
	// SharedResources are those, as TYPE/NAME, that the prefix must leave alone.
	SharedResources []string
	// Actions are the moved classes whose names are also intent actions, and so must keep their text.
	Actions []string

	moved  []report.ShadeMove
	stayed map[clash.Item]Reason
}

type mover struct {
	*Plan
	*Moves
	sink *diag.Sink
	// strings follows the strings of all inputs, and edits are the changes to them.
	strings *flow.Analysis
	edits   flow.Edits
	// graph is nil until reachedFrom needs it.
	graph *graph.Graph
	// javaResources and assets are the names that the inputs' entries had at first. The first includes classes.
	javaResources, assets names.Set
}

// MoveRest moves what does not follow the classes by itself: Java resources outside
// their packages, assets, and the names in manifests. It goes before the rename.
func (p *Plan) MoveRest(ctx context.Context, sink *diag.Sink) (*Moves, error) {
	m := &mover{Plan: p, sink: sink, edits: flow.Edits{}, Moves: &Moves{stayed: map[clash.Item]Reason{}}}
	m.dropCompilerFiles()
	m.strings = flow.New(code.All(p.Inputs...))
	for _, lib := range p.Inputs {
		for _, e := range lib.Entries() {
			if e.Jar != "" {
				m.javaResources = append(m.javaResources, e.Name)
			} else {
				m.assets = append(m.assets, e.Name)
			}
		}
	}
	m.javaResources, m.assets = names.NewSet(m.javaResources), names.NewSet(m.assets)
	steps := []func(context.Context) error{m.followAddOns, m.moveJavaResources, m.moveAssets, m.moveManifestNames}
	for _, step := range steps {
		if err := step(ctx); err != nil {
			return nil, err
		}
	}
	for _, lib := range p.Inputs {
		lib.Sweep()
	}
	return m.Moves, m.edits.Apply()
}

func (m *mover) record(kind clash.Kind, from, to string) {
	m.moved = append(m.moved, report.ShadeMove{Kind: string(kind), From: from, To: to})
}
