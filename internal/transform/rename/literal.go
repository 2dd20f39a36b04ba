package rename

import (
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/kotlinmeta"
)

// planLiterals decides what the strings of the class's code become.
func (e *editor) planLiterals() map[classfile.Literal]string {
	compared := e.lambdaLiterals()
	described := e.describedClasses()
	return e.plan(e.places[e.c], func(index uint16, text string) string {
		switch {
		case isMethodSignature(text) && (compared[index] || e.isKotlin()):
			return mapMethodSignature(text, e.class)
		case compared[index] && strings.Contains(text, "/"):
			return e.class(text)
		case described[index]:
			return code.Dotted(e.class(code.Slashed(text)))
		}
		return e.literal(text)
	})
}

// describedClasses returns the constants that the compiler passes to ClassDesc.of, as it does
// for a switch on a qualified enum constant. They too follow the classes whatever rewrite.strings says.
func (e *editor) describedClasses() map[uint16]bool {
	pool := e.c.Pool
	if e.c.Major < firstWithDynamicConstants {
		return nil
	}
	described := map[uint16]bool{}
	for _, bootstrap := range e.c.Bootstraps() {
		// The bootstrap method is ConstantBootstraps.invoke, and its arguments are a method and what to pass to that.
		if len(bootstrap) == 3 && pool.At(bootstrap[1]).Tag == classfile.TagMethodHandle {
			method := pool.Ref(pool.At(bootstrap[1]).B)
			described[bootstrap[2]] = method.Owner == "java/lang/constant/ClassDesc" && method.Name == "of"
		}
	}
	return described
}

// firstWithDynamicConstants is the class file version of Java 11.
const firstWithDynamicConstants = 55

// plan returns the texts of the places and, for all other uses of a String constant, the text that change returns.
func (e *editor) plan(places map[classfile.Literal]string, change func(uint16, string) string) map[classfile.Literal]string {
	changes := maps.Clone(places)
	pool := e.c.Pool
	for i := range pool {
		if pool[i].Tag != classfile.TagString {
			continue
		}
		text := pool.Utf8(pool[i].A)
		if to := change(uint16(i), text); to != text {
			if changes == nil {
				changes = map[classfile.Literal]string{}
			}
			changes[classfile.Literal{Constant: uint16(i)}] = to
		}
	}
	return changes
}

func (e *editor) setLiterals(changes map[classfile.Literal]string, retext func(classfile.Change) (bool, error)) error {
	stuck, err := e.c.SetLiterals(changes, retext)
	for _, l := range stuck {
		e.findings.add(topic{code: diag.SwitchLiteral, input: e.c.Entry.Place().Input}, `"`+l.Text+`" in `+code.Dotted(e.c.Name()))
	}
	return err
}

// lambdaLiterals returns the constants that a serializable lambda's class and
// method types are compared with when it is read back. The compiler wrote them,
// not the programmer, so they follow the classes whatever rewrite.strings says.
func (e *editor) lambdaLiterals() map[uint16]bool {
	for _, method := range e.c.Methods {
		if e.c.Pool.Utf8(method.Name) != "$deserializeLambda$" {
			continue
		}
		constants := map[uint16]bool{}
		body, _ := classfile.ParseCode(e.c.Attribute(method.Attributes, "Code")) // Retext reports a malformed body
		_ = classfile.Instructions(body.Bytecode, func(in classfile.Instruction) { constants[in.Constant] = true })
		return constants
	}
	return nil
}

// isKotlin reports whether Kotlin compiled the class. Reflection finds the target of a
// reference such as ::name by a literal signature, which must follow the classes too.
func (e *editor) isKotlin() bool {
	return slices.ContainsFunc(e.c.Pool, func(k classfile.Constant) bool { return k.Text == kotlinmeta.Descriptor })
}

// isMethodSignature reports whether text could be a method descriptor that names a class, with or without a name before it.
func isMethodSignature(text string) bool {
	open := strings.IndexByte(text, '(')
	return open >= 0 && strings.Contains(text[open:], ")") && strings.Contains(text[open:], ";") && !strings.ContainsAny(text, " .")
}

func mapMethodSignature(text string, rename func(string) string) string {
	open := strings.IndexByte(text, '(')
	return text[:open] + classfile.MapDescriptor(text[open:], rename)
}

// literal returns what a string in code or in an annotation becomes.
func (e *editor) literal(text string) string {
	switch {
	case e.Jarjar:
		if to := e.matching(text); to != text || !strings.Contains(text, "-") {
			return to
		}
		return e.className(text)
	case e.Strings == NoStrings || !strings.ContainsAny(text, "./") && e.Strings != AllStrings:
		return text
	}
	if to := e.naming(text); to != text {
		return to
	}
	if to := e.descriptorPieces(text); to != text {
		return to
	}
	if to := e.followingFiles(text); to != text {
		return to
	}
	if to := names.MapItems(text, e.className); to != text || e.Strings != AllStrings {
		return to
	}
	return e.matching(text)
}

// naming rewrites text if all of it names a class or resource that moved.
func (m *nameMap) naming(text string) string {
	if strings.ContainsAny(text, " \n") {
		return m.resourceName(text)
	}
	if isMethodSignature(text) {
		return mapMethodSignature(text, m.known)
	}
	for _, around := range [...][2]string{{"", ""}, {"", ".class"}, {"/", ".class"}, {"META-INF/services/", ""}, {"/META-INF/services/", ""}, {"L", ";"}} {
		rest := text
		if around[0] == "L" {
			rest = strings.TrimLeft(text, "[")
		}
		rest, starts := strings.CutPrefix(rest, around[0])
		if name, ends := strings.CutSuffix(rest, around[1]); starts && ends {
			if to := m.className(name); to != name {
				return text[:len(text)-len(rest)] + to + around[1]
			}
		}
	}
	return m.resourceName(text)
}

// descriptorPieces rewrites the classes in a piece of a descriptor or a signature, as generators of bytecode join them.
func (m *nameMap) descriptorPieces(text string) string {
	if strings.Contains(text, " ") || !strings.ContainsAny(text, "L;") {
		return text
	}
	return names.MapWords(text, '/', func(word string, offset int) string {
		rest := text[offset+len(word):]
		isClosed := strings.HasPrefix(rest, ";") || strings.HasPrefix(rest, "<")
		name, isOpened := strings.CutPrefix(strings.TrimLeft(word, "BCDFIJSZ"), "L") // primitive types may come first
		switch {
		case isOpened && (isClosed || rest == ""):
			return word[:len(word)-len(name)] + m.known(name)
		case isClosed && offset == 0:
			return m.known(word)
		}
		return word
	})
}

// className rewrites the name of a known class, written with slashes, with dots, or as in source code.
func (m *nameMap) className(name string) string {
	if strings.Contains(name, "/") {
		return m.known(name)
	}
	internal := code.Slashed(name)
	if internal == name {
		return name // in the default package: any word could be one
	}
	if to := m.known(internal); to != internal {
		return code.Dotted(to)
	}
	for nested := internal; strings.Count(nested, "/") > 1 && len(nested) < 256; {
		last := strings.LastIndexByte(nested, '/')
		nested = nested[:last] + "$" + nested[last+1:]
		if to, ok := m.classes[nested]; ok && to != nested && !m.tokens[nested] {
			return strings.ReplaceAll(code.Dotted(to), "$", ".")
		}
	}
	return name
}

// resourceName rewrites a moved resource's path or the start of one, since
// code often adds the rest at run time, and a resource bundle's dotted name.
func (m *nameMap) resourceName(text string) string {
	if len(m.files) == 0 {
		return text
	}
	if !strings.Contains(text, "/") {
		bundle := code.Slashed(text)
		if to := m.path(bundle); bundle != text && (m.hasFile(bundle+".properties", to+".properties") || m.hasFile(bundle+"_", to+"_")) {
			return code.Dotted(to)
		}
		return text
	}
	start := strings.TrimPrefix(text, "/")
	lead := text[:len(text)-len(start)]
	if n := strings.IndexAny(start, "\x01\x02%{"); n >= 0 { // where concatenation or formatting puts a value
		start = start[:n]
	}
	if !strings.Contains(start, "/") {
		return text
	}
	rest := text[len(lead)+len(start):]
	if to := m.path(start); m.hasFile(start, to) {
		return lead + to + rest
	}
	if to := m.path(start + "/"); m.hasFile(start+"/", to) {
		return lead + strings.TrimSuffix(to, "/") + rest
	}
	return text
}

// hasFile reports whether a resource whose path started with from has moved to one that starts with to.
func (m *nameMap) hasFile(from, to string) bool {
	i, _ := slices.BinarySearchFunc(m.files, from, func(mv move, from string) int { return strings.Compare(mv.from, from) })
	return i < len(m.files) && strings.HasPrefix(m.files[i].from, from) && strings.HasPrefix(m.files[i].to, to) && from != to
}

// matching rewrites text as jarjar does: if it has the form of an array's name,
// a path or a class's name, and a rule matches it.
func (m *nameMap) matching(text string) string {
	internal := code.Slashed(text)
	dotted := !strings.Contains(text, "/")
	if element, ok := strings.CutPrefix(internal, "[L"); ok && dotted && strings.HasSuffix(element, ";") && isInternalName(element[:len(element)-1]) {
		return code.Dotted(classfile.MapDescriptor(internal, m.class))
	}
	if m.Jarjar || !dotted {
		if to := m.path(text); to != text {
			return to
		}
	}
	switch {
	case !dotted && internal != text, !isInternalName(internal), m.tokens[internal], internal == text && dotted && !m.Jarjar:
		return text
	case internal != text:
		return code.Dotted(m.class(internal))
	}
	return m.class(text)
}
