// Package aarmerge merges Android AARs and JARs into one library. An app built
// against the result is the app it would have been with the inputs listed
// separately; where that cannot hold, the merge says so.
package aarmerge

import (
	"context"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/pipeline"
	"github.com/aarmerge/aarmerge/report"
)

// Config describes a merge. Fill it in, or read it from a file with config.Load.
type Config = config.Config

// Report says what a merge did with every input, and holds its diagnostics.
type Report = report.Report

// Merge merges the inputs of cfg and writes the output. The report is never
// nil. The error is a diag.Failure, or ctx's; after one, an existing output is untouched.
func Merge(ctx context.Context, cfg Config) (*Report, error) {
	return pipeline.Merge(ctx, cfg)
}
