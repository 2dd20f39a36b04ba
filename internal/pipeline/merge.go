package pipeline

import (
	"context"
	"path/filepath"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/transform/merge"
)

// identifyOutput gives the output its name, format and package.
func identifyOutput(_ context.Context, r *Run) error {
	path := r.outputPath()
	r.Output = &aar.Library{Name: filepath.Base(path), Path: path, Format: formatOf(path), Role: aar.App}
	if r.Output.Format == aar.AAR {
		r.Output.Package = r.outputPackage()
		r.checkOutputPackage()
	}
	return nil
}

func (r *Run) outputPackage() string {
	if r.Config.Output.Package != "" {
		return r.Config.Output.Package
	}
	for _, role := range []aar.Role{aar.App, aar.Flavor, aar.Dependency} {
		for _, lib := range r.Inputs {
			if lib.Role == role && lib.Package != "" {
				return lib.Package
			}
		}
	}
	// The suffix keeps the app's generated R class clear of any that the JARs define.
	guess := "library.merged"
	for _, c := range code.Program(r.Inputs...) {
		if pkg := code.PackageOf(c.Name()); pkg != "" {
			guess = javaPackageLike(code.Dotted(pkg)) + ".merged"
			break
		}
	}
	r.Sink.Add(diag.Diagnostic{
		Severity: diag.Note, Code: diag.GuessedPackage, Message: "no input has a package, so the output's is " + guess,
		Fix: "[output]\npackage = " + text.Quote(guess),
	})
	return guess
}

// mergeInputs fills the output with the entries of the inputs.
func mergeInputs(ctx context.Context, r *Run) error {
	r.progress("merging")
	return merge.Libraries(ctx, r.Output, r.Inputs, r.Config, r.Report, r.Sink)
}
