package minify

import (
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/proguard"
)

// keepForReflection keeps what the code shows signs of reaching by name. R8 follows
// such a name only where the literal goes straight into one of the platform's methods.
func (j *Job) keepForReflection() {
	j.models = map[string]bool{}
	for _, c := range j.classes {
		for _, text := range literalsOf(c) {
			j.keepNamedBy(c, text)
		}
		if !j.IsOwn(c) {
			continue
		}
		// A library that turns objects into text is told their class by a literal, by the
		// type argument of an anonymous class, or by the signatures of an annotated interface.
		for _, name := range classLiterals(c) {
			j.keepModel(name)
		}
		if c.Attribute(c.Attributes, "EnclosingMethod") != nil {
			signatureClasses(c, c.Attributes, j.keepModel)
		}
		for _, m := range c.Methods {
			if c.Access&classfile.AccInterface != 0 && c.Attribute(m.Attributes, classfile.VisibleAnnotations) != nil {
				graph.DescriptorClasses(c.Pool.Utf8(m.Descriptor), j.keepModel)
				signatureClasses(c, m.Attributes, j.keepModel)
			}
		}
	}
}

// keepNamedBy keeps the field of c, or the class, that a literal of c names.
func (j *Job) keepNamedBy(c *code.Class, text string) {
	if slices.ContainsFunc(c.Fields, func(f classfile.Member) bool { return c.Pool.Utf8(f.Name) == text }) {
		j.keepMembersNamed(c, text)
	}
	if name := graph.LiteralClass(text); j.byName[name] != nil && strings.Contains(name, "/") {
		j.keepClass(name, byReflection)
	}
}

// keepModel keeps the fields of an own class, and of the own classes that those hold, as their names may be a data format.
func (j *Job) keepModel(name string) {
	c := j.byName[name]
	if c == nil || j.models[name] || !j.IsOwn(c) {
		return
	}
	j.models[name] = true
	j.add("-keep,allowobfuscation class " + proguard.ClassSpec(name))
	j.add("-keepclassmembers class " + proguard.ClassSpec(name) + " { <init>(); !static !transient <fields>; }")
	if c.Access&classfile.AccEnum != 0 {
		j.add("-keepclassmembers class " + proguard.ClassSpec(name) + " { public static final <fields>; }")
	}
	j.keepModel(c.SuperName())
	for _, field := range c.Fields {
		if field.Access&(classfile.AccStatic|classfile.AccSynthetic) == 0 {
			graph.DescriptorClasses(c.Pool.Utf8(field.Descriptor), j.keepModel)
			signatureClasses(c, field.Attributes, j.keepModel)
		}
	}
}

// rulesForModels returns the consumer rules that keep the models in an app, under their new names. R8 removes casts that it
// finds needless, and those may have been all that showed the app's R8 a use of such a class.
func (j *Job) rulesForModels(newName func(string) string) string {
	var rules strings.Builder
	for _, name := range slices.Sorted(maps.Keys(j.models)) {
		rules.WriteString("-keep,allowobfuscation class " + proguard.ClassSpec(newName(name)) + "\n")
	}
	return rules.String()
}

// keepOverridesOfUnknownTypes keeps the methods that may override one of a supertype which R8 does not get to see.
func (j *Job) keepOverridesOfUnknownTypes() {
	for _, c := range j.classes {
		var ancestors []string
		complete := true
		for name, class := range j.hierarchy.Ancestors(c.Name()) {
			// R8 is always given Java's own classes.
			complete = complete && (class != nil || known.Of(name).GivenToR8)
			ancestors = append(ancestors, name)
		}
		for _, name := range ancestors {
			if !complete && j.byName[name] != nil {
				j.add("-keepclassmembers class " + proguard.ClassSpec(name) + " { !private !static <methods>; }")
			}
		}
	}
}

// literalsOf returns the strings that c's code uses, but for the names of parameters that Kotlin puts in its null checks.
func literalsOf(c *code.Class) []string {
	var literals []string
	eachLoadedConstant(c, func(constant classfile.Constant, next classfile.Ref) {
		if constant.Tag == classfile.TagString && !strings.HasSuffix(next.Owner, "kotlin/jvm/internal/Intrinsics") {
			literals = append(literals, c.Pool.Utf8(constant.A))
		}
	})
	return literals
}

// classLiterals returns the classes that c's code has as X.class, but for its use in assert.
func classLiterals(c *code.Class) []string {
	var names []string
	eachLoadedConstant(c, func(constant classfile.Constant, next classfile.Ref) {
		if constant.Tag == classfile.TagClass && next.Name != "desiredAssertionStatus" {
			names = append(names, graph.ElementClass(c.Pool.Utf8(constant.A)))
		}
	})
	return names
}

// eachLoadedConstant calls visit for each constant that c's code pushes, with the member that the next instruction names, if any.
func eachLoadedConstant(c *code.Class, visit func(constant classfile.Constant, next classfile.Ref)) {
	for _, method := range c.Methods {
		body, _ := classfile.ParseCode(c.Attribute(method.Attributes, "Code")) // R8 reports a malformed body
		var last classfile.Instruction
		_ = classfile.Instructions(body.Bytecode, func(in classfile.Instruction) {
			if last.Op == classfile.OpLdc || last.Op == classfile.OpLdcW {
				visit(c.Pool.At(last.Constant), c.Pool.Ref(in.Constant))
			}
			last = in
		})
	}
}
