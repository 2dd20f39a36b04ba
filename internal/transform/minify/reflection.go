package minify

import (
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

// reached holds what the methods of java.lang.Class that take no name give of a class, spelled as in a rule.
var reached = map[string]string{
	"getFields": "public <fields>;", "getDeclaredFields": "<fields>;",
	"getMethods": "public <methods>;", "getDeclaredMethods": "<methods>;",
	"getConstructor": "public <init>(...);", "getConstructors": "public <init>(...);",
	"getDeclaredConstructor": "<init>(...);", "getDeclaredConstructors": "<init>(...);", "newInstance": "<init>();",
}

// keepListedMembers keeps the members of each class whose literal flows to a call that lists them or makes an object.
func (j *Job) keepListedMembers() {
	for _, c := range j.classes {
		for _, t := range j.strings.TraceClasses(c, func(name string) bool { return j.byName[name] != nil }) {
			for _, end := range t.Ends {
				members := reached[end.Name]
				if end.Owner != "java/lang/Class" || members == "" {
					continue
				}
				for name := range j.hierarchy.Ancestors(t.Text) { // the code often walks up to them
					if j.byName[name] != nil {
						j.add("-keepclassmembers class " + proguard.ClassSpec(name) + " { " + members + " }")
					}
				}
			}
		}
	}
}

// keepMembersLookedUp keeps the fields and methods whose names flow to a call that looks one up.
func (j *Job) keepMembersLookedUp() {
	for _, use := range j.strings.Uses(flow.Member) {
		classes, isMethod := use.LooksIn()
		owners, allKnown := j.classesAmong(classes)
		for _, name := range use.Values() {
			isWhole := !strings.Contains(name.Text, flow.Hole)
			candidates := owners
			if !allKnown && isWhole {
				candidates = j.classes // any class may be asked, but few have a member of that name
			}
			for _, c := range candidates {
				members := c.Fields
				if isMethod {
					members = c.Methods
				}
				for _, m := range members {
					if member := c.Pool.Utf8(m.Name); flow.Matches(name.Text, member) && member[0] != '<' {
						j.keepMembersNamed(c, member)
					}
				}
			}
		}
	}
}

// keepForGeneratedClasses keeps all that is public in an input which defines classes at run time, as a script engine
// does. R8 does not see what those classes will call and override.
func (j *Job) keepForGeneratedClasses() {
	generates := map[*aar.Library]bool{}
	for _, c := range j.classes {
		for i := range c.Pool {
			// A class loader calls it under its own name, so the owner does not tell.
			if ref := c.Pool.Ref(uint16(i)); ref.Name == "defineClass" && strings.Contains(ref.Descriptor, "[B") {
				generates[c.Entry.Input] = true
			}
		}
	}
	for _, c := range j.classes {
		if generates[c.Entry.Input] && !j.IsOwn(c) && c.Access&classfile.AccPublic != 0 {
			j.keepClass(c.Name(), "public protected *;")
		}
	}
}

// classesAmong returns the classes of the library that Class objects stand for, with their supertypes.
func (j *Job) classesAmong(values []flow.Value) (classes []*code.Class, allKnown bool) {
	allKnown = len(values) > 0
	for _, value := range values {
		if strings.Contains(value.Text, flow.Hole) {
			allKnown = false
			continue
		}
		for name := range j.hierarchy.Ancestors(code.Slashed(value.Text)) {
			if c := j.byName[name]; c != nil {
				classes = append(classes, c)
			}
		}
	}
	return classes, allKnown
}

// AtRisk returns, after Apply, the classes whose fields R8 has renamed or removed although reflection may list them.
// No analysis of ours follows objects, so these are the own classes that a method uses while it hands an Object to
// code that may reflect on it, and the subclasses of a class that reflects on itself.
func (j *Job) AtRisk() []string {
	lists := map[string]bool{}
	reflecting := map[*aar.Library]bool{}
	for _, c := range j.classes {
		if j.newNames[c.Name()] != "" && listsFields(c) {
			lists[c.Name()] = true
			reflecting[c.Entry.Input] = reflecting[c.Entry.Input] || !j.IsOwn(c)
		}
	}
	mayReflect := func(class string) bool {
		if c := j.byName[class]; c != nil {
			return lists[class] || reflecting[c.Entry.Input]
		}
		return known.Outside(class) == known.Nobody
	}
	suspects := map[string]bool{}
	for _, c := range j.classes {
		for name := range j.hierarchy.Ancestors(c.Name()) {
			if name != c.Name() && lists[name] && j.IsOwn(c) {
				suspects[c.Name()] = true
			}
		}
		if j.IsOwn(c) {
			j.findHandedOver(c, mayReflect, suspects)
		}
	}
	after := map[string]*code.Class{}
	for _, c := range code.Program(j.Library) {
		after[c.Name()] = c
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(suspects)), func(name string) bool {
		left := after[j.newNames[name]]
		return left == nil || !hasLostField(j.byName[name], left)
	})
}

// findHandedOver adds to found the own classes that c uses in a method which passes an Object to code that may reflect.
func (j *Job) findHandedOver(c *code.Class, mayReflect func(class string) bool, found map[string]bool) {
	used := map[classfile.Ref][]string{}
	handsOver := map[classfile.Ref]bool{}
	_ = graph.References(c.Class, func(ref graph.Reference) { // R8 has read the class
		if other := j.byName[ref.To.Owner]; other != nil && j.IsOwn(other) && isLinked(ref.Kind) {
			used[ref.From] = append(used[ref.From], ref.To.Owner)
		}
		takesObject := slices.Contains(classfile.Parameters(ref.To.Descriptor), "Ljava/lang/Object;")
		if ref.Kind == graph.Method && takesObject && mayReflect(ref.To.Owner) {
			handsOver[ref.From] = true
		}
	})
	for method := range handsOver {
		for _, class := range used[method] {
			found[class] = true
		}
	}
}

func hasLostField(before, after *code.Class) bool {
	return slices.ContainsFunc(before.Fields, func(f classfile.Member) bool {
		isData := f.Access&(classfile.AccStatic|classfile.AccSynthetic) == 0
		return isData && !hasField(after, before.Pool.Utf8(f.Name))
	})
}
