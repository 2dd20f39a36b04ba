package resources

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/restable"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// lookup is what one class shows of finding resources by name.
type lookup struct {
	// resources is set if it finds any resource by name, and attrs if it finds an attribute of an element so.
	resources, attrs bool
	// literals are the words in its strings that could be a resource's type or name.
	literals []string
}

func lookupIn(c *code.Class) lookup {
	var l lookup
	reflects := false
	for i, k := range c.Pool {
		switch k.Tag {
		case classfile.TagMethodref, classfile.TagInterfaceMethodref:
			name, descriptor := c.Pool.NameAndType(k.B)
			l.resources = l.resources || name == "getIdentifier" && descriptor == "(Ljava/lang/String;Ljava/lang/String;Ljava/lang/String;)I"
			l.attrs = l.attrs || strings.HasPrefix(name, "getAttribute") && strings.HasPrefix(descriptor, "(Ljava/lang/String;Ljava/lang/String;") &&
				strings.HasPrefix(c.Pool.Ref(uint16(i)).Owner, "android/")
			reflects = reflects || strings.HasPrefix(name, "get") && strings.HasSuffix(descriptor, "Ljava/lang/reflect/Field;")
		case classfile.TagString:
			literal := c.Pool.Utf8(k.A)
			l.resources = l.resources || strings.HasPrefix(literal, "file:///android_res/") || strings.HasPrefix(literal, "android.resource://")
		}
	}
	l.resources = l.resources || reflects && loadsRClass(c)
	if !l.resources && !l.attrs {
		return l
	}
	for _, k := range c.Pool {
		if k.Tag != classfile.TagString {
			continue
		}
		// The forms are name, package:type/name and file:///android_res/type/name.ext.
		literal := classfile.ToUTF8(c.Pool.Utf8(k.A))
		if cut := strings.LastIndexByte(literal, '/'); cut >= 0 {
			resourceType := literal[strings.LastIndexAny(literal[:cut], ":/@")+1 : cut]
			literal = literal[cut+1:]
			stem, _, _ := strings.Cut(literal, ".")
			l.literals = append(l.literals, resourceType, stem)
		}
		l.literals = append(l.literals, restable.FieldName(literal))
	}
	return l
}

// loadsRClass reports whether c takes an R class as a value, as in R.raw.class, or has its name in a string.
func loadsRClass(c *code.Class) bool {
	found := false
	for _, m := range c.Methods {
		body, _ := classfile.ParseCode(c.Attribute(m.Attributes, "Code")) // a method without a sound body loads nothing
		_ = classfile.Instructions(body.Bytecode, func(in classfile.Instruction) {
			k := c.Pool.At(in.Constant)
			if (in.Op == classfile.OpLdc || in.Op == classfile.OpLdcW) && (k.Tag == classfile.TagClass || k.Tag == classfile.TagString) {
				pkg, resourceType, isR := code.SplitR(code.Slashed(c.Pool.Utf8(k.A)))
				found = found || isR && restable.IsType(resourceType) && !restable.IsPlatform(pkg)
			}
		})
	}
	return found
}

// keepLookedUp keeps what a class that looks resources up by name spells out. It returns such classes by input.
func (k *keeper) keepLookedUp() map[*scope][]string {
	types := map[string][]string{}
	for _, name := range restable.Sorted(k.claims) {
		types[name.Name] = append(types[name.Name], name.Type)
	}
	callers := map[*scope][]string{}
	for _, s := range k.scopes {
		for _, c := range code.Program(s.Library) {
			l := lookupIn(c)
			if l.resources {
				callers[s] = append(callers[s], code.Dotted(c.Name()))
			}
			anyType := !slices.ContainsFunc(l.literals, restable.IsType)
			for _, literal := range l.literals {
				for _, t := range types[literal] {
					if l.attrs && t == restable.Attr || l.resources && (anyType || slices.Contains(l.literals, t)) {
						k.keep(k.find(s, restable.Name{Type: t, Name: literal}), code.Dotted(c.Name())+" looks it up by name")
					}
				}
			}
		}
	}
	return callers
}

// warnOfLookups reports the classes that may compute the name of a resource that was renamed.
// Once the user has set resources.unprefixed, they have been looked at.
func warnOfLookups(callers map[*scope][]string, reviewed bool, sink *diag.Sink) {
	if len(callers) == 0 {
		return
	}
	d := diag.Diagnostic{
		Severity: diag.Warning, Code: diag.LookupByName,
		Message: "code in " + text.Count(len(callers), "input") + " looks resources up by name, and will not find those that got the prefix",
		Fix:     "List the resources that it looks up, or none with []:\n[resources]\nunprefixed = [\"drawable/flag_*\"]",
	}
	for s, classes := range callers {
		d.Subjects = append(d.Subjects, classes...)
		d.Details = append(d.Details, s.Library.Name+": "+strings.Join(text.Examples(classes), ", "))
	}
	slices.Sort(d.Details)
	slices.Sort(d.Subjects)
	if reviewed {
		d.Severity, d.Fix = diag.Note, ""
	}
	sink.Add(d)
}
