package apijar

import (
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// Thrower adds to the pool of c what `throw new RuntimeException("Stub!")`
// needs, and returns a function that gives that code for a method.
func Thrower(c *classfile.Class) func(classfile.Member) classfile.Code {
	const exception = "java/lang/RuntimeException"
	message := c.Pool.Intern(classfile.Constant{Tag: classfile.TagString, A: c.Pool.InternUtf8("Stub!")})
	constructor := c.Pool.InternRef(classfile.TagMethodref, classfile.Ref{Owner: exception, Name: "<init>", Descriptor: "(Ljava/lang/String;)V"})
	b := classfile.AppendU2([]byte{classfile.OpNew}, c.Pool[constructor].A)
	b = classfile.AppendU2(append(b, classfile.OpDup, classfile.OpLdcW), message)
	b = append(classfile.AppendU2(append(b, classfile.OpInvokespecial), constructor), classfile.OpAthrow)
	return func(m classfile.Member) classfile.Code {
		body := classfile.Code{MaxStack: 3, Bytecode: b}
		if m.Access&classfile.AccStatic == 0 {
			body.MaxLocals++
		}
		for _, parameter := range classfile.Parameters(c.Pool.Utf8(m.Descriptor)) {
			body.MaxLocals++
			if parameter == "J" || parameter == "D" {
				body.MaxLocals++
			}
		}
		return body
	}
}

// parameterNames returns the part of a method's LocalVariableTable that names
// its parameters, fitted to a new body. Most libraries have the names nowhere else.
func parameterNames(c *classfile.Class, old, body classfile.Code) []classfile.Attribute {
	for _, a := range old.Attributes {
		if c.Pool.Utf8(a.Name) != "LocalVariableTable" {
			continue
		}
		r := classfile.Reader{Data: a.Data}
		var table []byte
		for range r.Count(10) {
			start, _, name, descriptor, slot := r.U2(), r.U2(), r.U2(), r.U2(), r.U2()
			if start == 0 && slot < body.MaxLocals {
				table = classfile.AppendU2(table, 0, uint16(len(body.Bytecode)), name, descriptor, slot)
			}
		}
		if len(table) > 0 {
			return []classfile.Attribute{{Name: a.Name, Data: append(classfile.AppendU2(nil, uint16(len(table)/10)), table...)}}
		}
	}
	return nil
}
