package pipeline

import (
	"context"

	"github.com/aarmerge/aarmerge/internal/analysis/jni"
)

// nativeBindings returns the classes that the inputs' native libraries depend on
// by name. The libraries are read once, and only if a stage asks.
func (r *Run) nativeBindings(ctx context.Context) (index jni.Index, err error) {
	if r.native == nil {
		r.progress("reading native libraries")
		r.native, err = jni.Scan(ctx, r.Inputs)
	}
	return r.native, err
}
