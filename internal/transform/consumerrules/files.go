// Package consumerrules works out which ProGuard rules a library hands to an app,
// filters them as the config asks, and joins those of several libraries.
package consumerrules

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/glob"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/proguard"
)

// FileName is the file that holds an AAR's consumer rules.
const FileName = "proguard.txt"

const (
	jarFolder   = "META-INF/proguard/"
	toolsFolder = "META-INF/com.android.tools/"
)

// currentR8 is the version that picks among r8-from-X-upto-Y folders: any 9.1.
var currentR8 = []int{9, 1, 1 << 30}

// IsRuleFile reports whether e lies where a library keeps consumer rules, whether or not an app reads it.
func IsRuleFile(e *aar.Entry) bool {
	if e.Jar == "" {
		return e.Name == FileName
	}
	return strings.HasPrefix(e.Name, jarFolder) || strings.HasPrefix(e.Name, toolsFolder)
}

// ruleFiles splits the rule files of lib into those that an app reads and the rest, each in name order.
func ruleFiles(lib *aar.Library) (read, unread []*aar.Entry) {
	var all []*aar.Entry
	for _, entries := range [][]*aar.Entry{lib.Files, lib.Code} {
		for _, e := range entries {
			if IsRuleFile(e) && !e.Gone() {
				all = append(all, e)
			}
		}
	}
	slices.SortStableFunc(all, func(a, b *aar.Entry) int { return strings.Compare(a.Name, b.Name) })
	applies := forCurrentR8
	if !slices.ContainsFunc(all, forCurrentR8) {
		applies = func(e *aar.Entry) bool { return isFallback(lib, e) }
	}
	for _, e := range all {
		if applies(e) {
			read = append(read, e)
		} else {
			unread = append(unread, e)
		}
	}
	return read, unread
}

func isFallback(lib *aar.Library, e *aar.Entry) bool {
	return e.Jar == "" || (lib.Format == aar.JAR && strings.HasPrefix(e.Name, jarFolder))
}

// whyUnread is the reason for dropping a rule file that no app reads.
func whyUnread(lib *aar.Library, e *aar.Entry) string {
	switch {
	case isFallback(lib, e):
		return "the input's rules for R8 take the place of these"
	case e.Jar != aar.ClassesJar:
		return "an app does not read rules from the JARs in an AAR's libs folder"
	case strings.HasPrefix(e.Name, jarFolder):
		return "an app does not read " + jarFolder + " in an AAR"
	}
	return "rules for another shrinker, or another version of R8"
}

// forCurrentR8 reports whether e is in a folder r8[-from-X][-upto-Y] that covers currentR8. Y is not included.
func forCurrentR8(e *aar.Entry) bool {
	rest, ok := strings.CutPrefix(e.Name, toolsFolder+"r8")
	folder, _, inFolder := strings.Cut(rest, "/")
	if !ok || !inFolder || e.Jar != aar.ClassesJar {
		return false
	}
	folder, upto, bounded := strings.Cut(folder, "-upto-")
	folder, from, _ := strings.Cut(folder, "-from-")
	hasBegun := slices.Compare(version(from), currentR8) <= 0
	hasEnded := bounded && slices.Compare(currentR8, version(upto)) >= 0
	return folder == "" && hasBegun && !hasEnded
}

// version returns the numbers of a version such as 8.2.0-dev.
func version(s string) []int {
	var numbers []int
	s, _, _ = strings.Cut(s, "-")
	for part := range strings.SplitSeq(s, ".") {
		n, _ := strconv.Atoi(part) // what is no number counts as 0
		numbers = append(numbers, n)
	}
	return numbers
}

// edited is the content of a rule file that a stage has changed. It keeps the
// parsed rules, which remember their lines and their text in the input.
type edited struct {
	aar.Content
	file proguard.File
	// problems is what reading the file had to say, which is still to be reported.
	problems []diag.Diagnostic
}

func store(e *aar.Entry, file proguard.File, problems []diag.Diagnostic) {
	e.SetBytes(file.Bytes())
	e.Content = &edited{e.Content, file, problems}
}

// Check reports what is malformed in a rule file.
func Check(e *aar.Entry, sink *diag.Sink) { load(&aar.Library{}, e, sink) }

// load parses a rule file of lib. If it cannot, it says why in sink and returns no rules.
func load(lib *aar.Library, e *aar.Entry, sink *diag.Sink) proguard.File {
	if c, ok := e.Content.(*edited); ok {
		for _, d := range c.problems {
			sink.Add(d)
		}
		return c.file
	}
	source, _ := text.Read(e, sink)
	file, err := proguard.Parse(source)
	if bad, ok := errors.AsType[*proguard.SyntaxError](err); ok {
		sink.Add(diag.Diagnostic{
			Severity: diag.Error, Code: diag.BadInput, Places: []diag.Place{e.Place().AtLine(bad.Line)},
			Message: "malformed consumer rule: " + bad.Message,
			Fix: "Correct the rule, or leave this input's rules out and append those that it needs:\n" +
				"[proguard]\nexclude_inputs = " +
				text.QuoteList(glob.Quote(lib.Name)),
		})
	}
	return file
}
