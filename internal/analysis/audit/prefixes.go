package audit

import (
	"bytes"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/find"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// prefix is the start of some classes' old names, at the end of a literal or before a placeholder.
type prefix struct {
	literal
	match find.Match
	// start has slashes, and for the bare name of a package a final one.
	start string
}

// checkPrefix reports a literal from which code may still build an old name. It is
// a warning if something shows that it is about classes, and otherwise a note.
func (l literal) checkPrefix(m find.Match) {
	p := prefix{literal: l, match: m, start: code.Slashed(m.Word)}
	if len(l.search.Classes.Under(p.start+"/")) > 0 {
		p.start += "/"
	}
	if !slices.ContainsFunc(l.search.Classes.Under(p.start), l.lost) || !l.isLoaded() {
		return
	}
	completed := p.completed()
	isWarning := l.Left.Of(l.in, l.text) == flow.InDoubt || p.isAboutClasses(len(completed) > 0)
	isNote := !l.StringsStay && m.At == 0 && p.isPackage() && !l.isSettled()
	if isWarning && l.isSettled() {
		isWarning, isNote = false, true
	}
	if !isWarning && !isNote {
		return
	}
	holder := code.Dotted(originalName(l.in))
	f := finding{
		topic: topic{code: diag.PackageLiteral, isNote: true}, place: l.in.Entry.Place(),
		subject: holder, under: p.start, line: text.Quote(l.text) + " in " + holder,
	}
	if isWarning {
		f.topic = topic{code: diag.PackageLiteral, input: f.place.Input}
	}
	for _, f.lost = range p.missed(completed) {
		l.findings.add(f)
	}
}

// completed returns the classes that the prefix spells with the end of its own literal, or with another one nearby.
func (p prefix) completed() []string {
	var classes []string
	rest := p.match.Rest()
	// The end of "a.b.%sCodec" follows the letter of the format, or the last other placeholder.
	ending := string(rest[bytes.LastIndexAny(rest, "\x01\x02%}")+1:])
	if bytes.HasSuffix(rest, []byte("%"+ending)) && ending != "" {
		ending = ending[1:]
	}
	if ending = code.Slashed(strings.TrimSuffix(ending, ";")); len(ending) > 2 {
		for _, class := range p.search.Classes.Under(p.start) {
			if strings.HasSuffix(class, ending) {
				classes = append(classes, class)
			}
		}
	}
	own := code.Outermost(originalName(p.in))
	for _, other := range slices.AppendSeq(p.loaderLiterals(), maps.Keys(p.callsAround(p.in))) {
		other = code.Slashed(strings.TrimSuffix(strings.TrimLeft(other, "\x01"), ".class"))
		// A class's own simple name is its tag in logs, and an obfuscated one is any short word.
		class := p.start + strings.TrimPrefix(other, "/")
		if len(other) > 2 && p.search.Classes.Has(class) && code.Outermost(class) != own {
			classes = append(classes, class)
		}
	}
	return classes
}

// isAboutClasses tells the start of a class's name from that of a key, an action, a folder or an app's name.
func (p prefix) isAboutClasses(completes bool) bool {
	written := p.match.Word
	loads := p.isNear(loadsClass)
	if p.StringsStay && !loads {
		return false
	}
	isOpen := len(p.match.Rest()) > 0 || strings.ContainsAny(written[len(written)-1:], "./$")
	if !isOpen {
		startsWithDot := func(other string) bool { return strings.HasPrefix(other, ".") }
		return loads && (completes || (p.isPackage() && slices.ContainsFunc(p.loaderLiterals(), startsWithDot)))
	}
	hasClasses := len(p.search.Classes.Beside(p.start)) > 0
	if strings.Contains(written, "/") {
		isFolder := len(p.search.allFiles.Under(p.start)) > len(p.oldFiles.Under(p.start)) || p.endsAsOtherFile()
		// A short word and a slash, such as "io/", may be any path.
		forJVM := hasClasses && !isFolder && strings.Count(p.start, "/") > 1
		if forJVM || p.match.Before(1) == 'L' {
			return true
		}
	}
	// A parent such as "com.google." also stands for libraries and apps that are not here.
	isOurs := hasClasses || strings.Count(p.start, "/") > 2 || strings.HasPrefix(originalName(p.in), p.start)
	return completes || (loads && isOurs && strings.Count(p.start, "/") > 1)
}

// extension matches the end of a literal that gives a file its extension.
var extension = text.Regexp(`(^|[\x01s}])\.[a-z]{2,10}$`)

// endsAsOtherFile reports whether each method with the prefix adds an extension that no class and no old file has there.
func (p prefix) endsAsOtherFile() bool {
	isOther := func(literal string) bool {
		ext := path.Ext(literal)
		hasIt := func(file string) bool { return path.Ext(file) == ext }
		return extension().MatchString(literal) && ext != ".class" && !slices.ContainsFunc(p.oldFiles.Under(p.start), hasIt)
	}
	for _, b := range p.bodies(p.in) {
		if at := slices.Index(b.literals, p.text); at >= 0 && !slices.ContainsFunc(b.literals[at:], isOther) {
			return false
		}
	}
	return true
}

// isPackage reports whether the prefix is all of a package's name, and the package has classes.
func (p prefix) isPackage() bool {
	return strings.HasSuffix(p.start, "/") && len(p.search.Classes.Beside(p.start)) > 0
}

// loaderLiterals returns the literals of the methods that load classes, among those of the class and their callees.
func (p prefix) loaderLiterals() []string {
	var literals []string
	for _, holder := range p.bodies(p.in) {
		for _, b := range append(p.callees(holder), holder) {
			if b.calls&loadsClass == 0 {
				continue
			}
			for _, other := range b.literals {
				literals = append(literals, strings.TrimLeft(other, "\x01"))
			}
		}
	}
	return literals
}

// missed returns the classes that code found through the prefix and no longer does.
func (p prefix) missed(completed []string) []string {
	var own, others []string
	anyStayed := false
	written := code.Slashed(p.match.Word)
	for _, class := range p.search.Classes.Under(p.start) {
		e := p.old[class]
		anyStayed = anyStayed || e == nil
		switch {
		case !p.lost(class):
		case e.Removed:
			// Whoever removes part of a package expects the code to do without it, unless that names the very class.
			if slices.Contains(completed, class) && p.isNear(loadsClass) {
				own = append(own, class)
			}
		case strings.HasPrefix(p.now(class), p.start) && !p.isNear(loadsClass):
			// If it is only compared, it still matches.
		case p.isSplit(written, strings.TrimSuffix(p.now(class), class[len(written):])):
		case e.Input == p.in.Entry.Input:
			own = append(own, class)
		default:
			others = append(others, class)
		}
	}
	// Where one input's own rules have set two obfuscated packages apart, the other input means its own classes.
	if anyStayed && strings.HasPrefix(originalName(p.in), p.start) {
		return own
	}
	return append(own, others...)
}
