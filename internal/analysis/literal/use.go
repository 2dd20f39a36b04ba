// Package literal tells what the string constants of a class are for: which ones code
// builds class names from, and which are names in stored or transmitted data. Renaming,
// shrinking and the audit all ask it, so they agree.
package literal

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// Use is what a class does with one String constant. It comes from following each
// load to the next call that takes a string, which is no proof but holds for what compilers write.
type Use struct {
	// Pushed is false for a constant that only a field holds: its uses were inlined.
	Pushed bool
	// Joined means that it becomes part of a longer string.
	Joined bool
	// Loaded means that it goes to a call that loads a class by name.
	Loaded bool
	// Compared means that it is tested against the start or the whole of another string.
	Compared bool
	// Keyed means that it names a system property, a logger, a native library or something of Android's.
	Keyed bool
	// Serial means that it names a type in stored or transmitted data.
	Serial bool
	// Escapes means that it goes somewhere else, and Callees are the classes that it is passed to.
	Escapes bool
	Callees []string
}

// Uses returns the use of each String constant that the code of c pushes, by its index.
func Uses(c *classfile.Class) map[uint16]*Use {
	t := tracer{c: c, uses: map[uint16]*Use{}, bootstraps: Bootstraps(c)}
	for _, method := range c.Methods {
		// A method without a sound body uses nothing. The stages that edit it report the fault.
		body, _ := classfile.ParseCode(c.Attribute(method.Attributes, "Code"))
		_ = classfile.Instructions(body.Bytecode, t.step)
		t.endMethod()
	}
	return t.uses
}

// Bootstraps returns the method handle and then the arguments of each bootstrap method of c.
func Bootstraps(c *classfile.Class) [][]uint16 {
	r := &classfile.Reader{Data: c.Attribute(c.Attributes, "BootstrapMethods")}
	list := make([][]uint16, r.Count(4))
	for i := range list {
		handle := r.U2()
		list[i] = append([]uint16{handle}, r.U2s()...)
	}
	return list
}

// tracer follows the constants through one method after another.
type tracer struct {
	c          *classfile.Class
	bootstraps [][]uint16
	uses       map[uint16]*Use

	// stack has the constants in each string that no call has taken yet, and building those in an open StringBuilder.
	stack    [][]*Use
	building []*Use
	// pushed are all constants of the method, and serializes says whether it describes a serial format.
	pushed     []*Use
	serializes bool
}

// The opcodes by which a string leaves the stack for a place that is not followed.
const (
	opAstore  = 0x3a
	opAstore0 = 0x4b
	opAstore3 = 0x4e
	opAastore = 0x53
	opAreturn = 0xb0
)

func (t *tracer) step(in classfile.Instruction) {
	switch op := in.Op; {
	case op == classfile.OpLdc, op == classfile.OpLdcW:
		if use := t.push(in.Constant); use != nil {
			t.stack = append(t.stack, []*Use{use})
		}
	case op == classfile.OpInvokedynamic:
		t.concatenate(t.c.Pool.At(in.Constant))
	case op >= classfile.OpInvokevirtual && op <= classfile.OpInvokeinterface:
		t.call(t.c.Pool.Ref(in.Constant))
	case op == opAastore:
		escape(t.pop(1))
	case op == opAstore, op >= opAstore0 && op <= opAstore3, op == opAreturn, op == classfile.OpPutstatic, op == classfile.OpPutfield:
		escape(t.pop(len(t.stack)))
	}
}

// push returns the use of a constant, or nil if it is no string.
func (t *tracer) push(index uint16) *Use {
	if t.c.Pool.At(index).Tag != classfile.TagString {
		return nil
	}
	if t.uses[index] == nil {
		t.uses[index] = &Use{Pushed: true}
	}
	t.pushed = append(t.pushed, t.uses[index])
	return t.uses[index]
}

// pop takes at most n strings off the stack, and returns the constants in them.
func (t *tracer) pop(n int) []*Use {
	rest := max(0, len(t.stack)-n)
	taken := slices.Concat(t.stack[rest:]...)
	t.stack = t.stack[:rest]
	return taken
}

// join puts one string on the stack that is made of the parts.
func (t *tracer) join(parts []*Use) {
	for _, use := range parts {
		use.Joined = true
	}
	if len(parts) > 0 {
		t.stack = append(t.stack, parts)
	}
}

func escape(uses []*Use) {
	for _, use := range uses {
		use.Escapes = true
	}
}

// concatenate follows the form that "a" + b has since Java 9, in which the constants are arguments of a bootstrap method.
func (t *tracer) concatenate(site classfile.Constant) {
	if int(site.A) >= len(t.bootstraps) {
		return
	}
	var parts []*Use
	for _, argument := range t.bootstraps[site.A] {
		if use := t.push(argument); use != nil {
			parts = append(parts, use)
		}
	}
	t.join(parts)
}

func (t *tracer) call(ref classfile.Ref) {
	t.serializes = t.serializes || describesSerialForm(ref)
	parameters, _, _ := strings.Cut(ref.Descriptor, ")")
	taken := strings.Count(parameters, "Ljava/lang/String;") + strings.Count(parameters, "Ljava/lang/CharSequence;") +
		strings.Count(parameters, "Ljava/lang/Object;")
	isBuilder := ref.Owner == "java/lang/StringBuilder" || ref.Owner == "java/lang/StringBuffer"
	switch {
	case isBuilder && ref.Name == "toString":
		t.join(t.building)
		t.building = nil
	case isBuilder:
		t.building = append(t.building, t.pop(taken)...)
	case ref.Name == "concat", ref.Name == "format", ref.Name == "formatted", ref.Name == "stringPlus":
		t.join(t.pop(2))
	case ref.Name == "valueOf" && ref.Owner == "java/lang/String":
	case strings.HasPrefix(ref.Name, "checkNotNull") && strings.HasSuffix(ref.Owner, "/Intrinsics"):
		// Kotlin checks a copy of a result, and passes the expression's text.
		t.pop(strings.Count(parameters, "Ljava/lang/String;"))
	default:
		for _, use := range t.pop(taken) {
			use.passTo(ref)
		}
	}
}

func (u *Use) passTo(ref classfile.Ref) {
	switch {
	case loadsClass(ref), namesComponent(ref) && u.Joined:
		u.Loaded = true
	case compares(ref):
		u.Compared = true
	case takesKey(ref):
		u.Keyed = true
	default:
		u.Escapes = true
		u.Callees = append(u.Callees, ref.Owner)
	}
}

func (t *tracer) endMethod() {
	escape(t.pop(len(t.stack)))
	escape(t.building)
	for _, use := range t.pushed {
		use.Serial = use.Serial || t.serializes
	}
	t.building = nil
	t.pushed = nil
	t.serializes = false
}

func loadsClass(ref classfile.Ref) bool {
	switch ref.Name {
	case "forName":
		return ref.Owner == "java/lang/Class"
	case "loadClass", "findClass", "defineClass", "instantiate":
		return strings.Contains(ref.Descriptor, "Ljava/lang/String;")
	}
	return false
}

// namesComponent reports whether a call takes a class's name. It may take an app's too, which nobody puts together.
func namesComponent(ref classfile.Ref) bool {
	return ref.Name == "setClassName" || ref.Owner == "android/content/ComponentName"
}

func compares(ref classfile.Ref) bool {
	switch strings.TrimSuffix(ref.Name, "$default") {
	case "startsWith", "removePrefix", "equals", "areEqual", "contains", "indexOf":
		return ref.Owner == "java/lang/String" || strings.Contains(ref.Owner, "kotlin/")
	}
	return false
}

func takesKey(ref classfile.Ref) bool {
	if strings.HasPrefix(ref.Owner, "android/") || strings.Contains(ref.Owner, "androidx/fragment/") {
		return true
	}
	switch ref.Name {
	case "getBoolean", "getInteger", "getLong", "getLogger", "loadLibrary":
		return true
	}
	return strings.Contains(ref.Name, "Prop")
}
