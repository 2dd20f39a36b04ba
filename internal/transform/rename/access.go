package rename

import (
	"fmt"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/access"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/hierarchy"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// checkAccess reports where classes of one package part ways although one needs package-private access to another.
func (m *nameMap) checkAccess() {
	split := m.splitPackages()
	if len(split) == 0 {
		return
	}
	classes := code.Program(m.Libraries...)
	h := hierarchy.Of(classes)
	broken := map[string][]access.Need{}
	for _, c := range classes {
		pkg := code.PackageOf(c.Name())
		if !split[pkg] {
			continue
		}
		for _, need := range access.Needs(h, c.Class) {
			if code.PackageOf(m.class(need.From)) != code.PackageOf(m.class(need.To)) {
				broken[pkg] = append(broken[pkg], need)
			}
		}
	}
	for pkg, needs := range broken {
		m.reportSplit(pkg, needs)
	}
}

func (m *nameMap) reportSplit(pkg string, needs []access.Need) {
	lines := make([]string, len(needs))
	for i, need := range needs {
		lines[i] = need.String()
	}
	d := diag.Diagnostic{
		Severity: diag.Warning, Code: diag.SplitPackage, Details: examples(lines),
		Message: fmt.Sprintf("the rules split the package %s, so package-private access between its classes will fail at run time", text.Quote(code.Dotted(pkg))),
		Fix:     "Move all of it, or none, with this as the first rule:\nrule " + code.Dotted(strings.TrimPrefix(pkg+"/*", "/")) + " @0",
	}
	// A use ends in IllegalAccessError. A method that no longer overrides may never be missed.
	if !m.Jarjar && slices.ContainsFunc(needs, func(n access.Need) bool { return !n.Override }) {
		d.Severity = diag.Error
	}
	m.sink.Add(d)
}

// withPartners returns patterns for some dotted classes that are to keep their names. Where one
// shares package-private access with a class that would move, the pattern is for the whole package.
func (m *nameMap) withPartners(classes []string) []string {
	kept, packages := map[string]bool{}, map[string]bool{}
	for _, class := range classes {
		kept[code.Slashed(class)] = true
		packages[code.PackageOf(code.Slashed(class))] = true
	}
	stays := func(name string) bool { return kept[name] || kept[code.Outermost(name)] }
	all := code.Program(m.Libraries...)
	h := hierarchy.Of(all)
	whole := map[string]bool{}
	for _, c := range all {
		pkg := code.PackageOf(c.Name())
		if packages[pkg] && !whole[pkg] {
			parts := func(n access.Need) bool { return stays(n.From) != stays(n.To) }
			whole[pkg] = stays(c.Name()) != stays(code.Outermost(c.Name())) || slices.ContainsFunc(access.Needs(h, c.Class), parts)
		}
	}
	list := slices.Clone(classes)
	for i, class := range classes {
		if whole[code.PackageOf(code.Slashed(class))] {
			list[i] = class[:strings.LastIndexByte(class, '.')+1] + "*"
		}
	}
	return list
}

func (m *nameMap) splitPackages() map[string]bool {
	home, split := map[string]string{}, map[string]bool{}
	for from, to := range m.classes {
		pkg := code.PackageOf(from)
		if other, seen := home[pkg]; !seen {
			home[pkg] = code.PackageOf(to)
		} else if other != code.PackageOf(to) {
			split[pkg] = true
		}
	}
	return split
}
