package minify

import (
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/proguard"
)

// keepTestedTypes works around a fault of R8 9.5. In `if (x instanceof T) field = (T) x`, it drops the test and leaves
// the cast if it sees no object of T. It takes any kept type to have objects, so such types are kept where still in use.
func (j *Job) keepTestedTypes() {
	for _, c := range j.classes {
		for i := range c.Methods {
			tested := map[uint16]bool{}
			var cast uint16                                                                             // the tested type that the instruction before has cast to
			_ = classfile.Instructions(c.Body(&c.Methods[i]).Bytecode, func(in classfile.Instruction) { // R8 reports a fault
				isUsedAtOnce := in.IsCall() || in.Op == classfile.OpGetfield
				if cast != 0 && !isUsedAtOnce && j.byName[c.Pool.ClassName(cast)] != nil {
					spec := proguard.ClassSpec(c.Pool.ClassName(cast))
					j.add("-if class " + spec + " -keep,allowobfuscation class " + spec)
				}
				cast = 0
				switch {
				case in.Op == classfile.OpInstanceof:
					tested[in.Constant] = true
				case in.Op == classfile.OpCheckcast && tested[in.Constant]:
					cast = in.Constant
				}
			})
		}
	}
}
