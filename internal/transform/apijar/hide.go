package apijar

import (
	"context"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/kotlinmeta"
)

// hide decides which classes are hidden, and which members of each class are kept.
func (j *job) hide(ctx context.Context) error {
	if err := parallel.Each(ctx, j.classes, func(c *class) error { return c.blame(j.applyFilter(c)) }); err != nil {
		return err
	}
	for _, c := range j.classes {
		c.hiddenBy = j.inherited(c)
	}
	for _, c := range j.classes { // not in parallel: a declaration may have members in two classes
		if c.kotlin != nil && !c.local {
			j.settleDeclarations(c)
		}
	}
	return parallel.Each(ctx, j.classes, func(c *class) error { j.settleMembers(c); return nil })
}

// applyFilter marks what the patterns name, and what has been removed from the library.
func (j *job) applyFilter(c *class) error {
	annotated, err := j.annotated(c, c.Attributes)
	c.hiddenBy = j.classPattern(j.filter.classes, c.name)
	if c.hiddenBy == nil {
		c.hiddenBy = annotated
	}
	patterns := j.memberPatterns(c)
	removed := map[kotlinmeta.Signature]bool{}
	for _, ref := range c.RemovedMembers {
		removed[kotlinmeta.Signature{Name: ref.Name, Descriptor: ref.Descriptor}] = true
	}
	for i := 0; i < len(c.members) && err == nil; i++ {
		m := &c.members[i]
		annotated, err = j.annotated(c, m.Attributes)
		m.hidden = j.matchesMember(patterns, m.name(), m.descriptor()) || annotated != nil || removed[m.Signature]
	}
	return err
}

// annotated returns a pattern that matches one of the annotations in attrs, or nil.
func (j *job) annotated(c *class, attrs []classfile.Attribute) (found *pattern, err error) {
	if len(j.filter.annotations) == 0 {
		return nil, nil
	}
	annotations, err := c.Annotations(attrs)
	for _, a := range annotations {
		if p := j.classPattern(j.filter.annotations, classfile.ClassOf(c.Pool.Utf8(a.Type))); p != nil {
			found = p
		}
	}
	return found, err
}

// inherited returns what hides c, or the class, facade or annotated package that it is in.
func (j *job) inherited(c *class) *pattern {
	for o := c; o != nil; o = o.outer {
		if o.hiddenBy != nil {
			return o.hiddenBy
		}
	}
	if c.host != nil && c.host.hiddenBy != nil {
		return c.host.hiddenBy
	}
	if len(j.filter.annotations) == 0 {
		return nil
	}
	info := j.byName[code.PackageOf(c.name)+"/"+packageInfo]
	if info == nil {
		return nil
	}
	p, _ := j.annotated(info, info.Attributes) // applyFilter has read them
	return p
}

func (j *job) isHidden(name string) bool {
	c := j.byName[name]
	return c != nil && c.hiddenBy != nil
}

// membersFor returns the members with a signature in c and, if static, in its host.
func (c *class) membersFor(signatures ...kotlinmeta.Signature) []*member {
	var found []*member
	for _, s := range signatures {
		if m := c.bySignature[s]; m != nil {
			found = append(found, m)
		}
		if c.host == nil {
			continue
		}
		if m := c.host.bySignature[s]; m != nil && m.Access&classfile.AccStatic != 0 {
			found = append(found, m)
		}
	}
	return found
}

// withReceiver returns the signature that a method of c has in DefaultImpls.
func withReceiver(c *class, s kotlinmeta.Signature) kotlinmeta.Signature {
	return kotlinmeta.Signature{Name: s.Name, Descriptor: strings.Replace(s.Descriptor, "(", "(L"+c.name+";", 1)}
}

func isHiddenMember(m *member) bool { return m.hidden }

// settleDeclarations hides each Kotlin declaration together with all the members that stand for it.
func (j *job) settleDeclarations(c *class) {
	patterns := j.memberPatterns(c)
	unreachable := c.host != nil && c.hiddenBy != nil
	if companion := c.bySignature[c.companionField()]; companion != nil && j.isHidden(classfile.ClassOf(companion.descriptor())) {
		companion.hidden = true
	}
	for _, d := range c.kotlin.Declarations {
		members, setters := c.membersFor(d.Method, d.Field, d.Holder), c.membersFor(d.Setter)
		if c.defaults != nil {
			members = append(members, c.defaults.membersFor(d.Holder, withReceiver(c, d.Method))...)
			setters = append(setters, c.defaults.membersFor(withReceiver(c, d.Setter))...)
		}
		// What is not API anyway goes without a word if it would expose a hidden class.
		unsupported := d.Visibility() == kotlinmeta.Internal || c.internal() || c.hiddenBy != nil
		hidden := j.matchesMember(patterns, d.Name, d.Method.Descriptor) || unreachable || slices.ContainsFunc(members, isHiddenMember) ||
			unsupported && len(j.filter.all) > 0 && slices.ContainsFunc(d.Classes(), j.isHidden)
		hidden = hidden || (j.noInternal && c.keepsToItsModule(d, members))
		readOnly := slices.ContainsFunc(setters, isHiddenMember)
		for _, m := range members {
			m.declared, m.hidden = true, hidden
		}
		for _, m := range setters {
			m.declared, m.hidden = true, hidden || readOnly
		}
		switch {
		case hidden || d.Visibility() == kotlinmeta.Private:
			d.Hide()
			continue
		case readOnly:
			d.RemoveSetter()
		}
		for _, s := range [...]kotlinmeta.Signature{d.Method, d.Setter} {
			if m := c.bySignature[s]; m != nil && d.Inline() {
				m.inline = true
			}
		}
	}
}

func (c *class) companionField() kotlinmeta.Signature {
	return kotlinmeta.Signature{Name: c.kotlin.Companion, Descriptor: "L" + c.name + "$" + c.kotlin.Companion + ";"}
}

func (j *job) settleMembers(c *class) {
	unsupported := c.internal() || c.hiddenBy != nil
	for i := range c.members {
		m := &c.members[i]
		synthetic := m.Access&classfile.AccSynthetic != 0
		switch {
		case m.hidden || m.name() == "<clinit>":
		case c.unreadable: // any method may be an inline function
			m.kept, m.inline = true, true
		case m.inline:
			m.kept = true
		case m.Access&classfile.AccPrivate != 0, m.Access&accVisible == 0 && !c.whole:
		case synthetic && c.kotlin == nil:
			m.kept = m.Access&classfile.AccBridge != 0
		default:
			m.kept = !synthetic || !strings.HasPrefix(m.name(), "access$")
		}
		if m.kept && !m.declared && (synthetic || unsupported) && len(j.filter.all) > 0 {
			c.types(m, func(name string) { m.kept = m.kept && (name == c.name || !j.isHidden(name)) })
		}
	}
	if c.kotlin != nil {
		c.settleHelpers()
	}
}

// settleHelpers gives each helper method the fate of the function that it serves.
func (c *class) settleHelpers() {
	type fate struct{ kept, inline bool }
	functions := map[string]fate{}
	for _, m := range c.members {
		f := functions[m.name()]
		functions[m.name()] = fate{f.kept || m.kept, f.inline || m.kept && m.inline}
	}
	for i := range c.members {
		m := &c.members[i]
		if name, suffix := kotlinmeta.SplitHelper(m.name()); suffix != "" {
			if f, here := functions[name]; here {
				m.kept, m.inline = f.inline || m.kept && f.kept, f.inline
			}
		}
	}
}
