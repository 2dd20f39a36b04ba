package proguard

import (
	"slices"
	"strings"
)

// Renamer makes rules follow their classes to new names. It is not safe for concurrent use.
type Renamer struct {
	// Partial means that there are further classes, which keep their names. A wildcard must go on matching those.
	Partial bool

	to func(string) string
	// before and after are all the classes; moved and arrived are the old and new names of those that change.
	before, after, moved, arrived *Names
	// origin maps a class's new name to its old one, and is silent where the two are the same.
	origin map[string]string
	// known, corrected and misled hold the results of alternatives, corrections and findMisled, by the text of their arguments.
	known     map[string][]pattern
	corrected map[string][]name
	misled    map[string][]string
}

// NewRenamer returns a Renamer for a program with the given classes, under
// their old internal names. It also asks to about names that no class has.
func NewRenamer(classes []string, to func(string) string) *Renamer {
	n := &Renamer{to: to, before: NewNames(slices.Clone(classes)), origin: make(map[string]string, len(classes)), known: map[string][]pattern{}}
	n.corrected = map[string][]name{}
	n.misled = map[string][]string{}
	room := func() []string { return make([]string, 0, len(classes)) }
	after, moved, arrived := room(), room(), room()
	for _, old := range n.before.sorted {
		renamed := to(old)
		after = append(after, renamed)
		if renamed != old {
			moved, arrived, n.origin[renamed] = append(moved, old), append(arrived, renamed), old
		}
	}
	n.after, n.moved, n.arrived = NewNames(after), NewNames(moved), NewNames(arrived)
	return n
}

// Rule returns the rules that take the place of r, or r alone if it is not affected.
func (n *Renamer) Rule(r *Rule) []*Rule {
	if len(r.packages) > 0 {
		return n.packageRule(r)
	}
	if takesPaths(r.Option) {
		return n.pathRule(r)
	}
	rules := rewrite(r, n)
	return append(rules, n.specialCases(r, rules)...)
}

// packageRule adds to a list of packages those to which their classes move.
func (n *Renamer) packageRule(r *Rule) []*Rule {
	packageOf := func(class string) string { return class[:max(0, strings.LastIndexByte(class, '/'))] }
	var added []string
	for _, p := range positives(r.packages) {
		for _, class := range n.moved.candidates(compile(p.prefix() + "**")) {
			if pkg := packageOf(n.to(class)); pkg != "" && matchList(r.packages, packageOf(class), nil) && !matchList(r.packages, pkg, nil) {
				added = append(added, strings.ReplaceAll(pkg, "/", ".")+", ")
			}
		}
	}
	slices.Sort(added)
	if len(added) == 0 {
		return []*Rule{r}
	}
	start := r.packages[0].start
	return rewriting{rule: r}.reparse([]edit{{span{start, start}, []string{strings.Join(slices.Compact(added), "")}}})
}

func (n *Renamer) oldName(class string) string {
	if old, moved := n.origin[class]; moved {
		return old
	}
	return class
}

func (n *Renamer) alternatives(p pattern) []pattern {
	key := p.String()
	if _, done := n.known[key]; !done {
		n.known[key] = n.findAlternatives(p)
	}
	return n.known[key]
}

func (n *Renamer) findAlternatives(p pattern) []pattern {
	_, _, isR := splitR(p)
	switch {
	case p.isAnyClass() && len(p.parts) == 1, isR && !n.before.matches(p): // the app generates R classes: see RClasses
		return []pattern{p}
	case p.exact() && (n.before.has(p.prefix()) || n.to(p.prefix()) == p.prefix()):
		return []pattern{compile(n.to(p.prefix()))}
	case p.exact() && n.after.has(n.to(p.prefix())): // the new name is another class's
		return []pattern{p}
	case p.exact(): // references to the class move, but the app may have it under its old name
		return []pattern{compile(n.to(p.prefix())), p}
	}
	c := cover{Renamer: n, fits: func(class string) bool { return p.match(n.oldName(class), nil) }}
	whole, movesWhole := n.movedWhole(p)
	movesWhole = movesWhole && c.try(whole)
	// Unless every name that p can match moves, and some class with it, p stays for the classes that do not, here or outside.
	stays := n.Partial || !movesWhole || !n.before.matches(p) || slices.ContainsFunc(n.before.matching([]name{{pattern: p}}), func(old string) bool { return n.to(old) == old })
	for _, old := range n.moved.matching([]name{{pattern: p}}) {
		if renamed := n.to(old); !c.covered[renamed] && (!stays || !p.match(renamed, nil)) {
			c.add(renamed, candidates(p, old, renamed))
		}
	}
	if stays {
		return append(c.patterns(), p)
	}
	return c.patterns()
}

// movedWhole returns the pattern that p becomes if any name that it matches
// moves alike, which it finds out with two made-up names.
func (n *Renamer) movedWhole(p pattern) (moved pattern, ok bool) {
	var results []string
	for _, deep := range []string{"aarmerge0", "aarmerge0/aarmerge1"} {
		var probe strings.Builder
		for _, part := range p.parts {
			switch {
			case part.literal():
				probe.WriteString(part.text)
			case strings.HasPrefix(part.text, "**") && !strings.Contains(p.prefix(), "$"):
				probe.WriteString(deep)
			default:
				probe.WriteString("_")
			}
		}
		for _, moved = range translate(p, probe.String(), n.to(probe.String())) {
			results = append(results, moved.String())
		}
	}
	return moved, len(results) == 2 && results[0] == results[1] && results[0] != p.String()
}

// candidates returns patterns that may stand for the part of p that moved as one class did, the best first.
func candidates(p pattern, old, renamed string) []pattern {
	translated, near := translate(p, old, renamed), around(old, renamed)
	if len(translated) > 0 && len(near) > 0 && strings.HasPrefix(near[0].prefix(), translated[0].prefix()) {
		return slices.Concat(near[:1], translated, near[1:]) // the narrower takes in fewer classes from outside
	}
	return append(translated, near...)
}

// translate returns p with its literal start changed as it changed between
// two names, or nothing if more than that part of the name changed.
func translate(p pattern, old, renamed string) []pattern {
	prefix := p.prefix()
	start, ok := strings.CutSuffix(renamed, old[len(prefix):])
	if !ok || prefix == "" || !strings.Contains(start, "/") {
		return nil
	}
	return []pattern{compile(start + p.String()[len(prefix):])}
}

// around returns patterns for a class and those that are likely to have moved with it, the widest first.
func around(old, renamed string) []pattern {
	was, is := strings.Split(old, "/"), strings.Split(renamed, "/")
	pkg := is[:len(is)-1]
	if len(pkg) == 0 {
		return nil
	}
	same := 0
	for same < min(len(was), len(is)) && was[len(was)-1-same] == is[len(is)-1-same] {
		same++
	}
	root := pkg[:min(len(pkg), len(is)-same+1)]
	return []pattern{compile(strings.Join(root, "/") + "/**"), compile(strings.Join(pkg, "/") + "/*")}
}

// cover gathers few patterns that match some of the renamed classes, and no class that does not fit.
type cover struct {
	*Renamer
	fits      func(class string) bool
	wild, one []pattern
	tried     map[string]bool
	covered   map[string]bool
}

// try takes p if all its matches fit.
func (c *cover) try(p pattern) bool {
	if c.tried == nil {
		c.tried, c.covered = map[string]bool{}, map[string]bool{}
	}
	if c.tried[p.String()] {
		return false
	}
	c.tried[p.String()] = true
	matches := c.after.matching([]name{{pattern: p}})
	if slices.ContainsFunc(matches, func(class string) bool { return !c.fits(class) }) {
		return false
	}
	for _, class := range matches {
		c.covered[class] = true
	}
	c.wild = append(c.wild, p)
	return true
}

// add covers class with the first of the candidates that will do, or else by its name.
func (c *cover) add(class string, candidates []pattern) {
	if !c.covered[class] && !slices.ContainsFunc(candidates, c.try) {
		c.one = append(c.one, compile(class))
	}
}

func (c *cover) patterns() []pattern { return slices.Concat(c.wild, c.one) }

// corrections deals with classes that move into the range of a pattern which did not match them before.
func (n *Renamer) corrections(old, rewritten []name) []name {
	key := strings.Join(texts(old), ",") + " " + strings.Join(texts(rewritten), ",")
	if _, done := n.corrected[key]; !done {
		n.corrected[key] = n.findCorrections(old, rewritten)
	}
	return n.corrected[key]
}

func (n *Renamer) findCorrections(old, rewritten []name) []name {
	was, is := indexList(old), indexList(rewritten)
	var wild []name
	for _, item := range rewritten {
		if !item.isAnyClass() || len(item.parts) > 1 {
			wild = append(wild, name{pattern: item.pattern})
		}
	}
	suspects := n.arrived.matching(wild)
	var names []name
	for _, wanted := range []bool{false, true} {
		c := cover{Renamer: n, fits: func(class string) bool { return was.match(n.oldName(class), nil) == wanted }}
		for _, class := range suspects {
			if is.match(class, nil) != wanted && c.fits(class) {
				// A correction that spans a whole item would also undo it for the classes outside.
				c.add(class, slices.DeleteFunc(around(n.oldName(class), class), func(p pattern) bool {
					return slices.ContainsFunc(wild, func(item name) bool { return strings.HasPrefix(item.prefix(), p.prefix()) })
				}))
			}
		}
		for _, p := range c.patterns() {
			names = append(names, name{pattern: p, negated: !wanted})
		}
	}
	return names
}
