package pipeline

import (
	"context"

	"github.com/aarmerge/aarmerge/internal/transform/consumerrules"
)

// FilterConsumerRules applies [proguard] in place to inputs that are kept apart. In a merge, Merge does that.
func FilterConsumerRules(_ context.Context, r *Run) error {
	r.Report.Rules = consumerrules.Filter(r.Inputs, r.Config, r.Sink)
	return nil
}

// consumerHolds returns the classes that the inputs' keep rules hold, before Rename has run.
func (r *Run) consumerHolds() []consumerrules.Hold {
	return consumerrules.Holds(r.Inputs, r.Config, r.classpath.Class, func(name string) string {
		name, _ = r.Rules.Rename(name)
		return name
	})
}
