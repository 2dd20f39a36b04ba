package kotlinmeta

import (
	"crypto/md5"
	"encoding/base64"
	"slices"
	"strings"

	"google.golang.org/protobuf/encoding/protowire"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// The JVM name of a function that takes or returns a value class ends in a
// hyphen and a hash of those classes' names. The compiler works the hash out
// anew for each call, so when a value class is renamed the methods must be too.

// HashLength is the length of a hash: five bytes in base 64.
const HashLength = 7

// Mangling is what the hash in one method's name was made from.
type Mangling struct {
	Method string
	// Hash is empty if the name was not made as compilers since Kotlin 1.4.30 make it.
	Hash string
	// Classes are the internal names of the value classes, as far as they are known.
	Classes []string

	class  string
	slots  []slot
	result slot
}

// slot is a parameter or a result. Without a class id, it is not of a value class.
type slot struct {
	id       string
	nullable bool
}

// Rehash returns the hash that the method has once rename is applied to internal class names.
func (m Mangling) Rehash(rename func(string) string) string {
	n := namer{rename: rename, class: m.class}
	return m.hash(n.classID)
}

// hash returns that of the method's types, with each class id as change gives it.
func (m Mangling) hash(change func(id string) string) string {
	signature := make([]byte, 0, 512)
	for _, s := range m.slots {
		signature = s.append(signature, change)
	}
	if m.result.id != "" {
		signature = m.result.append(append(signature, ':'), change)
	}
	sum := md5.Sum(signature)
	return base64.RawURLEncoding.EncodeToString(sum[:5])
}

func (s slot) append(signature []byte, change func(id string) string) []byte {
	if s.id == "" {
		return append(signature, '_')
	}
	signature = append(signature, 'L')
	for _, c := range []byte(classfile.ToUTF8(change(s.id))) {
		if c == '/' {
			c = '.'
		}
		signature = append(signature, c)
	}
	if s.nullable {
		signature = append(signature, '?')
	}
	return append(signature, ';')
}

// MapHashes replaces each possible hash in a method's name, which a descriptor may follow.
func MapHashes(text string, change func(hash string) string) string {
	for i := 0; i+HashLength < len(text) && !strings.ContainsRune("/.( ", rune(text[i])); i++ {
		if text[i] != '-' {
			continue
		}
		hash := text[i+1 : i+1+HashLength]
		if to := change(hash); to != hash {
			text, i = text[:i+1]+to+text[i+1+HashLength:], i+HashLength
		}
	}
	return text
}

// Manglings returns the hashed methods that the metadata of c declares. Malformed metadata declares none.
func Manglings(c *classfile.Class) []Mangling {
	if !slices.ContainsFunc(c.Methods, func(m classfile.Member) bool { return mayBeMangled(c.Pool.Utf8(m.Name)) }) {
		return nil
	}
	metadata, _ := Read(c)
	if metadata == nil {
		return nil
	}
	var list []Mangling
	for _, d := range metadata.Declarations {
		if mayBeMangled(d.Method.Name) {
			slots, result := d.slots()
			list = append(list, explain(Mangling{class: c.Name(), slots: slots, result: result}, d.Method))
		}
		if mayBeMangled(d.Setter.Name) {
			slots, value := d.slots()
			list = append(list, explain(Mangling{class: c.Name(), slots: append(slots, value)}, d.Setter))
		}
	}
	return addComposables(list, c, metadata, c.Name())
}

// mayBeMangled is false for the compiler's other suffix, -impl.
func mayBeMangled(name string) bool {
	at := strings.IndexByte(name, '-')
	return at > 0 && at+HashLength < len(name) && !strings.HasPrefix(name[at:], "-impl")
}

// slots returns the types of a function's or getter's receivers and parameters, and of its result.
func (d *Declaration) slots() (parameters []slot, result slot) {
	contexts, contextIDs, receiverID, resultID := protowire.Number(10), protowire.Number(11), protowire.Number(8), protowire.Number(7)
	if d.shape == propertyMessage {
		contexts, contextIDs, receiverID, resultID = 12, 13, 10, 9
	}
	const returnType, receiverType, valueParameter, parameterType, parameterTypeID = 3, 5, 6, 3, 5
	parameters = slices.Concat(d.typesOf(d.fields, contexts, contextIDs), d.typesOf(d.fields, receiverType, receiverID))
	if d.shape == functionMessage {
		for _, p := range d.fields.children(valueParameter) {
			parameters = append(parameters, d.typesOf(p, parameterType, parameterTypeID)...)
		}
	}
	return parameters, append(d.typesOf(d.fields, returnType, resultID), slot{})[0]
}

// typesOf returns the types that m holds in place or names in the type table.
func (d *Declaration) typesOf(m encoded, inPlace, byID protowire.Number) []slot {
	const typeNullable, typeClass = 3, 6
	types := m.children(inPlace)
	for f := range m.fields {
		if f.number != byID {
			continue
		}
		ids, _ := f.ints()
		for _, id := range ids {
			if id >= 0 && id < len(d.owner.types) {
				types = append(types, d.owner.types[id])
			}
		}
	}
	slots := make([]slot, len(types))
	for i, t := range types {
		if id := d.owner.table.text(t.int(typeClass, -1)); !isBuiltIn(id) {
			slots[i] = slot{id, t.int(typeNullable, 0) != 0}
		}
	}
	return slots
}

// maxDoubts bounds the search of explain.
const maxDoubts = 8

// explain finds out which of the types in m are value classes, which metadata
// does not say, by trying until the hash is the one in the method's name. A class
// that the descriptor lacks is one. Any other may be, as some places box their values.
func explain(m Mangling, method Signature) Mangling {
	m.Method = method.Name
	var doubts []string
	for _, s := range append(slices.Clip(m.slots), m.result) {
		switch {
		case s.id == "":
		case !strings.Contains(method.Descriptor, "L"+jvmName(s.id)+";"):
			m.Classes = append(m.Classes, jvmName(s.id))
		case !slices.Contains(doubts, s.id):
			doubts = append(doubts, s.id)
		}
	}
	// A continuation and the parameters that plugins add count too.
	extra := max(0, min(parameterCount(method.Descriptor)-len(m.slots), maxDoubts))
	for values := range 1 << min(len(doubts), maxDoubts) {
		choose := func(s slot) slot {
			if i := slices.Index(doubts, s.id); i >= 0 && values>>i&1 == 0 {
				return slot{}
			}
			return s
		}
		try := m
		try.slots = make([]slot, len(m.slots), len(m.slots)+extra)
		for i, s := range m.slots {
			try.slots[i] = choose(s)
		}
		for n := range 2 * (extra + 1) { // with each number of them, with and without the result
			try.slots = try.slots[:len(m.slots)+n/2]
			try.result = slot{}
			if n%2 == 0 {
				try.result = choose(m.result)
			}
			try.Hash = try.hash(func(id string) string { return id })
			if strings.Contains(method.Name, "-"+try.Hash) {
				return try
			}
		}
	}
	return m
}

func parameterCount(descriptor string) int { return len(classfile.Parameters(descriptor)) }
