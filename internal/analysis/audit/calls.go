package audit

import (
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// The audit follows no value through code: where that goes wrong for the stages before, it would go wrong here too.
// All that it asks about a literal, besides its text, is what the method that holds it calls.

// calls is a set of the kinds of call that look something up by a name.
type calls uint8

const (
	loadsClass calls = 1 << iota
	opensResource
	opensAsset
	loadsLibrary
)

func kindOf(ref classfile.Ref) calls {
	switch ref.Name {
	case "forName":
		if ref.Owner == "java/lang/Class" {
			return loadsClass
		}
	case "loadClass", "findClass", "defineClass", "setClassName":
		return loadsClass
	case "getResource", "getResources", "getResourceAsStream", "getSystemResource", "getSystemResourceAsStream":
		return opensResource
	case "loadLibrary", "mapLibraryName":
		return loadsLibrary
	}
	if ref.Owner == "android/content/res/AssetManager" || strings.HasSuffix(ref.Name, "FromAsset") {
		return opensAsset
	}
	return 0
}

// callsOf returns what the code of c calls itself.
func callsOf(c *code.Class) (all calls) {
	for i := range c.Pool {
		if tag := c.Pool[i].Tag; tag == classfile.TagMethodref || tag == classfile.TagInterfaceMethodref {
			all |= kindOf(c.Pool.Ref(uint16(i)))
		}
	}
	return all
}

// body is what one method holds.
type body struct {
	literals []string
	// callees are the methods that it passes a string to.
	callees []classfile.Ref
	calls   calls
	counts  []count
}

// count is a literal and a number that are pushed for a call with nothing but other numbers between them.
type count struct {
	literal string
	number  int
}

// bodies returns the methods of c, by their names and descriptors.
func (r *auditor) bodies(c *code.Class) map[string]body {
	all, _ := r.methods.Get(c, func() (map[string]body, error) {
		bootstraps := c.Bootstraps()
		all := map[string]body{}
		for _, m := range c.Methods {
			all[c.Pool.Utf8(m.Name)+c.Pool.Utf8(m.Descriptor)] = readBody(c, m, bootstraps)
		}
		return all, nil
	})
	return all
}

func readBody(c *code.Class, m classfile.Member, bootstraps [][]uint16) (b body) {
	load := func(indexes ...uint16) {
		for _, index := range indexes {
			if k := c.Pool.At(index); k.Tag == classfile.TagString {
				b.literals = append(b.literals, c.Pool.Utf8(k.A))
			}
		}
	}
	// A method without a sound body holds nothing. The stages that edit it report the fault.
	attribute, _ := classfile.ParseCode(c.Attribute(m.Attributes, "Code"))
	last := "" // the literal that only numbers have followed
	var counts []count
	_ = classfile.Instructions(attribute.Bytecode, func(in classfile.Instruction) {
		if number, isNumber := in.Int(attribute.Bytecode); isNumber {
			counts = append(counts, count{last, number})
			return
		}
		if in.IsCall() && last != "" {
			b.counts = append(b.counts, counts...)
		}
		last, counts = "", counts[:0]
		switch {
		case in.Op == classfile.OpLdc, in.Op == classfile.OpLdcW:
			load(in.Constant)
			last = c.Pool.StringAt(in.Constant)
		case in.Op == classfile.OpInvokedynamic: // since Java 9, the fixed parts of a + b are its arguments
			if bootstrap := int(c.Pool.At(in.Constant).A); bootstrap < len(bootstraps) {
				load(bootstraps[bootstrap]...)
			}
		case in.Op >= classfile.OpInvokevirtual && in.Op <= classfile.OpInvokeinterface:
			ref := c.Pool.Ref(in.Constant)
			b.calls |= kindOf(ref)
			if parameters, _, _ := strings.Cut(ref.Descriptor, ")"); strings.Contains(parameters, "Ljava/lang/String;") {
				b.callees = append(b.callees, ref)
			}
		}
	})
	return b
}

// callees returns the methods of the program to which b may pass one of its literals.
func (r *auditor) callees(b body) []body {
	var found []body
	for _, ref := range b.callees {
		if c := r.byName()[ref.Owner]; c != nil && len(b.literals) > 0 {
			found = append(found, r.bodies(c)[ref.Name+ref.Descriptor])
		}
	}
	return found
}

// callsAround returns, for each literal that the code of c loads, what its methods call, themselves or in a callee.
func (r *auditor) callsAround(c *code.Class) map[string]calls {
	around, _ := r.around.Get(c, func() (map[string]calls, error) {
		around := map[string]calls{}
		for method, b := range r.bodies(c) {
			for _, callee := range r.callees(b) {
				b.calls |= callee.calls
			}
			// An initialiser fills the fields that any method of the class may read.
			if strings.HasPrefix(method, "<") {
				b.calls |= callsOf(c)
			}
			for _, text := range b.literals {
				around[text] |= b.calls
			}
		}
		return around, nil
	})
	return around
}
