package classfile

import "iter"

// IsInterface reports whether c is an interface or an annotation type.
func (c *Class) IsInterface() bool { return c.Access&AccInterface != 0 }

// Supertypes returns c's superclass, if it has one, and then its interfaces.
func (c *Class) Supertypes() []string {
	names := make([]string, 0, 1+len(c.Interfaces))
	if c.Super != 0 {
		names = append(names, c.SuperName())
	}
	for _, i := range c.Interfaces {
		names = append(names, c.Pool.ClassName(i))
	}
	return names
}

// Ancestors yields the named class, its superclasses from the nearest up, and then the interfaces of them all,
// each once, also where they form a cycle. A class that find does not have comes as its name and nil.
func Ancestors(name string, find func(name string) *Class) iter.Seq2[string, *Class] {
	return func(yield func(string, *Class) bool) {
		seen := map[string]bool{"": true}
		var interfaces []string
		// visit returns the superclass's name, and whether to go on.
		visit := func(name string) (string, bool) {
			seen[name] = true
			c := find(name)
			if c == nil {
				return "", yield(name, nil)
			}
			for _, i := range c.Interfaces {
				interfaces = append(interfaces, c.Pool.ClassName(i))
			}
			return c.SuperName(), yield(name, c)
		}
		next, more := name, true
		for more && !seen[next] {
			next, more = visit(next)
		}
		for i := 0; more && i < len(interfaces); i++ {
			if !seen[interfaces[i]] {
				_, more = visit(interfaces[i])
			}
		}
	}
}
