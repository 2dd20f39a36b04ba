package csharp

import (
	"cmp"
	"iter"
	"slices"

	"github.com/aarmerge/aarmerge/internal/analysis/scripts/flow"
)

// project is the files that are parsed, and what has been worked out of them so far.
type project struct {
	*index
	usedByDLLs map[string]bool
	// budget is that of the current trail.
	budget *flow.Budget

	parsed     map[int]*file
	heldTokens int
	// readError is from the first file that could not be read a second time.
	readError error

	lineages  map[string][]string
	variables map[position]*operand
	// otherCalls has the calls that are known to be no access.
	otherCalls map[position]bool
	// accesses outlive the parsed files. Those in unsettled still refer to them.
	accesses  map[tokenID]*flow.Access
	unsettled []*flow.Access
	// depth counts the nested evaluations.
	depth int
}

type position struct {
	file *file
	at   int
}

// tokenID is a position that does not hold its file in memory.
type tokenID struct{ file, at int }

const (
	// mostHeldTokens bounds the parsed files. A token takes about 50 bytes.
	mostHeldTokens = 2_000_000
	// useSteps is what it costs to look at one use of a name, and evaluationSteps to work out one expression.
	useSteps, evaluationSteps = 2, 4
)

func newProject(idx *index, usedByDLLs map[string]bool) *project {
	p := &project{
		index: idx, usedByDLLs: usedByDLLs,
		parsed: map[int]*file{}, lineages: map[string][]string{}, accesses: map[tokenID]*flow.Access{},
	}
	p.forgetValues()
	return p
}

func (p *project) forgetValues() {
	p.variables = map[position]*operand{}
	p.otherCalls = map[position]bool{}
}

// makeRoom lets go of the parsed files if the next trail might not fit beside them. Every access must be settled.
func (p *project) makeRoom() {
	if p.heldTokens > mostHeldTokens-sureTrail {
		p.parsed = map[int]*file{}
		p.heldTokens = 0
		p.forgetValues()
	}
}

// file returns a file parsed, at no cost to the budget.
func (p *project) file(index int) *file {
	if p.parsed[index] == nil {
		content, err := p.sources[index].Read()
		p.readError = cmp.Or(p.readError, err)
		f := parse(p.sources[index].Name, content, p.summaries[index].tokens)
		f.index = index
		p.parsed[index] = f
		// The file that trails start from may be of any size, and must not crowd out the others.
		p.heldTokens += min(len(f.tokens), sureTrail+1)
	}
	return p.parsed[index]
}

// files yields files parsed, until the trail runs out.
func (p *project) files(indexes []int32) iter.Seq[*file] {
	return func(yield func(*file) bool) {
		for _, index := range indexes {
			steps := 1
			if p.parsed[int(index)] == nil {
				steps += p.summaries[index].tokens
				if p.heldTokens+steps > mostHeldTokens {
					steps = sureTrail + 1 // no trail has that many
				}
			}
			if !p.budget.Spend(steps) || !yield(p.file(int(index))) {
				return
			}
		}
	}
}

// usesIn yields where a word stands in a part of a file, until the trail runs out.
func (p *project) usesIn(f *file, s span, word string) iter.Seq[int] {
	return func(yield func(int) bool) {
		for _, i := range f.positionsIn(s, word) {
			if !p.budget.Spend(useSteps) || !yield(i) {
				return
			}
		}
	}
}

// uses yields where a word stands in the code that may use a member: the type's own code, or else every file.
func (p *project) uses(member position, word string, ownCodeOnly bool) iter.Seq2[*file, int] {
	return func(yield func(*file, int) bool) {
		search := func(f *file, s span) bool {
			for i := range p.usesIn(f, s, word) {
				if !yield(f, i) {
					return false
				}
			}
			return true
		}
		if owner := member.file.classNameAt(member.at); ownCodeOnly && owner != "" {
			for c := range p.classesNamed(owner) {
				if !search(c.file, c.body) {
					return
				}
			}
			return
		}
		for f := range p.files(p.holdersOf(word)) {
			if !search(f, span{0, len(f.tokens)}) {
				return
			}
		}
	}
}

func (p *project) isType(name string) bool { return p.types[name] != nil }

// classesNamed yields the project's types of that name, whatever their namespace.
func (p *project) classesNamed(name string) iter.Seq[*class] {
	return func(yield func(*class) bool) {
		if !p.isType(name) {
			return
		}
		for f := range p.files(p.types[name].files) {
			for _, c := range f.types[name] {
				if !p.budget.Spend(1) || !yield(c) {
					return
				}
			}
		}
	}
}

// lineage returns a type's name, followed by those of all that it extends or implements.
func (p *project) lineage(name string) []string {
	if !p.isType(name) {
		return []string{name}
	}
	if names := p.lineages[name]; names != nil {
		return names
	}
	names := []string{name}
	seen := map[string]bool{name: true}
	for i := 0; i < len(names); i++ {
		if !p.isType(names[i]) {
			continue
		}
		for _, base := range p.types[names[i]].bases {
			if !seen[base] {
				seen[base] = true
				names = append(names, base)
			}
		}
	}
	if p.budget.Spend(len(names)) {
		p.lineages[name] = names
	}
	return names
}

// related reports whether a value of one type may be of the other.
func (p *project) related(a, b string) bool {
	return slices.Contains(p.lineage(a), b) || slices.Contains(p.lineage(b), a)
}

// isJavaType reports whether a type is AndroidJavaObject or AndroidJavaClass, or extends one.
func (p *project) isJavaType(name string) bool {
	lineage := p.lineage(name)
	return slices.Contains(lineage, "AndroidJavaObject") || slices.Contains(lineage, "AndroidJavaClass")
}

// later returns a value whose sources are looked for only if it is needed.
func (p *project) later(find func() []*flow.Value) *flow.Value {
	return flow.Later(func() []*flow.Value {
		sources := find()
		if len(sources) == 0 || p.budget.RanOut() {
			sources = append(sources, flow.Unknown())
		}
		return sources
	})
}
