package minify

import (
	"fmt"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/access"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/analysis/hierarchy"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/kotlinmeta"
	"github.com/aarmerge/aarmerge/internal/format/proguard"
)

// Fault is something that R8 has broken.
type Fault struct {
	// Text says what, in the names that R8 was given.
	Text string
	// Rule keeps R8 from it. It is empty if R8 had such a rule already.
	Rule string
}

// Verify holds the library, after Apply, against what it had to keep.
func (j *Job) Verify() []Fault {
	classes := code.Program(j.Library)
	v := verifier{Job: j, after: hierarchy.Of(classes), oldNames: map[string]string{}}
	v.linked = v.after.Over(j.Outside)
	for old, name := range j.newNames {
		v.oldNames[name] = old
	}
	for _, stub := range j.stubs {
		if after := v.checkAPI(stub); after != nil {
			v.checkMetadata(stub, after)
			v.checkInlineCode(stub)
		}
	}
	for _, c := range j.exposed {
		v.checkAPI(c)
	}
	for _, c := range classes {
		v.checkReferences(c)
		v.checkAccess(c)
	}
	for _, need := range j.together {
		from, to := j.newNames[need.From], j.newNames[need.To]
		if from != "" && to != "" && code.PackageOf(from) != code.PackageOf(to) {
			v.fail("", "%s, which is protected and now in another package", need)
		}
	}
	return v.faults
}

type verifier struct {
	*Job
	// after holds what R8 gave back, and linked the outside too.
	after, linked *hierarchy.Hierarchy
	oldNames      map[string]string
	faults        []Fault
}

func (v *verifier) fail(rule, format string, args ...any) {
	if f := (Fault{Text: fmt.Sprintf(format, args...), Rule: rule}); !slices.Contains(v.faults, f) {
		v.faults = append(v.faults, f)
	}
}

func (v *verifier) oldName(class string) string {
	if old, ok := v.oldNames[class]; ok {
		return old
	}
	return class
}

// checkAPI checks that code which compiles against a stub finds the same in the library as before.
// It returns the class that R8 gave back, or nil.
func (v *verifier) checkAPI(stub *code.Class) *classfile.Class {
	name := stub.Name()
	before, after := v.byName[name], v.after.Class(name)
	if before == nil {
		return nil // an input's api.jar may show what its classes lack
	}
	if after == nil || v.newNames[name] != name {
		v.fail("", "the class %s of the API is gone or renamed", code.Dotted(name))
		return nil
	}
	const binding = classfile.AccStatic | classfile.AccAbstract
	for _, m := range slices.Concat(stub.Fields, stub.Methods) {
		member, descriptor := stub.Pool.Utf8(m.Name), stub.Pool.Utf8(m.Descriptor)
		was, is := v.hierarchy.Declared(before.Class, member, descriptor), v.after.Declared(after, member, descriptor)
		if was == nil || was.Access&accVisible == 0 {
			continue
		}
		// A rule of the user's may let R8 make a protected member public.
		if is == nil || (was.Access^is.Access)&binding != 0 || is.Access&accVisible == 0 {
			v.fail("", "%s.%s of the API is gone or changed", code.Dotted(name), member)
		}
	}
	return after
}

// checkInlineCode checks the members that a stub uses. It has code only for inline functions, which callers copy.
func (v *verifier) checkInlineCode(stub *code.Class) {
	for i := range stub.Pool {
		ref := stub.Pool.Ref(uint16(i))
		if was, found := v.hierarchy.Resolve(ref); found && v.byName[was.Owner.Name()] != nil {
			if _, found := v.linked.Resolve(ref); !found {
				v.fail("", "an inline function of %s uses %s.%s, which is gone",
					code.Dotted(stub.Name()), code.Dotted(ref.Owner), ref.Name)
			}
		}
	}
}

// checkMetadata checks that Kotlin's compiler still sees each declaration that a stub shows it.
func (v *verifier) checkMetadata(stub *code.Class, after *classfile.Class) {
	shown, _ := kotlinmeta.Read(stub.Class) // what could not be read before cannot be lost
	if shown == nil || shown.Kind == kotlinmeta.Synthetic {
		return
	}
	left, _ := kotlinmeta.Read(after)
	if left == nil || left.Kind != shown.Kind {
		v.fail("", "%s has lost its Kotlin metadata", code.Dotted(stub.Name()))
		return
	}
	type declaration struct {
		name       string
		visibility kotlinmeta.Visibility
		inline     bool
	}
	count := map[declaration]int{}
	for _, d := range left.Declarations {
		count[declaration{d.Name, d.Visibility(), d.Inline()}]++
	}
	for _, d := range shown.Declarations {
		key := declaration{d.Name, d.Visibility(), d.Inline()}
		count[key]--
		if count[key] < 0 && d.Visibility() >= kotlinmeta.Protected {
			v.fail("", "the Kotlin metadata of %s has lost %s", code.Dotted(stub.Name()), d.Name)
		}
	}
}

// checkReferences finds the references to classes that R8 has removed or renamed.
func (v *verifier) checkReferences(c *code.Class) {
	_ = graph.References(c.Class, func(ref graph.Reference) { // the link check reports a malformed class
		class := graph.ElementClass(ref.To.Owner)
		if isLinked(ref.Kind) && v.byName[class] != nil && v.after.Class(class) == nil {
			from := strings.TrimSuffix(code.Dotted(v.oldName(c.Name()))+"."+ref.From.Name, ".")
			v.fail("-keep class "+proguard.ClassSpec(class), "%s names %s, which is gone", from, code.Dotted(class))
		}
	})
}

// checkAccess finds what c can no longer reach from its package.
func (v *verifier) checkAccess(c *code.Class) {
	for _, need := range access.Denied(v.linked, c.Class) {
		need.From, need.To = v.oldName(need.From), v.oldName(need.To)
		// If the two were apart before, the fault is the input's.
		if code.PackageOf(need.From) == code.PackageOf(need.To) {
			v.fail(keepTogether(need), "%s, which is not public and now in another package", need)
		}
	}
}
