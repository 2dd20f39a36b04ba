package dexcount

import (
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// primitiveArrays is indexed by the operand of newarray.
var primitiveArrays = [256]string{4: "[Z", 5: "[C", 6: "[F", 7: "[D", 8: "[B", 9: "[S", 10: "[I", 11: "[J"}

// code scans a Code attribute. Release builds keep no local variables.
func (s *scanner) code(r *classfile.Reader) {
	r.U4()
	bytecode := r.Bytes(int(r.U4()))
	handlers := classfile.Code{Handlers: r.Bytes(8 * r.Count(8))}.ExceptionTable()
	live := s.liveCode(bytecode, handlers)
	for _, h := range handlers {
		if caught := s.Pool.ClassName(h.Caught); caught != "" && live.has(h.Target) {
			s.addType(named(caught))
		}
	}
	err := classfile.Instructions(bytecode, func(in classfile.Instruction) {
		switch {
		case !live.has(in.Offset):
			s.deadInstruction(in)
		case in.Op == classfile.OpNewarray:
			s.addTypes(primitiveArrays[bytecode[in.Offset+1]])
		case in.Constant == 0 || int(in.Constant) >= len(s.used):
		default:
			// The opcodes that can name one kind of constant differ in their low four bits.
			if bit := uint16(1) << (in.Op & 15); s.used[in.Constant]&bit == 0 {
				s.used[in.Constant] |= bit
				s.instruction(in.Op, in.Constant)
			}
		}
	})
	if err != nil {
		s.err = err
	}
}

// deadInstruction adds what remains of code that never runs. D8 desugars before it removes any, and keeps what it has made.
func (s *scanner) deadInstruction(in classfile.Instruction) {
	switch k := s.Pool.At(in.Constant); k.Tag {
	case classfile.TagInvokeDynamic:
		s.invokeDynamic(k)
	case classfile.TagFieldref, classfile.TagMethodref, classfile.TagInterfaceMethodref:
		if ref := s.Pool.Ref(in.Constant); !s.replaceCall(ref) && s.needsNestBridge(ref) {
			s.instruction(in.Op, in.Constant)
		}
	default:
	}
}

func (s *scanner) instruction(op byte, constant uint16) {
	switch k := s.Pool[constant]; k.Tag {
	case classfile.TagClass:
		s.classInstruction(op, s.Pool.Utf8(k.A))
	case classfile.TagFieldref:
		s.accessField(op, s.Pool.Ref(constant))
	case classfile.TagMethodref, classfile.TagInterfaceMethodref:
		s.invoke(op, s.Pool.Ref(constant), k.Tag == classfile.TagInterfaceMethodref)
	case classfile.TagInvokeDynamic:
		s.invokeDynamic(k)
	case classfile.TagMethodHandle, classfile.TagMethodType:
		s.loadable(constant)
	default:
	}
}

func (s *scanner) classInstruction(op byte, name string) {
	switch {
	case op == classfile.OpMultianewarray: // Dalvik has no such instruction
		s.uses("java/lang/reflect/Array.newInstance(Ljava/lang/Class;[I)Ljava/lang/Object;")
		if element := strings.TrimLeft(name, "["); len(element) == 1 {
			s.addField(named(boxes[element[0]].class), "TYPE", "Ljava/lang/Class;")
		} else {
			s.addTypes(element)
		}
	case op != classfile.OpAnewarray:
	case strings.HasPrefix(name, "["):
		name = "[" + name
	default:
		name = "[L" + name + ";"
	}
	s.addType(named(name))
}

func (s *scanner) accessField(op byte, ref classfile.Ref) {
	if op == classfile.OpGetstatic && s.backport(ref) {
		return
	}
	owner := named(ref.Owner)
	s.addField(owner, ref.Name, ref.Descriptor)
	if s.needsNestBridge(ref) {
		if op == classfile.OpPutfield || op == classfile.OpPutstatic {
			s.addMember(methodKind, owner, keyOf(ref.Name).with("-$$Nest$fput"), "("+ref.Descriptor+")V")
		} else {
			s.addMember(methodKind, owner, keyOf(ref.Name).with("-$$Nest$fget"), "()"+ref.Descriptor)
		}
	}
}

func (s *scanner) invoke(op byte, ref classfile.Ref, onInterface bool) {
	owner := named(ref.Owner)
	if s.replaceCall(ref) || s.foldCall(ref) {
		return
	}
	ref = s.withOldBufferResult(ref)
	if s.needsNestBridge(ref) {
		s.nestBridge(owner, ref)
	}
	if onInterface && s.minAPI < apiDefaultMethods && s.invokeCompanion(op, ref) {
		return
	}
	switch {
	case op == classfile.OpInvokespecial && ref.Owner == recordClass:
		owner = recordTag()
	case op == classfile.OpInvokeinterface && s.callsObject(ref):
		owner = named("java/lang/Object")
	case ref.Owner == "java/lang/invoke/MethodHandle" && (ref.Name == "invoke" || ref.Name == "invokeExact"):
		s.addTypes(ref.Descriptor) // each call has its own, but all are to one method
		ref.Descriptor = "([Ljava/lang/Object;)Ljava/lang/Object;"
	}
	s.addMethod(owner, ref.Name, ref.Descriptor)
}

// needsNestBridge reports whether ref is a private member of another class of
// the nest. Android knows no nests, so D8 adds an accessor, as javac did before Java 11.
func (s *scanner) needsNestBridge(ref classfile.Ref) bool {
	return s.nestHost != "" && ref.Owner != s.name && s.isPrivate(ref)
}

func (s *scanner) nestBridge(owner typeID, ref classfile.Ref) {
	if ref.Name == "<init>" { // told from the private constructor by a parameter of a made-up type, one for the nest
		s.define(named(s.nestHost).derived("-IA"))
	}
	s.addMember(methodKind, owner, keyOf(ref.Name).with("-$$Nest$m"), ref.Descriptor)
}
