package shade

import (
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/analysis/hierarchy"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
)

// Plan says which classes move, and where to. It starts with all classes of the shaded
// inputs. The Exempt methods take classes out, and Settle completes it; Rename is then safe for concurrent use.
type Plan struct {
	*Job
	// home is the shade package, with slashes.
	home string
	// defined holds the classes of all inputs, and byPackage their names in input order.
	defined   map[string]*code.Class
	byPackage map[string][]string
	// moving holds the classes that move, and exempt says why the others of the shaded inputs do not.
	moving map[string]bool
	exempt map[string]Reason
	// exemptInputs are those that ExemptShared has taken out of Shaded.
	exemptInputs map[*aar.Library]Reason
	// firstBeneath holds the packages at or beneath which inputs have classes, with the first class of each such input.
	firstBeneath map[string][]string
	// strings follows the strings of all inputs, until Settle.
	strings *flow.Analysis
	// absent holds the classes that the inputs refer to and do not define, and addOns what they name beneath the
	// packages that move. The first call of FindShared fills both.
	absent map[string]bool
	addOns map[string]*addOn
	// fixed gives the packages whose new names were decided elsewhere.
	fixed map[string]string
	// nativeFix says how to move what native code binds.
	nativeFix string

	// names gives the final name of each defined class.
	names map[string]string
	// folders says of each package, and each folder of Java resources, whether it moves.
	folders map[string]bool
	// withFiles holds the packages that have Java resources, once readersIn has asked.
	withFiles map[string]bool
	// foreign holds the absent classes that stay.
	foreign map[string]bool
	// shared holds the packages at or beneath which something stays, or is foreign.
	shared map[string]bool
}

// Reason says why something keeps its name.
type Reason struct {
	// Text follows "stays:" in the summary.
	Text string
	// Fix says what would make it move, if anything does.
	Fix string
	// Asked means that the config says so, and that the user need not be warned.
	Asked bool
	// InDoubt means that it is a file which shade.stay and shade.move can settle.
	InDoubt bool
}

var askedToStay = Reason{Text: "shade.stay lists it", Asked: true, InDoubt: true}

var devicesPackage = Reason{Text: "it lies in a package of Android's own"}

// NewPlan starts a plan.
func NewPlan(job *Job) *Plan {
	p := &Plan{
		Job: job, home: code.Slashed(job.Package), defined: map[string]*code.Class{}, byPackage: map[string][]string{},
		moving: map[string]bool{}, exempt: map[string]Reason{}, exemptInputs: map[*aar.Library]Reason{},
		firstBeneath: map[string][]string{}, strings: flow.New(code.All(job.Inputs...)),
	}
	for _, lib := range job.Inputs {
		inhabited := map[string]bool{}
		for _, c := range code.All(lib) {
			name := c.Name()
			// Of two copies the higher counts, as in the merge.
			if p.defined[name] != nil {
				continue
			}
			p.defined[name] = c
			pkg := code.PackageOf(name)
			p.byPackage[pkg] = append(p.byPackage[pkg], name)
			for ; !inhabited[pkg]; pkg = code.PackageOf(pkg) {
				inhabited[pkg] = true
				p.firstBeneath[pkg] = append(p.firstBeneath[pkg], name)
			}
			if job.Shaded[lib] {
				p.consider(name)
			}
		}
	}
	return p
}

// consider decides what can be told from a class's name alone.
func (p *Plan) consider(name string) {
	if rule := p.Rules.Match(jarjarrules.Rename, name); rule != nil {
		if to, _ := p.Rules.Rename(name); to == name {
			p.exempt[name] = Reason{Text: `"` + rule.Text + `" says so`, Asked: true}
		}
		return
	}
	p.moving[name] = true
	// A library's own class in java.* is refused by D8 unless it moves.
	if known.Outside(name) == known.DeviceOnly && !isWithin(name, "java") {
		p.Exempt(name, devicesPackage)
	}
	if p.isExcepted(name) {
		p.Exempt(name, Reason{Text: "shade.except names it", Asked: true})
	}
}

func (p *Plan) isExcepted(name string) bool {
	return slices.ContainsFunc(p.Except, func(pattern *jarjarrules.Pattern) bool { return pattern.Match(name) })
}

// hierarchy returns that of the inputs and the outside.
func (p *Plan) hierarchy() *hierarchy.Hierarchy {
	return hierarchy.New(func(name string) *classfile.Class {
		if c := p.defined[name]; c != nil {
			return c.Class
		}
		return p.Outside.Class(name)
	})
}

// isInhabited reports whether an input has a class at or beneath a package.
func (p *Plan) isInhabited(pkg string) bool { return p.firstBeneath[pkg] != nil }

// Moves reports whether the plan, as it stands, moves the class.
func (p *Plan) Moves(name string) bool { return p.moving[name] }

// Matches reports whether a pattern matches any class of the inputs or of an add-on.
func (p *Plan) Matches(pattern *jarjarrules.Pattern) bool {
	for name := range p.defined {
		if pattern.Match(name) {
			return true
		}
	}
	for _, a := range p.addOns {
		if slices.ContainsFunc(slices.Collect(maps.Keys(a.classes)), pattern.Match) {
			return true
		}
	}
	return false
}

// Exempt keeps a class where it is. The first reason given counts.
func (p *Plan) Exempt(name string, why Reason) {
	if p.moving[name] {
		delete(p.moving, name)
		p.exempt[name] = why
	}
}

// IsExempt reports whether lib was to be shaded, but keeps all its names.
func (p *Plan) IsExempt(lib *aar.Library) bool {
	_, exempt := p.exemptInputs[lib]
	return exempt
}

// holdPackage keeps all classes of a package where they are.
func (p *Plan) holdPackage(pkg string, why Reason) {
	for _, name := range p.byPackage[pkg] {
		p.Exempt(name, why)
	}
}

// Fix gives packages new names other than those beneath the shade package.
// ExemptNative then leaves them to move, so Fix goes before it.
func (p *Plan) Fix(packages map[string]string) { p.fixed = packages }

// target returns the name that a class or a file in a package gets if it moves.
func (p *Plan) target(name string) string {
	pkg := code.PackageOf(name)
	if to, ok := p.fixed[pkg]; ok {
		return to + "/" + strings.TrimPrefix(name[len(pkg):], "/")
	}
	return p.under(name)
}

// Settle exempts what must stay with the classes that are exempt, and fixes the names.
func (p *Plan) Settle() {
	p.strings = nil
	p.placeAddOns()
	// A class of another artifact stays even if its package moves, as Guava's ListenableFuture does.
	p.foreign = maps.Clone(p.absent)
	maps.DeleteFunc(p.foreign, func(name string, _ bool) bool { return p.movesAsAddOn(name) })
	p.keepAccess()
	p.names = make(map[string]string, len(p.defined))
	for name := range p.defined {
		switch {
		case !p.moving[name]:
			p.names[name] = name
		case p.staysInScannedPackage(name):
			p.names[name] = p.inPlace(name)
		default:
			p.names[name] = p.target(name)
		}
	}
	p.placeFolders()
}
