package classfile

import (
	"maps"
	"slices"
	"strings"
)

// SetLiterals gives places new texts, and leaves the other uses of their constants as they are. A place's own
// text goes before one for Everywhere. Offsets may change, so the places do not outlast the call.
//
// It returns the places that it left because they are cases of a string switch whose key cannot follow.
// After an error the class must not be written.
//
// It calls retext once. That is c.Retext, or a function that makes further changes in the same pass.
func (c *Class) SetLiterals(changes map[Literal]string, retext func(Change) (bool, error)) (stuck []Literal, err error) {
	constants := map[uint16]bool{}
	for l := range changes {
		if l.Kind != AnnotationValue {
			constants[l.Constant] = true
		}
	}
	uses := c.usesOf(constants)
	texts := map[Literal]string{}
	methods := map[int][]Literal{}
	for _, l := range uses {
		texts[l] = textFor(l, changes)
		if l.Kind != FieldValue {
			methods[l.Member] = append(methods[l.Member], l)
		}
	}
	edits := map[int]*bodyEdit{}
	for _, i := range slices.Sorted(maps.Keys(methods)) {
		edits[i] = &bodyEdit{body: c.Body(&c.Methods[i]), constants: map[int]uint16{}, switches: map[int]switchTable{}}
		for _, l := range edits[i].followCases(c.Pool, methods[i], texts) {
			texts[l] = l.Text
			stuck = append(stuck, l)
		}
	}
	inPlace := c.textsInPlace(uses, texts, changes)
	_, err = retext(func(site Site, text string) string {
		if to, ok := inPlace[site.Context]; ok && site.Use == UseLiteral {
			return to
		}
		if site.Use != UseAnnotationText {
			return text
		}
		if to, ok := changes[c.annotationLiteral(site)]; ok {
			return to
		}
		return text
	})
	for _, l := range uses {
		if texts[l] != c.Pool.StringAt(l.Constant) {
			c.split(l, texts[l], edits[l.Member])
		}
	}
	for _, i := range slices.Sorted(maps.Keys(edits)) {
		if err == nil {
			err = edits[i].apply(c, &c.Methods[i])
		}
	}
	return stuck, err
}

// textFor returns the new text of one use of a constant.
func textFor(use Literal, changes map[Literal]string) string {
	pieces, isSet := []string{use.Text}, false
	if use.Kind == Joined {
		pieces = strings.Split(use.Text, RecipeValue)
	}
	for i, piece := range pieces {
		use.Piece, use.Text = i, piece
		if to, ok := changes[use]; ok {
			pieces[i], isSet = to, true
		}
	}
	if everywhere, ok := changes[Literal{Constant: use.Constant}]; ok && !isSet {
		return everywhere
	}
	return strings.Join(pieces, RecipeValue)
}

// textsInPlace returns the texts that the constants themselves take. The uses that need another get a new constant.
func (c *Class) textsInPlace(uses []Literal, texts, changes map[Literal]string) map[uint16]string {
	inPlace, divided := map[uint16]string{}, map[uint16]bool{}
	for _, l := range uses {
		if other, seen := inPlace[l.Constant]; seen && other != texts[l] {
			divided[l.Constant] = true
		}
		inPlace[l.Constant] = texts[l]
	}
	// A bootstrap method's argument that is no recipe has no place, so only Everywhere changes it.
	for _, bootstrap := range c.Bootstraps() {
		isConcatenation := c.Pool.Ref(c.Pool.At(bootstrap[0]).B).Name == "makeConcatWithConstants"
		for i, argument := range bootstrap {
			divided[argument] = divided[argument] || !isConcatenation || i != 1
		}
	}
	maps.DeleteFunc(inPlace, func(constant uint16, _ string) bool { return divided[constant] })
	for l, to := range changes {
		if _, decided := inPlace[l.Constant]; l.Kind == Everywhere && !decided {
			inPlace[l.Constant] = to
		}
	}
	return inPlace
}

// split gives one use a constant of its own. The edit is that of its method, if it lies in one.
func (c *Class) split(use Literal, text string, edit *bodyEdit) {
	constant := c.Pool.Intern(Constant{Tag: TagString, A: c.Pool.InternUtf8(text)})
	switch use.Kind {
	case FieldValue:
		c.SetAttribute(&c.Fields[use.Member].Attributes, "ConstantValue", AppendU2(nil, constant))
	case Joined:
		// Equal concatenations share a bootstrap method, so this one gets a copy.
		dynamic := c.Pool.At(be.Uint16(edit.body.Bytecode[use.Offset+1:]))
		bootstraps := c.Bootstraps()
		bootstrap := bootstraps[dynamic.A]
		table := AppendU2(nil, uint16(len(bootstraps)+1))
		table = append(table, c.Attribute(c.Attributes, "BootstrapMethods")[2:]...)
		table = AppendU2(table, bootstrap[0], uint16(len(bootstrap)-1), constant)
		c.SetAttribute(&c.Attributes, "BootstrapMethods", AppendU2(table, bootstrap[2:]...))
		dynamic.A = uint16(len(bootstraps))
		edit.constants[use.Offset] = c.Pool.Add(dynamic)
	default:
		edit.constants[use.Offset] = constant
	}
}
