package d8

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// Failure is a run of D8 that failed.
type Failure struct {
	// Lines are D8's error messages.
	Lines []string
	// Entries are the classes that they are about.
	Entries []*aar.Entry
	// Unfit means that the fault lies with this D8, not with the classes: it is too old for them, crashed, or did not start.
	Unfit bool
}

func (f *Failure) Error() string { return strings.Join(f.Lines, "\n") }

// tooOld holds, in lower case, what D8 says of classes that came after its time.
var tooOld = []string{
	"unsupported class file", "sealed classes are not supported", "records are not supported", "records are expected", "requires asm",
	"unsupported dynamic constant", "unknown option", "required for desugaring",
}

var (
	// crash matches the exceptions of which an old D8 dies on sound classes, such as javac 21's parameters without names.
	crash = text.Regexp(`java\.lang\.(NullPointer|IllegalArgument|UnsupportedOperation)Exception`)
	// current matches the version that D8 gives in its stack traces, from 8 on.
	current = text.Regexp(`\(R8_([89]|\d\d)\.`)
)

// failure picks the errors out of D8's output, which also has warnings and stack traces.
func failure(log string, exit error, entries map[string]*aar.Entry) *Failure {
	const mostLines = 20
	f := &Failure{}
	inMethod := false
	for _, m := range readLog(log) {
		if m.level == "Error" {
			f.Lines = append(f.Lines, m.lines()...)
			inMethod = inMethod || m.method != ""
		}
	}
	said := f.Error()
	f.Lines = f.Lines[:min(len(f.Lines), mostLines)]
	f.Entries = mentioned(f.Error(), entries)
	switch {
	case said == "":
		all := slices.DeleteFunc(text.Lines(log), isStackTrace)
		f.Lines = append(all[max(0, len(all)-mostLines+1):], exit.Error())
		f.Unfit = true
	case strings.Contains(said, "main class"): // Java's own error, not D8's
		f.Unfit = true
	case slices.ContainsFunc(tooOld, func(sign string) bool { return strings.Contains(strings.ToLower(said), sign) }):
		f.Unfit = true
	case crash().MatchString(said):
		// D8 dies of a corrupt method too. That is the class's fault, as is whatever a current D8 cannot read.
		f.Unfit = len(f.Entries) == 0 || !inMethod && !current().MatchString(log)
	}
	return f
}

// mentioned returns the classes that a message names: by path if it names any so, else by descriptor or dotted name.
func mentioned(message string, entries map[string]*aar.Entry) []*aar.Entry {
	var byPath, byName []*aar.Entry
	for word := range strings.FieldsFuncSeq(message, func(r rune) bool { return strings.ContainsRune(" \n:;,`'\"()", r) }) {
		name := strings.ReplaceAll(strings.TrimSuffix(word, "."), ".", "/") + ".class"
		if e := entries[word]; e != nil && !slices.Contains(byPath, e) {
			byPath = append(byPath, e)
		}
		for _, e := range []*aar.Entry{entries[name], entries[strings.TrimPrefix(name, "L")]} {
			if e != nil && !slices.Contains(byName, e) {
				byName = append(byName, e)
			}
		}
	}
	if len(byPath) > 0 {
		return byPath
	}
	return byName
}
