package linkcheck

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/report"
)

// shown is how many links one diagnostic lists.
const shown = 20

// group is the links of one diagnostic.
type group struct {
	code  diag.Code
	input string
	// cause is why the targets were removed, or why they may be missing.
	cause string
}

func (k *checker) groupOf(l link) group {
	g := group{code: diag.DanglingReference, input: l.at.Input, cause: l.removed}
	missingClass := l.removed == "" && l.target.Name == ""
	if missingClass {
		if hasAnyPrefix(l.target.Owner, k.Unknown...) {
			return group{code: diag.OutsideUnknown}
		}
		if why := k.whyOptional(l.target.Owner, code.Slashed(l.from), l.at.Input); why != "" {
			return group{code: diag.OptionalClass, cause: why}
		}
	}
	switch {
	case l.removed == "":
		g.code = diag.UnresolvedReference
	case l.kind == graph.Literal:
		g.code = diag.DanglingName
	case l.kind == graph.Annotation:
		g.code = diag.DanglingAnnotation
	}
	return g
}

// report adds a diagnostic for each input and cause, and returns the links that can fail.
func (k *checker) report(links []link) []report.BrokenLink {
	slices.SortStableFunc(links, func(a, b link) int {
		return cmp.Or(cmp.Compare(a.at.Input, b.at.Input), cmp.Compare(a.from, b.from), compareRefs(a.target, b.target))
	})
	groups := map[group][]link{}
	var broken []report.BrokenLink
	for _, l := range links {
		g := k.groupOf(l)
		list := groups[g]
		if n := len(list); n > 0 && list[n-1].from == l.from && list[n-1].target == l.target {
			continue
		}
		groups[g] = append(list, l)
		if g.code == diag.DanglingReference || g.code == diag.UnresolvedReference {
			broken = append(broken, report.BrokenLink{
				Input: l.at.Input, From: l.from, Class: code.Dotted(l.target.Owner), Member: memberText(l.target), Removed: l.removed,
			})
		}
	}
	// A config has one list of what may be missing, so the errors for several inputs show the same complete one.
	byCode := map[diag.Code][]link{}
	for g, list := range groups {
		byCode[g.code] = append(byCode[g.code], list...)
	}
	allow := map[diag.Code]string{}
	for _, kind := range []diag.Code{diag.UnresolvedReference, diag.DanglingReference, diag.DanglingName} {
		allow[kind] = k.allowLines(byCode[kind])
	}
	for g, list := range groups {
		k.Sink.Add(k.diagnose(g, list, allow[g.code]))
	}
	return broken
}

func compareRefs(a, b classfile.Ref) int {
	return cmp.Or(cmp.Compare(a.Owner, b.Owner), cmp.Compare(a.Name, b.Name), cmp.Compare(a.Descriptor, b.Descriptor))
}

func (k *checker) diagnose(g group, list []link, allow string) diag.Diagnostic {
	d := diag.Diagnostic{Code: g.code, Places: []diag.Place{list[0].at}, Details: examples(list)}
	for _, l := range list {
		d.Subjects = append(d.Subjects, code.Dotted(l.target.Owner))
	}
	slices.Sort(d.Subjects)
	d.Subjects = slices.Compact(d.Subjects)
	from, targets := referrers(list), describeTargets(list)
	switch g.code {
	case diag.UnresolvedReference:
		d.Severity = diag.Error
		d.Message = fmt.Sprintf("%s to %s, which neither the library nor the classpath defines", from, targets)
		d.Fix = "Add the library that does to the inputs or to check.classpath, in the version that the code was built against.\n"
		if !slices.ContainsFunc(d.Subjects, func(class string) bool { return !isOfAndroid(class) }) {
			d.Fix = "Name the android.jar of a newer Android in check.classpath, if the code was built against one.\n"
		}
		d.Fix += "If the code that refers to it never runs" + allow
	case diag.OutsideUnknown:
		d.Severity = diag.Note
		d.Details = text.Examples(d.Subjects)
		d.Message = fmt.Sprintf("%s to %s, which are not checked: their libraries are not at hand", from, targets)
		d.Fix = "To check them, give each input its POM, or add those libraries to check.classpath, as files or as group:artifact:version."
	case diag.OptionalClass:
		d.Severity = diag.Note
		d.Details = text.Examples(d.Subjects)
		d.Message = fmt.Sprintf("%s to %s, which nothing defines; %s", from, targets, g.cause)
	case diag.DanglingName:
		d.Severity = diag.Warning
		d.Message = fmt.Sprintf("%s in a string to %s, which the config removed (%s)", from, targets, g.cause)
		d.Fix = "If the code only probes for it" + allow
	case diag.DanglingAnnotation:
		d.Severity, d.Details = diag.Note, text.Examples(d.Details[:min(len(d.Details), 3)])
		d.Message = fmt.Sprintf("%s in annotations to %s, which the config removed (%s); the runtime skips them", from, targets, g.cause)
	default:
		d.Severity = k.Dangling
		d.Message = fmt.Sprintf("%s to %s, which the config removed (%s)", from, targets, g.cause)
		d.Fix = "Remove less, or remove what refers to it too. If the app supplies it, add that library to check.classpath.\n" +
			"If the code that refers to it never runs" + allow
	}
	return d
}

// isOfAndroid reports whether only the platform can define a class, whose name has dots.
func isOfAndroid(class string) bool {
	return strings.HasPrefix(class, "android.") && known.Outside(code.Slashed(class)) == known.DeviceOnly
}

// referrers gives "a.B refers" or "a.B and 2 more refer".
func referrers(list []link) string {
	others := 0
	for i := 1; i < len(list); i++ {
		if list[i].from != list[i-1].from {
			others++
		}
	}
	if others == 0 {
		return list[0].from + " refers"
	}
	return list[0].from + " and " + text.Number(others) + " more refer"
}

func describeTargets(list []link) string {
	distinct := map[classfile.Ref]bool{}
	for _, l := range list {
		distinct[l.target] = true
	}
	first := list[0].target
	name := strings.TrimSuffix(code.Dotted(first.Owner)+"."+first.Name, ".")
	if len(distinct) == 1 {
		return name
	}
	return name + " and " + text.Number(len(distinct)-1) + " more"
}

// examples lists the links. If they are too many, each referrer is shown only once.
func examples(list []link) []string {
	var lines []string
	for i, l := range list {
		if len(lines) < shown && (len(list) <= shown || i == 0 || l.from != list[i-1].from) {
			lines = append(lines, l.String())
		}
	}
	if rest := len(list) - len(lines); rest > 0 {
		lines = append(lines, "and "+text.Number(rest)+" more; --json lists them all")
	}
	return lines
}

func (l link) String() string {
	from := strings.TrimSuffix(l.from+"."+l.member, ".")
	if l.at.Line > 0 {
		from = fmt.Sprintf("%s:%d", l.from, l.at.Line)
	}
	to := strings.TrimSuffix(code.Dotted(l.target.Owner)+"."+cmp.Or(memberText(l.target), l.used), ".")
	if l.lostWith != "" {
		to += ", inherited from " + code.Dotted(l.lostWith)
	}
	return from + " " + l.kind.Verb() + " " + to
}

func memberText(ref classfile.Ref) string {
	if ref.Name == "" || strings.HasPrefix(ref.Descriptor, "(") {
		return ref.Name + ref.Descriptor
	}
	return ref.Name + ":" + ref.Descriptor
}
