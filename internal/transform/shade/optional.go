package shade

import (
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/boundary"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// Many libraries ask by name whether an add-on of theirs is there, as SLF4J does for a binding, and
// then hand it their own types. The app's add-on belongs to the app's copy. So the references to it
// move too, and the shaded copy runs as it would in an app without it.

// findAddOns fills p.addOns with the packages of such add-ons, which lie beneath a library's own. It returns the other crossings.
func (p *Plan) findAddOns(crossings []boundary.Crossing) []boundary.Crossing {
	candidates := map[string]bool{}
	for _, c := range crossings {
		pkg := code.PackageOf(c.Outside)
		above := p.packageAbove(pkg)
		candidates[pkg] = above != pkg && slices.ContainsFunc(p.byPackage[above], p.Moves)
	}
	for _, c := range crossings {
		// A library that is known to be in the app, or that the SDK itself calls, is not optional.
		if p.Outside(c.Outside) != nil || !p.moving[c.From.Name()] {
			candidates[code.PackageOf(c.Outside)] = false
		}
	}
	p.addOns = map[string]bool{}
	for _, c := range crossings {
		if pkg := code.PackageOf(c.Outside); candidates[pkg] && !p.addOns[pkg] {
			p.addOns[pkg] = p.isAskedFor(pkg)
			candidates[pkg] = false
		}
	}
	maps.DeleteFunc(p.addOns, func(_ string, asked bool) bool { return !asked })
	return slices.DeleteFunc(crossings, func(c boundary.Crossing) bool { return p.addOns[code.PackageOf(c.Outside)] })
}

// isAskedFor reports whether a literal in shaded code names a class of the package that shaded code also refers to, and no other code does.
func (p *Plan) isAskedFor(pkg string) bool {
	referred, spelled := map[string]bool{}, map[string]bool{}
	dotted := code.Dotted(pkg)
	for _, c := range code.Program(p.Inputs...) {
		for _, k := range c.Pool {
			if k.Tag != classfile.TagClass && k.Tag != classfile.TagString {
				continue
			}
			name := c.Pool.Utf8(k.A)
			switch {
			case !strings.HasPrefix(name, pkg) && !strings.HasPrefix(name, dotted):
			case k.Tag == classfile.TagString:
				spelled[code.Slashed(strings.TrimSuffix(name, ".class"))] = true
			case code.PackageOf(name) != pkg:
			case !p.moving[c.Name()]:
				return false
			default:
				referred[name] = true
			}
		}
	}
	for name := range referred {
		if spelled[name] {
			return true
		}
	}
	return false
}

// ReportAddOns notes the add-ons that the shaded code no longer finds, and returns patterns for their new names.
func (p *Plan) ReportAddOns(sink *diag.Sink) []string {
	if len(p.addOns) == 0 {
		return nil
	}
	var packages, patterns []string
	for _, pkg := range slices.Sorted(maps.Keys(p.addOns)) {
		packages = append(packages, code.Dotted(pkg))
		patterns = append(patterns, code.Dotted(p.under(pkg))+".*")
	}
	sink.Add(diag.Diagnostic{
		Severity: diag.Note, Code: diag.ShadeAddOn, Subjects: packages, Details: text.Examples(packages),
		Message: "the shaded code looks for " + text.Count(len(packages), "optional add-on") + ", and will not use the app's",
		Fix:     "If the SDK needs one, add it as an input.",
	})
	return patterns
}

// isInAddOn reports whether a name lies in the package of an add-on, or beneath it where no other class is known.
func (p *Plan) isInAddOn(name string) bool {
	for pkg := range p.addOns {
		if code.PackageOf(name) == pkg || isWithin(name, pkg) && !p.foreign[name] {
			return true
		}
	}
	return false
}
