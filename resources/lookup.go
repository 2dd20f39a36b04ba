package resources

import (
	"context"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/literal"
	"github.com/aarmerge/aarmerge/internal/analysis/restable"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
)

// lookup is what a class or method does to find resources by name.
type lookup struct {
	// resources is set if it finds any resource by name, and attrs if it finds an attribute of an element so.
	resources, attrs bool
}

func (l lookup) found() bool { return l.resources || l.attrs }

func (l lookup) with(other lookup) lookup {
	return lookup{resources: l.resources || other.resources, attrs: l.attrs || other.attrs}
}

// lookupBy says what a call of the platform looks up. A plain XML parser counts only where it reads resources.
func lookupBy(ref classfile.Ref, readsResourceXML bool) lookup {
	const twoStrings = "(Ljava/lang/String;Ljava/lang/String;"
	if ref.Name == "getIdentifier" {
		return lookup{resources: ref.Descriptor == twoStrings+"Ljava/lang/String;)I"}
	}
	byName := strings.HasPrefix(ref.Name, "getAttribute") && strings.HasPrefix(ref.Descriptor, twoStrings)
	isAndroids := strings.HasPrefix(ref.Owner, "android/") || readsResourceXML && ref.Owner == "org/xmlpull/v1/XmlPullParser"
	return lookup{attrs: isAndroids && (byName || ref.Name == "getAttributeName")}
}

func readsResourceXML(c *code.Class) bool {
	return slices.ContainsFunc(c.Pool, func(k classfile.Constant) bool {
		return k.Text == xmldoc.AutoNS || k.Text == "(I)Landroid/content/res/XmlResourceParser;"
	})
}

// lookupIn says what a class looks up by itself.
func lookupIn(c *code.Class) lookup {
	var l lookup
	reflects := false
	for i, k := range c.Pool {
		switch k.Tag {
		case classfile.TagMethodref, classfile.TagInterfaceMethodref:
			name, descriptor := c.Pool.NameAndType(k.B)
			if !strings.HasPrefix(name, "get") {
				continue
			}
			l = l.with(lookupBy(c.Pool.Ref(uint16(i)), strings.HasPrefix(name, "getAttribute") && readsResourceXML(c)))
			reflects = reflects || strings.HasSuffix(descriptor, "Ljava/lang/reflect/Field;")
		case classfile.TagString:
			l.resources = l.resources || opensResourceURL(c.Pool.Utf8(k.A))
		}
	}
	l.resources = l.resources || reflects && loadsRClass(c)
	return l
}

// wordsOf returns the words in the strings of c that could be a resource's type or name.
func wordsOf(c *code.Class) []string {
	var words []string
	for _, k := range c.Pool {
		if k.Tag != classfile.TagString {
			continue
		}
		// The forms are name, prefix:name, package:type/name and file:///android_res/type/name.ext.
		word := classfile.ToUTF8(c.Pool.Utf8(k.A))
		if cut := strings.LastIndexByte(word, '/'); cut >= 0 {
			resourceType := word[strings.LastIndexAny(word[:cut], ":/@")+1 : cut]
			word = word[cut+1:]
			stem, _, _ := strings.Cut(word, ".")
			words = append(words, resourceType, stem)
		}
		words = append(words, restable.FieldName(word))
	}
	return words
}

// startsOf returns the strings of c to which code adds the rest of a name, or with which it compares the start of one.
func startsOf(c *code.Class) []string {
	const shortest = 3
	var starts []string
	for index, use := range literal.Uses(c.Class) {
		start, _, _ := strings.Cut(c.Pool.Utf8(c.Pool[index].A), "\x01")
		if len(start) >= shortest && (use.Joined || use.Compared && strings.HasSuffix(start, "_")) {
			starts = append(starts, start)
		}
	}
	return starts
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

// keepLookedUp keeps what a class spells out if it looks resources up by name, itself or through
// a helper. It returns those classes.
func (k *exemptions) keepLookedUp(ctx context.Context) ([]*seeker, error) {
	var classes []*code.Class
	scopeOf := map[*code.Class]*scope{}
	for _, s := range k.scopes {
		for _, c := range code.Program(s.Library) {
			classes = append(classes, c)
			scopeOf[c] = s
		}
	}
	seekers, err := findSeekers(ctx, classes)
	types := map[string][]string{}
	for _, name := range restable.Sorted(k.resources) {
		types[name.Name] = append(types[name.Name], name.Type)
	}
	for _, seeker := range seekers {
		seeker.scope = scopeOf[seeker.class]
		k.keepSpelled(seeker, types)
	}
	return seekers, err
}

// keepSpelled keeps the resources that one class names. Types gives the types that have a resource of each name.
func (k *exemptions) keepSpelled(seeker *seeker, types map[string][]string) {
	s := seeker.scope
	reason := code.Dotted(seeker.class.Name()) + " looks it up by name"
	words := wordsOf(seeker.class)
	// The type is often the helper's to say, and the name its caller's.
	known := words
	for _, helper := range seeker.helpers {
		known = slices.Concat(known, wordsOf(helper))
	}
	anyType := !slices.ContainsFunc(known, restable.IsType)
	for _, word := range words {
		for _, t := range types[word] {
			if seeker.all.attrs && t == restable.Attr || seeker.all.resources && (anyType || slices.Contains(known, t)) {
				k.keep(k.find(s, restable.Name{Type: t, Name: word}), reason)
			}
		}
	}
	if !seeker.all.attrs {
		return
	}
	for _, start := range startsOf(seeker.class) {
		for name, c := range s.resources {
			if name.Type == restable.Attr && strings.HasPrefix(name.Name, start) {
				k.keep(c, reason)
			}
		}
	}
}

// atRisk returns, by input, the classes that may compute the name of a resource which got a prefix.
func (n *names) atRisk(seekers []*seeker) map[*scope][]string {
	prefixed := map[string]bool{}
	for _, c := range n.all {
		if c.affix != "" {
			prefixed[c.name.Type] = true
		}
	}
	classes := map[*scope][]string{}
	for _, s := range seekers {
		if s.own.resources && s.mayMiss(prefixed) {
			classes[s.scope] = append(classes[s.scope], code.Dotted(s.class.Name()))
		}
	}
	return classes
}

// mayMiss reports whether a class may look up a resource that got a prefix, given the types of those.
func (s *seeker) mayMiss(prefixed map[string]bool) bool {
	if asksOnlyThePlatform(s.class) {
		return false
	}
	// Code that does not speak of ids looks for something to load, which an id is not.
	onlyIDs := len(prefixed) == 1 && prefixed[restable.ID]
	return !onlyIDs || slices.Contains(wordsOf(s.class), restable.ID)
}

// asksOnlyThePlatform reports whether all the lookups of c are calls such as getIdentifier(name, "dimen", "android").
func asksOnlyThePlatform(c *code.Class) bool {
	calls, others := 0, 0
	for _, method := range c.Methods {
		previous := ""
		body, _ := classfile.ParseCode(c.Attribute(method.Attributes, "Code")) // a method without a sound body calls nothing
		_ = classfile.Instructions(body.Bytecode, func(in classfile.Instruction) {
			if lookupBy(c.Pool.Ref(in.Constant), false).resources {
				calls++
				if previous != "android" {
					others++
				}
			}
			previous = ""
			if k := c.Pool.At(in.Constant); k.Tag == classfile.TagString {
				previous = c.Pool.Utf8(k.A)
			}
		})
	}
	opensURL := slices.ContainsFunc(c.Pool, func(k classfile.Constant) bool { return opensResourceURL(k.Text) })
	return calls > 0 && others == 0 && !opensURL && !loadsRClass(c)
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
