package inspect

import (
	"context"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/apksize"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/tool/d8"
	"github.com/aarmerge/aarmerge/internal/transform/consumerrules"
)

// Measure runs D8 and R8 on the whole app, and scales the estimates to their sums. The job has the settings of
// the app's build and the rules for its scripts. If a tool fails, the error is a *d8.Failure.
func (app *App) Measure(ctx context.Context, tool *d8.Tool, job d8.AppJob) error {
	classes := code.Program(app.Libraries...)
	fromXML, err := consumerrules.ForXML(ctx, app.Libraries)
	if err != nil {
		return err
	}
	job.Rules = slices.Concat(job.Rules, consumerrules.AppDefaults(), fromXML)
	for _, lib := range app.Libraries {
		job.Rules = append(job.Rules, consumerrules.ForApp(lib)...)
		job.Program = append(job.Program, classesAndServices(lib))
	}
	minified, mapping, err := tool.MinifyApp(ctx, job)
	if err != nil {
		return err
	}
	whole, err := tool.Run(ctx, d8.Job{Classes: classes, MinAPI: job.MinAPI, Libraries: job.Libraries})
	if err != nil {
		return err
	}

	// R8 moves code between classes, so a library's share goes by how many of its methods are left anywhere.
	left := methodsLeft(mapping)
	estimated := map[*aar.Library]int64{}
	app.Minified = map[*aar.Library]int64{}
	for _, lib := range app.Libraries {
		for _, c := range code.Program(lib) {
			size := app.Sizes.ByClass[c.Name()]
			estimated[lib] += size
			if methods, isLeft := left[code.Dotted(c.Name())]; isLeft {
				app.Minified[lib] += size * int64(1+min(len(methods), len(c.Methods))) / int64(1+len(c.Methods))
			}
		}
	}
	scale(app.Minified, apksize.Deflated(minified...))
	for lib, size := range estimated {
		app.Sizes.ByLibrary[lib].Dex -= size // what stays is its R class, which only the app's build makes
	}
	scale(estimated, apksize.Deflated(whole.Dex...))
	for lib, size := range estimated {
		app.Sizes.ByLibrary[lib].Dex += size
	}
	return nil
}

func classesAndServices(lib *aar.Library) []*aar.Entry {
	var entries []*aar.Entry
	for _, c := range code.Program(lib) {
		entries = append(entries, c.Entry)
	}
	seen := map[string]bool{}
	for _, e := range lib.Code {
		if strings.HasPrefix(e.Name, "META-INF/services/") && !seen[e.Name] {
			seen[e.Name] = true
			entries = append(entries, e)
		}
	}
	return entries
}

// scale makes the shares add up to a total.
func scale(shares map[*aar.Library]int64, total int64) {
	var sum int64
	for _, share := range shares {
		sum += share
	}
	for lib, share := range shares {
		shares[lib] = share * total / max(sum, 1)
	}
}

// methodsLeft returns the methods that a mapping has of each class, by its old name. That includes inlined ones.
func methodsLeft(mapping string) map[string]map[string]bool {
	left := map[string]map[string]bool{}
	var class string
	for line := range strings.Lines(mapping) {
		old, _, isMapped := strings.Cut(strings.TrimSpace(line), " -> ")
		if !isMapped || strings.HasPrefix(old, "#") {
			continue
		}
		// A method's line is "1:2:void other.Class.name(int):3:4", with the class only if it has moved.
		_, method, isMember := strings.Cut(old, " ")
		if !isMember {
			class = old
		}
		owner := class
		name, parameters, isMethod := strings.Cut(method, "(")
		if dot := strings.LastIndexByte(name, '.'); dot >= 0 {
			owner, name = name[:dot], name[dot+1:]
		}
		if left[owner] == nil {
			left[owner] = map[string]bool{}
		}
		if isMethod {
			parameters, _, _ = strings.Cut(parameters, ")")
			left[owner][name+"("+parameters] = true
		}
	}
	return left
}
