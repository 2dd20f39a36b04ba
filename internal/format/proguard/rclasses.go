package proguard

import (
	"slices"
	"strings"
)

// RClasses points rules that name the R classes of some packages at another
// package's. A rule that merely covers them, such as a.**, is left alone: it
// would come to keep the R fields, and so the resources, of every merged library.
type RClasses struct {
	// From and To are packages with slashes.
	From *Names
	To   string
}

// Rule returns the rules that take the place of r, or r alone if it is not affected.
func (m RClasses) Rule(r *Rule) []*Rule {
	if !strings.Contains(r.Text, ".R") {
		return []*Rule{r}
	}
	return rewrite(r, m)
}

// splitR splits a pattern that names R classes into its package and the rest.
func splitR(p pattern) (pkg, class string, ok bool) {
	source := p.String()
	dot := strings.LastIndexByte(source, '.')
	pkg, class = source[:max(0, dot)], source[dot+1:]
	return pkg, class, dot > 0 && (strings.TrimRight(class, "*") == "R" || strings.HasPrefix(class, "R$"))
}

func (m RClasses) alternatives(p pattern) []pattern {
	pkg, class, ok := splitR(p)
	packages := compile(pkg + ".")
	matches := func(pkg string) bool { return packages.match(pkg+"/", nil) }
	if !ok || matches(m.To) || !slices.ContainsFunc(m.From.candidates(compile(strings.TrimSuffix(packages.prefix(), "/")+"**")), matches) {
		return []pattern{p}
	}
	moved := compile(m.To + "/" + class)
	if packages.exact() && !strings.HasPrefix(class, "R*") {
		return []pattern{moved}
	}
	if strings.HasPrefix(class, "R*") { // which matches other classes too
		return []pattern{compile(m.To + "/R"), compile(m.To + "/R$*"), p}
	}
	return []pattern{moved, p}
}

func (RClasses) corrections(_, _ []name) []name { return nil }
