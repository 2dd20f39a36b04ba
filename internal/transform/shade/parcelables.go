package shade

import (
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/proguard"
	"github.com/aarmerge/aarmerge/internal/transform/consumerrules"
)

// ExemptParcelables keeps the Parcelables that another process knows. A Bundle holds such an object under the name
// of its class, so a library that sends or gets one has a consumer rule that keeps the name.
func (p *Plan) ExemptParcelables() {
	all := p.hierarchy()
	for _, lib := range p.shaded() {
		classes := code.Program(lib)
		if !slices.ContainsFunc(classes, reachesOtherProcess) {
			continue
		}
		var parcelables []*classfile.Class
		for _, c := range classes {
			// An interface or an abstract class is never the class of an object.
			isConcrete := c.Access&classfile.AccAbstract == 0
			if isConcrete && p.moving[c.Name()] && all.IsSubtype(c.Name(), proguard.Parcelable) {
				parcelables = append(parcelables, c.Class)
			}
		}
		if len(parcelables) > 0 {
			p.holdParcelables(consumerrules.NamesKept(p.withRules(), proguard.NewProgram(parcelables, all.Class)))
		}
	}
}

func (p *Plan) holdParcelables(kept []string) {
	kept = slices.DeleteFunc(kept, p.Move.MatchClass)
	var dotted []string
	for _, name := range kept {
		dotted = append(dotted, code.Dotted(name))
	}
	why := Reason{
		Text: "it is a Parcelable whose name a consumer rule keeps, so another process may know it",
		Fix:  "If no other app sends or reads them, move them:\n[shade]\nmove = " + text.QuoteList(dotted...),
	}
	for _, name := range kept {
		p.Exempt(name, why)
	}
}

// withRules returns the libraries whose consumer rules an app reads.
func (p *Plan) withRules() []*aar.Library {
	libs := slices.Clone(p.Inputs)
	for _, lib := range p.Outside.All() {
		libs = append(libs, lib.Rules())
	}
	return libs
}

func reachesOtherProcess(c *code.Class) bool {
	for i := range c.Pool {
		switch c.Pool[i].Tag {
		case classfile.TagClass:
			if known.ReachesOtherProcess(known.Method{Owner: c.Pool.ClassName(uint16(i))}) {
				return true
			}
		case classfile.TagMethodref:
			if ref := c.Pool.Ref(uint16(i)); known.ReachesOtherProcess(known.Method{Owner: ref.Owner, Name: ref.Name}) {
				return true
			}
		}
	}
	return false
}
