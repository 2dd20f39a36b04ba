package literal

import (
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/base/memo"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
)

// Prefix is a literal that spells the start of some classes' names: "a.b.", "a.b", "a.B$" or "a.b.%sImpl".
type Prefix struct {
	In   *code.Class
	Text string
	// Written is the part of Text that the names start with, and Start is that with slashes.
	// For the bare name of a package, Start has the final slash that Written lacks.
	Written, Start string
	Use            Use
	// Doubtful means that the literal may as well be a key or an app's name, so it is never changed.
	Doubtful bool
	// Proven means that the code nearby shows it to be about classes.
	Proven bool
	// Completed are the classes that it spells together with another literal nearby.
	Completed []string

	loads bool
}

// Reaches returns the classes that code may load through the prefix.
func (p Prefix) Reaches(classes names.Set) []string {
	switch {
	case !p.Use.Loaded && !p.Use.Escapes:
		return nil
	case p.loads && !p.Doubtful:
		return classes.Under(p.Start)
	}
	return append(classes.Beside(p.Start), p.Completed...)
}

// Prefixes returns the literals of program that stand for the start of a name in classes, or may.
// Those that are plainly something else, such as the name of a system property, are left out.
func Prefixes(ctx context.Context, program []*code.Class, classes names.Set) ([]Prefix, error) {
	f := &finder{classes: classes}
	f.nests = sync.OnceValue(func() map[string][]*code.Class {
		nests := map[string][]*code.Class{}
		for _, c := range program {
			nests[code.Outermost(c.Name())] = append(nests[code.Outermost(c.Name())], c)
		}
		return nests
	})
	found := make([][]Prefix, len(program))
	err := parallel.For(ctx, len(program), func(i int) error {
		found[i] = f.prefixes(program[i])
		return nil
	})
	return slices.Concat(found...), err
}

type finder struct {
	classes names.Set
	// nests gives a top-level class with those nested in it. They were written together, so they explain each other's literals.
	nests func() map[string][]*code.Class
	facts memo.Map[string, *facts]
}

func (f *finder) prefixes(c *code.Class) []Prefix {
	var found []Prefix
	var uses map[uint16]*Use
	for i := range c.Pool {
		if c.Pool[i].Tag != classfile.TagString {
			continue
		}
		p := Prefix{In: c, Text: c.Pool.Utf8(c.Pool[i].A)}
		if !f.locate(&p) {
			continue
		}
		if uses == nil {
			uses = Uses(c.Class)
		}
		if use := uses[uint16(i)]; use != nil {
			p.Use = *use
		}
		if f.weigh(&p) {
			found = append(found, p)
		}
	}
	return found
}

// placeholders mark where concatenation, formatting or a pattern puts the rest of a name.
const placeholders = "\x01\x02%{*"

// locate sets Written and Start, and reports whether some class starts so.
func (f *finder) locate(p *Prefix) bool {
	text := strings.TrimPrefix(p.Text, "/")
	end := strings.IndexFunc(text, func(r rune) bool { return r != '.' && r != '/' && !jarjarrules.IdentifierPart(r) })
	p.Written = text
	if end >= 0 {
		p.Written = text[:end]
		if strings.IndexByte(placeholders, text[end]) < 0 || strings.Contains(text[end:], " ") {
			return false
		}
	}
	if strings.Contains(p.Written, ".") == strings.Contains(p.Written, "/") {
		return false
	}
	p.Start = code.Slashed(p.Written)
	if end < 0 && f.classes.Has(p.Start) {
		return false // a whole name
	}
	if len(f.classes.Under(p.Start+"/")) > 0 {
		p.Start += "/"
	}
	return len(f.classes.Under(p.Start)) > 0
}

// weigh looks at the evidence, and reports whether the prefix may be about classes.
func (f *finder) weigh(p *Prefix) bool {
	use := p.Use
	if use.Keyed && !use.Loaded && !use.Escapes && !use.Compared {
		return false
	}
	handed, inspects := f.gather(p)
	completes := len(p.Completed) > 0
	p.Proven = handed || inspects || completes || p.loads

	// A parent such as "com.google." also stands for libraries and apps that are not here.
	depth := strings.Count(p.Start, "/")
	direct := len(f.classes.Beside(p.Start)) > 0
	ours := direct || depth > 2 || depth == 2 && (p.loads || strings.HasPrefix(p.In.Name(), p.Start))

	isPackage := len(p.Start) > len(p.Written)
	isOpen := !strings.HasSuffix(p.Text, p.Written) || strings.ContainsAny(p.Written[len(p.Written)-1:], "./$")
	switch {
	case strings.Contains(p.Written, "/"): // or else it is the folder of an asset, or part of a URL
		return completes && (isOpen || p.loads) || handed || ours && isOpen && p.loads
	case isOpen:
		// A single word and a dot, as in "config.", needs more to show for it.
		return completes || handed && (ours || depth > 1) || ours && (depth > 1 || p.Proven)
	case !isPackage:
		return use.Joined && (handed || completes) || completes && p.loads
	case completes && p.loads, handed && (direct || use.Joined), inspects && direct && !use.Keyed:
		return true
	}
	p.Doubtful = true
	return direct && (use.Escapes || use.Compared) && !use.Keyed
}

// gather looks at the nest that holds the prefix and at those that it is passed to. Handed means that it goes
// to code that loads classes, and inspects that it is compared where the names of classes are read.
func (f *finder) gather(p *Prefix) (handed, inspects bool) {
	own := code.Outermost(p.In.Name())
	nearby := []*facts{f.factsOf(own)}
	handed = p.Use.Loaded
	for _, callee := range p.Use.Callees {
		theirs := f.factsOf(code.Outermost(callee))
		handed = handed || theirs.loads
		nearby = append(nearby, theirs)
	}
	p.loads = handed || nearby[0].loads
	for _, facts := range nearby {
		for _, ending := range facts.endings {
			if strings.HasSuffix(p.Start, "/") {
				ending = strings.TrimPrefix(ending, "/")
			}
			// A class's own simple name is its tag in logs.
			if class := p.Start + ending; f.classes.Has(class) && code.Outermost(class) != own {
				p.Completed = append(p.Completed, class)
			}
		}
	}
	return handed, p.Use.Compared && nearby[0].readsNames
}

// facts are what one nest shows of working with the names of classes.
type facts struct {
	loads, readsNames bool
	// endings are its literals that could end a class's name, with slashes.
	endings []string
}

func (f *finder) factsOf(nest string) *facts {
	found, _ := f.facts.Get(nest, func() (*facts, error) {
		all := &facts{}
		for _, c := range f.nests()[nest] {
			all.add(c.Class)
		}
		return all, nil
	})
	return found
}

func (f *facts) add(c *classfile.Class) {
	f.loads = f.loads || LoadsByName(c)
	for i, k := range c.Pool {
		switch k.Tag {
		case classfile.TagMethodref:
			ref := c.Pool.Ref(uint16(i))
			isReflection := ref.Owner == "java/lang/Class" || ref.Owner == "java/lang/Package" || ref.Owner == "java/lang/StackTraceElement"
			f.readsNames = f.readsNames || isReflection && strings.HasSuffix(ref.Name, "Name") && ref.Name != "forName"
		case classfile.TagString:
			ending := strings.TrimSuffix(strings.TrimLeft(c.Pool.Utf8(k.A), "\x01"), ".class")
			if ending != "" && !strings.Contains(ending, " ") {
				f.endings = append(f.endings, code.Slashed(ending))
			}
		}
	}
}

// LoadsByName reports whether c calls Class.forName or the like.
func LoadsByName(c *classfile.Class) bool {
	for i := range c.Pool {
		k := &c.Pool[i]
		if k.Tag != classfile.TagMethodref && k.Tag != classfile.TagInterfaceMethodref {
			continue
		}
		if loadsClass(c.Pool.Ref(uint16(i))) {
			return true
		}
	}
	return false
}
