package proguard

import (
	"hash/maphash"
	"slices"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// A feature is a name that a class must hold for a rule to match it: that of a member,
// of an annotation, or of a class that a member takes or gives. A feature's key is its hash.
// Two that share one only make a list of candidates longer.
type feature uint32

var featureSeed = maphash.MakeSeed()

func featureOf(name string) feature { return feature(maphash.String(featureSeed, name)) }

// features returns some of those that every class has which matches s and has the given members.
func (s *spec) features(members []member) []feature {
	var features []feature
	add := func(names ...name) {
		for _, n := range names {
			if n.exact() && !n.negated {
				features = append(features, featureOf(n.prefix()))
			}
		}
	}
	add(s.annotations...)
	for _, m := range members {
		add(m.annotations...)
		for _, t := range append(slices.Clip(m.params), m.typ) {
			// A primitive is in too many classes to narrow them, and an array is spelled otherwise in a descriptor.
			if !t.isAnyParams() && strings.Contains(t.prefix(), "/") && !strings.HasSuffix(t.prefix(), "]") {
				add(t)
			}
		}
		if !m.isConstructor() {
			add(m.name)
		}
	}
	return features
}

// featurePatterns returns the patterns among the members' names and types that have both wildcards and text.
func featurePatterns(members []member) []name {
	var patterns []name
	for _, m := range members {
		if !m.name.negated && slices.ContainsFunc(m.name.parts, part.literal) {
			patterns = append(patterns, m.name)
		}
		for _, t := range append(slices.Clip(m.params), m.typ) {
			// Only a class is a feature, and *** may stand for an array's brackets.
			if text := t.String(); !t.isAnyParams() && strings.Contains(text, ".") && !strings.Contains(text, "***") && !strings.Contains(text, "]") {
				patterns = append(patterns, t)
			}
		}
	}
	return slices.DeleteFunc(patterns, func(n name) bool { return n.exact() || n.refers() })
}

// havingMatch returns, sorted, the classes that may have a feature that the pattern matches.
func (p *Program) havingMatch(pattern name) []string {
	x := &p.features
	x.named.Do(func() {
		var all []string
		for _, c := range p.classes {
			eachFeature(c, func(name string) { all = append(all, name) })
		}
		x.names = NewNames(all)
	})
	var classes []string
	for _, feature := range x.names.matching([]name{pattern}) {
		classes = append(classes, p.having(featureOf(feature))...)
	}
	slices.Sort(classes)
	return slices.Compact(classes)
}

// featureIndex is a hash table from features to classes, in which each slot starts a chain.
// There are some hundred thousand pairs, for which a map of lists took longer than all the matching.
type featureIndex struct {
	built sync.Once
	slots []int32
	pairs []featurePair

	// names are the features as text, for patterns. Few programs need them.
	named sync.Once
	names *Names
}

type featurePair struct {
	feature feature
	// class is a position in the sorted names, and next one in pairs, from 1.
	class, next int32
}

// having returns, sorted, the classes that may have a feature.
func (p *Program) having(f feature) []string {
	x := &p.features
	x.built.Do(p.indexFeatures)
	var classes []string
	for at := x.slots[int(f)&(len(x.slots)-1)]; at != 0; at = x.pairs[at-1].next {
		if pair := x.pairs[at-1]; pair.feature == f {
			classes = append(classes, p.names.sorted[pair.class])
		}
	}
	return slices.Compact(classes)
}

func (p *Program) indexFeatures() {
	x := &p.features
	size := 1
	for size < 8*len(p.classes) {
		size *= 2
	}
	x.slots = make([]int32, size)
	x.pairs = make([]featurePair, 0, 2*size)
	// A chain gives the last that was added first, so this order makes it sorted.
	for class, className := range slices.Backward(p.names.sorted) {
		eachFeature(p.classes[className], func(name string) {
			f := featureOf(name)
			slot := &x.slots[int(f)&(size-1)]
			if pair := (featurePair{f, int32(class), *slot}); *slot == 0 || x.pairs[*slot-1].feature != f || x.pairs[*slot-1].class != pair.class {
				x.pairs = append(x.pairs, pair)
				*slot = int32(len(x.pairs))
			}
		})
	}
}

func eachFeature(c *classfile.Class, visit func(name string)) {
	visitClass := func(class string) string {
		visit(class)
		return class
	}
	visitAnnotations := func(attrs []classfile.Attribute) {
		for descriptor := range c.AnnotationTypes(attrs) {
			classfile.MapDescriptor(descriptor, visitClass)
		}
	}
	visitAnnotations(c.Attributes)
	for _, members := range [...][]classfile.Member{c.Fields, c.Methods} {
		for _, m := range members {
			visit(c.Pool.Utf8(m.Name))
			visitAnnotations(m.Attributes)
			classfile.MapDescriptor(c.Pool.Utf8(m.Descriptor), visitClass)
		}
	}
}
