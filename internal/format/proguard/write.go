package proguard

import (
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// ClassSpec spells an internal class name as a rule does.
func ClassSpec(name string) string { return spellable(strings.ReplaceAll(name, "/", ".")) }

// MemberSpec spells a field or method as the braces of a rule hold it, such as "int size(java.lang.String[]);".
func MemberSpec(name, descriptor string) string {
	result := ClassSpec(classfile.TypeName(classfile.Result(descriptor)))
	if !classfile.IsMethodDescriptor(descriptor) {
		return result + " " + spellable(name) + ";"
	}
	var parameters []string
	for _, parameter := range classfile.Parameters(descriptor) {
		parameters = append(parameters, ClassSpec(classfile.TypeName(parameter)))
	}
	list := "(" + strings.Join(parameters, ",") + ");"
	if strings.HasPrefix(name, "<") {
		return name + list
	}
	return result + " " + spellable(name) + list
}

// spellable puts a wildcard for each character that a class file allows in a name and a rule does not, such as a blank.
func spellable(name string) string {
	return strings.Map(func(r rune) rune {
		if isIdentifier(r) || strings.ContainsRune(".[]", r) {
			return r
		}
		return '?'
	}, classfile.ToUTF8(name))
}
