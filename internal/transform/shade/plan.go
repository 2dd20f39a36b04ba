package shade

import (
	"context"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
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
	// addOns are the packages that no input defines and that move all the same.
	addOns map[string]bool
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
	// foreign holds the classes that code refers to and no input defines.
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
	}
	for _, lib := range job.Inputs {
		for _, c := range code.All(lib) {
			name := c.Name()
			// Of two copies the higher counts, as in the merge.
			if p.defined[name] != nil {
				continue
			}
			p.defined[name] = c
			pkg := code.PackageOf(name)
			p.byPackage[pkg] = append(p.byPackage[pkg], name)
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
	for _, pattern := range p.Except {
		if pattern.Match(name) {
			p.Exempt(name, Reason{Text: "shade.except names it", Asked: true})
		}
	}
}

// Moves reports whether the plan, as it stands, moves the class.
func (p *Plan) Moves(name string) bool { return p.moving[name] }

// Matches reports whether a pattern matches any class of the inputs.
func (p *Plan) Matches(pattern *jarjarrules.Pattern) bool {
	for name := range p.defined {
		if pattern.Match(name) {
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
func (p *Plan) Settle(ctx context.Context) error {
	if err := p.findForeign(ctx); err != nil {
		return err
	}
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
	return nil
}

// findForeign fills p.foreign. Such a class stays even if its package moves: another
// artifact has it, as with Guava's ListenableFuture.
func (p *Plan) findForeign(ctx context.Context) error {
	var mu sync.Mutex
	p.foreign = map[string]bool{}
	return parallel.Each(ctx, code.All(p.Inputs...), func(c *code.Class) error {
		for i := range c.Pool {
			if c.Pool[i].Tag != classfile.TagClass {
				continue
			}
			name := graph.ElementClass(c.Pool.Utf8(c.Pool[i].A))
			if p.defined[name] != nil || known.Outside(name) == known.DeviceOnly {
				continue
			}
			if _, _, isR := code.SplitR(name); !isR {
				mu.Lock()
				p.foreign[name] = true
				mu.Unlock()
			}
		}
		return nil
	})
}
