// Package hiderule reads the entries of api.hide and api.hide_annotated.
package hiderule

import (
	"errors"
	"fmt"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
)

// The config keys that hold the rules.
const (
	HideKey          = "api.hide"
	HideAnnotatedKey = "api.hide_annotated"
)

// Rule is one entry.
type Rule struct {
	// Key is HideKey or HideAnnotatedKey, and Text the entry as it was written.
	Key, Text string
	Place     diag.Place

	// Class matches internal class names. It is nil for every class.
	Class *jarjarrules.Pattern
	// Package is how all the names that Class matches begin: empty, or ending in a slash.
	Package string
	// Member is a glob over member names. It is empty in a rule for whole classes.
	Member string
	// Parameters are the types of one overload, or nil for all.
	Parameters []string
}

// Parse reads both lists. where gives the place of a key; a malformed entry is an error in sink.
func Parse(hide, hideAnnotated []string, where func(key string) diag.Place, sink *diag.Sink) []Rule {
	var rules []Rule
	read := func(key string, texts []string, parse func(*Rule) error, example string) {
		for i, text := range texts {
			rule := Rule{Key: key, Text: text, Place: where(fmt.Sprintf("%s[%d]", key, i))}
			if err := parse(&rule); err != nil {
				sink.Add(diag.Diagnostic{
					Severity: diag.Error, Code: diag.BadConfig, Places: []diag.Place{rule.Place},
					Message: fmt.Sprintf("%s holds %q: %v", key, text, err), Fix: example,
				})
				continue
			}
			rules = append(rules, rule)
		}
	}
	read(HideKey, hide, (*Rule).parseHide, `hide = ["com.example.internal.**", "com.example.Sdk#debug*", "com.example.Sdk#open(String, int)"]`)
	read(HideAnnotatedKey, hideAnnotated, (*Rule).parseAnnotation, `hide_annotated = ["androidx.annotation.RestrictTo"]`)
	return rules
}

// parseHide reads CLASS, CLASS#MEMBER or CLASS#METHOD(TYPE, ...).
func (r *Rule) parseHide() error {
	class, member, isMember := strings.Cut(classfile.FromUTF8(strings.TrimSpace(r.Text)), "#")
	if !isMember {
		return r.setClass(class)
	}
	name, list, overload := strings.Cut(member, "(")
	list, closed := strings.CutSuffix(list, ")")
	r.Member = strings.TrimSpace(name)
	switch {
	case r.Member == "" || strings.ContainsAny(r.Member, `#./;[]\?) `):
		return fmt.Errorf("%q is not a member's name; * stands for any part of one", name)
	case overload && !closed:
		return errors.New("the list of parameter types does not end with )")
	case strings.ContainsAny(list, "<>"):
		return errors.New("parameter types are written without type arguments, as in (List, int[])")
	case overload:
		list = strings.NewReplacer(" ", "", "...", "[]", "$", ".", "/", ".").Replace(list)
		r.Parameters = append([]string{}, strings.FieldsFunc(list, func(c rune) bool { return c == ',' })...)
	}
	if class == "**" {
		return nil
	}
	// In this spelling nested classes do not follow: Sdk#<init> leaves Sdk.Builder's constructors alone.
	return r.setClass(SourceSpelling(class))
}

// parseAnnotation reads a pattern for the classes of annotations.
func (r *Rule) parseAnnotation() error {
	return r.setClass(classfile.FromUTF8(strings.TrimPrefix(strings.TrimSpace(r.Text), "@")))
}

func (r *Rule) setClass(class string) error {
	pattern, err := jarjarrules.Compile(class)
	if err != nil {
		return err
	}
	literal, _, _ := strings.Cut(strings.ReplaceAll(class, ".", "/"), "*")
	r.Class = pattern
	r.Package = literal[:strings.LastIndexByte(literal, '/')+1]
	return nil
}

// SourceSpelling separates nested classes as packages are, which is how a pattern with dots reads.
func SourceSpelling(name string) string { return strings.ReplaceAll(name, "$", "/") }
