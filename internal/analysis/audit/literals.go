package audit

import (
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/find"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// literal is a string constant of the finished program.
type literal struct {
	*auditor
	in   *code.Class
	text string
}

// placeholders mark where concatenation or a format puts the rest of a string.
const placeholders = "\x01\x02%{"

// check judges the old names in the literal.
func (l literal) check() {
	l.checkLibrary()
	if !strings.ContainsAny(l.text, "./") {
		return
	}
	l.checkLength()
	if class := graph.LiteralClass(l.text); l.movedClass(class) {
		// It is a serial name, an AIDL token or an authority, or the user asked. Only loading it shows a fault.
		if l.isNear(loadsClass) && !l.isSplit(class, l.now(class)) {
			l.warn(class, "loads "+text.Quote(code.Dotted(class))+" by name")
		}
		return
	}
	if l.checkPath() {
		return
	}
	l.checkRelativePath()
	for top := range l.search.starts.In([]byte(l.text)) {
		// A new name often ends with the old one, so most matches end here.
		afterWord := find.IsIdentifierByte(top.Before(1)) && top.Before(1) != 'L'
		if afterWord || top.Before(1) == '.' || top.EndsLongerName() || l.search.files[top.Word] != "" {
			continue
		}
		if !names.IsMessage(l.text) && !names.EndsInAddress(l.text[:top.At]) {
			l.checkWord(top.Extended(find.IsNameByte))
		}
	}
}

// checkLength finds the new name of a class that a call takes together with the length of its old one.
func (l literal) checkLength() {
	if !strings.Contains(l.text, "/") {
		return
	}
	c := l.byName()[graph.LiteralClass(l.text)]
	if c == nil || len(originalName(c)) == len(c.Name()) || !names.IsDistinctive(originalName(c)) {
		return
	}
	old := originalName(c)
	length := len(l.text) - len(c.Name()) + len(old)
	for _, b := range l.bodies(l.in) {
		// The number may also be the end of the name, which comes before a descriptor's semicolon.
		if slices.Contains(b.counts, count{l.text, length}) || slices.Contains(b.counts, count{l.text, length - 1}) {
			// Such code knows other names of its library by their lengths too, in ways that do not show.
			f := classFinding(diag.OldName, l.in, old, "has the length of the name "+code.Dotted(old)+" as a number")
			f.withSubpackages = true
			l.findings.add(f)
		}
	}
}

// checkWord judges a word of the literal that starts as some class's name does.
func (l literal) checkWord(m find.Match) {
	isSlashed := strings.Contains(m.Word, "/")
	m.Word = strings.TrimSuffix(m.Word, ".class")
	if isSlashed && strings.Contains(m.Word, ".") {
		return
	}
	class := code.Slashed(m.Word)
	endsOpen := len(m.Rest()) == 0 || strings.IndexByte(placeholders, m.After(1)) >= 0
	if !l.search.Classes.Has(class) {
		if endsOpen && (m.At == 0 || isSlashed || l.isNear(loadsClass)) {
			l.checkPrefix(m)
		}
		return
	}
	if !l.moved(class) || !l.isLoaded() || l.isSplit(class, l.now(class)) {
		return
	}
	// People and keys spell a class with dots. With slashes it is meant for the JVM.
	inDescriptor := m.Before(1) == 'L' && m.After(1) == ';'
	forJVM := inDescriptor || (isSlashed && m.Before(1) != 'L' && names.IsDistinctive(class))
	const separators = "\x00|,;:=#\"'<> \n"
	isItem := strings.IndexByte(separators, m.Before(1)) >= 0 && strings.IndexByte(separators, m.After(1)) >= 0
	if (forJVM && !l.StringsStay) || ((forJVM || isItem) && l.isNear(loadsClass)) {
		l.warn(class, "names "+code.Dotted(class)+" in "+text.Quote(l.text))
	}
}

// checkPath judges the literal as the path of a Java resource or asset that is no longer there, or
// of a folder of them. It reports whether that settles the literal.
func (l literal) checkPath() bool {
	start := l.text
	if end := strings.IndexAny(start, placeholders+"?#"); end >= 0 {
		start = start[:end]
	}
	if _, asset, isURL := strings.Cut(start, assetURL); isURL {
		return l.checkFile(assetsFolder, asset, 0)
	}
	isResource := l.checkFile("", strings.TrimPrefix(start, "/"), opensResource)
	return l.checkFile(assetsFolder, start, opensAsset) || isResource
}

// checkFile is checkPath for one kind of file. Opens is the call that takes such a path, or 0 if the text is proof.
func (l literal) checkFile(root, name string, opens calls) bool {
	old := root + name
	isFolder := strings.HasSuffix(name, "/")
	if isFolder {
		old = l.firstOfVacated(old)
	}
	e := l.old[old]
	if e == nil || code.IsClass(e) || !l.isLoaded() {
		return false
	}
	now := strings.TrimSuffix(strings.TrimPrefix(e.Name, root), old[len(root+name):])
	if l.isSplit(name, now) {
		return true
	}
	// A path in a package is hardly anything else. Another may also be that of a URL or of a file on disk.
	isTelling := !isFolder && (isResource(e) || (e.Input == l.in.Entry.Input && !l.isLiteralPart(now)))
	if opens == 0 || l.isNear(opens) || (isTelling && !l.StringsStay) {
		l.warnUnlessSettled(old, "reads "+text.Quote(l.text))
		return true
	}
	return !isFolder // a folder may be a package too
}

// checkRelativePath finds a path that started at the class's package, if the class and the file have parted.
func (l literal) checkRelativePath() {
	if len(l.search.paths) == 0 || strings.ContainsAny(l.text, " (") || l.text[0] == '/' {
		return
	}
	was := code.PackageOf(originalName(l.in)) + "/" + l.text
	if l.search.paths[code.Slashed(was)] != was || callsOf(l.in)&opensResource == 0 || !l.isLoaded() {
		return
	}
	wanted := path.Join(code.PackageOf(l.in.Name()), l.text)
	what := "reads " + text.Quote(l.text) + " from its own package"
	if e := l.old[was]; e == nil && wanted != was {
		l.warnUnlessSettled(originalName(l.in), what)
	} else if e != nil && (e.Removed || wanted != e.Name) {
		l.warnUnlessSettled(was, what)
	}
}

// checkLibrary finds the old name of a native library: alone, or where the literal makes the file's name from it.
func (l literal) checkLibrary() {
	for file, e := range l.libraries {
		old, now := libraryName(file), libraryName(path.Base(e.Name))
		at := strings.LastIndex(l.text, old)
		if at < 0 || names.IsMessage(l.text) {
			continue
		}
		before, after := l.text[:at], l.text[at+len(old):]
		startsFile := path.Base(before) == "lib" || strings.HasSuffix(before, "%s") || strings.HasSuffix(before, "\x01")
		endsFile := after == ".so" || after == ".%s" || after == ".\x01"
		// A plain word may also be a log tag or a folder.
		isDistinctive := strings.ContainsAny(old, "_-")
		isFile := startsFile && (endsFile || (after == "" && isDistinctive))
		isName := l.text == old && (isDistinctive || l.isNear(loadsLibrary))
		if (isFile || isName) && l.isLoaded() && !l.isSplit(old, now) {
			l.warnUnlessSettled(file, "may load "+text.Quote(l.text)+", but "+file+" is now "+path.Base(e.Name))
		}
	}
}

func libraryName(file string) string {
	return strings.TrimSuffix(strings.TrimPrefix(file, "lib"), ".so")
}

// isLoaded reports whether code loads the literal. A constant that only a field holds was copied to its users.
func (l literal) isLoaded() bool {
	_, loaded := l.callsAround(l.in)[l.text]
	return loaded
}

// isNear reports whether a method that loads the literal makes such a call.
func (l literal) isNear(kind calls) bool {
	around, loaded := l.callsAround(l.in)[l.text]
	if loaded && l.StringsStay {
		around |= callsOf(l.in) // no stage has looked at the literal, so less is asked
	}
	return around&kind != 0
}

// isSplit reports whether the class also has the literal with the new name in it.
// Then the constant had two uses, and this is the one that had to stay.
func (l literal) isSplit(old, now string) bool {
	changed := strings.NewReplacer(old, now, code.Dotted(old), code.Dotted(now)).Replace(l.text)
	_, also := l.callsAround(l.in)[changed]
	return also && changed != l.text
}

func (l literal) warn(lost, what string) { l.findings.inClass(diag.OldName, l.in, lost, what) }

// warnUnlessSettled is warn for a text that often has other uses. If the stages have seen only such uses, it notes it.
func (l literal) warnUnlessSettled(lost, what string) {
	if !l.isSettled() {
		l.warn(lost, what)
		return
	}
	class := code.Dotted(originalName(l.in))
	l.findings.add(finding{
		topic: topic{code: diag.OldName, isNote: true}, subject: class, line: text.Quote(l.text) + " in " + class,
	})
}

func (l literal) isSettled() bool { return l.Left.Of(l.in, l.text) == flow.Settled }
