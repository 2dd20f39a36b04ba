package rclass

import (
	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// builder makes one class.
type builder struct {
	class *classfile.Class
	// constants finds a constant in the pool, which Pool.Intern would scan for each of thousands of fields.
	constants map[classfile.Constant]uint16
	// initializer is the code of the static initializer.
	initializer []byte
}

func newBuilder(name string) *builder {
	const java6 = 50 // every version of every Android tool reads it
	b := &builder{
		class:     &classfile.Class{Major: java6, Access: classfile.AccPublic | classfile.AccFinal | classfile.AccSuper},
		constants: map[classfile.Constant]uint16{},
	}
	b.class.This = b.className(name)
	b.class.Super = b.className("java/lang/Object")
	return b
}

func (b *builder) constant(k classfile.Constant) uint16 {
	if b.constants[k] == 0 {
		b.constants[k] = b.class.Pool.Add(k)
	}
	return b.constants[k]
}

func (b *builder) text(s string) uint16 {
	return b.constant(classfile.Constant{Tag: classfile.TagUtf8, Text: classfile.FromUTF8(s)})
}

func (b *builder) className(name string) uint16 {
	return b.constant(classfile.Constant{Tag: classfile.TagClass, A: b.text(name)})
}

func (b *builder) fieldref(owner, name, descriptor string) uint16 {
	nameAndType := b.constant(classfile.Constant{Tag: classfile.TagNameAndType, A: b.text(name), B: b.text(descriptor)})
	return b.constant(classfile.Constant{Tag: classfile.TagFieldref, A: b.className(owner), B: nameAndType})
}

// copyField adds a field that gets its value from the one that the constant at source names.
func (b *builder) copyField(name, descriptor string, source uint16) {
	const access = classfile.AccPublic | classfile.AccStatic | classfile.AccFinal
	b.class.Fields = append(b.class.Fields, classfile.Member{Access: access, Name: b.text(name), Descriptor: b.text(descriptor)})
	b.initializer = classfile.AppendU2(append(b.initializer, classfile.OpGetstatic), source)
	b.initializer = classfile.AppendU2(append(b.initializer, classfile.OpPutstatic), b.fieldref(b.class.Name(), name, descriptor))
}

// nest records that the classes of the given types are members of the R class in pkg, for Class.getClasses and compilers.
func (b *builder) nest(pkg string, types ...string) {
	const access = classfile.AccPublic | classfile.AccStatic | classfile.AccFinal
	table := classfile.AppendU2(nil, uint16(len(types)))
	for _, t := range types {
		table = classfile.AppendU2(table, b.className(pkg+"/R$"+t), b.className(pkg+"/R"), b.text(t), access)
	}
	b.class.Attributes = append(b.class.Attributes, classfile.Attribute{Name: b.text("InnerClasses"), Data: table})
}

func (b *builder) addTo(lib *aar.Library) {
	if b.initializer != nil {
		body := classfile.Code{MaxStack: 1, Bytecode: append(b.initializer, classfile.OpReturn)}
		b.class.Methods = []classfile.Member{{
			Access: classfile.AccStatic, Name: b.text("<clinit>"), Descriptor: b.text("()V"),
			Attributes: []classfile.Attribute{{Name: b.text("Code"), Data: body.Bytes()}},
		}}
	}
	e := aar.NewCode(classfile.ToUTF8(b.class.Name())+".class", nil)
	code.Attach(e, b.class)
	lib.Add(e)
}
