// Package jarjarrules reads jarjar-style rule, zap and keep lines and matches class
// names against them. It takes and gives internal names, such as a/b/C$D.
package jarjarrules

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"
)

// Dialect is a reading of the rule syntax.
type Dialect uint8

const (
	// Config is the dialect of aarmerge's configs: $ is literal, and a pattern
	// that matches a class also matches the classes nested in it.
	Config Dialect = iota
	// Jarjar reads every line that jarjar 1.4 accepts as jarjar does: a pattern
	// sees only the whole name, $ stands for its end, and further words are ignored.
	Jarjar
)

// Pattern matches class names. * stands for part of one package segment and **
// for any number of them; only at the pattern's end may either stand for nothing.
type Pattern struct {
	dialect Dialect
	// prefix and suffix are the text before the first wildcard and after the last.
	prefix, suffix string
	wildcards      int
	// deep says that the first wildcard is **.
	deep bool
	// general is set if prefix and suffix do not decide a match.
	general *regexp.Regexp
	// compute is set in place of all the above for a computed rule.
	compute func(name string) string
}

// Compile reads a pattern of the Config dialect, with dots or slashes.
func Compile(pattern string) (*Pattern, error) { return compile(pattern, Config) }

func compile(source string, dialect Dialect) (*Pattern, error) {
	text := strings.ReplaceAll(strings.TrimSpace(source), ".", "/")
	switch bad := strings.IndexFunc(text, func(r rune) bool { return r != '*' && !inName(r) }); {
	case text == "":
		return nil, errors.New("the pattern is empty")
	case text == "**":
		return nil, errors.New("the pattern ** would match every class, the platform's too; name a package, as in com.example.**")
	case strings.Contains(text, "***"):
		return nil, fmt.Errorf("the pattern %q holds ***; the wildcards are * and **", source)
	case bad >= 0:
		return nil, fmt.Errorf("the pattern %q holds %q, which is no part of a class name", source, []rune(text[bad:])[0])
	}
	p := &Pattern{dialect: dialect, prefix: text, wildcards: strings.Count(strings.ReplaceAll(text, "**", "*"), "*")}
	if first := strings.IndexByte(text, '*'); first >= 0 {
		p.prefix, p.suffix = text[:first], text[strings.LastIndexByte(text, '*')+1:]
		p.deep = strings.HasPrefix(text[first:], "**")
	}
	anchored := dialect == Jarjar && strings.Contains(text, "$")
	if anchored {
		p.prefix, _, _ = strings.Cut(p.prefix, "$")
		p.suffix = ""
	} else if p.wildcards < 2 {
		return p, nil
	}
	var err error
	p.general, err = regexp.Compile(expression(text, anchored))
	return p, err
}

// expression translates a pattern. Where a name can be split in several ways,
// ** takes as little as it can and * as much, as in jarjar.
func expression(text string, anchored bool) string {
	dollar := `\$`
	if anchored {
		dollar = "$"
	}
	// The NUL marks the end, where a wildcard may be empty.
	return `(?s)^` + strings.NewReplacer(
		"**\x00", "(.*)", "*\x00", "([^/]*)", "\x00", "", "**", "(.+?)", "*", "([^/]+)", "$", dollar,
	).Replace(text+"\x00") + "$"
}

// inName reports whether r may stand in an internal name. Kotlin makes class names with hyphens.
func inName(r rune) bool { return r == '/' || r == '-' || IdentifierPart(r) }

// IdentifierPart reports whether r may stand in a Java identifier.
func IdentifierPart(r rune) bool {
	if r < 0x80 {
		return r|0x20 >= 'a' && r|0x20 <= 'z' || r >= '0' && r <= '9' || r == '_' || r == '$'
	}
	return unicode.In(r, unicode.L, unicode.Nd, unicode.Nl, unicode.Sc, unicode.Pc, unicode.Mn, unicode.Mc, unicode.Cf)
}

// Match reports whether the pattern matches the class with the given internal name.
func (p *Pattern) Match(name string) bool { return p.matched(name) >= 0 }

// matched returns the length of the outermost class in name that the pattern matches, or -1.
func (p *Pattern) matched(name string) int {
	if p.compute != nil {
		if p.compute(name) == name {
			return -1
		}
		return len(name)
	}
	if !strings.HasPrefix(name, p.prefix) {
		return -1
	}
	if p.dialect == Config {
		for i := strings.LastIndexByte(name, '/') + 2; i < len(name); i++ {
			if name[i] == '$' && p.matchWhole(name[:i]) {
				return i
			}
		}
	}
	if p.matchWhole(name) {
		return len(name)
	}
	return -1
}

func (p *Pattern) matchWhole(name string) bool {
	rest, ok := strings.CutPrefix(name, p.prefix)
	if !ok {
		return false
	}
	middle, ok := strings.CutSuffix(rest, p.suffix)
	switch {
	case !ok:
		return false
	case p.general != nil:
		return p.general.MatchString(name)
	case middle == "":
		return p.suffix == ""
	}
	return p.wildcards == 1 && (p.deep || !strings.Contains(middle, "/"))
}

// group returns what the nth wildcard stands for in a name that matches; 0 is the whole name.
func (p *Pattern) group(name string, n int) string {
	switch {
	case n == 0:
		return name
	case p.general != nil:
		return p.general.FindStringSubmatch(name)[n]
	}
	return name[len(p.prefix) : len(name)-len(p.suffix)]
}
