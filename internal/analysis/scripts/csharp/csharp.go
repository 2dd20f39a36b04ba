// Package csharp finds where C# source code reaches into Java.
//
// It compiles nothing. It follows strings and Java objects through variables, fields, properties,
// parameters and results, by their names and declared types, and takes whatever else as unknown.
//
// One pass over all files makes an index, and keeps none of their text. A file is read again and parsed
// only if it may reach Java, or if a trail from such a file leads to it. Trails have a budget.
package csharp

import (
	"context"
	"slices"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/scripts/flow"
)

// File is one source file.
type File struct {
	Name string
	// Read returns its text, with "\n" line ends. It may be called several times.
	Read func() (string, error)
}

// Query says what to look for. Its functions must be safe for concurrent use.
type Query struct {
	// Classes asks for the accesses that name a class, and Members for those that name a method or a field.
	Classes, Members bool
	// Wanted tells the strings to return. MayBePart tells whether a literal may be a part of one of them.
	Wanted, MayBePart func(string) bool
	// UsedByDLLs has the names of the types that compiled code refers to, and so may extend.
	UsedByDLLs map[string]bool
}

// Result is what the files have of what a Query asks for.
type Result struct {
	// Accesses are settled.
	Accesses []*flow.Access
	Mentions []flow.Mention
	// UnfinishedCalls are the calls that may reach Java and were not followed to the end.
	// UnfinishedStrings are the same for sums and formatted strings that may be wanted.
	UnfinishedCalls, UnfinishedStrings []diag.Place

	project *project
}

// Names reports whether some file has a word.
func (r Result) Names(word string) bool { return r.project.holdersOf(word) != nil }

// Overrides returns the strings of the properties and methods of that name that override another.
func (r Result) Overrides(name string) flow.Set {
	p := r.project
	p.makeRoom()
	p.budget.StartTrail()
	all := flow.Either()
	for f := range p.files(p.holdersOf(name)) {
		for i := range p.usesIn(f, span{0, len(f.tokens)}, name) {
			if f.ownerOf(i) != nil && f.declaredType(i) != "" && f.hasModifier(i, "override") {
				all.Add(p.member(position{f, i}).value)
			}
		}
	}
	set := all.Resolve(p.budget)
	isIncomplete := p.budget.RanOut() || p.readError != nil
	if isIncomplete {
		p.forgetValues()
	}
	return flow.Set{Texts: set.Texts, Unknown: set.Unknown || len(set.Origins) > 0 || isIncomplete}
}

// The budgets, in steps. Each total grows with the project, so that the time stays in proportion to its size.
const (
	// A trail from a call that surely reaches Java may take this many.
	sureTrail, sureTotal = 1_000_000, 20_000_000
	// Most other trails have nothing to do with Java.
	doubtfulTrail, doubtfulTotal = 300_000, 2_000_000
	// tokensPerStep is how many tokens of the project add one step to each total.
	tokensPerStep = 8
)

// analysis is the state of one call of Analyze.
type analysis struct {
	*project
	Query
	Result
	sure, doubtful *flow.Budget
}

// Analyze answers a query.
func Analyze(ctx context.Context, sources []File, q Query) (Result, error) {
	idx, err := newIndex(ctx, sources, q)
	if err != nil {
		return Result{}, err
	}
	growth := idx.tokens / tokensPerStep
	a := &analysis{
		project: newProject(idx, q.UsedByDLLs), Query: q,
		sure:     flow.NewBudget(sureTotal+growth, sureTrail),
		doubtful: flow.NewBudget(doubtfulTotal+growth, doubtfulTrail),
	}
	var namingJava, nearJava, withFragments []int
	for i, s := range idx.summaries {
		a.Mentions = append(a.Mentions, s.literals...)
		switch {
		case !q.Classes:
		case s.namesJava:
			namingJava = append(namingJava, i)
		case q.Members && s.callsMember, idx.constructsJava(s):
			nearJava = append(nearJava, i)
		}
		if s.hasFragment {
			withFragments = append(withFragments, i)
		}
	}
	// What surely has to do with Java goes first, while the budgets are whole.
	if err := a.visit(ctx, slices.Concat(namingJava, nearJava), &a.UnfinishedCalls, a.findAccesses); err != nil {
		return Result{}, err
	}
	a.doubtful = flow.NewBudget(doubtfulTotal+growth, doubtfulTrail)
	if err := a.visit(ctx, withFragments, &a.UnfinishedStrings, a.findBuiltStrings); err != nil {
		return Result{}, err
	}
	a.budget = a.sure
	a.Result.project = a.project
	return a.Result, nil
}

// visit parses each of the files and calls find. One that is too large for that, and does not name
// Java, goes to skipped.
func (a *analysis) visit(ctx context.Context, indexes []int, skipped *[]diag.Place, find func(*file)) error {
	for _, i := range indexes {
		if s := a.summaries[i]; !s.namesJava && s.tokens > mostHeldTokens {
			*skipped = append(*skipped, diag.Place{Input: a.sources[i].Name})
			continue
		}
		a.makeRoom()
		find(a.file(i))
		if a.readError != nil {
			return a.readError
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// startTrail starts a trail on one of the budgets.
func (a *analysis) startTrail(sure bool) {
	a.budget = a.doubtful
	if sure {
		a.budget = a.sure
	}
	a.budget.StartTrail()
}

// giveUp notes a trail that has run out. What was worked out on it may be incomplete, so later trails must not use it.
func (a *analysis) giveUp(list *[]diag.Place, at diag.Place) {
	if n := len(*list); n == 0 || (*list)[n-1] != at {
		*list = append(*list, at)
	}
	a.forgetValues()
}

func (a *analysis) findAccesses(f *file) {
	for i := range f.tokens {
		if !a.asksFor(f.at(i)) {
			continue
		}
		c, isCall := f.callAt(i)
		if !isCall {
			continue
		}
		a.startTrail(a.summaries[f.index].namesJava)
		if access := a.access(c); access != nil {
			a.Accesses = append(a.Accesses, access)
		}
		if a.budget.RanOut() {
			a.giveUp(&a.UnfinishedCalls, f.place(i))
		}
		a.settle()
	}
}

// asksFor reports whether a call of that name may be an access that the query asks for.
func (a *analysis) asksFor(name string) bool {
	switch name {
	case "AndroidJavaClass", "AndroidJavaObject", "AndroidJavaProxy", "FindClass", "new", "base", "this":
		return true
	}
	return a.Members && namesMember(name)
}

// settle settles the accesses that have been met, and those that their trails lead to.
func (a *analysis) settle() {
	for len(a.unsettled) > 0 {
		access := a.unsettled[0]
		a.unsettled = a.unsettled[1:]
		a.startTrail(!access.Doubtful)
		access.Settle(a.budget)
		if access.Unfinished {
			a.giveUp(&a.UnfinishedCalls, access.At)
		}
	}
}

// findBuiltStrings finds the sums and formatted strings that may be a class's name, wherever they go.
func (a *analysis) findBuiltStrings(f *file) {
	nearJava := a.summaries[f.index].isNearJava()
	for i := 0; i < len(f.tokens); i++ {
		if !f.isFragment(i) || (!nearJava && !a.MayBePart(f.tokens[i].text)) {
			continue
		}
		whole := f.expressionFrom(f.startOfSum(i))
		a.startTrail(nearJava)
		for _, s := range a.evaluate(f, whole).value.Resolve(a.budget).Texts {
			if a.Wanted(s) {
				a.Mentions = append(a.Mentions, flow.Mention{Text: s, At: f.place(i)})
			}
		}
		if a.budget.RanOut() {
			a.giveUp(&a.UnfinishedStrings, f.place(i))
		}
		i = max(i, whole.end-1)
	}
	a.unsettled = nil // no access is reported from here on
}

// startOfSum returns where the sum or the call of Format starts that has the literal at i.
func (f *file) startOfSum(i int) int {
	start := i
	if f.at(i-2) == "Format" {
		start = i - 2
	}
	for f.at(start-1) == "+" || f.at(start-1) == "." || f.isName(start-1) || f.at(start-1) == `"` || f.at(start-1) == ")" {
		start--
		if f.at(start) == ")" && f.partner[start] >= 0 {
			start = int(f.partner[start])
		}
	}
	return start
}

// Strings calls yield for each string that a file spells out: its literals, and what it gives to nameof.
func Strings(source File, yield func(string)) error {
	content, err := source.Read()
	if err != nil {
		return err
	}
	scan(content, &file{}, func(f *file, s span) {
		for i := s.start; i < s.end; i++ {
			if f.tokens[i].kind == literal {
				yield(f.tokens[i].text)
			} else if f.at(i) == "nameof" {
				yield(f.at(f.closing(i+1) - 1))
			}
		}
	})
	return nil
}
