package d8

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// message is one error, warning or piece of information in D8's output.
type message struct {
	// level is Error, Warning or Info.
	level string
	// heading is its first line if that only says where, and method the method that it names, if any.
	heading, method string
	text            []string
}

func (m message) lines() []string {
	if m.heading == "" {
		return append([]string{m.level + ": " + m.text[0]}, m.text[1:]...)
	}
	return append([]string{m.heading}, m.text...)
}

var (
	// opening matches "Warning: text" and "Warning in place:".
	opening = text.Regexp(`^(Error|Warning|Info)(?:: *(.*)| in .*?(?: at (L.*))?:)$`)
	// closing matches what follows the messages of a failed run.
	closing = text.Regexp(`^(Compilation failed|Exception in thread|Usage:)`)
	// traceLine matches the lines of a stack trace. Those that name an exception repeat its message.
	traceLine = text.Regexp(`^($|at \S+\(|\.\.\. \d+ more|Suppressed: |Caused by: |\[CIRCULAR REFERENCE)`)
	// ownException matches the obfuscated name of one of D8's exceptions, which tells the user nothing.
	ownException = text.Regexp(`^com\.android\.tools\.r8\.[\w.$]+: `)
)

func isStackTrace(line string) bool { return traceLine().MatchString(line) }

// readLog returns the messages in D8's output, each once and without its stack trace.
func readLog(log string) []message {
	var messages []message
	inMessage := false
	for _, line := range text.Lines(log) {
		line = strings.Replace(line, inputJar+":", "", 1)
		switch match := opening().FindStringSubmatch(line); {
		case match != nil && strings.HasPrefix(line, match[1]+":"):
			messages = append(messages, message{level: match[1], text: []string{match[2]}})
			inMessage = true
		case match != nil:
			messages = append(messages, message{level: match[1], heading: line, method: match[3]})
			inMessage = true
		case line == "":
		case isStackTrace(line) || closing().MatchString(line):
			inMessage = false
		case inMessage:
			last := &messages[len(messages)-1]
			last.text = append(last.text, ownException().ReplaceAllString(line, ""))
		}
	}
	seen := map[string]bool{}
	return slices.DeleteFunc(messages, func(m message) bool {
		whole := strings.Join(m.lines(), "\n")
		repeated := seen[whole]
		seen[whole] = true
		return repeated
	})
}

// Warning is one thing that D8 warned of, in any number of places.
type Warning struct {
	Text string
	// Harmless means that the dex files are sound all the same.
	Harmless bool
	// Methods are those that it is about, as D8 writes them, and Entries the classes.
	Methods []string
	Entries []*aar.Entry
}

// readWarnings returns the classes that D8 missed for desugaring, and its other warnings.
func readWarnings(log string, entries map[string]*aar.Entry) (missing []string, warnings []*Warning) {
	byText := map[string]*Warning{}
	for _, m := range readLog(log) {
		said := strings.Join(m.text, " ")
		if before, _, found := strings.Cut(said, "` was not found"); found {
			missing = append(missing, before[strings.LastIndexByte(before, '`')+1:])
			continue
		}
		// The second is about how D8 reads the installed Java, which we chose to give it.
		if m.level != "Warning" || strings.Contains(said, "does not support async parsing") {
			continue
		}
		said = strings.TrimSuffix(said, ": "+m.method)
		harmless := strings.Contains(said, "stack map table") // D8 works the types out without one
		if harmless {
			said = "a method's stack map table is missing or wrong"
		}
		w := byText[said]
		if w == nil {
			w = &Warning{Text: said, Harmless: harmless}
			byText[said] = w
			warnings = append(warnings, w)
		}
		if m.method != "" {
			w.Methods = append(w.Methods, m.method)
		}
		for _, e := range mentioned(strings.Join(m.lines(), "\n"), entries) {
			if !slices.Contains(w.Entries, e) {
				w.Entries = append(w.Entries, e)
			}
		}
	}
	for _, w := range warnings { // D8's threads report in any order
		slices.Sort(w.Methods)
		slices.SortFunc(w.Entries, func(a, b *aar.Entry) int { return strings.Compare(a.Name, b.Name) })
	}
	slices.Sort(missing)
	return slices.Compact(missing), warnings
}
