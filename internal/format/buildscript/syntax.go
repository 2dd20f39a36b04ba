package buildscript

import (
	"fmt"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/text"
)

// token is a name with its dots, a number, a string with its quotes, a line end or one other character.
type token string

func (t token) isString() bool { return len(t) >= 2 && (t[0] == '"' || t[0] == '\'') }

// statement is a line of a script, and the statements between the braces that follow it.
type statement struct {
	line   int
	tokens []token
	block  []statement
}

// name returns the last part of the statement's first word: minSdk for android.defaultConfig.minSdk.
func (s statement) name() string {
	if len(s.tokens) == 0 {
		return ""
	}
	first := string(s.tokens[0])
	return first[strings.LastIndexByte(first, '.')+1:]
}

func (s statement) String() string {
	var b strings.Builder
	for i, t := range s.tokens {
		if i == 1 && t != "(" {
			b.WriteByte(' ')
		}
		b.WriteString(string(t))
	}
	return b.String()
}

var (
	// Unity fills in marks such as **DEPS** when it builds.
	templateMark = text.Regexp(`\*\*[A-Z][A-Z0-9_]*\*\*`)
	anyToken     = text.Regexp(`(?s)//[^\n]*|/\*.*?\*/|""".*?"""|'''.*?'''|` +
		`"(?:\$\{[^}\n]*\}|[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|[\pL\w.]+|\n|\S`)
)

// maxDepth is far above the nesting of any real script.
const maxDepth = 200

type parser struct {
	rest []string
	line int
}

// parseStatements returns the statements of a malformed script too.
func parseStatements(source string) ([]statement, error) {
	source = templateMark().ReplaceAllString(source, "")
	p := &parser{rest: anyToken().FindAllString(source, -1), line: 1}
	err := checkBraces(p.rest)
	var all []statement
	for len(p.rest) > 0 { // a stray brace must not hide the rest of the script
		all = append(all, p.block(0)...)
	}
	return all, err
}

// checkBraces returns an error for a brace without a partner. It gives none if a brace may lie in a kind of
// string that is not taken as one token, such as Groovy's /a{/.
func checkBraces(tokens []string) error {
	var (
		opened        []int // the lines of the blocks that are open
		line, stray   = 1, 0
		mayBeInString bool
	)
	for _, t := range tokens {
		switch {
		case mayBeInString && strings.ContainsAny(t, "{}"):
			return nil
		case t == "/", t == `"`, t == "'":
			mayBeInString = true
		case t == "\n":
			mayBeInString = false
		case t == "{":
			opened = append(opened, line)
		case t == "}" && len(opened) > 0:
			opened = opened[:len(opened)-1]
		case t == "}" && stray == 0:
			stray = line
		}
		line += strings.Count(t, "\n")
	}
	if stray > 0 {
		return fmt.Errorf("the } in line %d closes no block", stray)
	}
	if len(opened) > 0 {
		return fmt.Errorf("the block that starts in line %d lacks a }", opened[len(opened)-1])
	}
	return nil
}

// block reads statements up to a closing brace.
func (p *parser) block(depth int) []statement {
	var (
		list    []statement
		current statement
		open    int
	)
	finish := func() {
		if len(current.tokens)+len(current.block) > 0 {
			list = append(list, current)
		}
		current = statement{}
		open = 0
	}
	for len(p.rest) > 0 {
		t := p.rest[0]
		p.rest = p.rest[1:]
		p.line += strings.Count(t, "\n")
		switch {
		case strings.HasPrefix(t, "//"), strings.HasPrefix(t, "/*"):
		case t == "}":
			finish()
			return list
		case t == "{" && depth < maxDepth:
			current.block = append(current.block, p.block(depth+1)...)
			if open <= 0 {
				finish()
			}
		case t == "\n" || t == ";":
			if open <= 0 && !current.continues() {
				finish()
			}
		default:
			if len(current.tokens) == 0 {
				current.line = p.line
			}
			current.tokens = append(current.tokens, token(t))
			open += nesting(token(t))
		}
	}
	finish()
	return list
}

// continues reports whether the statement goes on after a line end.
func (s statement) continues() bool {
	return len(s.tokens) > 0 && (s.tokens[len(s.tokens)-1] == "," || s.tokens[len(s.tokens)-1] == "+")
}

func nesting(t token) int {
	switch t {
	case "(", "[":
		return 1
	case ")", "]":
		return -1
	}
	return 0
}

// arguments splits what follows a call's name at its commas. The brackets around them are optional, as in Groovy.
func arguments(tokens []token) [][]token {
	if len(tokens) > 0 && nesting(tokens[0]) > 0 {
		tokens = tokens[1:]
	}
	var (
		list [][]token
		arg  []token
		open int
	)
	for _, t := range tokens {
		open += nesting(t)
		if open < 0 {
			break
		}
		if t == "," && open == 0 {
			list = append(list, arg)
			arg = nil
		} else {
			arg = append(arg, t)
		}
	}
	if len(arg) > 0 {
		list = append(list, arg)
	}
	return list
}
