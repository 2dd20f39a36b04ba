package config

import (
	"strconv"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/text"
)

// positions is where things stand in a config's text, which the TOML decoder does not tell.
type positions struct {
	// lines maps "input[1].exclude[0]" and each of its parents to a line.
	lines map[string]int
	// first maps a key without indexes to the first line that has it.
	first        map[string]int
	windowsPaths []quoted
}

type quoted struct {
	line int
	text string
}

var (
	token = text.Regexp(`(?s)#[^\n]*|""".*?"""|'''.*?'''|"(?:[^"\\\n]|\\[^\n])*"|"[^"\n]*"|'[^'\n]*'|[\w.-]+|\S|\n`)
	// loneBackslash matches a string with a backslash that escapes neither a
	// backslash nor a quote and starts no \uXXXX. Only free text has a use for
	// \n, \t or \b; elsewhere "libs\test.aar" is a path, not a tab.
	loneBackslash = text.Regexp(`^"(?:[^\\]|\\\\|\\")*\\(?:[^\\"uU]|[uU][[:xdigit:]]{0,3}[^[:xdigit:]]|"$)`)
	freeText      = text.Regexp(`^(processor|proguard\.(drop|append)|manifest\.placeholders)`)
)

func validEscapes(quoted string) bool {
	_, err := strconv.Unquote(quoted)
	return err == nil
}

// locate scans source without validating it.
func locate(source string) positions {
	p := positions{lines: map[string]int{}, first: map[string]int{}}
	var (
		line       = 1
		table, key string
		word       string // the key or table name read so far
		arrays     = map[string]int{}
		header     int // how many brackets opened the table header on this line
		depth      int // how many brackets and braces of a value are open
		item       int
	)
	mark := func(name string) {
		for _, m := range []struct {
			lines map[string]int
			name  string
		}{{p.lines, name}, {p.first, indexes().ReplaceAllString(name, "")}} {
			if m.lines[m.name] == 0 {
				m.lines[m.name] = line
			}
		}
	}
	for _, t := range token().FindAllString(source, -1) {
		if !strings.HasPrefix(t, `"""`) && loneBackslash().MatchString(t) && (!freeText().MatchString(key) || !validEscapes(t)) {
			p.windowsPaths = append(p.windowsPaths, quoted{line, strings.Trim(t, `"`)})
		}
		switch inValue := key != ""; {
		case t[0] == '#':
		case t == "\n":
			if depth == 0 {
				key, word, header = "", "", 0
			}
		case inValue && (t == "]" || t == "}"):
			depth = max(0, depth-1)
		case inValue && t == "," && depth == 1:
			item++
		case inValue:
			if depth == 1 {
				mark(key + "[" + strconv.Itoa(item) + "]")
			}
			switch t {
			case "[", "{":
				depth++
			case "=":
				mark(key + "." + word)
			}
			word = strings.Trim(t, `"'`)
		case t == "[":
			header++
		case t == "]" && header > 0:
			table = word
			if header > 1 {
				table += "[" + strconv.Itoa(arrays[word]) + "]"
				arrays[word]++
			}
			mark(table)
			header = 0
		case t == "=":
			key, item = strings.TrimPrefix(table+"."+word, "."), 0
			mark(key)
		default:
			word += strings.Trim(t, `"'`)
		}
		line += strings.Count(t, "\n")
	}
	return p
}
