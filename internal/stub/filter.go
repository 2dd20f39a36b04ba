package stub

import (
	"errors"
	"fmt"
	"path"
	"strings"
	"sync/atomic"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/classfile"
	"github.com/aarmerge/aarmerge/internal/code"
	"github.com/aarmerge/aarmerge/internal/rules"
)

// Filter says what to hide. The zero value hides nothing.
type Filter struct {
	all                           []*pattern
	classes, members, annotations index
}

const hideKey, hideAnnotatedKey = "api.hide", "api.hide_annotated"

// pattern is one entry of api.hide or api.hide_annotated.
type pattern struct {
	key, text string
	place     diag.Place
	// class is nil for every class.
	class *rules.Pattern
	// member is a glob over member names.
	member string
	// parameters are the types of one overload, or nil for all.
	parameters []string
	used       atomic.Bool
}

// NewFilter reads api.hide and api.hide_annotated. where gives the place of a key; a malformed pattern is an error in sink.
func NewFilter(hide, hideAnnotated []string, where func(key string) diag.Place, sink *diag.Sink) *Filter {
	f := &Filter{}
	read := func(key string, texts []string, add func(*pattern) error, example string) {
		for i, text := range texts {
			p := &pattern{key: key, text: text, place: where(fmt.Sprintf("%s[%d]", key, i))}
			if err := add(p); err != nil {
				sink.Add(diag.Diagnostic{
					Severity: diag.Error, Code: diag.BadConfig, Places: []diag.Place{p.place},
					Message: fmt.Sprintf("%s holds %q: %v", key, text, err), Fix: example,
				})
			} else {
				f.all = append(f.all, p)
			}
		}
	}
	read(hideKey, hide, f.hide, `hide = ["com.example.internal.**", "com.example.Sdk#debug*", "com.example.Sdk#open(String, int)"]`)
	read(hideAnnotatedKey, hideAnnotated, f.hideAnnotated, `hide_annotated = ["androidx.annotation.RestrictTo"]`)
	return f
}

// hide adds a pattern of the form CLASS, CLASS#MEMBER or CLASS#METHOD(TYPE, ...).
func (f *Filter) hide(p *pattern) error {
	class, member, isMember := strings.Cut(classfile.FromUTF8(strings.TrimSpace(p.text)), "#")
	if !isMember {
		return f.classes.compile(p, class)
	}
	name, list, overload := strings.Cut(member, "(")
	list, closed := strings.CutSuffix(list, ")")
	p.member = strings.TrimSpace(name)
	switch {
	case p.member == "" || strings.ContainsAny(p.member, `#./;[]\?) `):
		return fmt.Errorf("%q is not a member's name; * stands for any part of one", name)
	case overload && !closed:
		return errors.New("the list of parameter types does not end with )")
	case strings.ContainsAny(list, "<>"):
		return errors.New("parameter types are written without type arguments, as in (List, int[])")
	case overload:
		list = strings.NewReplacer(" ", "", "...", "[]", "$", ".", "/", ".").Replace(list)
		p.parameters = append([]string{}, strings.FieldsFunc(list, func(r rune) bool { return r == ',' })...)
	}
	if class == "**" {
		f.members.add("", p)
		return nil
	}
	// In this spelling nested classes do not follow: Sdk#<init> leaves Sdk.Builder's constructors alone.
	return f.members.compile(p, sourceSpelling(class))
}

// hideAnnotated adds a pattern for the classes of annotations.
func (f *Filter) hideAnnotated(p *pattern) error {
	class := strings.TrimPrefix(strings.TrimSpace(p.text), "@")
	return f.annotations.compile(p, classfile.FromUTF8(class))
}

// compile adds p with the given class part.
func (x *index) compile(p *pattern, class string) (err error) {
	if p.class, err = rules.Compile(class); err != nil {
		return err
	}
	literal, _, _ := strings.Cut(code.Slashed(class), "*")
	x.add(literal[:strings.LastIndexByte(literal, '/')+1], p)
	return nil
}

// sourceSpelling separates nested classes as packages are, which is how a pattern with dots reads.
func sourceSpelling(name string) string { return strings.ReplaceAll(name, "$", "/") }

// index holds patterns by the package that they start with, so that a class is tried against few.
type index map[string][]*pattern

func (x *index) add(prefix string, p *pattern) {
	if *x == nil {
		*x = index{}
	}
	(*x)[prefix] = append((*x)[prefix], p)
}

// match appends the patterns whose class part matches name.
func (x index) match(found []*pattern, name string) []*pattern {
	for end := 0; len(x) > 0; {
		for _, p := range x[name[:end]] {
			if p.class == nil || p.class.Match(name) {
				found = append(found, p)
			}
		}
		next := strings.IndexByte(name[end:], '/')
		if next < 0 {
			break
		}
		end += next + 1
	}
	return found
}

// claim records that patterns have matched, and returns the first, or nil.
func claim(patterns []*pattern) *pattern {
	if len(patterns) == 0 {
		return nil
	}
	for _, p := range patterns {
		p.used.Store(true)
	}
	return patterns[0]
}

// names returns a class's name and, if it was renamed, the one that it had.
func (j *job) names(class string) []string {
	if was, renamed := j.originals[class]; renamed {
		return []string{class, was}
	}
	return []string{class}
}

// classPattern returns a pattern of x that matches the class, or nil.
func (j *job) classPattern(x index, class string) *pattern {
	if len(x) == 0 {
		return nil
	}
	var found []*pattern
	for _, name := range j.names(class) {
		if found = x.match(found, name); strings.Contains(name, "$") {
			found = x.match(found, sourceSpelling(name))
		}
	}
	return claim(found)
}

// memberPatterns returns the patterns that apply to the members of c.
func (j *job) memberPatterns(c *class) []*pattern {
	var found []*pattern
	for _, owner := range [...]*class{c, c.host} {
		if owner != nil && len(j.filter.members) > 0 {
			for _, name := range j.names(owner.name) {
				found = j.filter.members.match(found, sourceSpelling(name))
			}
		}
	}
	return found
}

// matchesMember reports whether one of patterns matches a member.
func (j *job) matchesMember(patterns []*pattern, name, descriptor string) (matched bool) {
	for _, p := range patterns {
		if ok, _ := path.Match(p.member, name); ok && (p.parameters == nil || j.takes(descriptor, p.parameters)) {
			p.used.Store(true)
			matched = true
		}
	}
	return matched
}

// takes reports whether a method has parameters of the given types, whose packages may be left out.
func (j *job) takes(descriptor string, types []string) bool {
	parameters := Parameters(descriptor)
	if len(parameters) != len(types) || !strings.HasPrefix(descriptor, "(") {
		return false
	}
	for i, parameter := range parameters {
		was := classfile.MapDescriptor(parameter, func(name string) string { return j.names(name)[len(j.names(name))-1] })
		if !strings.HasSuffix("."+javaType(parameter), "."+types[i]) && !strings.HasSuffix("."+javaType(was), "."+types[i]) {
			return false
		}
	}
	return true
}

var primitiveNames = map[string]string{
	"Z": "boolean", "B": "byte", "C": "char", "S": "short", "I": "int", "J": "long", "F": "float", "D": "double",
}

// javaType spells a field descriptor as Java source does.
func javaType(descriptor string) string {
	element := strings.TrimLeft(descriptor, "[")
	name, primitive := primitiveNames[element]
	if !primitive {
		name = code.Dotted(sourceSpelling(classOf(element)))
	}
	return name + strings.Repeat("[]", len(descriptor)-len(element))
}
