package shade

import (
	"context"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/boundary"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/kotlinmeta"
)

// Shared is an input that cannot move, because something that is not rewritten knows its types by their names.
type Shared struct {
	Library *aar.Library
	// Why follows "stays:" in the summary.
	Why string
}

// FindShared returns the inputs that share types with the outside, in priority order.
// A library counts as a whole: with some of its types moved, it would be neither copy.
func (p *Plan) FindShared(ctx context.Context) ([]Shared, error) {
	why := map[*aar.Library]string{}
	add := func(class, reason string) {
		if lib := p.defined[class].Entry.Input; why[lib] == "" && p.Shaded[lib] {
			why[lib] = reason
		}
	}
	if err := p.findCrossings(ctx, add); err != nil {
		return nil, err
	}
	classes := code.Program(p.Inputs...)
	if reason := p.whyKotlinStays(classes); reason != "" {
		for name := range p.moving {
			if isWithin(name, "kotlin") {
				add(name, reason)
			}
		}
	}
	for _, c := range classes {
		if tool := known.FinderOf(c.Name()); tool != "" && !p.Shaded[c.Entry.Input] {
			for _, marker := range slices.DeleteFunc(markersOf(c), func(name string) bool { return !p.moving[name] }) {
				add(marker, tool+" in the app's build reads "+code.Dotted(marker)+" on "+code.Dotted(c.Name()))
			}
		}
	}
	p.addExtensions(why)
	var shared []Shared
	for _, lib := range p.Inputs {
		if why[lib] != "" {
			shared = append(shared, Shared{lib, why[lib]})
		}
	}
	return shared, nil
}

// findCrossings gives share each moved class that passes between the inputs and the outside, with the reason.
func (p *Plan) findCrossings(ctx context.Context, share func(class, reason string)) error {
	if p.addOns == nil {
		if err := p.findAbsent(ctx); err != nil {
			return err
		}
	}
	p.placeAddOns()
	moves := func(name string) bool { return p.moving[name] || p.movesAsAddOn(name) }
	crossings, err := boundary.Find(ctx, code.Program(p.Inputs...), p.Outside.Class, moves)
	if err != nil {
		return err
	}
	for _, crossing := range crossings {
		share(crossing.Moved, "it shares types with a library outside: "+crossing.String())
	}
	p.findProvided(share)
	if err := p.findLoadedFromOutside(ctx, share); err != nil {
		return err
	}
	return p.findLoadedByOutside(ctx, share)
}

// whyKotlinStays says why the Kotlin runtime cannot move, or returns "". It can if only shaded code knows of it.
func (p *Plan) whyKotlinStays(classes []*code.Class) string {
	if !p.moving["kotlin/Metadata"] {
		return ""
	}
	for _, c := range classes {
		isKotlin := func(k classfile.Constant) bool { return k.Text == kotlinmeta.Descriptor }
		if !p.Shaded[c.Entry.Input] && slices.ContainsFunc(c.Pool, isKotlin) {
			return code.Dotted(c.Name()) + " is written in Kotlin, and its callers' compiler knows the runtime by name"
		}
	}
	const reflection = "kotlin/reflect/jvm/internal/ReflectionFactoryImpl"
	if p.defined[reflection] != nil {
		return "kotlin-reflect knows the Kotlin runtime by name"
	}
	return ""
}

// markersOf returns the annotations and supertypes of a class, by which a tool that lists its package knows it.
func markersOf(c *code.Class) []string {
	markers := c.Supertypes()
	annotations, _ := c.Annotations(c.Attributes) // the rename reports a malformed class
	for _, a := range annotations {
		if descriptor := c.Pool.Utf8(a.Type); descriptor != kotlinmeta.Descriptor {
			markers = append(markers, classfile.ClassOf(descriptor))
		}
	}
	return markers
}

// addExtensions adds the inputs that lie within the packages of a shared one, as kotlinx.coroutines.android
// does. They use its internals, so they must be of its version.
func (p *Plan) addExtensions(why map[*aar.Library]string) {
	if len(why) == 0 {
		return
	}
	owner := map[string]*aar.Library{}
	for _, lib := range slices.Backward(p.Inputs) {
		if why[lib] != "" {
			for _, c := range code.Program(lib) {
				owner[code.PackageOf(c.Name())] = lib
			}
		}
	}
	for _, lib := range p.shaded() {
		classes := code.Program(lib)
		if why[lib] != "" || len(classes) == 0 || !p.moving[classes[0].Name()] {
			continue
		}
		host := hostOf(classes[0].Name(), owner)
		liesElsewhere := func(c *code.Class) bool { return hostOf(c.Name(), owner) == nil }
		if host != nil && !slices.ContainsFunc(classes, liesElsewhere) {
			why[lib] = "it extends " + host.Name + ", which stays"
		}
	}
}

// hostOf returns the owner of the nearest package at or above that of a class.
func hostOf(class string, owner map[string]*aar.Library) *aar.Library {
	for pkg := code.PackageOf(class); pkg != ""; pkg = code.PackageOf(pkg) {
		if owner[pkg] != nil {
			return owner[pkg]
		}
	}
	return nil
}

// ExemptShared keeps the names of inputs that are shared and cannot be left outside, and of the inputs that they use.
// The libraries outside may call any method of theirs.
func (p *Plan) ExemptShared(shared []Shared) {
	exempt := map[*aar.Library]bool{}
	for queue := slices.Clone(shared); len(queue) > 0; queue = queue[1:] {
		lib := queue[0].Library
		if exempt[lib] {
			continue
		}
		exempt[lib] = true
		why := Reason{Text: queue[0].Why, Fix: "Take it out of the inputs, and have the app depend on it."}
		p.exemptInputs[lib] = why
		used := map[*aar.Library]bool{}
		for _, c := range code.All(lib) {
			p.Exempt(c.Name(), why)
			for i := range c.Pool {
				if name := c.Pool.ClassName(uint16(i)); p.moving[name] {
					used[p.defined[name].Entry.Input] = true
				}
			}
		}
		for _, other := range p.shaded() {
			if used[other] {
				queue = append(queue, Shared{other, "it is used by " + lib.Name + ", which stays"})
			}
		}
	}
	// Their files and resources stay with their classes.
	for lib := range exempt {
		delete(p.Shaded, lib)
	}
}

// staysInScannedPackage reports whether a tool finds a class by its package, and that tool is not shaded with it.
func (p *Plan) staysInScannedPackage(name string) bool {
	return known.FinderOf(name) != "" && !slices.ContainsFunc(markersOf(p.defined[name]), p.Moves)
}

// inPlace returns a new name for a class that must not leave its package.
func (p *Plan) inPlace(name string) string {
	return name + "_" + strings.TrimSuffix(ResourcePrefix(p.Package), "_")
}
