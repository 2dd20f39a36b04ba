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
	first map[string]int
	// badEscapes are the strings whose backslashes cannot be meant as escapes.
	badEscapes []quoted
}

type quoted struct {
	line   int
	text   string
	isPath bool
}

var (
	token = text.Regexp(`(?s)#[^\n]*|""".*?"""|'''.*?'''|"(?:[^"\\\n]|\\[^\n])*"|"[^"\n]*"|'[^'\n]*'|[\w.-]+|\S|\n`)
	// loneBackslash matches a string with a backslash that escapes neither a
	// backslash nor a quote and starts no \uXXXX. In a path, "libs\test.aar" holds no tab.
	loneBackslash = text.Regexp(`^"(?:[^\\]|\\\\|\\")*\\(?:[^\\"uU]|[uU][[:xdigit:]]{0,3}[^[:xdigit:]]|"$)`)
	// pathKey matches the keys that hold paths, or globs over paths, once their indexes are taken out.
	pathKey = text.Regexp(`\.(path|rules_file|mapping|d8|output|classpath|classes|repository|repositories|javadoc)$|` +
		`^(input\.(pom|exclude)|processor\.exclude|packaging\..*|proguard\.exclude_inputs|shade\.(stay|move))$`)
)

func validEscapes(quoted string) bool {
	_, err := strconv.Unquote(quoted)
	return err == nil
}

// checkEscapes records a token of the value of key if it is a string with a backslash that the user did not mean.
func (p *positions) checkEscapes(token, key string, line int) {
	if strings.HasPrefix(token, `"""`) || !loneBackslash().MatchString(token) {
		return
	}
	key = indexes().ReplaceAllString(key, "")
	isPath := pathKey().MatchString(key) && !strings.HasPrefix(key, "manifest.placeholders.")
	if isPath || !validEscapes(token) {
		p.badEscapes = append(p.badEscapes, quoted{line, strings.Trim(token, `"`), isPath})
	}
}

// locate scans source without validating it.
func locate(source string) positions {
	p := positions{lines: map[string]int{}, first: map[string]int{}}
	var (
		line       = 1
		table, key string
		word       string // the key or table name read so far
		field      string // the latest key inside the braces of a value, after a dot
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
		p.checkEscapes(t, key+field, line)
		switch inValue := key != ""; {
		case t[0] == '#':
		case t == "\n":
			if depth == 0 {
				key, field, word, header = "", "", "", 0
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
				field = "." + word
				mark(key + field)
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
