package dotnet

import "sort"

const (
	elementVoid        = 0x01
	elementString      = 0x0e
	elementRequiredMod = 0x1f
	elementOptionalMod = 0x20
)

// Method is a method that the assembly defines or refers to.
type Method struct {
	// Token is that of its definition, if the assembly has it.
	Token Token
	// Owner is the name of its type, if that lies in another assembly.
	Owner, Name string

	HasThis, Returns bool
	Parameters       int
	// TakesString means that it returns nothing and that its first parameter is a string.
	TakesString bool
	// Exposed means that another assembly may call it, and Virtual that another method may run in its place.
	Exposed, Virtual bool
	// Protected means that of other assemblies, only a subclass may call it. Abstract means that it has no code.
	Protected, Abstract bool
	// ReturnsString means that its result is a string.
	ReturnsString bool
}

// Methods returns the tokens of the methods that the assembly defines.
func (a *Assembly) Methods() []Token {
	tokens := make([]Token, a.tables[methodTable].rows)
	for i := range tokens {
		tokens[i] = Token(methodTable<<24 | (i + 1))
	}
	return tokens
}

// Method returns what the operand of a call stands for.
func (a *Assembly) Method(t Token) Method {
	const virtual, abstract, public = 0x40, 0x400, 6
	var m Method
	switch row := t.row(); t.table() {
	case methodTable:
		flags := a.cell(methodTable, row, 2)
		m = Method{Token: t, Name: a.name(methodTable, row, 3), Exposed: isExposed(flags), Virtual: flags&virtual != 0}
		m.Protected = m.Exposed && flags&7 != public
		m.Abstract = flags&abstract != 0
		m.readSignature(a.blob(methodTable, row, 4))
	case memberRefTable:
		m.Name = a.name(memberRefTable, row, 1)
		if parent := a.cell(memberRefTable, row, 0); parent&7 == 1 {
			m.Owner = a.name(typeRefTable, parent>>3, 1)
		}
		m.readSignature(a.blob(memberRefTable, row, 2))
	case methodSpecTable:
		generic := a.cell(methodSpecTable, row, 0)
		return a.Method([]Token{methodTable, memberRefTable}[generic&1]<<24 | Token(generic>>1&0xffffff))
	case signatureTable:
		m.readSignature(a.blob(signatureTable, row, 0))
	}
	return m
}

// Declarer returns the name of the type that has a method which the assembly defines, and whether it is an interface.
func (a *Assembly) Declarer(method Token) (name string, isInterface bool) {
	const interfaceFlag, methodList = 0x20, 5
	// A type has the methods from its own first up to the next type's first.
	row := uint32(sort.Search(int(a.tables[typeDefTable].rows), func(i int) bool {
		return a.cell(typeDefTable, uint32(i+1), methodList) > method.row()
	}))
	return a.name(typeDefTable, row, 1), a.cell(typeDefTable, row, 0)&interfaceFlag != 0
}

// isExposed reports whether the access in a member's flags is protected or public.
func isExposed(flags uint32) bool { return flags&7 >= 4 }

func (m *Method) readSignature(signature view) {
	const generic, hasThis = 0x10, 0x20
	convention := signature.number(0, 1)
	rest := signature.from(1)
	if convention&generic != 0 {
		_, rest = rest.compressed()
	}
	count, rest := rest.compressed()
	for rest.number(0, 1) == elementRequiredMod || rest.number(0, 1) == elementOptionalMod {
		_, rest = rest.from(1).compressed()
	}
	m.HasThis = convention&hasThis != 0
	m.Parameters = int(min(uint64(count), uint64(len(rest)))) // each takes a byte at least
	m.Returns = rest.number(0, 1) != elementVoid
	m.ReturnsString = rest.number(0, 1) == elementString
	m.TakesString = !m.Returns && rest.number(1, 1) == elementString
}

// IsOwnField reports whether the assembly defines a field, and no code or scene outside it can set it.
func (a *Assembly) IsOwnField(t Token) bool {
	const initOnly = 0x20
	flags := a.cell(fieldTable, t.row(), 0)
	return t.table() == fieldTable && (!isExposed(flags) || flags&initOnly != 0)
}

// Code returns the instructions of a method that the assembly defines, or nil.
func (a *Assembly) Code(t Token) []byte {
	const tiny, formatMask = 2, 3
	address := a.cell(methodTable, t.row(), 0)
	isIL := a.cell(methodTable, t.row(), 1)&3 == 0
	if address == 0 || !isIL {
		return nil
	}
	body := a.at(address)
	if first := body.number(0, 1); first&formatMask == tiny {
		return body.cut(1, first>>2)
	}
	return body.cut(body.number(1, 1)>>4*4, body.number(4, 4))
}
