package resources

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/restable"
)

// resource is one resource of the output. Inputs that define one name have one each, unless they must share it.
type resource struct {
	// name is the old name, as a field.
	name restable.Name
	// owner is the highest input that has the resource.
	owner *scope
	// unprefixed is set if the resource keeps its name.
	unprefixed bool
	// affix goes before the old name.
	affix string
}

// scope is one input's view of the resource names.
type scope struct {
	*restable.Set
	defined   map[restable.Name][]*restable.Def
	resources map[restable.Name]*resource
	// indexes are the index fields of the input's own styleables.
	indexes map[restable.Name]index
	// tag tells the input's resources from a higher library's of the same name.
	tag string
}

func (s *scope) isLibrary() bool { return s.Library.Role != aar.App && s.Library.Role != aar.Flavor }

// index is the place of an attr in a styleable, as declared by an input.
type index struct {
	styleable, attr restable.Name
	in              *scope
}

// names decides what each resource is called after prefixing. Its keys are field names.
type names struct {
	scopes    []*scope
	byPackage map[string][]*scope
	// resources holds those for each name, the highest first. all holds them in a fixed order.
	resources map[restable.Name][]*resource
	all       []*resource
	indexes   map[restable.Name]index
}

func newNames(sets []*restable.Set) *names {
	n := &names{byPackage: map[string][]*scope{}, resources: map[restable.Name][]*resource{}, indexes: map[restable.Name]index{}}
	complete, tags := map[restable.Name]bool{}, map[string]int{}
	for _, set := range sets {
		s := &scope{Set: set, defined: map[restable.Name][]*restable.Def{}, resources: map[restable.Name]*resource{}, indexes: map[restable.Name]index{}}
		s.tag = newTag(set.Library, tags)
		defined := set.Defined()
		for _, name := range restable.Sorted(defined) {
			s.defined[name.Field()] = append(s.defined[name.Field()], defined[name]...)
		}
		for name, defs := range s.defined {
			complete[name] = complete[name] || isComplete(name, defs)
		}
		n.scopes, n.byPackage[set.Library.Package] = append(n.scopes, s), append(n.byPackage[set.Library.Package], s)
	}
	shared := map[sharing]*resource{}
	for _, s := range n.scopes {
		for _, name := range restable.Sorted(s.defined) {
			if isComplete(name, s.defined[name]) || !complete[name] {
				n.addResource(s, name, shared)
			}
			n.addIndexes(s, name)
		}
	}
	return n
}

// isComplete reports whether defs stand on their own. A value with no default, such as a
// translation, and an attr with no format add to another input's resource if there is one.
func isComplete(name restable.Name, defs []*restable.Def) bool {
	return name.Type == restable.ID || slices.ContainsFunc(defs, func(d *restable.Def) bool {
		return d.Element == nil && d.File.Path.Locale() == "" || d.Qualifiers() == "" && !d.IsBareAttr()
	})
}

// sharing is what definitions of one name must have in common to stay one resource.
type sharing struct {
	name   restable.Name
	common string
}

// addResource gives s its own resource of that name, or a share in a higher input's.
// Ids and styleables never conflict and equal attrs do not either; inputs use
// them to talk to each other, so they stay shared. So does all that two copies of one library define.
func (n *names) addResource(s *scope, name restable.Name, shared map[sharing]*resource) {
	key, defs := sharing{name: name}, s.defined[name]
	switch name.Type {
	case restable.ID, restable.Styleable:
	case restable.Attr:
		key.common = defs[max(0, slices.IndexFunc(defs, func(d *restable.Def) bool { return !d.IsBareAttr() }))].Meaning()
	default:
		key.common = cmp.Or(s.Library.Package, s.tag)
		if c := shared[key]; c != nil && !sameDefs(c.owner.defined[name], defs) {
			key.common = " " + s.tag
		}
	}
	c := shared[key]
	if c == nil {
		c = &resource{name: name, owner: s}
		shared[key], n.resources[name], n.all = c, append(n.resources[name], c), append(n.all, c)
	}
	// The values of an attr are ids too, and XML spells them without a type.
	isValue := name.Type == restable.ID && slices.ContainsFunc(defs, func(d *restable.Def) bool { return d.Type == restable.Attr })
	c.unprefixed = c.unprefixed || isValue || !s.isLibrary()
	s.resources[name] = c
}

func sameDefs(a, b []*restable.Def) bool {
	return slices.EqualFunc(a, b, func(x, y *restable.Def) bool {
		same, _ := equal(x, y) // a damaged entry is reported when it is copied
		return same && x.Key == y.Key
	})
}

func (n *names) addIndexes(s *scope, name restable.Name) {
	if name.Type != restable.Styleable {
		return
	}
	for _, d := range s.defined[name] {
		for _, attr := range d.Children() {
			field, i := restable.IndexField(name.Name, attr), index{name, restable.Name{Type: restable.Attr, Name: attr}.Field(), s}
			s.indexes[field], n.indexes[field] = i, cmp.Or(n.indexes[field], i)
		}
	}
}

// newTag returns a word for lib that no input before it has: the end of its package, or its file's name.
func newTag(lib *aar.Library, used map[string]int) string {
	word := lib.Package[strings.LastIndexByte(lib.Package, '.')+1:]
	if word == "" {
		word, _, _ = strings.Cut(lib.Name[strings.LastIndexAny(lib.Name, `/\`)+1:], ".")
	}
	word = strings.Map(func(r rune) rune {
		if r >= 'a' && r <= 'z' || r >= '0' && r <= '9' {
			return r
		}
		return -1
	}, strings.ToLower(word))
	word = cmp.Or(word, "lib")
	used[word]++
	if used[word] > 1 {
		return word + "_" + strconv.Itoa(used[word])
	}
	return word
}

// assign gives each resource that takes the prefix a name that no other resource has.
func (n *names) assign(prefix string) {
	taken, kept := map[restable.Name]bool{}, map[restable.Name]bool{}
	for _, s := range n.scopes {
		for name := range s.defined {
			taken[name] = true
		}
	}
	for _, c := range n.all {
		// A name that has the prefix already is where the user wants it, unless a higher library's is there.
		if c.owner.isLibrary() && strings.HasPrefix(c.name.Name, prefix) && !kept[c.name] {
			kept[c.name] = true
			continue
		}
		if c.unprefixed {
			continue
		}
		c.affix = prefix
		for strings.HasPrefix(c.name.Name, prefix) && c.affix == prefix || taken[c.renamed()] {
			c.affix += c.owner.tag + "_"
		}
		taken[c.renamed()] = true
	}
}

func (c *resource) renamed() restable.Name {
	return restable.Name{Type: c.name.Type, Name: c.affix + c.name.Name}
}

// find returns the resource that from means by a name: its own, or else that of the highest input that has one.
func (n *names) find(from *scope, name restable.Name) *resource {
	name = name.Field()
	if c := from.resources[name]; c != nil {
		return c
	}
	if resources := n.resources[name]; len(resources) > 0 {
		return resources[0]
	}
	return nil
}

// renamer gives the new name of what from means by a name.
func (n *names) renamer(from *scope) restable.Renamer {
	return func(name restable.Name) string {
		if c := n.find(from, name); c != nil {
			return c.affix + name.Name
		}
		return name.Name
	}
}

// child returns the new name of an attr of a styleable. It goes by the input that put it there.
func (n *names) child(from *scope, styleable, attr string) string {
	field := restable.IndexField(styleable, attr)
	if i := cmp.Or(from.indexes[field], n.indexes[field]); i.in != nil {
		from = i.in
	}
	return n.renamer(from)(restable.Name{Type: restable.Attr, Name: attr})
}

// field returns the new name of a field that the code of reader reads. The R class says whose resource is meant.
func (n *names) field(reader *scope, read restable.FieldRead) string {
	from := reader
	if holders := n.byPackage[read.Package]; len(holders) > 0 && reader.Library.Package != read.Package {
		from = holders[max(0, slices.IndexFunc(holders, func(s *scope) bool { return s.resources[read.Name] != nil }))]
	}
	if i := cmp.Or(from.indexes[read.Name], n.indexes[read.Name]); i.in != nil && n.find(from, read.Name) == nil {
		return n.renamer(from)(i.styleable) + "_" + n.child(from, i.styleable.Name, i.attr.Name)
	}
	return n.renamer(from)(read.Name)
}
