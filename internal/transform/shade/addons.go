package shade

import (
	"context"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/analysis/mention"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
)

// A name beneath a moved package moves even if no input defines it. It is that of an add-on, such as a binding of
// SLF4J's, and the app's add-on belongs to the app's copy. The shaded copy then runs as in an app without it.
// The same goes for a name that code loads from beside the packages of a library's modules, as androidx.media3.effect
// lies beside androidx.media3.exoplayer and androidx.media3.common.

// addOn is what the inputs name beneath a moved package and do not define: a package with all that lies beneath it,
// or a class beside those of an input. It moves or stays as a whole.
type addOn struct {
	// classes are those that the inputs name.
	classes map[string]bool
	// linkedBy holds the inputs that refer to one, and askedBy those that load one by its name.
	linkedBy, askedBy map[*aar.Library]bool
	moves             bool
	// inDoubt means that it stayed because it may be a dependency that the run was not told of.
	inDoubt bool
}

// addOnOf returns the key of the add-on that a name would belong to: a package with its final slash, or an outermost
// class. It returns "" if the name is defined, or lies in no library that moves.
func (p *Plan) addOnOf(name string) string {
	pkg := code.PackageOf(name)
	if p.defined[name] != nil || !p.liesInMovedLibrary(pkg) {
		return ""
	}
	_, _, isR := code.SplitR(name)
	isSupplied := isR || known.IsGenerated(name) || known.Outside(name) >= known.Device
	if isSupplied || isWithin(name, p.home) {
		return ""
	}
	key := code.Outermost(name)
	for ; !p.isInhabited(pkg); pkg = code.PackageOf(pkg) {
		key = pkg + "/"
	}
	return key
}

// liesInMovedLibrary reports whether a package lies beneath one that moves, or beside two inputs that move.
func (p *Plan) liesInMovedLibrary(pkg string) bool {
	if above := p.packageAbove(pkg); above != "" {
		return !known.IsUmbrella(above+"/") && slices.ContainsFunc(p.byPackage[above], p.Moves)
	}
	for ; pkg != "" && !mayHoldManyLibraries(pkg); pkg = code.PackageOf(pkg) {
		modules := 0
		for _, class := range p.firstBeneath[pkg] {
			if p.moving[class] {
				modules++
			}
		}
		if modules > 1 {
			return true
		}
	}
	return false
}

// mayHoldManyLibraries reports whether a package is an umbrella, or no more than a maker's domain, as com.squareup is.
func mayHoldManyLibraries(pkg string) bool {
	return known.IsUmbrella(pkg+"/") || slices.Contains([]string{"com", "org", "net"}, code.PackageOf(pkg))
}

// movesAsAddOn reports whether a name that no input defines moves.
func (p *Plan) movesAsAddOn(name string) bool {
	a := p.addOns[p.addOnOf(name)]
	return a != nil && a.moves
}

// findAbsent fills p.absent and p.addOns.
func (p *Plan) findAbsent(ctx context.Context) error {
	var mu sync.Mutex
	p.absent, p.addOns = map[string]bool{}, map[string]*addOn{}
	note := func(name string, by *aar.Library, asks bool) {
		if name == "" || p.defined[name] != nil || known.Outside(name) == known.DeviceOnly {
			return
		}
		mu.Lock()
		defer mu.Unlock()
		p.noteAbsent(name, by, asks)
	}
	for _, lib := range p.Inputs {
		linked, err := code.Named(ctx, code.All(lib), classfile.Linked)
		if err != nil {
			return err
		}
		for _, name := range linked {
			note(name, lib, false)
		}
	}
	// The rename walks these files again, and reports those that cannot be read.
	namesClasses := func(kind mention.Kind) bool { return kind == mention.Provider || kind == mention.Manifest }
	err := mention.WalkKinds(ctx, p.Inputs, &diag.Sink{}, namesClasses, func(at mention.Mention) string {
		if at.Certain && at.Kind != mention.Hint {
			note(at.Class, at.Library, at.Kind == mention.Provider)
		}
		return at.Class
	})
	if err != nil {
		return err
	}
	asked, err := p.findAsked(ctx, p.strings)
	for _, a := range asked {
		if a.name != "" {
			note(a.name, a.In.Entry.Input, true)
		}
	}
	return err
}

func (p *Plan) noteAbsent(name string, by *aar.Library, asks bool) {
	if _, _, isR := code.SplitR(name); !isR && !asks {
		p.absent[name] = true
	}
	key := p.addOnOf(name)
	if key == "" || p.Rules.Match(jarjarrules.Rename, name) != nil {
		return
	}
	a := p.addOns[key]
	if a == nil {
		a = &addOn{classes: map[string]bool{}, linkedBy: map[*aar.Library]bool{}, askedBy: map[*aar.Library]bool{}}
		p.addOns[key] = a
	}
	a.classes[name] = true
	if asks {
		a.askedBy[by] = true
	} else {
		a.linkedBy[by] = true
	}
}

// asking is a literal that could name an add-on. The name is that of the class which it loads, or the start of one.
// It is empty if the literal loads none.
type asking struct {
	flow.Trace
	name string
}

func (p *Plan) findAsked(ctx context.Context, strs *flow.Analysis) ([]asking, error) {
	traces, err := strs.Trace(ctx, func(_ *code.Class, text string) bool { return p.addOnOf(nameAtStart(text)) != "" })
	if len(traces) == 0 {
		return nil, err
	}
	// A library that opens another app may load that app's classes, as the clients of Play services do.
	opensApp := map[*aar.Library]bool{}
	for _, call := range strs.Sources(flow.OtherApp) {
		opensApp[call.In.Entry.Input] = true
	}
	asked := make([]asking, len(traces))
	for i, t := range traces {
		asked[i].Trace = t
		// Where the flow is lost, the name of a class that code also links to is hardly anything else.
		if name := nameAtStart(t.Text); p.absent[name] && t.Has(flow.Unknown) {
			asked[i].name = name
		}
		for _, e := range t.Ends {
			mayBeRemote := e.Name == "loadClass" && opensApp[t.In.Entry.Input]
			if name := p.loadedAt(t, e); name != "" && !mayBeRemote {
				asked[i].name = name
			}
		}
	}
	return asked, err
}

// loadedAt returns the name of an add-on's class, or the start of one, that a literal loads at an end.
func (p *Plan) loadedAt(t flow.Trace, e flow.End) string {
	isClassFile := e.Kind == flow.JavaResource && strings.HasSuffix(e.Whole(), ".class")
	if e.Before != "" || (!e.LoadsClass() && !isClassFile) {
		return ""
	}
	name := nameAtStart(e.Whole())
	key := p.addOnOf(name)
	pkg, isPackage := strings.CutSuffix(key, "/")
	// A shorter literal is also the start of the inputs' own names, and the rename decides on it.
	isShorter := len(nameAtStart(t.Text)) < len(pkg)
	isOpen := strings.Contains(e.Whole(), flow.Hole)
	isWhollyAbsent := isPackage && !p.isInhabited(pkg)
	if key == "" || isShorter || (isOpen && !isWhollyAbsent) {
		return ""
	}
	return name
}

// nameAtStart returns the internal name, or the start of one, that a text gives before its first gap.
func nameAtStart(text string) string { return graph.LiteralClass(flow.Start(text)) }

// placeAddOns decides which add-ons move, as the plan now stands.
func (p *Plan) placeAddOns() {
	for key, a := range p.addOns {
		a.moves, a.inDoubt = false, false
		classes := slices.Collect(maps.Keys(a.classes))
		if p.addOnOf(classes[0]) == "" || p.isDependency(key, a) || slices.ContainsFunc(classes, p.isExcepted) {
			continue
		}
		isAsked := len(a.askedBy) > 0
		mayBeDependency := anyKey(a.linkedBy, func(lib *aar.Library) bool { return !p.HasPOM(lib) })
		isBeside := p.packageAbove(code.PackageOf(classes[0])) == ""
		switch {
		case isBeside:
			// What is only linked to may be a library in its own right. FindShared sees if it shares types.
			a.moves = isAsked && !mayBeDependency
		case isAsked || !mayBeDependency:
			// Without a POM, only a library's asking by name shows that it can do without what it links to.
			a.moves = true
		default:
			a.moves = slices.ContainsFunc(classes, p.Move.MatchClass)
			a.inDoubt = !a.moves
		}
	}
}

// isDependency reports whether a library outside defines the add-on, or code that keeps its names needs it.
func (p *Plan) isDependency(key string, a *addOn) bool {
	if anyKey(a.linkedBy, func(lib *aar.Library) bool { return !p.Shaded[lib] }) || anyKey(a.askedBy, p.IsExempt) {
		return true
	}
	if pkg, isPackage := strings.CutSuffix(key, "/"); isPackage {
		return p.Outside.HasPackage(pkg)
	}
	return p.Outside.Defines(key)
}

func anyKey(set map[*aar.Library]bool, test func(*aar.Library) bool) bool {
	return slices.ContainsFunc(slices.Collect(maps.Keys(set)), test)
}

// followAddOns changes the literals that load an add-on which moves, and the constants that they were copied from.
func (m *mover) followAddOns(ctx context.Context) error {
	asked, err := m.findAsked(ctx, m.strings)
	moved := map[string]bool{}
	for _, a := range asked {
		if a.name != "" && m.movesAsAddOn(a.name) {
			moved[a.Text] = true
		}
	}
	for _, a := range asked {
		if !moved[a.Text] || (a.name == "" && len(a.Ends) > 0) {
			continue
		}
		from := nameAtStart(a.Text)
		to := m.withPackageAbove(from)
		if !strings.Contains(a.Text, from) {
			from, to = code.Dotted(from), code.Dotted(to)
		}
		m.edits[a.Place] = strings.Replace(a.Text, from, to, 1)
	}
	return err
}

// ReportAddOns notes the add-ons that moved and those in doubt. It returns patterns for the new names of the first.
func (p *Plan) ReportAddOns(sink *diag.Sink) []string {
	var moved, inDoubt, doubtPatterns, patterns []string
	for _, key := range slices.Sorted(maps.Keys(p.addOns)) {
		name := code.Dotted(strings.TrimSuffix(key, "/"))
		switch a := p.addOns[key]; {
		case a.moves:
			moved = append(moved, name)
			patterns = append(patterns, patternsFor(p.withPackageAbove(key))...)
		case a.inDoubt:
			inDoubt = append(inDoubt, name)
			doubtPatterns = append(doubtPatterns, patternsFor(key)[:1]...)
		}
	}
	if len(moved) > 0 {
		sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.ShadeAddOn, Subjects: moved, Details: text.Examples(moved),
			Message: "the shaded code names " + text.Count(len(moved), "optional add-on") +
				", and will not use the app's",
			Fix: "If the SDK needs one, add it as an input.",
		})
	}
	if len(inDoubt) > 0 {
		sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.OutsideUnknown, Subjects: inDoubt, Details: text.Examples(inDoubt),
			Message: "the shaded code links to " + text.Count(len(inDoubt), "name") +
				" beneath its packages that no input defines; with no POM, each is taken for a dependency and stays",
			Fix: "Add those that the SDK needs as inputs. Move those that are optional:\n[shade]\nmove = " +
				text.QuoteList(doubtPatterns...),
		})
	}
	// No class has a name that a pattern cannot spell.
	return slices.DeleteFunc(patterns, func(source string) bool {
		_, err := jarjarrules.Compile(source)
		return err != nil
	})
}

// patternsFor returns the patterns for the classes of an add-on.
func patternsFor(key string) []string {
	if strings.HasSuffix(key, "/") {
		return []string{code.Dotted(key) + "**"}
	}
	return []string{code.Dotted(key), code.Dotted(key) + "$*"}
}
