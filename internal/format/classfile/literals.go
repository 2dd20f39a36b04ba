package classfile

import "strings"

// LiteralKind says how a class holds a string.
type LiteralKind uint8

const (
	// Everywhere stands for all uses of a String constant. It is for SetLiterals: Literals returns none.
	Everywhere LiteralKind = iota
	// Loaded is an ldc instruction.
	Loaded
	// Joined is a fixed piece of a concatenation that invokedynamic makes.
	Joined
	// FieldValue is the ConstantValue of a field.
	FieldValue
	// AnnotationValue is the value or the default of an element of an annotation that is visible at run time.
	AnnotationValue
)

// Literal is one place at which a class holds a string.
type Literal struct {
	Kind LiteralKind
	Text string
	// Constant is the String constant, which for Joined is the whole recipe.
	Constant uint16
	// Member is the position of the method or field in its class, and Offset that of the instruction.
	Member, Offset int
	// Piece counts the values that a concatenation has before the text.
	Piece int
	// Annotation is the annotation's descriptor, and Element the element's name.
	Annotation, Element string
}

// RecipeValue marks the place of a value in the recipe of a concatenation.
const RecipeValue = "\x01"

// Recipe returns the String constant that is the recipe of an InvokeDynamic constant, or 0 if it has none.
func (c *Class) Recipe(bootstraps [][]uint16, dynamic uint16) uint16 {
	k := c.Pool.At(dynamic)
	if name, _ := c.Pool.NameAndType(k.B); name != "makeConcatWithConstants" || int(k.A) >= len(bootstraps) {
		return 0
	}
	if bootstrap := bootstraps[k.A]; len(bootstrap) > 1 && c.Pool.At(bootstrap[1]).Tag == TagString {
		return bootstrap[1]
	}
	return 0
}

// StringAt returns the text of the String constant at i.
func (p Pool) StringAt(i uint16) string {
	if k := p.At(i); k.Tag == TagString {
		return p.Utf8(k.A)
	}
	return ""
}

// Literals returns the places of the strings that are wanted. It reads no code of a class that has none.
func (c *Class) Literals(wanted func(text string) bool) []Literal {
	var constants map[uint16]bool
	for i := range c.Pool {
		if c.Pool[i].Tag != TagString {
			continue
		}
		for piece := range strings.SplitSeq(c.Pool.Utf8(c.Pool[i].A), RecipeValue) {
			if piece == "" || !wanted(piece) {
				continue
			}
			if constants == nil {
				constants = map[uint16]bool{}
			}
			constants[uint16(i)] = true
		}
	}
	found := c.annotationLiterals(wanted)
	for _, l := range c.usesOf(constants) {
		if l.Kind != Joined {
			found = append(found, l)
			continue
		}
		for i, piece := range strings.Split(l.Text, RecipeValue) {
			if piece != "" && wanted(piece) {
				l.Piece, l.Text = i, piece
				found = append(found, l)
			}
		}
	}
	return found
}

// usesOf returns the fields and instructions that use the String constants. A recipe comes whole.
func (c *Class) usesOf(constants map[uint16]bool) []Literal {
	if len(constants) == 0 {
		return nil
	}
	var found []Literal
	add := func(l Literal) {
		if constants[l.Constant] {
			l.Text = c.Pool.StringAt(l.Constant)
			found = append(found, l)
		}
	}
	for i, field := range c.Fields {
		r := Reader{Data: c.Attribute(field.Attributes, "ConstantValue")}
		add(Literal{Kind: FieldValue, Constant: r.U2(), Member: i})
	}
	bootstraps := c.Bootstraps()
	for i := range c.Methods {
		// A malformed body uses nothing from its fault on. Walk and Compact report it.
		_ = Instructions(c.Body(&c.Methods[i]).Bytecode, func(in Instruction) {
			if in.IsLdc() {
				add(Literal{Kind: Loaded, Constant: in.Constant, Member: i, Offset: in.Offset})
			} else if in.Op == OpInvokedynamic {
				add(Literal{Kind: Joined, Constant: c.Recipe(bootstraps, in.Constant), Member: i, Offset: in.Offset})
			}
		})
	}
	return found
}

func (c *Class) annotationLiterals(wanted func(text string) bool) []Literal {
	var found []Literal
	search := func(attrs []Attribute, member uint16) {
		for _, a := range attrs {
			if !isVisible(c.Pool.Utf8(a.Name)) {
				continue
			}
			_ = c.WalkAttribute(a, func(site Site, _ int) { // Walk reports a malformed one
				if site.Use != UseAnnotationText {
					return
				}
				if site.Context == 0 {
					site.Element = member // WalkAttribute does not know whose default it reads
				}
				l := c.annotationLiteral(site)
				if !isKotlinMetadata(l.Annotation) && l.Text != "" && wanted(l.Text) {
					found = append(found, l)
				}
			})
		}
	}
	search(c.Attributes, 0)
	for _, members := range [...][]Member{c.Fields, c.Methods} {
		for _, m := range members {
			search(m.Attributes, m.Name)
		}
	}
	return found
}

func isKotlinMetadata(descriptor string) bool {
	return strings.HasSuffix(descriptor, "Metadata;") && strings.Contains(descriptor, "kotlin/")
}

func (c *Class) annotationLiteral(site Site) Literal {
	l := Literal{Kind: AnnotationValue, Text: c.Pool.Utf8(site.Index), Element: c.Pool.Utf8(site.Element)}
	l.Annotation = c.Pool.Utf8(site.Context)
	if site.Context == 0 {
		l.Annotation = "L" + c.Name() + ";"
	}
	return l
}
