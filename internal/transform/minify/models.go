package minify

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/proguard"
)

// keepForReflection keeps what the code shows signs of reaching by name. R8 follows
// such a name only where the literal goes straight into one of the platform's methods.
func (j *Job) keepForReflection(ctx context.Context) error {
	traces, err := j.strings.Trace(ctx, func(c *code.Class, text string) bool {
		return hasField(c, text) || j.classNamed(text) != ""
	})
	for _, t := range traces {
		// Kotlin puts the names of parameters in its null checks, and a class may put its own in a log.
		if t.Kind != classfile.Loaded || t.HasOnly(flow.Message) {
			continue
		}
		if hasField(t.In, t.Text) {
			j.keepMembersNamed(t.In, t.Text)
		}
		if name := j.classNamed(t.Text); name != "" {
			j.keepClass(name, byReflection)
		}
	}
	j.keepModels()
	return err
}

// keepModels keeps the classes that seem to be made and filled by reflection. It looks among the own classes, and
// among those of the embedded libraries that hand classes to reflection, as the client of a web service does to Gson.
func (j *Job) keepModels() {
	j.models = map[string]bool{}
	j.withModels = j.inputsWithModels()
	isDefined := func(name string) bool { return j.byName[graph.ElementClass(name)] != nil }
	for _, c := range j.classes {
		if !j.mayBeModel(c) {
			continue
		}
		// A library that turns objects into text is told their class by a literal, by the
		// type argument of an anonymous class, or by the signatures of an annotated interface.
		for _, t := range j.strings.TraceClasses(c, isDefined) {
			if !t.HasOnly(flow.Message) {
				j.keepModel(graph.ElementClass(t.Text))
			}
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

func (j *Job) mayBeModel(c *code.Class) bool { return j.IsOwn(c) || j.withModels[c.Entry.Input] }

// inputsWithModels returns the inputs that pass a Class or a Type to another library which may list its fields.
func (j *Job) inputsWithModels() map[*aar.Library]bool {
	reflecting := map[*aar.Library]bool{}
	for _, c := range j.classes {
		if listsFields(c) {
			reflecting[c.Entry.Input] = true
		}
	}
	found := map[*aar.Library]bool{}
	for _, c := range j.classes {
		for i := 0; i < len(c.Pool) && !found[c.Entry.Input]; i++ {
			if c.Pool[i].Tag != classfile.TagMethodref {
				continue
			}
			ref := c.Pool.Ref(uint16(i))
			mayReflect := known.Outside(ref.Owner) == known.Nobody
			if callee := j.byName[ref.Owner]; callee != nil {
				mayReflect = callee.Entry.Input != c.Entry.Input && reflecting[callee.Entry.Input]
			}
			found[c.Entry.Input] = mayReflect && takesClass(ref)
		}
	}
	return found
}

func listsFields(c *code.Class) bool { return callsAny(c, "getDeclaredFields", "getFields") }

// takesClass reports whether a method is told a class, other than to name a logger after it.
func takesClass(method classfile.Ref) bool {
	parameters := classfile.Parameters(method.Descriptor)
	hasClass := slices.Contains(parameters, "Ljava/lang/Class;") ||
		slices.Contains(parameters, "Ljava/lang/reflect/Type;")
	return hasClass && !strings.HasPrefix(method.Name, "getLog")
}

func hasField(c *code.Class, name string) bool {
	return slices.ContainsFunc(c.Fields, func(f classfile.Member) bool { return c.Pool.Utf8(f.Name) == name })
}

// classNamed returns the class of the library that a literal names, or "".
func (j *Job) classNamed(text string) string {
	if name := graph.LiteralClass(text); j.byName[name] != nil && strings.Contains(name, "/") {
		return name
	}
	return ""
}

// modelMembers are those by which a library makes and fills an object. Their names may be a data format.
const modelMembers = "<init>(); !static !transient <fields>; " +
	"public !static *** get*(); public !static boolean is*(); public !static *** set*(***);"

// keepModel keeps the members of a model, and of the models that its fields hold.
func (j *Job) keepModel(name string) {
	c := j.byName[name]
	if c == nil || j.models[name] || !j.mayBeModel(c) {
		return
	}
	j.models[name] = true
	class := proguard.ClassSpec(name)
	if j.IsOwn(c) {
		j.add("-keep,allowobfuscation class " + class)
	} else { // an SDK uses few of a library's models
		j.add("-if class " + class + " -keep,allowobfuscation class " + class)
	}
	j.add("-keepclassmembers class " + class + " { " + modelMembers + " }")
	switch {
	case c.Access&classfile.AccEnum != 0:
		j.add("-keepclassmembers class " + class + " { public static final <fields>; }")
	case c.SuperName() == "java/lang/Record":
		j.add("-keepclassmembers class " + class + " { <init>(...); public !static *** *(); }")
	}
	j.keepModel(c.SuperName())
	for _, field := range c.Fields {
		if field.Access&(classfile.AccStatic|classfile.AccSynthetic) == 0 {
			graph.DescriptorClasses(c.Pool.Utf8(field.Descriptor), j.keepModel)
			signatureClasses(c, field.Attributes, j.keepModel)
		}
	}
}

// rulesForModels returns the consumer rules that keep the own models in an app, under their new names. R8 removes
// casts that it finds needless, and those may have been all that showed the app's R8 a use of such a class.
func (j *Job) rulesForModels(newName func(string) string) string {
	var rules strings.Builder
	for _, name := range slices.Sorted(maps.Keys(j.models)) {
		if j.IsOwn(j.byName[name]) {
			rules.WriteString("-keep,allowobfuscation class " + proguard.ClassSpec(newName(name)) + "\n")
		}
	}
	return rules.String()
}

// keepOverridesOfUnknownTypes keeps the methods that may override one of a supertype which R8 does not get to see.
func (j *Job) keepOverridesOfUnknownTypes() {
	usesInstalledJava := j.hierarchy.Class("java/lang/Object") == nil
	for _, c := range j.classes {
		var ancestors []string
		complete := true
		for name, class := range j.hierarchy.Ancestors(c.Name()) {
			isGiven := class != nil || (usesInstalledJava && known.Of(name).GivenToR8)
			complete = complete && isGiven
			ancestors = append(ancestors, name)
		}
		for _, name := range ancestors {
			if !complete && j.byName[name] != nil {
				j.add("-keepclassmembers class " + proguard.ClassSpec(name) + " { !private !static <methods>; }")
			}
		}
	}
}
