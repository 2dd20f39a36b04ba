package restable

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// Symbols is what an R.txt says: the fields of an R class. All names are field names.
type Symbols struct {
	// Names has the number of each resource, which is 0 in most libraries.
	Names map[Name]uint32
	// Children has the attributes of each styleable.
	Children map[string]map[string]bool
}

// NewSymbols returns an empty table.
func NewSymbols() *Symbols {
	return &Symbols{Names: map[Name]uint32{}, Children: map[string]map[string]bool{}}
}

// Add adds a resource.
func (s *Symbols) Add(n Name) { s.Names[n.Field()] |= 0 }

// AddChild adds a styleable and one of its attributes.
func (s *Symbols) AddChild(styleable, attr string) {
	styleable = FieldName(styleable)
	s.Add(Name{Styleable, styleable})
	if s.Children[styleable] == nil {
		s.Children[styleable] = map[string]bool{}
	}
	s.Children[styleable][FieldName(attr)] = true
}

// AddAll adds the names of other, without their numbers.
func (s *Symbols) AddAll(other *Symbols) {
	for n := range other.Names {
		s.Names[n] |= 0
	}
	for styleable, children := range other.Children {
		for child := range children {
			s.AddChild(styleable, child)
		}
	}
}

// Fields returns every field of the R class: the resources, and the index of each attribute of a styleable.
func (s *Symbols) Fields() map[Name]bool {
	fields := make(map[Name]bool, len(s.Names))
	for n := range s.Names {
		fields[n] = true
	}
	for styleable, children := range s.Children {
		for child := range children {
			fields[IndexField(styleable, child)] = true
		}
	}
	return fields
}

// IndexField returns the field that holds the index of attr in styleable.
func IndexField(styleable, attr string) Name { return Name{Styleable, styleable + "_" + attr}.Field() }

// ParseSymbols reads the text of an R.txt. A malformed line is an error in sink.
func ParseSymbols(source string, at diag.Place, sink *diag.Sink) *Symbols {
	type stray struct {
		field string
		line  int
	}
	var strays []stray
	s, parent := NewSymbols(), ""
	for i, line := range text.Lines(source) {
		words := strings.Fields(line)
		if len(words) == 0 || line[0] == '#' {
			continue
		}
		if len(words) < 3 || words[0] != "int" && (words[0] != "int[]" || words[1] != Styleable) ||
			!validName(words[1]) || !validName(FieldName(words[2])) {
			sink.Fail(diag.BadInput, at.AtLine(i+1), fmt.Errorf(`the line %.80q is not of the form "int TYPE NAME VALUE"`, line))
			return s
		}
		n := Name{words[1], words[2]}.Field()
		if words[0] == "int[]" {
			s.Add(n)
			parent = n.Name + "_"
		} else if n.Type != Styleable {
			id, _ := strconv.ParseUint(words[len(words)-1], 0, 32) // the app assigns its own, so a bad one does no harm
			s.Names[n] = uint32(id)
		} else if child, ok := strings.CutPrefix(n.Name, parent); ok && parent != "" && child != "" {
			s.AddChild(parent[:len(parent)-1], child)
		} else {
			strays = append(strays, stray{n.Name, i + 1})
		}
	}
	// Tools that sort the lines part an index from its styleable.
	for _, index := range strays {
		if !s.adopt(index.field) {
			sink.Fail(diag.BadInput, at.AtLine(index.line), fmt.Errorf("the index %.80s belongs to no int[] styleable", index.field))
			break
		}
	}
	return s
}

// adopt gives an index field to the styleable with the longest name that fits.
func (s *Symbols) adopt(field string) bool {
	for cut := len(field) - 2; cut > 0; cut-- {
		if _, ok := s.Names[Name{Styleable, field[:cut]}]; ok && field[cut] == '_' {
			s.AddChild(field[:cut], field[cut+1:])
			return true
		}
	}
	return false
}

// Bytes returns the text of an R.txt, in the order in which aapt2 numbers
// things. Every id is 0, since the app's build assigns them.
func (s *Symbols) Bytes() []byte {
	names := Sorted(s.Names)
	children := s.distinctChildren(names)
	var b bytes.Buffer
	for _, n := range names {
		if n.Type != Styleable {
			for _, word := range [...]string{"int ", n.Type, " ", n.Name, " 0x0\n"} {
				b.WriteString(word)
			}
			continue
		}
		ids := strings.TrimSuffix(strings.Repeat("0x0, ", len(children[n.Name])), ", ")
		fmt.Fprintf(&b, "int[] styleable %s { %s }\n", n.Name, ids)
		for i, child := range children[n.Name] {
			fmt.Fprintf(&b, "int styleable %s_%s %d\n", n.Name, child, i)
		}
	}
	return b.Bytes()
}

// distinctChildren orders each styleable's attributes, Android's first. A field
// may stand only once, so where two styleables spell the same one, the longer name has it.
func (s *Symbols) distinctChildren(names []Name) map[string][]string {
	children, taken := map[string][]string{}, map[Name]bool{}
	for _, n := range slices.Backward(names) {
		if n.Type != Styleable {
			continue
		}
		taken[n] = true
		var platform, own []string
		for child := range s.Children[n.Name] {
			field := IndexField(n.Name, child)
			switch {
			case taken[field]:
			case strings.HasPrefix(child, "android_"):
				platform = append(platform, child)
			default:
				own = append(own, child)
			}
			taken[field] = true
		}
		slices.Sort(platform)
		slices.Sort(own)
		children[n.Name] = append(platform, own...)
	}
	return children
}

// ParsePublic reads the text of a public.txt. The result is never nil. A malformed line is an error in sink.
func ParsePublic(source string, at diag.Place, sink *diag.Sink) map[Name]bool {
	names := map[Name]bool{}
	for i, line := range text.Lines(source) {
		words := strings.Fields(line)
		if len(words) == 0 || line[0] == '#' {
			continue
		}
		if len(words) != 2 {
			sink.Fail(diag.BadInput, at.AtLine(i+1), fmt.Errorf(`the line %.80q is not of the form "TYPE NAME"`, line))
			break
		}
		names[Name{words[0], words[1]}] = true
	}
	return names
}

// PublicBytes returns the text of a public.txt.
func PublicBytes(names map[Name]bool) []byte {
	var b bytes.Buffer
	for _, n := range Sorted(names) {
		b.WriteString(n.Type + " " + n.Name + "\n")
	}
	return b.Bytes()
}
