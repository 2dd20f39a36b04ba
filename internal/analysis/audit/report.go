package audit

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/base/glob"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// topic is what the findings of one warning share. A file has a warning of its own, and an input's classes share one.
type topic struct {
	code  diag.Code
	input string
	file  *aar.Entry
	// isNote marks the one topic of what is likely to be harmless.
	isNote bool
}

type finding struct {
	topic
	place diag.Place
	// subject is what the user can accept the finding by, and line describes it.
	subject, line string
	// lost is the old name that is no longer found, and under the prefix through which it was.
	lost, under string
	// withSubpackages means that the fix must also spare the packages beneath that of lost.
	withSubpackages bool
}

type findings struct {
	mu     sync.Mutex
	topics map[topic][]finding
}

func (f *findings) add(item finding) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.topics == nil {
		f.topics = map[topic][]finding{}
	}
	f.topics[item.topic] = append(f.topics[item.topic], item)
}

func (f *findings) inEntry(e *aar.Entry, lost, where string) {
	f.add(finding{topic: topic{code: diag.OldName, file: e}, place: e.Place(), subject: cmp.Or(e.OriginalName(), e.Name), line: where, lost: lost})
}

func (f *findings) inClass(kind diag.Code, c *code.Class, lost, what string) {
	f.add(classFinding(kind, c, lost, what))
}

func classFinding(kind diag.Code, c *code.Class, lost, what string) finding {
	class := code.Dotted(originalName(c))
	place := c.Entry.Place()
	return finding{
		topic: topic{code: kind, input: place.Input}, place: place, subject: class, line: class + " " + what, lost: lost,
	}
}

func (r *auditor) report() {
	for t, list := range r.findings.topics { // the sink sorts
		slices.SortFunc(list, func(a, b finding) int {
			return cmp.Or(cmp.Compare(a.subject, b.subject), cmp.Compare(a.lost, b.lost), cmp.Compare(a.line, b.line))
		})
		var subjects, lines []string
		for _, f := range list {
			subjects = append(subjects, f.subject)
			lines = append(lines, r.describe(f))
		}
		lines = names.NewSet(lines)
		d := diag.Diagnostic{
			Severity: diag.Note, Code: t.code, Message: message(t, len(lines)),
			Subjects: names.NewSet(subjects), Details: text.Examples(lines),
		}
		if !t.isNote {
			d.Severity, d.Places, d.Fix = diag.Warning, []diag.Place{list[0].place}, r.fix(list)
		}
		r.Sink.Add(d)
	}
}

func (r *auditor) describe(f finding) string {
	if f.file == nil {
		return f.line
	}
	e := r.old[f.lost]
	fate := "is now " + e.Name
	if e.Removed {
		fate = "was removed: " + e.Dropped
	} else if code.IsClass(e) {
		fate = "is now " + code.Dotted(r.now(f.lost))
	}
	return strings.TrimSpace(r.shown(f.lost)+" "+f.line) + " " + fate
}

func message(t topic, n int) string {
	switch {
	case t.isNote && t.code == diag.OldName:
		return "left " + text.Count(n, "literal") + " with the old name of a file, and only other uses in sight"
	case t.isNote:
		return "left " + text.Count(n, "literal") + " with the name of a package that moved, and no sign of naming classes"
	case t.file != nil:
		return fmt.Sprintf("%s still holds %s that code will no longer find", t.file.Name, text.Count(n, "name"))
	case t.code == diag.PackageLiteral:
		return fmt.Sprintf("%s of %s may be the start of names that classes no longer have", text.Count(n, "literal"), t.input)
	case t.code == diag.FoundByPackage:
		return fmt.Sprintf("the app's build will pass over %s of %s that it finds by package", text.Count(n, "class"), t.input)
	}
	return fmt.Sprintf("code of %s relies on %s that the output does not have", t.input, text.Count(n, "old name"))
}

// fix says how to give the names back. It spares whole packages, since a class that stays alone loses its access to the others.
func (r *auditor) fix(list []finding) string {
	follows := map[string]bool{} // many findings have one prefix
	var patterns, reasons, staying, moving []string
	example := ""
	for _, f := range list {
		e := r.old[f.lost]
		if e == nil {
			continue
		}
		if e.Removed {
			reasons = append(reasons, e.Dropped)
			continue
		}
		if r.Shades && !code.IsClass(e) && (isResource(e) || strings.HasPrefix(f.lost, assetsFolder)) {
			staying = append(staying, glob.Quote(f.lost))
			continue
		}
		if !code.IsClass(e) && !isResource(e) {
			continue
		}
		pattern := strings.TrimPrefix(code.PackageOf(f.lost)+"/*", "/")
		if f.withSubpackages {
			pattern += "*"
		}
		if strings.HasSuffix(f.under, "/") {
			pattern = f.under + "**"
		}
		if _, isKnown := follows[f.under]; !isKnown {
			follows[f.under] = f.under != "" && r.canFollow(f.under)
		}
		if follows[f.under] {
			moving = append(moving, code.Dotted(pattern))
			continue
		}
		patterns = append(patterns, code.Dotted(pattern))
		example = f.lost
	}
	var fixes []string
	if len(patterns) > 0 {
		fixes = append(fixes, r.Exempt(example, names.NewSet(patterns)))
	}
	if len(moving) > 0 {
		fixes = append(fixes, "If it stands for those classes, make it follow:\n[shade]\nmove = "+text.QuoteList(names.NewSet(moving)...))
	}
	if len(staying) > 0 {
		fixes = append(fixes, "To keep the paths:\n[shade]\nstay = "+text.QuoteList(names.NewSet(staying)...))
	}
	if len(reasons) > 0 {
		fixes = append(fixes, "If they are needed, take back what removes them: "+strings.Join(names.NewSet(reasons), "; "))
	}
	return strings.Join(fixes, "\n")
}

// canFollow reports whether shade.move can make a prefix follow, which takes that all classes beneath it have moved alike.
func (r *auditor) canFollow(start string) bool {
	homes := map[string]bool{}
	for _, class := range r.search.Classes.Under(start) {
		homes[strings.TrimSuffix(r.now(class), class[len(start):])] = true
	}
	return r.Shades && !r.StringsStay && len(homes) == 1
}
