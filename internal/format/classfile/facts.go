package classfile

import (
	"hash/maphash"
	"iter"
	"slices"
	"strings"
	"sync"
)

// Facts is what one walk over a class has found. The checks read these short lists, and
// turn to the class itself only where a list shows that there is something to see.
type Facts struct {
	// Names has each class that the class names outside its strings, once.
	Names []Name
	// References are the Fieldref, Methodref, InterfaceMethodref and InvokeDynamic constants.
	References []Reference
	// Literals are the Utf8 constants that hold the texts of Class.Literals. Notes hold the other texts of
	// annotations: those that are invisible at run time, and those of Kotlin's compiler.
	Literals, Notes []uint16
	// pieces has the texts of Literals, each followed by RecipeValue. Every stage that follows strings
	// starts by reading them all, which is several times quicker where they lie together.
	pieces string
	// Err says what is malformed, if the lists are incomplete for that reason.
	Err error

	// joined has the names that no constant spells out: Outer$Inner, which a signature writes as Outer<T>.Inner.
	joined []string
}

// Pieces yields the texts that Class.Literals would ask about: a recipe gives each of its fixed pieces.
func (f *Facts) Pieces() iter.Seq[string] {
	return func(yield func(string) bool) {
		for piece := range strings.SplitSeq(f.pieces, RecipeValue) {
			if piece != "" && !yield(piece) {
				return
			}
		}
	}
}

// Key is the number of a class's name, which is the same in all classes. It is a hash of 64 bits,
// so of 100,000 names two share one about once in four billion runs.
type Key uint64

var seed = maphash.MakeSeed()

// KeyOf returns the number of a name.
func KeyOf(name string) Key { return Key(maphash.String(seed, name)) }

// Ways is a set of the ways in which a class can name another.
type Ways uint8

const (
	// AsClass is a Class constant.
	AsClass Ways = 1 << iota
	// AsType is the element of an array's Class constant, or a type of a member that the class declares or uses.
	AsType
	// InMethodType is a type of a MethodType constant.
	InMethodType
	// InAttribute is a type in a generic signature, an annotation or a table of local variables.
	// It may be missing from a name that has one of the two ways above.
	InAttribute

	// Linked are the ways in which code and declarations need a class.
	Linked = AsClass | AsType
	// AnyWay is all of them.
	AnyWay = Linked | InMethodType | InAttribute
)

// Name is a class that another names. It holds no pointer, which spares the garbage collector a million of them.
type Name struct {
	Key  Key
	Ways Ways
	// The text is a part of a Utf8 constant or, if that is 0, the item of Facts.joined at start.
	constant, start, length uint16
}

// Text returns a name of the class whose pool is given.
func (f *Facts) Text(pool Pool, n Name) string {
	if n.constant == 0 {
		return f.joined[n.start]
	}
	return pool[n.constant].Text[n.start:][:n.length]
}

// Reference is a constant that refers to a member.
type Reference struct {
	// Member is what MemberKey gives for it.
	Member   uint32
	Constant uint16
	// length is that of the member's descriptor. It is 0 for an InvokeDynamic, whose own is not that of the lambda.
	length uint16
}

// MayHave tells most overloads apart, without a look at the class.
func (r Reference) MayHave(descriptor string) bool {
	return r.length == 0 || r.length == uint16(len(descriptor))
}

// MemberKey returns a number for the name of a member, which other names may have too.
// Constructors are so many that they go by their class.
func MemberKey(owner, name string) uint32 {
	if name == "<init>" {
		name = owner
	}
	return uint32(KeyOf(name))
}

// recorder gathers the facts of one class at a time.
type recorder struct {
	Facts
	pool Pool
	// seen has the uses of each constant that are recorded, and ways the ways of its names as a descriptor.
	seen []uses
	ways []Ways
	// positions finds a key in Names. It is a hash table of positions plus 1.
	positions []int32
	texts     []byte
	// annotation is the descriptor of the last one that had a text, and isKotlin says that Kotlin's compiler wrote it.
	annotation uint16
	isKotlin   bool
}

var recorders = sync.Pool{New: func() any { return new(recorder) }}

// ReadFacts walks the class. The facts hold until it is edited.
func (c *Class) ReadFacts() *Facts {
	r := recorders.Get().(*recorder)
	defer recorders.Put(r)
	r.Facts = Facts{Names: r.Names[:0], References: r.References[:0], Literals: r.Literals[:0], Notes: r.Notes[:0]}
	r.pool = c.Pool
	r.seen = cleared(r.seen, len(c.Pool))
	r.ways = cleared(r.ways, len(c.Pool))
	r.positions = cleared(r.positions, 128)

	r.inPool()
	for _, members := range [...][]Member{c.Fields, c.Methods} {
		for i := range members {
			r.descriptor(members[i].Descriptor, AsType)
		}
	}
	w := walker{pool: c.Pool, settled: r.seen, visit: r.inAttribute}
	err := w.members(c)
	r.pool, r.annotation, r.isKotlin, r.texts = nil, 0, false, r.texts[:0]
	for _, i := range r.Literals {
		r.texts = append(append(r.texts, c.Pool.Utf8(i)...), RecipeValue...)
	}
	return &Facts{
		Names: slices.Clone(r.Names), References: slices.Clone(r.References),
		Literals: slices.Clone(r.Literals), Notes: slices.Clone(r.Notes), Err: err,
		joined: r.joined, pieces: string(r.texts),
	}
}

func (r *recorder) inPool() {
	for i := range r.pool {
		switch k := &r.pool[i]; k.Tag {
		case TagUtf8:
			r.seen[i] |= UsePlain.bit()
		case TagClass:
			if name := r.pool.Utf8(k.A); strings.HasPrefix(name, "[") {
				r.descriptor(k.A, AsType)
			} else {
				r.add(name, k.A, AsClass)
			}
		case TagString:
			r.text(&r.Literals, k.A, UseLiteral)
		case TagNameAndType:
			r.descriptor(k.B, AsType)
		case TagMethodType:
			r.descriptor(k.A, InMethodType)
		case TagFieldref, TagMethodref, TagInterfaceMethodref, TagInvokeDynamic:
			name, descriptor := r.pool.NameAndType(k.B)
			if k.Tag == TagInvokeDynamic {
				descriptor = ""
			}
			key := MemberKey(r.pool.ClassName(k.A), name)
			r.References = append(r.References, Reference{key, uint16(i), uint16(len(descriptor))})
		}
	}
}

func (r *recorder) inAttribute(site Site) uint16 {
	switch site.Use {
	case UseDescriptor:
		r.descriptor(site.Index, InAttribute)
	case UseSignature:
		r.seen[site.Index] |= UseSignature.bit()
		MapSignature(r.pool.Utf8(site.Index), func(name string) string {
			r.add(name, site.Index, InAttribute)
			return name
		})
	case UseAnnotationText:
		if site.Context != r.annotation {
			r.annotation, r.isKotlin = site.Context, isKotlinMetadata(r.pool.Utf8(site.Context))
		}
		// Another annotation may share the constant, so this use is never settled. The marks are two that attributes lack.
		if site.Visible && !r.isKotlin {
			r.text(&r.Literals, site.Index, UseLiteral)
		} else {
			r.text(&r.Notes, site.Index, UsePackage)
		}
	}
	return site.Index
}

// text adds a constant to a list, unless it has the mark of that list.
func (r *recorder) text(list *[]uint16, index uint16, mark Use) {
	if r.seen[index]&mark.bit() == 0 {
		r.seen[index] |= mark.bit()
		*list = append(*list, index)
	}
}

func (r *recorder) descriptor(index uint16, way Ways) {
	if r.ways[index]&way != 0 {
		return
	}
	r.ways[index] |= way
	r.seen[index] |= UseDescriptor.bit()
	MapDescriptor(r.pool.Utf8(index), func(name string) string {
		r.add(name, index, way)
		return name
	})
}

// add records a name that a Utf8 constant gives.
func (r *recorder) add(name string, constant uint16, way Ways) {
	key := KeyOf(name)
	position := r.find(key)
	if *position > 0 {
		r.Names[*position-1].Ways |= way
		return
	}
	start := strings.Index(r.pool.Utf8(constant), name)
	if start < 0 {
		constant, start = 0, len(r.joined)
		r.joined = append(r.joined, name)
	}
	r.Names = append(r.Names, Name{Key: key, Ways: way, constant: constant, start: uint16(start), length: uint16(len(name))})
	*position = int32(len(r.Names))
	if 2*len(r.Names) > len(r.positions) {
		r.positions = cleared(r.positions, 4*len(r.positions))
		for i, n := range r.Names {
			*r.find(n.Key) = int32(i + 1)
		}
	}
}

// find returns the slot of positions that has the key, or else is free for it.
func (r *recorder) find(key Key) *int32 {
	for i := uint64(key); ; i++ {
		if slot := &r.positions[i&uint64(len(r.positions)-1)]; *slot == 0 || r.Names[*slot-1].Key == key {
			return slot
		}
	}
}
