package pipeline

import (
	"cmp"
	"context"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/dexcount"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/inspect"
	"github.com/aarmerge/aarmerge/internal/inspect/html"
	"github.com/aarmerge/aarmerge/report"
)

type inspectState struct {
	// inspection is what inspectInputs found.
	inspection *inspect.Result
}

func hasExtension(path string, extensions ...string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(path)))
}

// refuseCompiled takes apps and dex files out of the inputs, with an error.
func refuseCompiled(_ context.Context, r *Run) error {
	r.Config.Inputs = slices.DeleteFunc(slices.Clone(r.Config.Inputs), func(in config.Input) bool {
		compiled := hasExtension(in.Path, ".dex", ".apk", ".aab")
		if compiled {
			r.Sink.Add(diag.Diagnostic{
				Severity: diag.Error, Code: diag.BadInput, Places: []diag.Place{{Input: in.Path}},
				Message: "compiled apps and dex files cannot be inspected", Fix: "aarmerge count gives their references.",
			})
		}
		return compiled
	})
	return nil
}

// inspectInputs counts and weighs the inputs, and looks for findings. It never runs D8, and the limit fails nothing.
func inspectInputs(ctx context.Context, r *Run) error {
	r.progress("counting dex references")
	minAPI := r.MinAPI()
	count, err := dexcount.Estimate(ctx, code.Program(r.Inputs...), minAPI)
	if err != nil {
		return err
	}
	r.Report.Dex = &report.Dex{References: count.References, Limit: cmp.Or(r.Config.Dex.Limit, dexcount.DefaultLimit), Engine: "builtin", MinAPI: minAPI}
	var faults diag.Sink
	r.inspection, err = r.inspect(ctx, count, &faults)
	if err != nil {
		return err
	}
	for _, d := range faults.List() {
		if d.Severity == diag.Error { // the rest of the library is still worth seeing
			d.Severity = diag.Warning
		}
		r.Sink.Add(d)
	}
	return nil
}

func (r *Run) inspect(ctx context.Context, count *dexcount.Count, sink *diag.Sink) (*inspect.Result, error) {
	r.progress("looking for findings")
	return inspect.Inspect(ctx, inspect.Subject{Libraries: r.Program(), Count: count, Manifest: r.Report.Manifest, PackageDepth: r.packageDepth}, sink)
}

// writeInspection writes the page of an inspection to w.
func writeInspection(_ context.Context, r *Run, w io.Writer) error {
	p := html.Page{
		Title: text.Count(len(r.Inputs), "library"), Status: text.Size(r.inspection.Total.Packed) + " as stored",
		Budget: r.Report.Dex, Result: r.inspection, Sections: []html.Section{html.Findings(r.inspection.Findings)},
	}
	if len(r.Inputs) == 1 {
		p.Title = r.Inputs[0].Name
	}
	if list := r.Sink.List(); len(list) > 0 {
		p.Sections = append(p.Sections, html.Messages(list))
	}
	return p.Write(w)
}

// writeFile returns a stage that writes a file for commit to move to path. With no path it does nothing.
func writeFile(path string, write func(context.Context, *Run, io.Writer) error) stage {
	return func(ctx context.Context, r *Run) error {
		if path == "" {
			return nil
		}
		r.progress("writing " + filepath.Base(path))
		return r.prepare(path, func(w io.Writer) error { return write(ctx, r, w) })
	}
}
