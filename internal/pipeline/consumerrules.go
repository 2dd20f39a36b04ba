package pipeline

import (
	"github.com/aarmerge/aarmerge/internal/transform/consumerrules"
)

// consumerHolds returns the classes that the inputs' keep rules hold, before renameAll has run.
func (r *Run) consumerHolds() []consumerrules.Hold {
	return consumerrules.Holds(r.Inputs, r.Config, r.classpath.Class, func(name string) string {
		name, _ = r.Rules.Rename(name)
		return name
	})
}
