package pipeline

import (
	"context"

	"github.com/aarmerge/aarmerge/internal/consumer"
)

// FilterConsumerRules applies [proguard] in place to inputs that are kept apart. In a merge, Merge does that.
func FilterConsumerRules(_ context.Context, r *Run) error {
	r.Report.Rules = consumer.Filter(r.Inputs, r.Config, r.Sink)
	return nil
}
