package buildscript

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/properties"
)

// Variables are the values that scripts and gradle.properties have given to names.
type Variables map[string]string

// AddProperties adds the lines of a gradle.properties file.
func (v Variables) AddProperties(source string) {
	for name, value := range properties.Values(properties.Parse(source)) {
		v[name] = strings.TrimSpace(value)
	}
}

// lookup finds a name with or without what precedes it, such as rootProject.ext.
func (v Variables) lookup(name string) (string, bool) {
	for {
		if value, ok := v[name]; ok {
			return value, true
		}
		_, rest, qualified := strings.Cut(name, ".")
		if !qualified {
			return "", false
		}
		name = rest
	}
}

var interpolation = text.Regexp(`\$\{[^}]*\}|\$[\pL_]\w*(?:\.[\pL_]\w*)*`)

// longestValue ends a script that doubles a string on every line.
const longestValue = 4096

// evaluate returns the value of a literal, a variable or a sum of them. If a part
// is unknown, it returns the other parts and false.
func (v Variables) evaluate(tokens []token) (value string, known bool) {
	known = len(tokens) > 0
	for _, t := range tokens {
		switch {
		case t == "+" || t == "(" || t == ")":
		case t.isString() && t[0] == '\'':
			value += strings.Trim(string(t), "'")
		case t.isString():
			value += interpolation().ReplaceAllStringFunc(strings.Trim(string(t), `"`), func(name string) string {
				part, ok := v.lookup(strings.Trim(name, "${} "))
				known = known && ok
				return part
			})
		case t == "true" || t == "false" || t[0] >= '0' && t[0] <= '9':
			value += string(t)
		default:
			part, ok := v.lookup(string(t))
			known = known && ok
			value += part
		}
		if len(value) > longestValue {
			return "", false
		}
	}
	return value, known
}

// named returns the arguments that have the form key: value, key = value or "key" to value.
func named(args [][]token) map[string][]token {
	values := map[string][]token{}
	for _, arg := range args {
		if len(arg) > 2 && (arg[1] == ":" || arg[1] == "=" || arg[1] == "to") {
			values[strings.Trim(string(arg[0]), `"'`)] = arg[2:]
		}
	}
	return values
}

// stringsIn returns the values of the string literals among tokens, without their unknown parts.
func (v Variables) stringsIn(tokens []token) []string {
	var list []string
	for _, t := range tokens {
		if t.isString() {
			value, _ := v.evaluate([]token{t})
			list = append(list, value)
		}
	}
	return list
}

// assign records a statement that gives a variable, or the keys of a map, a value.
func (v Variables) assign(s statement) {
	at := slices.Index(s.tokens, "=")
	if at < 1 || at > 4 {
		return
	}
	name := statement{tokens: s.tokens[at-1:]}.name()
	if at == 4 && s.tokens[2] == ":" { // val name: String
		name = string(s.tokens[1])
	}
	right := s.tokens[at+1:]
	if value, known := v.evaluate(right); known {
		v[name] = value
	} else if len(right) > 0 && right[0] == "[" {
		for key, tokens := range named(arguments(right)) {
			if value, known := v.evaluate(tokens); known {
				v[name+"."+key] = value
			}
		}
	}
}
