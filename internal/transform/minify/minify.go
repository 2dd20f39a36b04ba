// Package minify has R8 shrink and obfuscate a merged library, member by member.
//
// R8 sees only class files. This package works out the rules that tell it what
// else depends on them, and carries its new names into the rest of the library.
package minify

import (
	"context"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/access"
	"github.com/aarmerge/aarmerge/internal/analysis/audit"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/analysis/hierarchy"
	"github.com/aarmerge/aarmerge/internal/analysis/jni"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/proguard"
	"github.com/aarmerge/aarmerge/internal/transform/consumerrules"
)

// Job is the minifying of one library.
type Job struct {
	Library *aar.Library
	// IsOwn tells the vendor's own classes from embedded ones. Without an api.jar, the public ones are the API.
	IsOwn func(*code.Class) bool
	// Native holds the classes that native libraries know by name, by the names that they had in their inputs.
	Native jni.Index
	// Search finds the names of classes in files of any kind.
	Search *audit.Search
	// Outside finds a class that is in the app but not in the library, and OutsideRules are the app's keep rules.
	Outside      func(name string) *classfile.Class
	OutsideRules []*proguard.Rule
	// Package, with dots, is where classes with new names go. If it is empty, all keep their names.
	Package string
	// Optimize lets R8 rewrite the code, which the app's R8 does in any case.
	Optimize bool
	Sink     *diag.Sink

	classes   []*code.Class
	byName    map[string]*code.Class
	hierarchy *hierarchy.Hierarchy
	strings   *flow.Analysis
	// api holds the classes that callers compile against.
	api map[string]bool
	// stubs are those classes as callers see them, but for exposed, which callers get hold of through the stubs.
	stubs, exposed []*code.Class
	// together are the classes that R8 must leave in one package, though it does not know that.
	together []access.Need
	// newNames has the classes that are left after Apply.
	newNames map[string]string
	// models holds the classes that seem to be made and filled by reflection, and withModels the inputs that have any.
	models     map[string]bool
	withModels map[*aar.Library]bool
	rules      []string
}

// Rules returns the rules for R8.
func (j *Job) Rules(ctx context.Context) ([]string, error) {
	j.classes = code.Program(j.Library)
	j.byName = make(map[string]*code.Class, len(j.classes))
	for _, c := range j.classes {
		j.byName[c.Name()] = c
	}
	j.hierarchy = hierarchy.Of(j.classes).Over(j.Outside)
	j.api = map[string]bool{}

	j.addOptions()
	for _, rule := range slices.Concat(consumerrules.Effective(j.Library), j.OutsideRules) {
		j.rules = append(j.rules, rule.ForLibrary()...)
	}
	j.allowMissingAnnotations()
	j.strings = flow.New(j.classes)
	j.keepForResources()
	j.keepListedMembers()
	j.keepMembersLookedUp()
	j.keepAnnotated()
	j.keepProtectedAccess()
	j.keepTestedTypes()
	j.keepForGeneratedClasses()
	j.keepForKotlin()
	if err := j.keepForReflection(ctx); err != nil {
		return nil, err
	}
	j.keepOverridesOfUnknownTypes()
	for _, keep := range []func(context.Context) error{
		j.keepAPI, j.keepMentioned, j.keepNamedInData, j.keepNamedInCode, j.keepForNativeCode,
	} {
		if err := keep(ctx); err != nil {
			return nil, err
		}
	}
	slices.Sort(j.rules)
	return slices.Compact(j.rules), nil
}

// API returns the classes that callers compile against, once Rules has found them.
func (j *Job) API() []*code.Class {
	return slices.DeleteFunc(slices.Clone(j.classes), func(c *code.Class) bool { return !j.api[c.Name()] })
}

func (j *Job) addOptions() {
	j.rules = append(j.rules, platformRules...)
	j.rules = append(j.rules, libraryRules()...)
	// android.jar lacks parts of Java, such as what javac makes lambdas of. The link check judges their uses.
	for _, pkg := range known.DesktopPackages() {
		j.add("-dontwarn " + code.Dotted(pkg) + "**")
	}
	if !j.Optimize {
		j.add("-dontoptimize")
	}
	if j.Package == "" {
		j.add("-dontobfuscate")
		return
	}
	// Left to itself, R8 would choose a.a for every SDK.
	j.add("-repackageclasses " + j.Package)
}

// allowMissingAnnotations spares the user the libraries of annotations that only compilers read, and no app has.
func (j *Job) allowMissingAnnotations() {
	seen := map[string]bool{}
	for _, c := range j.classes {
		_ = graph.References(c.Class, func(ref graph.Reference) { // R8 reports a malformed class
			class := graph.ElementClass(ref.To.Owner)
			inAnnotation := ref.Kind == graph.Annotation || ref.Kind == graph.AnnotationValue
			if !inAnnotation || class == "" || seen[class] {
				return
			}
			seen[class] = true
			if j.hierarchy.Class(class) == nil {
				j.add("-dontwarn " + proguard.ClassSpec(class))
			}
		})
	}
}

func (j *Job) add(rule string) { j.rules = append(j.rules, rule) }

// platformRules hold what Android and the JVM reach by name in any library.
// The app's own R8 runs later, and needs the attributes too.
var platformRules = []string{
	"-keepattributes *Annotation*,Signature,InnerClasses,EnclosingMethod,Exceptions",
	"-keepattributes MethodParameters,PermittedSubclasses,Record",
	"-keepattributes SourceFile,LineNumberTable,SourceDebugExtension",
	"-keepparameternames",
	// The app's build makes these classes.
	"-dontwarn **.R,**.R$*,**.BR,**.DataBindingComponent",
	"-keepclassmembers class **.R$* { public static <fields>; }",
	"-keepnames class **.R,**.R$*",

	"-keepclasseswithmembernames,includedescriptorclasses class * { native <methods>; }",
	"-keepclassmembers enum * { public static **[] values(); public static ** valueOf(java.lang.String); }",
	"-keepclassmembers class * implements android.os.Parcelable { public static final ** CREATOR; }",
	"-keepclassmembers class * { @android.webkit.JavascriptInterface <methods>; }",
	// Animators find a view's properties, and android:onClick its handler, by name.
	"-keepclassmembers class * extends android.view.View { public void set*(***); public *** get*(); }",
	"-keepclassmembers class * extends android.content.Context { public void *(android.view.View); }",
	// Android makes these again by reflection after it has ended the process.
	"-keepclassmembers class * extends android.app.Fragment { public <init>(); }",
	"-keepclassmembers class * implements java.io.Serializable { static final long serialVersionUID; " +
		"static final java.io.ObjectStreamField[] serialPersistentFields; " +
		"private void writeObject(java.io.ObjectOutputStream); private void readObject(java.io.ObjectInputStream); " +
		"java.lang.Object writeReplace(); java.lang.Object readResolve(); }",
}

// libraryRules returns the rules for what well-known libraries reach by name or mark as kept.
func libraryRules() []string {
	var rules []string
	for _, class := range known.Recreated() {
		rules = append(rules, "-keepclassmembers class * extends "+class+" { public <init>(); }")
	}
	for _, annotation := range known.KeepAnnotations() {
		rules = append(rules,
			"-keep @"+annotation+" class * { *; }",
			"-keepclasseswithmembers class * { @"+annotation+" <methods>; }",
			"-keepclasseswithmembers class * { @"+annotation+" <fields>; }")
	}
	return rules
}
