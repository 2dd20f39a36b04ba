package proguard

import (
	"errors"
	"slices"
	"strings"
)

// File is the rules and comments of a rule file, in order.
type File []Item

// Item is a rule with the comments that belong to it, or a comment that stands alone.
type Item struct {
	// Rule is nil for a comment that stands alone.
	Rule *Rule
	// From is the input that an earlier merge took the item from, if a heading says so.
	From string

	// above is whole comment lines; beside is the comment after the rule on its last line.
	above, beside string
	// apart means that a blank line comes first.
	apart bool
}

// heading starts the comment that names the input of the rules below it.
const heading = "# aarmerge: rules from "

// Parse reads rules from decoded text. Its error is a *SyntaxError.
func Parse(src string) (File, error) {
	var (
		file File
		next Item
		s    = scanner{src: src}
		line = 1
	)
	flush := func(apart bool) {
		if next.Rule != nil || next.above != "" {
			file, next = append(file, next), Item{From: next.From}
		}
		next.apart = next.apart || apart
	}
	for {
		breaks := strings.Count(s.while(isBlank), "\n")
		line += breaks
		if breaks > 1 || s.atEnd() {
			flush(true)
		}
		if s.atEnd() {
			return file, nil
		}
		if comment := s.comment(); strings.HasPrefix(comment, heading) {
			flush(true)
			next.From = comment[len(heading):]
		} else if comment != "" {
			next.above += comment + "\n"
		} else {
			rule, err := parseRule(s.rest(), line)
			if err != nil {
				return nil, err
			}
			s.pos, line = s.pos+len(rule.Text), line+strings.Count(rule.Text, "\n")
			s.while(func(r rune) bool { return r != '\n' && isBlank(r) })
			next.Rule, next.beside = rule, s.comment()
			flush(false)
		}
	}
}

// comment returns the comment that starts here, if one does.
func (s *scanner) comment() string {
	if !strings.HasPrefix(s.rest(), "#") {
		return ""
	}
	return strings.TrimRightFunc(s.while(func(r rune) bool { return r != '\n' }), isBlank)
}

// Rules returns the rules without the comments.
func (f File) Rules() []*Rule {
	var rules []*Rule
	for _, item := range f {
		if item.Rule != nil {
			rules = append(rules, item.Rule)
		}
	}
	return rules
}

// Edit returns f with each rule replaced by those that edit returns for its
// item, and whether that changed anything. A rule's comments go with it.
func (f File) Edit(edit func(Item) []*Rule) (edited File, changed bool) {
	apart := false
	for _, item := range f {
		rules := []*Rule{item.Rule}
		if item.Rule != nil {
			rules = edit(item)
		}
		changed = changed || len(rules) != 1 || rules[0] != item.Rule
		apart = apart || item.apart
		for _, r := range rules {
			item.Rule, item.apart = r, apart
			edited = append(edited, item)
			item, apart = Item{From: item.From}, false
		}
	}
	return edited, changed
}

// Headed returns f ready to be joined to other files: what has no heading is
// marked as being from input, which must be printable.
func (f File) Headed(input string) File {
	f = slices.Clone(f)
	for i := range f {
		if f[i].From == "" {
			f[i].From = strings.TrimSpace(input)
		}
		f[i].apart = f[i].apart || i == 0
	}
	return f
}

// Bytes writes f out. Each rule starts a line, and a heading with no rule below it is left out with its comments.
func (f File) Bytes() []byte {
	var out []byte
	for len(f) > 0 {
		n := slices.IndexFunc(f, func(item Item) bool { return item.From != f[0].From })
		if n < 0 {
			n = len(f)
		}
		if section := f[:n]; section[0].From == "" || len(section.Rules()) > 0 {
			out = section.appendTo(out)
		}
		f = f[n:]
	}
	return out
}

func (f File) appendTo(out []byte) []byte {
	for i, item := range f {
		if i == 0 && len(out) > 0 || i > 0 && item.apart {
			out = append(out, '\n')
		}
		if i == 0 && item.From != "" {
			out = append(out, heading+item.From+"\n"...)
		}
		out = append(out, item.above...)
		if item.Rule != nil {
			out = append(out, strings.TrimSuffix(item.Rule.Text+" "+item.beside, " ")+"\n"...)
		}
	}
	return out
}

// ParseItems is Parse for the items of a config's list, read as the lines of
// one file. With an error it returns the index of the item at fault.
func ParseItems(items []string) (file File, failed int, err error) {
	lineEnds := strings.NewReplacer("\r\n", "\n", "\r", "\n")
	var src strings.Builder
	var itemOf []int
	for i, item := range items {
		item = lineEnds.Replace(item) + "\n"
		src.WriteString(item)
		itemOf = append(itemOf, slices.Repeat([]int{i}, strings.Count(item, "\n"))...)
	}
	file, err = Parse(src.String())
	if bad, ok := errors.AsType[*SyntaxError](err); ok {
		failed = itemOf[bad.Line-1]
	}
	return file, failed, err
}
