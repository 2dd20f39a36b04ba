package scripts

import (
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/format/proguard"
)

// keptSet is what R8 must leave as it is.
type keptSet struct {
	// classes has the members of each class as a rule spells them.
	classes map[string]map[string]bool
	// anywhere has the members that stay in whichever class has them.
	anywhere map[string]bool
	// starts are those of the names of classes that stay whole.
	starts []string
}

const (
	allMembers       = "*"
	inheritedMembers = "!private *"
)

func newKeptSet() keptSet {
	return keptSet{classes: map[string]map[string]bool{}, anywhere: map[string]bool{}}
}

// keepClass keeps a class under its name, with the given members.
func (s *search) keepClass(class string, members ...string) {
	if s.isAlwaysThere(class) {
		return
	}
	if s.kept.classes[class] == nil {
		s.kept.classes[class] = map[string]bool{}
	}
	for _, m := range members {
		s.kept.classes[class][m] = true
	}
}

func (s *search) keepMember(m member) {
	s.keepClass(m.owner, strings.TrimSuffix(proguard.MemberSpec(m.name, m.descriptor), ";"))
}

// keepWhole keeps a class with all that can be reached through it by name.
func (s *search) keepWhole(class string) {
	s.keepClass(class, allMembers)
	for name, c := range s.hierarchy.Ancestors(class) {
		if c != nil && name != class {
			s.keepClass(name, inheritedMembers)
		}
	}
}

// keepByName keeps the members of a class whose types are not known.
func (s *search) keepByName(class, name string, isField bool) {
	if spec := specByName(name, isField); spec != "" {
		s.keepClass(class, spec)
	}
}

// keepAnywhere keeps the members of a name in every class. Unless a class that is not seen may have one, some library must.
func (s *search) keepAnywhere(name string, isField, mayBeUnseen bool) {
	seen := slices.ContainsFunc(s.declarers()[name], func(m member) bool { return m.isField() == isField })
	if spec := specByName(name, isField); spec != "" && (seen || mayBeUnseen) {
		s.kept.anywhere[spec] = true
	}
}

// keepForPlayer keeps the libraries that Unity's own code finds by name.
func (s *search) keepForPlayer() {
	for _, start := range known.UsedByUnity() {
		at, _ := slices.BinarySearch(s.sortedNames, start)
		isThere := at < len(s.sortedNames) && strings.HasPrefix(s.sortedNames[at], start)
		if isThere || s.Incomplete {
			s.kept.starts = append(s.kept.starts, start)
		}
	}
}

// specByName returns "" for what is no member's name, since a script's string must not break the rules.
func specByName(name string, isField bool) string {
	switch {
	case name == constructor:
		return "<init>(...)"
	case name == "" || identifier().FindString(name) != name:
		return ""
	case isField:
		return "*** " + name
	}
	return "*** " + name + "(...)"
}

// Rules returns the lines of the R8 rules that keep what the code uses.
func (u *Usage) Rules() []string {
	var lines []string
	add := func(head string, members map[string]bool) {
		switch {
		case members[allMembers]:
			lines = append(lines, head+" { *; }")
		case len(members) == 0:
			lines = append(lines, head)
		default:
			lines = append(lines, head+" {")
			for _, m := range slices.Sorted(maps.Keys(members)) {
				lines = append(lines, "    "+m+";")
			}
			lines = append(lines, "}")
		}
	}
	for _, class := range slices.Sorted(maps.Keys(u.kept.classes)) {
		add("-keep class "+proguard.ClassSpec(class), u.kept.classes[class])
	}
	if len(u.kept.starts) > 0 {
		lines = append(lines, "# The Unity player uses these.")
	}
	for _, start := range u.kept.starts {
		lines = append(lines, "-keep class "+code.Dotted(start)+"** { *; }")
	}
	if len(u.kept.anywhere) > 0 {
		lines = append(lines, "# These are used on objects whose class cannot be told.")
		add("-keepclassmembers class *", u.kept.anywhere)
	}
	return lines
}
