// Package restable reads the resources of an Android library: the files under res/,
// the entries of its values files, R.txt, public.txt and navigation.json. It
// finds the places where XML and code name a resource, and knows nothing of merging.
package restable

import (
	"maps"
	"slices"
	"strings"
	"unicode"
)

// The resource types that have rules of their own.
const (
	Attr       = "attr"
	ID         = "id"
	Layout     = "layout"
	Macro      = "macro"
	Navigation = "navigation"
	Raw        = "raw"
	Style      = "style"
	Styleable  = "styleable"
	Values     = "values"
)

// Name identifies a resource in all its configurations.
type Name struct{ Type, Name string }

// String gives the name as type/name.
func (n Name) String() string { return n.Type + "/" + n.Name }

// Field returns the name as an R class spells it.
func (n Name) Field() Name { return Name{n.Type, FieldName(n.Name)} }

// Compare orders names by type and then by name.
func (n Name) Compare(other Name) int {
	if n.Type != other.Type {
		return strings.Compare(n.Type, other.Type)
	}
	return strings.Compare(n.Name, other.Name)
}

// Sorted returns the keys of names in order.
func Sorted[V any](names map[Name]V) []Name { return slices.SortedFunc(maps.Keys(names), Name.Compare) }

// FieldName turns the dots, colons and hyphens of a name into underscores.
func FieldName(name string) string {
	return fieldCharacters.Replace(name)
}

var fieldCharacters = strings.NewReplacer(".", "_", ":", "_", "-", "_")

// validName reports whether name is made of the characters that aapt2 allows.
func validName(name string) bool {
	return name != "" && !strings.ContainsFunc(name, func(r rune) bool {
		isUsual := r == '_' || (r >= 'a' && r <= 'z')
		return !isUsual && !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune(".-$", r) && !unicode.IsMark(r)
	})
}

// isFileType reports whether res/TYPE is a folder of file resources.
func isFileType(t string) bool {
	switch t {
	case "anim", "animator", "color", "drawable", "font", "interpolator", Layout, "menu", "mipmap", Navigation, Raw, "transition", "xml":
		return true
	}
	return false
}

// IsType reports whether t is a resource type.
func IsType(t string) bool {
	switch t {
	case "array", Attr, "bool", "dimen", "fraction", ID, "integer", Macro, "plurals", "string", Style, Styleable:
		return true
	}
	return isFileType(t)
}
