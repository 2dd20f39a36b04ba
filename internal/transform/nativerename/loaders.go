package nativerename

import (
	"encoding/binary"
	"math"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// A library's name is often a common word, such as "crypto", and the same
// literal may also name a folder or a key. So it changes only where it can reach
// a call that loads a library.

// loader is a class that holds the name of a library to load, or may.
type loader struct {
	*code.Class
	// direct holds the String constants that are passed straight to a call that loads.
	direct map[uint16]bool
	// computed means that a name reaches such a call some other way, so any literal may be part of one.
	computed bool
}

const stringType = "Ljava/lang/String;"

// loaderSearch follows names back from the calls that load, through parameters, to the classes that have them.
type loaderSearch struct {
	byName map[string]*code.Class
	// passing holds the methods that may pass a parameter on to a call that loads.
	passing map[classfile.Ref]bool
	found   map[*code.Class]*loader
	grew    bool
}

func findLoaders(classes []*code.Class) ([]*loader, *loaderSearch) {
	s := &loaderSearch{byName: map[string]*code.Class{}, passing: map[classfile.Ref]bool{}, found: map[*code.Class]*loader{}}
	for _, c := range classes {
		s.byName[c.Name()] = c
	}
	const mostSteps = 4 // further back, a string is hardly still a library's name
	for range mostSteps {
		s.grew = false
		for _, c := range classes {
			if s.callsLoader(c) {
				s.scan(c)
			}
		}
		if !s.grew {
			break
		}
	}
	var loaders []*loader
	for _, c := range classes {
		if l := s.found[c]; l != nil {
			loaders = append(loaders, l)
		}
	}
	return loaders, s
}

// loads reports whether a method takes the name or path of a library. Besides the
// platform's, that holds for ReLinker's and SoLoader's, which are all called loadLibrary.
func (s *loaderSearch) loads(ref classfile.Ref) bool {
	isPlatform := ref.Owner == "java/lang/System" || ref.Owner == "java/lang/Runtime"
	switch {
	case ref.Name == "loadLibrary":
		return strings.Contains(ref.Descriptor, stringType)
	case isPlatform:
		return ref.Name == "load" || ref.Name == "mapLibraryName"
	}
	return s.passing[ref]
}

func (s *loaderSearch) callsLoader(c *code.Class) bool {
	for i, constant := range c.Pool {
		isMethod := constant.Tag == classfile.TagMethodref || constant.Tag == classfile.TagInterfaceMethodref
		if isMethod && s.loads(c.Pool.Ref(uint16(i))) {
			return true
		}
	}
	return false
}

func (s *loaderSearch) loaderOf(c *code.Class) *loader {
	if s.found[c] == nil {
		s.found[c] = &loader{Class: c, direct: map[uint16]bool{}}
	}
	return s.found[c]
}

func (s *loaderSearch) scan(c *code.Class) {
	l := s.loaderOf(c)
	for _, method := range c.Methods {
		computed := false
		list := instructionsOf(c, method)
		for i, in := range list {
			switch {
			case s.isDirect(c, list, i):
				l.direct[in.Constant] = true
			case s.loads(c.Pool.Ref(in.Constant)) && !s.isDirect(c, list, i-1):
				computed = true
			}
		}
		if !computed {
			continue
		}
		l.computed = true
		s.addSuppliers(c, list)
		if outer := s.byName[code.Outermost(c.Name())]; outer != nil { // a nested class can capture a name
			s.loaderOf(outer).computed = true
		}
		ref := classfile.Ref{Owner: c.Name(), Name: c.Pool.Utf8(method.Name), Descriptor: c.Pool.Utf8(method.Descriptor)}
		parameters, _, _ := strings.Cut(ref.Descriptor, ")")
		if strings.Contains(parameters, stringType) && !s.passing[ref] {
			s.passing[ref] = true
			s.grew = true
		}
	}
}

// isDirect reports whether instruction i pushes a literal that the next one loads as a library.
func (s *loaderSearch) isDirect(c *code.Class, list []classfile.Instruction, i int) bool {
	if i < 0 || i+1 >= len(list) || c.Pool.At(list[i].Constant).Tag != classfile.TagString {
		return false
	}
	// In load(test ? "a" : "b"), the jump that follows "a" shows that "b" is not the only name.
	const opGoto = 0xa7
	if i > 0 && list[i-1].Op == opGoto {
		return false
	}
	ref := c.Pool.Ref(list[i+1].Constant)
	parameters, _, _ := strings.Cut(ref.Descriptor, ")")
	takesOneString := strings.Count(parameters, stringType) == 1 && strings.HasSuffix(parameters, stringType)
	return takesOneString && s.loads(ref)
}

// addSuppliers adds the classes from which a method gets strings.
func (s *loaderSearch) addSuppliers(c *code.Class, list []classfile.Instruction) {
	for _, in := range list {
		ref := c.Pool.Ref(in.Constant)
		if owner := s.byName[ref.Owner]; owner != nil && strings.HasSuffix(ref.Descriptor, stringType) {
			s.loaderOf(owner).computed = true
		}
	}
}

func instructionsOf(c *code.Class, method classfile.Member) []classfile.Instruction {
	var list []classfile.Instruction
	body, _ := classfile.ParseCode(c.Attribute(method.Attributes, "Code")) // the rename has reported a malformed body
	_ = classfile.Instructions(body.Bytecode, func(in classfile.Instruction) { list = append(list, in) })
	return list
}

// literals returns the String constants of the class that may be a library's name, or part of one.
func (l *loader) literals() map[uint16]string {
	found := map[uint16]string{}
	for i, constant := range l.Pool {
		if constant.Tag == classfile.TagString && (l.computed || l.direct[uint16(i)]) {
			found[uint16(i)] = l.Pool.Utf8(constant.A)
		}
	}
	return found
}

// setLiteral gives a literal new text where it is a library's name. It reports false if it cannot.
func (s *loaderSearch) setLiteral(l *loader, index uint16, text string) bool {
	l.Edited()
	utf8 := l.Pool.InternUtf8(text)
	if l.computed || !s.hasOtherUse(l, index) {
		l.Pool[index].A = utf8
		return true
	}
	added := l.Pool.Add(classfile.Constant{Tag: classfile.TagString, A: utf8})
	for _, method := range l.Methods {
		list := instructionsOf(l.Class, method)
		for i, in := range list {
			if in.Constant == index && s.isDirect(l.Class, list, i) && !setOperand(l.Class, method, in, added) {
				return false
			}
		}
	}
	return true
}

func (s *loaderSearch) hasOtherUse(l *loader, index uint16) bool {
	for _, method := range l.Methods {
		list := instructionsOf(l.Class, method)
		for i, in := range list {
			if in.Constant == index && !s.isDirect(l.Class, list, i) {
				return true
			}
		}
	}
	return false
}

// setOperand makes an ldc or ldc_w push another constant. It reports false if the instruction has no room for the index.
func setOperand(c *code.Class, method classfile.Member, in classfile.Instruction, index uint16) bool {
	if in.Op == classfile.OpLdc && index > math.MaxUint8 {
		return false
	}
	const bytecodeStart = 8 // after max_stack, max_locals and code_length
	at := slices.IndexFunc(method.Attributes, func(a classfile.Attribute) bool { return c.Pool.Utf8(a.Name) == "Code" })
	data := slices.Clone(method.Attributes[at].Data)
	operand := data[bytecodeStart+in.Offset+1:]
	if in.Op == classfile.OpLdc {
		operand[0] = byte(index)
	} else {
		binary.BigEndian.PutUint16(operand, index)
	}
	method.Attributes[at].Data = data
	return true
}

// indexOfName returns where a literal has a library's name, or -1. It has it if it is
// the name, maybe with a dash or a place for a value after it, or holds it in the form of a file's name.
func indexOfName(literal, name string) int {
	if rest, starts := strings.CutPrefix(literal, name); starts {
		rest = strings.TrimLeft(rest, "-_")
		if rest == "" || strings.HasPrefix(rest, "\x01") || strings.HasPrefix(rest, "%") {
			return 0
		}
	}
	at := strings.Index(literal, "lib"+name)
	if at < 0 || at > 0 && isLetterOrDigit(literal[at-1]) {
		return -1
	}
	at += len("lib")
	rest := literal[at+len(name):]
	// libfoo_bar is another library than libfoo, but libfoo- is the start of a name.
	goesOn := strings.TrimLeft(rest, "-_")
	if goesOn != "" && isLetterOrDigit(goesOn[0]) {
		return -1
	}
	return at
}
