package jarjarrules

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// Kind is the first word of a rule.
type Kind string

// The kinds of rule.
const (
	Rename Kind = "rule"
	Zap    Kind = "zap"
	Keep   Kind = "keep"
)

// Rule is one line.
type Rule struct {
	Kind    Kind
	Pattern *Pattern
	// Text is the line without its comment and spare blanks.
	Text  string
	Place diag.Place

	result []resultPart
	used   atomic.Bool
}

// resultPart is literal text, followed by a wildcard's match unless group is negative.
type resultPart struct {
	text  string
	group int
}

const syntaxFix = `Write "rule PATTERN RESULT", "zap PATTERN" or "keep PATTERN", such as "rule okio.** com.example.shaded.@0".`

// Parse reads the rules in source, one a line; at is the place of its first
// line. A malformed line is a diag.BadConfig error in sink.
func Parse(source string, dialect Dialect, at diag.Place, sink *diag.Sink) []*Rule {
	var list []*Rule
	for i, line := range text.Lines(source) {
		line, _, _ = strings.Cut(line, "#")
		words := strings.Fields(line)
		if len(words) == 0 {
			continue
		}
		place := at
		if at.Line > 0 {
			place.Line += i
		}
		rule, err := parseWords(words, dialect)
		if err != nil {
			sink.Add(diag.Diagnostic{
				Severity: diag.Error, Code: diag.BadConfig, Places: []diag.Place{place},
				Message: err.Error(), Details: []string{strings.Join(words, " ")}, Fix: syntaxFix,
			})
			continue
		}
		rule.Place = place
		list = append(list, rule)
	}
	return list
}

func parseWords(words []string, dialect Dialect) (*Rule, error) {
	rule := &Rule{Kind: Kind(words[0])}
	count, needs := 2, "one pattern"
	switch rule.Kind {
	case Rename:
		count, needs = 3, "a pattern and a result"
	case Zap, Keep:
	default:
		return nil, fmt.Errorf("a rule starts with rule, zap or keep, not %q", words[0])
	}
	if len(words) < count || len(words) > count && dialect == Config {
		return nil, fmt.Errorf("%s takes %s", rule.Kind, needs)
	}
	rule.Text = strings.Join(words[:count], " ")
	var err error
	rule.Pattern, err = compile(words[1], dialect)
	if err == nil && rule.Kind == Rename {
		rule.result, err = parseResult(words[2], rule.Pattern)
	}
	return rule, err
}

func parseResult(source string, p *Pattern) ([]resultPart, error) {
	rest := strings.ReplaceAll(source, ".", "/")
	if p.dialect == Config {
		if bad := strings.IndexFunc(rest, func(r rune) bool { return r != '@' && !inName(r) }); bad >= 0 {
			return nil, fmt.Errorf("the result %q holds %q; @1 stands for what the first wildcard matched, @0 for the whole name", source, []rune(rest[bad:])[0])
		}
		if strings.Contains("/"+rest+"/", "//") {
			return nil, fmt.Errorf("the result %q has an empty package or class name", source)
		}
	}
	var parts []resultPart
	for {
		literal, after, found := strings.Cut(rest, "@")
		if !found {
			return append(parts, resultPart{literal, -1}), nil
		}
		rest = strings.TrimLeft(after, "0123456789")
		digits := after[:len(after)-len(rest)]
		if digits == "" {
			return nil, errors.New("an @ in a result needs a number after it")
		}
		group, err := strconv.Atoi(digits)
		if err != nil || group > p.wildcards {
			return nil, fmt.Errorf("the result uses @%s, but the pattern has %s", digits, text.Count(p.wildcards, "wildcard"))
		}
		parts = append(parts, resultPart{literal, group})
	}
}

// apply renames the class name[:n], which the pattern matches, and with it what is nested in it.
func (r *Rule) apply(name string, n int) string {
	if r.Computed() {
		return r.Pattern.compute(name)
	}
	var b strings.Builder
	b.Grow(len(name) + len(r.Text))
	for _, part := range r.result {
		b.WriteString(part.text)
		if part.group >= 0 {
			b.WriteString(r.Pattern.group(name[:n], part.group))
		}
	}
	b.WriteString(name[n:])
	return b.String()
}
