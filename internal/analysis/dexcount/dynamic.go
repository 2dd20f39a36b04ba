package dexcount

import (
	"strconv"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// invokeDynamic adds what D8 puts in place of a call site.
func (s *scanner) invokeDynamic(site classfile.Constant) {
	name, descriptor := s.Pool.NameAndType(site.B)
	if int(site.A) >= len(s.bootstraps) {
		s.check("BootstrapMethods", &classfile.Reader{Short: true})
		return
	}
	handle, args := s.bootstraps[site.A][0], s.bootstraps[site.A][1:]
	switch bootstrap := s.Pool.Ref(s.Pool.At(handle).B); {
	case bootstrap.Owner == "java/lang/invoke/LambdaMetafactory" && len(args) >= 3:
		s.lambda(name, descriptor, args)
	case bootstrap.Owner == "java/lang/invoke/StringConcatFactory":
		s.concat(descriptor, args)
	case bootstrap.Owner == "java/lang/runtime/ObjectMethods":
		s.recordMethod(name)
	default: // it stays as it is
		s.addTypes(descriptor)
		for _, constant := range s.bootstraps[site.A] {
			s.loadable(constant)
		}
	}
}

// loadable adds a constant that stays a constant in the dex file.
func (s *scanner) loadable(constant uint16) {
	switch k := s.Pool.At(constant); k.Tag {
	case classfile.TagClass:
		s.addType(named(s.Pool.Utf8(k.A)))
	case classfile.TagMethodType:
		s.addTypes(s.Pool.Utf8(k.A))
	case classfile.TagMethodHandle:
		if ref := s.Pool.Ref(k.B); s.Pool.At(k.B).Tag == classfile.TagFieldref {
			s.addField(named(ref.Owner), ref.Name, ref.Descriptor)
		} else {
			s.addMethod(named(ref.Owner), ref.Name, ref.Descriptor)
		}
	default:
	}
}

// concat adds the StringBuilder calls of a string concatenation.
func (s *scanner) concat(descriptor string, args []uint16) {
	s.uses("java/lang/StringBuilder.<init>()V java/lang/StringBuilder.toString()Ljava/lang/String;")
	appends := classfile.Parameters(descriptor)
	if len(args) > 0 && strings.Trim(s.Pool.Utf8(s.Pool.At(args[0]).A), "\x01") != "" { // the recipe holds text
		appends = append(appends, stringType)
	}
	for _, t := range appends {
		switch {
		case t == "B" || t == "S":
			t = "I"
		case len(t) > 1 && t != stringType:
			t = objectType
		}
		s.addMethod(named("java/lang/StringBuilder"), "append", "("+t+")Ljava/lang/StringBuilder;")
	}
}

const (
	stringType = "Ljava/lang/String;"
	objectType = "Ljava/lang/Object;"
)

// The kinds of method handle that a lambda can have.
const (
	refInvokeVirtual    = 5
	refInvokeStatic     = 6
	refInvokeSpecial    = 7
	refNewInvokeSpecial = 8
	refInvokeInterface  = 9
)

var handleOps = map[uint16]byte{
	refInvokeVirtual: classfile.OpInvokevirtual, refInvokeStatic: classfile.OpInvokestatic, refInvokeSpecial: classfile.OpInvokespecial,
	refNewInvokeSpecial: classfile.OpInvokespecial, refInvokeInterface: classfile.OpInvokeinterface,
}

// lambda adds the class that D8 makes of a lambda or method reference: a field
// for each captured value, a constructor, and the interface's method.
func (s *scanner) lambda(name, factory string, args []uint16) {
	methodType := func(i uint16) string { return s.Pool.Utf8(s.Pool.At(i).A) }
	erased, handle, enforced := methodType(args[0]), s.Pool.At(args[1]), methodType(args[2])
	target := s.Pool.Ref(handle.B)
	callee := keyOf(target.Owner).and(signature(target.Name, target.Descriptor))
	onInterface := s.Pool.At(handle.B).Tag == classfile.TagInterfaceMethodref
	if s.needsAccessor(handle.A, target, onInterface) {
		s.addMember(methodKind, named(s.name), callee.with("$r8$lambda$"), target.Descriptor)
		callee = callee.with(s.name)
	}
	this := s.synthetic(signature(name, factory).with(erased).with(enforced).and(callee))
	s.define(this)
	s.uses("java/lang/Object.<init>()V")
	s.addMethod(this, "<init>", factory[:len(factory)-len(classfile.Result(factory))]+"V")
	captured := classfile.Parameters(factory)
	for i, t := range captured {
		s.addField(this, "f$"+strconv.Itoa(i), t)
	}
	s.addMethod(this, name, erased)
	interfaces := []string{classfile.ClassOf(classfile.Result(factory))}
	for _, extra := range args[3:] { // those of altMetafactory: counts, marker interfaces and bridges
		if k := s.Pool.At(extra); k.Tag == classfile.TagMethodType {
			s.addMethod(this, name, methodType(extra))
		} else if k.Tag == classfile.TagClass {
			interfaces = append(interfaces, s.Pool.Utf8(k.A))
		}
	}
	for _, i := range interfaces {
		s.addType(named(i))
		if c := s.byName[i]; c != nil {
			for _, p := range c.defaults {
				s.forward(this, p)
			}
		}
	}
	s.invoke(handleOps[handle.A], target, onInterface)
	s.adapt(erased, enforced, target, handle.A)
}

// isLambdaBody reports whether javac or kotlinc would give this name to the method that holds a lambda's code.
func isLambdaBody(name string) bool {
	unnumbered := strings.TrimRight(name, "0123456789")
	return strings.HasPrefix(name, "lambda$") || unnumbered != name && strings.HasSuffix(unnumbered, "$lambda$")
}

// needsAccessor reports whether a lambda's class calls its target through a new
// method of the current class. D8 opens up a lambda's body unless the call is virtual,
// as it is in a nest, and takes a method of a class that it cannot find for protected.
func (s *scanner) needsAccessor(handle uint16, target classfile.Ref, onInterface bool) bool {
	isDirect := handle == refInvokeStatic || handle == refInvokeSpecial
	switch {
	case isDirect && target.Owner == s.name && isLambdaBody(target.Name):
		return false
	case isDirect && onInterface && s.minAPI < apiDefaultMethods: // the companion class has it in public
		return false
	case handle == refInvokeInterface && !s.isPrivate(target):
		return false
	}
	var flags uint16
	if m, found := s.hierarchy.Resolve(target); found {
		flags = m.Access
	} else if isPlatform(target.Owner) || s.byName[target.Owner] != nil {
		flags = classfile.AccPublic
	}
	return handle == refInvokeSpecial || flags&classfile.AccPrivate != 0 ||
		flags&classfile.AccPublic == 0 && code.PackageOf(target.Owner) != code.PackageOf(s.name)
}

// adapt adds the casts and boxing between a lambda's interface and its code.
func (s *scanner) adapt(erased, enforced string, target classfile.Ref, handle uint16) {
	given, wanted := classfile.Parameters(enforced), classfile.Parameters(target.Descriptor)
	for i, t := range given {
		s.addTypes(t)
		if j := len(wanted) - len(given) + i; j >= 0 {
			s.convert(t, wanted[j])
		}
	}
	if handle != refNewInvokeSpecial && classfile.Result(erased) != "V" {
		s.convert(classfile.Result(target.Descriptor), classfile.Result(enforced))
	}
}

// boxes is indexed by a primitive's descriptor.
var boxes = map[byte]struct{ class, unbox string }{
	'Z': {"java/lang/Boolean", "booleanValue"}, 'B': {"java/lang/Byte", "byteValue"}, 'C': {"java/lang/Character", "charValue"},
	'S': {"java/lang/Short", "shortValue"}, 'I': {"java/lang/Integer", "intValue"}, 'J': {"java/lang/Long", "longValue"},
	'F': {"java/lang/Float", "floatValue"}, 'D': {"java/lang/Double", "doubleValue"},
}

func (s *scanner) convert(from, to string) {
	switch {
	case from == "V":
	case len(from) == 1 && len(to) > 1:
		box := boxes[from[0]].class
		s.addMethod(named(box), "valueOf", "("+from+")L"+box+";")
	case len(from) > 1 && len(to) == 1:
		s.addMethod(named(boxes[to[0]].class), boxes[to[0]].unbox, "()"+to)
	}
}
