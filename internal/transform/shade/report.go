package shade

import (
	"cmp"
	"maps"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/clash"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/report"
)

// Why says why an item of a shaded input kept its name. Moves is the result of MoveRest.
func (p *Plan) Why(lib *aar.Library, item clash.Item, moves *Moves) Reason {
	if why, ok := p.exemptInputs[lib]; ok {
		return why
	}
	if why, ok := moves.stayed[item]; ok {
		return why
	}
	switch item.Kind {
	case clash.Class:
		if why, ok := p.exempt[code.Slashed(item.Name)]; ok {
			return why
		}
		return Reason{Text: "an input that is not shaded has it too"}
	case clash.NativeLibrary:
		return Reason{Text: "code loads a native library by its name", Fix: p.nativeFix}
	case clash.Package:
		return Reason{Text: "output.package is the library's", Fix: "[output]\npackage = \"" + p.Package + "\""}
	}
	return Reason{Text: "it has a meaning outside the library"}
}

// Report fills in what moved, and adds the leftovers to what stayed.
func (p *Plan) Report(rep *report.Shade, moves *Moves, leftovers []Leftover) {
	packages := map[string]string{}
	for name := range p.moving {
		if endOf(p.defined[name].Entry).Dropped == "" {
			rep.Classes++
			packages[code.PackageOf(name)] = code.PackageOf(p.names[name])
		}
	}
	for _, pkg := range slices.Sorted(maps.Keys(packages)) {
		if to := packages[pkg]; to != pkg {
			rep.Moved = append(rep.Moved, report.ShadeMove{Kind: "package", From: code.Dotted(pkg), To: code.Dotted(to)})
		}
	}
	slices.SortFunc(moves.moved, func(a, b report.ShadeMove) int {
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.From, b.From))
	})
	rep.Moved = append(rep.Moved, moves.moved...)
	for _, l := range leftovers {
		AddStay(rep, string(l.Kind), l.Name, l.Text)
	}
}

// AddStay adds a name to the row of rep.Stayed that has the kind and the reason.
func AddStay(rep *report.Shade, kind, name, reason string) {
	i := slices.IndexFunc(rep.Stayed, func(s report.ShadeStay) bool { return s.Kind == kind && s.Reason == reason })
	if i < 0 {
		i = len(rep.Stayed)
		rep.Stayed = append(rep.Stayed, report.ShadeStay{Kind: kind, Reason: reason})
	}
	rep.Stayed[i].Names = append(rep.Stayed[i].Names, name)
}
