package apijar

import (
	"path"
	"strings"
	"sync/atomic"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/hiderule"
)

// Filter says what to hide. The zero value hides nothing.
type Filter struct {
	all                           []*pattern
	classes, members, annotations index
}

// pattern is one entry of api.hide or api.hide_annotated, and whether it has matched.
type pattern struct {
	hiderule.Rule
	used atomic.Bool
}

// NewFilter reads api.hide and api.hide_annotated. where gives the place of a key; a malformed pattern is an error in sink.
func NewFilter(hide, hideAnnotated []string, where func(key string) diag.Place, sink *diag.Sink) *Filter {
	f := &Filter{}
	for _, rule := range hiderule.Parse(hide, hideAnnotated, where, sink) {
		p := &pattern{Rule: rule}
		f.all = append(f.all, p)
		switch {
		case rule.Key == hiderule.HideAnnotatedKey:
			f.annotations.add(p)
		case rule.Member != "":
			f.members.add(p)
		default:
			f.classes.add(p)
		}
	}
	return f
}

// index holds patterns by the package that they start with, so that a class is tried against few.
type index map[string][]*pattern

func (x *index) add(p *pattern) {
	if *x == nil {
		*x = index{}
	}
	(*x)[p.Package] = append((*x)[p.Package], p)
}

// match appends the patterns whose class part matches name.
func (x index) match(found []*pattern, name string) []*pattern {
	for end := 0; len(x) > 0; {
		for _, p := range x[name[:end]] {
			if p.Class == nil || p.Class.Match(name) {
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

// markUsed records that patterns have matched, and returns the first, or nil.
func markUsed(patterns []*pattern) *pattern {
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
		found = x.match(found, name)
		if strings.Contains(name, "$") {
			found = x.match(found, hiderule.SourceSpelling(name))
		}
	}
	return markUsed(found)
}

// memberPatterns returns the patterns that apply to the members of c.
func (j *job) memberPatterns(c *class) []*pattern {
	var found []*pattern
	for _, owner := range [...]*class{c, c.host} {
		if owner != nil && len(j.filter.members) > 0 {
			for _, name := range j.names(owner.name) {
				found = j.filter.members.match(found, hiderule.SourceSpelling(name))
			}
		}
	}
	return found
}

// matchesMember reports whether one of patterns matches a member.
func (j *job) matchesMember(patterns []*pattern, name, descriptor string) (matched bool) {
	for _, p := range patterns {
		if ok, _ := path.Match(p.Member, name); ok && (p.Parameters == nil || j.takes(descriptor, p.Parameters)) {
			p.used.Store(true)
			matched = true
		}
	}
	return matched
}

// takes reports whether a method has parameters of the given types, whose packages may be left out.
func (j *job) takes(descriptor string, types []string) bool {
	parameters := classfile.Parameters(descriptor)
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

// javaType spells a field descriptor as Java source does.
func javaType(descriptor string) string {
	return code.Dotted(hiderule.SourceSpelling(classfile.TypeName(descriptor)))
}
