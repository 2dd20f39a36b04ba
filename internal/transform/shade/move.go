package shade

import (
	"context"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/clash"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/report"
)

// Moves is what MoveRest has done, and what it leaves to later stages.
type Moves struct {
	// Literals gives the new text of the literals that name something moved, by class and old text. The rename applies it.
	Literals map[*code.Class]map[string]string
	// SharedResources are those, as TYPE/NAME, that the prefix must leave alone.
	SharedResources []string

	moved  []report.ShadeMove
	stayed map[clash.Item]Reason
}

type mover struct {
	*Plan
	*Moves
	sink *diag.Sink
	// gathered holds the literals of all inputs, once they are needed.
	gathered []literal
}

// MoveRest moves what does not follow the classes by itself: Java resources outside
// their packages, assets, and the names in manifests. It goes before the rename.
func (p *Plan) MoveRest(ctx context.Context, sink *diag.Sink) (*Moves, error) {
	m := &mover{Plan: p, sink: sink, Moves: &Moves{Literals: map[*code.Class]map[string]string{}, stayed: map[clash.Item]Reason{}}}
	m.dropCompilerFiles()
	for _, step := range []func(context.Context) error{m.moveJavaResources, m.moveAssets, m.moveManifestNames} {
		if err := step(ctx); err != nil {
			return nil, err
		}
	}
	for _, lib := range p.Inputs {
		lib.Sweep()
	}
	return m.Moves, nil
}

func (m *mover) record(kind clash.Kind, from, to string) {
	m.moved = append(m.moved, report.ShadeMove{Kind: string(kind), From: from, To: to})
}
