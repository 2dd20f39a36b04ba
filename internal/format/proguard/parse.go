package proguard

import (
	"fmt"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/text"
)

// SyntaxError is a rule that cannot be parsed.
type SyntaxError struct {
	Line    int
	Message string
}

func (e *SyntaxError) Error() string { return e.Message }

// parser reads one rule, which starts at position 0 of src. After the first
// error it accepts nothing more, so its callers need not check at each step.
type parser struct {
	scanner
	// end is the position after the last token.
	end       int
	words     []string
	wildcards int
	err       *SyntaxError
}

// parseRule reads the rule at the start of src, which is on the given line.
func parseRule(src string, line int) (*Rule, *SyntaxError) {
	p := &parser{scanner: scanner{src: src}}
	r := &Rule{Line: line}
	if p.take("@") {
		r.Option = "include"
		p.arguments()
	} else {
		p.option(r)
	}
	if p.err != nil {
		p.err.Line += line
		return nil, p.err
	}
	r.Text, r.words, r.wildcards = src[:p.end], p.words, p.wildcards
	return r, nil
}

func (p *parser) fail(expected string) {
	if p.err != nil {
		return
	}
	found, at := "the end of the rules", p.end
	p.skipBlanks()
	if !p.atEnd() {
		at = p.pos
		found = text.Quote(fmt.Sprintf("%.40s", p.argument()))
	}
	p.err = &SyntaxError{Line: strings.Count(p.src[:at], "\n"), Message: "expected " + expected + ", found " + found}
}

// sees reports whether the next token starts with s.
func (p *parser) sees(s string) bool {
	p.skipBlanks()
	return p.err == nil && strings.HasPrefix(p.rest(), s)
}

func (p *parser) take(s string) bool {
	if !p.sees(s) {
		return false
	}
	p.pos += len(s)
	p.record(s)
	return true
}

// takeWord is take for a keyword in a place where a name that starts with it may stand.
func (p *parser) takeWord(s string) bool {
	if !p.sees(s) {
		return false
	}
	after := scanner{src: p.src, pos: p.pos + len(s)}
	return after.while(func(r rune) bool { return isIdentifier(r) || r == '.' }) == "" && p.take(s)
}

func (p *parser) expect(s string) {
	if !p.take(s) {
		p.fail(text.Quote(s))
	}
}

func (p *parser) record(word string) { p.words, p.end = append(p.words, word), p.pos }

// try runs parse, and undoes it if it fails.
func (p *parser) try(parse func()) bool {
	before := *p
	parse()
	if p.err == nil {
		return true
	}
	*p = before
	return false
}

// atRuleEnd reports whether nothing, or another rule, comes next.
func (p *parser) atRuleEnd() bool { return p.sees("-") || p.sees("@") || p.atEnd() || p.err != nil }

// optionName returns the name of the option that comes next, if one does.
func (p *parser) optionName() string {
	if !p.sees("-") {
		return ""
	}
	return (&scanner{src: p.src, pos: p.pos + 1}).while(isLetter)
}

func (p *parser) option(r *Rule) {
	written := p.optionName()
	if written == "" {
		p.fail("an option that starts with a dash")
	} else if known := knownPrefix(written); known == "" || !p.readAs(r, known, written) {
		p.otherOption(r, written)
	}
}

// readAs reads the known option. If that is only the start of the name as
// written and what follows does not fit, it reads nothing and returns false.
func (p *parser) readAs(r *Rule, known, written string) bool {
	if known == written {
		p.knownOption(r, known)
		return true
	}
	before := *r
	fits := p.try(func() {
		p.knownOption(r, known)
		if r.swallows() {
			p.fail("a class name")
		}
	})
	if !fits {
		*r = before
	}
	return fits
}

// swallows reports whether a guess at r's syntax has taken the next option for a class's name.
func (r *Rule) swallows() bool {
	return slices.ContainsFunc(r.classNames(), func(n name) bool { return strings.HasPrefix(n.prefix(), "-") })
}

func (p *parser) knownOption(r *Rule, option string) {
	p.take("-" + option)
	r.Option = option
	switch syntaxOf(option) {
	case conditional:
		r.condition = p.spec()
		written := p.optionName()
		if keep := knownPrefix(written); syntaxOf(keep) != keepSpec || !p.readAs(r, keep, written) {
			p.fail("a keep rule after -if")
		}
	case keepSpec:
		for p.take(",") {
			if modifier := p.modifier(); modifier != "" {
				r.modifiers = append(r.modifiers, modifier)
			}
		}
		r.spec = p.spec()
	case classFilter:
		if !p.atRuleEnd() {
			r.filter = p.names()
		}
	case packageFilter:
		if !p.atRuleEnd() {
			r.packages = p.names()
		}
	default:
		r.spec = p.spec()
	}
}

// modifier reads a word such as allowobfuscation, unless the comma before it was one too many, which R8 allows.
func (p *parser) modifier() string {
	if slices.ContainsFunc(slices.Concat(classKinds, accessFlags), func(k keyword) bool { return p.sees(k.word) }) {
		return ""
	}
	word := p.while(isLetter)
	if word != "" {
		p.record(word)
	}
	return word
}

// otherOption reads an option whose syntax is not known. R8 adds options that
// take a class specification, some after a level, and their names must follow a rename too.
func (p *parser) otherOption(r *Rule, option string) {
	p.take("-" + option)
	r.Option = option
	if strings.HasPrefix(p.rest(), "-") { // it would be written as two options
		p.fail("a space after -" + option)
	}
	if !p.try(func() {
		p.skipBlanks()
		// A level is a number or a name such as DEBUG. No word that starts a specification has a capital.
		if level := p.while(func(r rune) bool { return r >= '0' && r <= '9' || r >= 'A' && r <= 'Z' }); level != "" {
			p.record(level)
		}
		r.spec = p.spec()
		if !p.atRuleEnd() || r.swallows() {
			p.fail("another option")
		}
	}) {
		r.spec = nil
		p.arguments()
	}
}

// arguments reads up to the next rule.
func (p *parser) arguments() {
	for depth := 0; p.err == nil; {
		next, open := p.atRuleEnd(), p.words[len(p.words)-1] == ","
		switch {
		case p.atEnd() && open: // or the list would run on into the next input's rules
			p.fail("more after the comma")
		case depth == 0 && next && !open:
			return
		case p.atEnd():
			p.fail(`"}"`)
		case p.take("{"):
			depth++
		case depth == 0 && p.sees("}"):
			p.fail("an option that starts with a dash")
		case p.take("}"):
			depth--
		default:
			word := p.argument()
			if last := len(word) - 1; last > 1 && word[0] == word[last] && (word[0] == '\'' || word[0] == '"') {
				word = word[1:last]
			}
			p.record(word)
		}
	}
}

// Selector picks rules: all those of an option, or those equal to one rule.
type Selector struct{ Option, Key string }

// ParseSelector reads an option's name alone, or one whole rule. Its error is a *SyntaxError.
func ParseSelector(src string) (Selector, error) {
	option, dashed := strings.CutPrefix(strings.TrimSpace(src), "-")
	if s := (scanner{src: option}); dashed && s.while(isLetter) != "" && s.atEnd() {
		return Selector{Option: option}, nil
	}
	file, err := Parse(src)
	if err != nil {
		return Selector{}, err
	}
	rules := file.Rules()
	if len(rules) != 1 {
		return Selector{}, &SyntaxError{Line: 1, Message: "expected one rule, found " + text.Number(len(rules))}
	}
	return Selector{Key: rules[0].Key()}, nil
}

// Selectors returns every Selector that picks r, under its names now or before a rename.
func (r *Rule) Selectors() []Selector {
	all := []Selector{{Option: r.Option}, {Key: r.Key()}}
	if r.written != "" {
		all = append(all, Selector{Key: r.written})
	}
	if r.condition != nil {
		all = append(all, Selector{Option: "if"})
	}
	return all
}
