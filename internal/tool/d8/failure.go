package d8

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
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
// It dies of a Java exception on some, such as javac 21's parameters without names.
var tooOld = []string{
	"unsupported class file", "sealed classes are not supported", "records are not supported", "records are expected", "requires asm",
	"unsupported dynamic constant", "unknown option", "required for desugaring", "java.lang.nullpointerexception",
	"java.lang.illegalargumentexception", "java.lang.unsupportedoperationexception", "java.lang.arrayindexoutofboundsexception: ",
}

// failure picks the errors out of D8's output, which also has warnings and a stack trace.
func failure(log string, exit error, entries map[string]*aar.Entry) *Failure {
	const mostLines = 20
	f := &Failure{}
	var all []string
	inError := false
	for line := range strings.Lines(log) {
		line = strings.TrimSpace(line)
		switch first, _, _ := strings.Cut(strings.Replace(line, ":", " ", 1), " "); first {
		case "Error":
			inError = true
		case "Warning", "Info", "Compilation", "Exception", "Usage":
			inError = false
		case "", "at", "...":
			continue
		}
		if all = append(all, line); inError {
			f.Lines = append(f.Lines, strings.Replace(line, inputJar+":", "", 1))
		}
	}
	said := strings.ToLower(f.Error())
	// "Error: Could not find or load main class" is Java's own, not D8's.
	f.Unfit = said == "" || strings.Contains(said, "main class") ||
		slices.ContainsFunc(tooOld, func(sign string) bool { return strings.Contains(said, sign) })
	if said == "" {
		f.Lines = append(all[max(0, len(all)-mostLines+1):], exit.Error())
	}
	f.Lines = f.Lines[:min(len(f.Lines), mostLines)]
	f.Entries = mentioned(f.Error(), entries)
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

// missingClasses reads D8's warnings of the form "Type `a.B` was not found, it is required for ...".
func missingClasses(log string) []string {
	var names []string
	for line := range strings.Lines(log) {
		if before, _, found := strings.Cut(line, "` was not found"); found {
			names = append(names, before[strings.LastIndexByte(before, '`')+1:])
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}
