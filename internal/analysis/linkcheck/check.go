// Package linkcheck finds references that lead nowhere: to what the config removed
// and, given a classpath, to anything that nothing defines.
package linkcheck

import (
	"context"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/analysis/hierarchy"
	"github.com/aarmerge/aarmerge/internal/analysis/jni"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/report"
)

// Check is one link check.
type Check struct {
	// Program is what is checked. Inputs are where it came from, and tell what was removed.
	Program, Inputs []*aar.Library
	// Classpath, if not nil, makes every unresolved reference an error.
	Classpath Classpath
	// AssumeCore takes Java's core library as complete, whatever Classpath holds of it.
	AssumeCore bool
	// Unknown holds the prefixes of classes that the app has although Classpath lacks them. They are only noted.
	Unknown []string
	// Optional, if not nil, says why an input can do without a missing class, or gives "". Such a class is only noted.
	Optional func(Missing) string
	// Supplied, if not nil, reports whether the app is known to have a class, even where there is no Classpath.
	Supplied func(class string) bool
	// FormerName, if not nil, gives the name that a missing class has in the inputs if it has moved, and else "".
	FormerName func(class string) string
	// AllowMissing matches the classes that may be absent.
	AllowMissing []*jarjarrules.Pattern
	// ConfigHasList means that the user has written check.allow_missing, so that a fix must add to that list.
	ConfigHasList bool
	// JarManifest says that the classes which a JAR's manifest names, such as Main-Class, must exist.
	JarManifest bool
	// Dangling is the severity of a reference to something removed.
	Dangling diag.Severity
	// Native returns the bindings of the native libraries. It is called only if a class is gone.
	Native func(context.Context) (jni.Index, error)
	Sink   *diag.Sink
}

type checker struct {
	Check
	program map[string]*code.Class
	// hierarchy holds the program, the classpath, and the removed classes that nothing stands in for.
	hierarchy *hierarchy.Hierarchy
	// removed holds the removed classes, under the names that references to them have.
	removed     map[string]*definition
	removedKeys map[classfile.Key]bool
	// membersRemoved says that a class which is still defined may have lost members, its own or inherited ones.
	membersRemoved bool
	// rPackages are those whose R classes the app's build makes from this program.
	rPackages map[string]bool
	// packages gives those that the program has classes in. ownPackages adds those of the inputs, and all above them.
	packages, ownPackages func() map[string]bool
}

// fault is what is wrong with a reference.
type fault struct {
	target classfile.Ref
	// removed is why the target is gone; it is empty if it never was there.
	removed string
	// lostWith is the removed supertype that a member was inherited from, if it was.
	lostWith string
}

// link is a reference that leads nowhere.
type link struct {
	fault
	at diag.Place
	// from is the class or file that holds the reference, and member the field or method in it.
	from, member string
	kind         graph.Kind
	// used is the member of a missing class that is used, if one is.
	used string
}

// Run checks the links. It returns what the program needs from outside, and the broken links.
func (c Check) Run(ctx context.Context) ([]report.OutsidePackage, []report.BrokenLink, error) {
	classes := code.All(c.Program...)
	k := newChecker(c, classes)
	missing, ways, err := code.Select(ctx, classes, func(class string) bool { return k.classFault(class) != nil })
	if err != nil {
		return nil, nil, err
	}
	found := make([][]link, len(classes))
	err = parallel.For(ctx, len(classes), func(i int) error {
		s := screen{checker: k, missing: missing}
		suspect, err := s.isSuspect(classes[i], ways[i])
		if suspect {
			found[i], err = k.checkClass(classes[i])
		}
		if err != nil {
			c.Sink.Fail(diag.BadInput, classes[i].Entry.Place(), err)
		}
		return nil
	})
	if err != nil {
		return nil, nil, err
	}
	needs, err := code.Named(ctx, classes, classfile.Linked)
	if err != nil {
		return nil, nil, err
	}
	named, err := k.checkFiles(ctx)
	if err != nil {
		return nil, nil, err
	}
	return k.byPackage(needs), k.report(slices.Concat(append(found, named)...)), nil
}

func newChecker(c Check, classes []*code.Class) *checker {
	k := &checker{Check: c, program: make(map[string]*code.Class, len(classes)), removed: map[string]*definition{}, rPackages: map[string]bool{}}
	k.removedKeys = map[classfile.Key]bool{}
	k.packages = sync.OnceValue(func() map[string]bool { return packagesOf(classes) })
	k.ownPackages = sync.OnceValue(k.packagesInUse)
	k.hierarchy = hierarchy.New(k.findForLookup)
	for _, class := range classes {
		if have := k.program[class.Name()]; have == nil || strings.HasPrefix(have.Entry.Name, "META-INF/") {
			k.program[class.Name()] = class
		}
		k.membersRemoved = k.membersRemoved || len(class.RemovedMembers) > 0
	}
	for _, lib := range slices.Concat(c.Inputs, c.Program) {
		k.rPackages[code.Slashed(lib.Package)] = true
	}
	for _, e := range RemovedClasses(c.Inputs) {
		d := &definition{entry: e}
		// A string or a native library may still have the original name.
		for _, name := range []string{graph.EntryClass(e.Name), graph.OriginalName(e)} {
			if k.removed[name] == nil {
				k.removed[name] = d
				k.removedKeys[classfile.KeyOf(name)] = true
				k.membersRemoved = k.membersRemoved || k.program[name] != nil
			}
		}
	}
	if len(k.removed) > 0 && !k.membersRemoved {
		k.membersRemoved = slices.ContainsFunc(classes, func(c *code.Class) bool {
			return slices.ContainsFunc(c.Supertypes(), func(super string) bool { return k.removed[super] != nil })
		})
	}
	return k
}

// RemovedClasses returns the class files of libs that the config or a processor removed.
func RemovedClasses(libs []*aar.Library) []*aar.Entry {
	var removed []*aar.Entry
	for _, lib := range libs {
		for _, e := range lib.Inventory {
			if e.Removed && code.IsClass(e) {
				removed = append(removed, e)
			}
		}
	}
	return removed
}

// byPackage counts the classes outside the program among those that it needs.
func (k *checker) byPackage(needs []string) []report.OutsidePackage {
	counts := map[string]int{}
	for _, class := range needs {
		isOwn := k.program[class] != nil || (isGenerated(class) && k.rPackages[code.PackageOf(class)])
		if !isOwn {
			counts[code.Dotted(code.PackageOf(class))]++
		}
	}
	var list []report.OutsidePackage
	for _, pkg := range slices.Sorted(maps.Keys(counts)) {
		list = append(list, report.OutsidePackage{Package: pkg, Classes: counts[pkg]})
	}
	return list
}

// checkClass finds the broken links of c, and where in it they are.
func (k *checker) checkClass(c *code.Class) (found []link, err error) {
	type use struct {
		kind graph.Kind
		to   classfile.Ref
		in   string
	}
	seen := map[use]bool{}
	err = graph.References(c.Class, func(ref graph.Reference) {
		key := use{ref.Kind, ref.To, ref.In}
		if ref.Kind == graph.Listing || ref.Kind == graph.Debug || seen[key] {
			return
		}
		seen[key] = true
		if ref.Kind == graph.AnnotationValue && k.classFault(ref.In) != nil {
			ref.Kind = graph.Annotation // the values of an annotation that is skipped are never read
		}
		if f := k.faultOf(ref); f != nil {
			found = append(found, link{
				fault: *f, at: c.Entry.Place(), from: code.Dotted(c.Name()), member: ref.From.Name, kind: ref.Kind, used: ref.To.Name,
			})
		}
	})
	return found, err
}

func (k *checker) faultOf(ref graph.Reference) *fault {
	class := graph.ElementClass(ref.To.Owner)
	if class == "" || ref.Kind == graph.Literal && (k.removed[class] == nil || !strings.Contains(class, "/")) {
		return nil
	}
	f := k.classFault(class)
	switch {
	case f == nil && ref.To.Name != "" && class == ref.To.Owner: // an array has only Object's methods, and clone
		return k.memberFault(ref.To)
	case f != nil && f.removed == "" && ref.Kind == graph.Annotation:
		return nil
	}
	return f
}

func (k *checker) classFault(class string) *fault {
	if k.program[class] != nil || k.isOutside(class) {
		return nil
	}
	old := k.removed[class]
	switch {
	case old == nil && (k.Classpath == nil || k.assumed(class)):
		return nil
	case old != nil && isGenerated(class) && k.rPackages[code.PackageOf(class)], k.allowed(class):
		return nil
	case old != nil:
		return &fault{target: classfile.Ref{Owner: class}, removed: old.entry.Dropped}
	}
	return &fault{target: classfile.Ref{Owner: class}}
}

// assumed reports whether a class that the classpath lacks is there all the same when the app runs.
func (k *checker) assumed(class string) bool {
	return isGenerated(class) || isSupplied(class) || isCoreLibrary(class) && !k.isOutside(object)
}

// allowed matches the class under its present name and, if it was removed or has moved, its original one.
func (k *checker) allowed(class string) bool {
	if len(k.AllowMissing) == 0 {
		return false
	}
	original := k.formerName(class)
	if old := k.removed[class]; old != nil {
		original = graph.OriginalName(old.entry)
	}
	return slices.ContainsFunc(k.AllowMissing, func(p *jarjarrules.Pattern) bool {
		return p.Match(class) || (original != "" && p.Match(original))
	})
}
