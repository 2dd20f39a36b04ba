package unity

import (
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/text"
)

// literal is a string that a script spells out, and its line.
type literal struct {
	text string
	line int
}

// script is what a C# file says about Java classes.
type script struct {
	literals []literal
	// computed are the lines where an AndroidJava object gets a name that is not spelled out.
	computed []int
}

var csharpToken = text.Regexp(`(?s)//[^\n]*|/\*.*?\*/|\$*""".*?"""|(?:\$?@|@\$)"(?:[^"]|"")*"|\$?"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)+'|[\pL\w.]+|\S`)

// parseCSharp finds the strings of a source file: each literal, and each sum or
// interpolation of literals and the string constants declared before it. Any of them
// may reach AndroidJavaClass, AndroidJavaObject or AndroidJavaProxy through a variable.
func parseCSharp(source string) script {
	var tokens []literal
	line, at := 1, 0
	for _, span := range csharpToken().FindAllStringIndex(source, -1) {
		line, at = line+strings.Count(source[at:span[0]], "\n"), span[0]
		if t := source[span[0]:span[1]]; !strings.HasPrefix(t, "//") && !strings.HasPrefix(t, "/*") {
			tokens = append(tokens, literal{t, line})
		}
	}
	// Constants may be declared after their use, so the first pass only learns them.
	constants := map[string]string{}
	evaluate(tokens, constants)
	return evaluate(tokens, constants)
}

func evaluate(tokens []literal, constants map[string]string) script {
	const longestName = 1000
	var s script
	text := func(i int) string {
		if i < 0 || i >= len(tokens) {
			return ""
		}
		return tokens[i].text
	}
	for i := 0; i < len(tokens); i++ {
		start := i
		sum, known := value(text(i), constants)
		for known && text(i+1) == "+" && len(sum) < longestName {
			next, ok := value(text(i+2), constants)
			if !ok {
				break
			}
			sum, i = sum+next, i+2
		}
		if known {
			s.literals = append(s.literals, literal{sum, tokens[start].line})
		}
		if known && text(start-1) == "=" && text(i+1) == ";" && len(sum) < longestName {
			constants[text(start-2)] = sum
		}
		if callee := text(start - 2); text(start-3) == "new" && text(start-1) == "(" && strings.Contains(callee, "AndroidJava") &&
			!strings.HasSuffix(callee, "Runnable") && (text(i+1) == "+" || !known && strings.Contains(text(i), `"`)) {
			s.computed = append(s.computed, tokens[start].line)
		}
	}
	return s
}

// value returns the string that a literal or a constant's name stands for.
func value(token string, constants map[string]string) (string, bool) {
	prefix, body, quoted := strings.Cut(token, `"`)
	if !quoted || strings.HasPrefix(token, "'") {
		s, ok := constants[token[strings.LastIndexByte(token, '.')+1:]]
		return s, ok
	}
	body = strings.Trim(body, `"`)
	if !strings.Contains(prefix, "$") {
		return body, true
	}
	var b strings.Builder
	for {
		before, rest, found := strings.Cut(body, "{")
		if b.WriteString(before); !found {
			return b.String(), true
		}
		name, after, _ := strings.Cut(rest, "}")
		part, ok := value(strings.TrimSpace(name), constants)
		if !ok {
			return "", false
		}
		b.WriteString(part)
		body = after
	}
}
