package shade

import (
	"context"
	"maps"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/access"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/analysis/hierarchy"
	"github.com/aarmerge/aarmerge/internal/analysis/jni"
	"github.com/aarmerge/aarmerge/internal/analysis/mention"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// ExemptNative keeps whole the packages that native code binds, apart from those that Fix has named.
// Native code reaches a class's neighbours in ways that no scan shows, so single classes would not do.
func (p *Plan) ExemptNative(index jni.Index, fix string) {
	p.nativeFix = fix
	exempt := func(class string, why Reason) {
		pkg := code.PackageOf(class)
		if _, fixed := p.fixed[pkg]; !fixed && p.moving[class] {
			p.holdPackage(pkg, why)
		}
	}
	for _, class := range index.Classes() {
		live := slices.IndexFunc(index[class], func(b jni.Binding) bool { return !b.Library.Gone() })
		if live < 0 {
			continue
		}
		why := Reason{Text: path.Base(index[class][live].Library.Name) + " binds its package by name", Fix: fix}
		exempt(class, why)
		for _, parameter := range overloadParameters(p.defined[class]) {
			exempt(parameter, why)
		}
	}
	for _, c := range code.All(p.shaded()...) {
		// The shaded copy never finds the app's add-ons, and so never loads their native code.
		isBoundElsewhere := len(index[c.Name()]) == 0 && !known.IsNativeInAddOn(c.Name())
		if isBoundElsewhere && slices.ContainsFunc(c.Methods, isNative) {
			exempt(c.Name(), Reason{Text: "its package has native methods, which a library from elsewhere binds by name"})
		}
	}
}

func isNative(m classfile.Member) bool { return m.Access&classfile.AccNative != 0 }

// overloadParameters returns the types that the symbols of c's overloaded native methods spell out.
func overloadParameters(c *code.Class) []string {
	if c == nil {
		return nil
	}
	descriptors := map[string][]string{}
	for _, m := range c.Methods {
		if isNative(m) {
			name := c.Pool.Utf8(m.Name)
			descriptors[name] = append(descriptors[name], c.Pool.Utf8(m.Descriptor))
		}
	}
	var types []string
	for _, overloads := range descriptors {
		for _, descriptor := range overloads {
			if parameters, _, _ := strings.Cut(descriptor, ")"); len(overloads) > 1 {
				graph.DescriptorClasses(parameters+")V", func(class string) { types = append(types, class) })
			}
		}
	}
	return types
}

// ExemptDataBinding keeps whole the packages that data binding files name, since the app's build writes code from those.
func (p *Plan) ExemptDataBinding(ctx context.Context) error {
	var libs []*aar.Library
	for _, lib := range p.Inputs {
		// Only those files are walked: the rest of a library can be thousands of XML files.
		files := slices.DeleteFunc(slices.Clone(lib.Files), func(e *aar.Entry) bool { return !strings.HasPrefix(e.Name, "data-binding") })
		if len(files) > 0 {
			libs = append(libs, &aar.Library{Name: lib.Name, Package: lib.Package, Files: files, Inventory: lib.Inventory})
		}
	}
	var mu sync.Mutex
	named := map[string]bool{}
	// The rename walks these files again, and reports those that cannot be read.
	err := mention.Walk(ctx, libs, &diag.Sink{}, func(at mention.Mention) string {
		mu.Lock()
		defer mu.Unlock()
		if p.moving[at.Class] {
			named[code.PackageOf(at.Class)] = true
		}
		return at.Class
	})
	for pkg := range named {
		p.holdPackage(pkg, Reason{Text: "data binding names its package"})
	}
	return err
}

// keepAccess keeps together the classes that need package-private access to each other.
func (p *Plan) keepAccess() {
	h := p.hierarchy()
	splitWithOutside := map[string]bool{}
	for name := range p.foreign {
		splitWithOutside[code.PackageOf(name)] = true
	}
	for _, pkg := range slices.Sorted(maps.Keys(p.byPackage)) {
		names := p.byPackage[pkg]
		if !slices.ContainsFunc(names, p.Moves) || !splitWithOutside[pkg] && !slices.ContainsFunc(names, p.stays) {
			continue
		}
		partners := p.partnersIn(pkg, h)
		p.takeGuests(names, partners)
		p.holdPartners(names, partners)
	}
}

// partnersIn gives, for each class of a package, those that it must not be parted from. It holds the classes whose partner lies outside.
func (p *Plan) partnersIn(pkg string, h *hierarchy.Hierarchy) map[string][]string {
	partners := map[string][]string{}
	tie := func(a, b string) {
		partners[a] = append(partners[a], b)
		partners[b] = append(partners[b], a)
	}
	for _, name := range p.byPackage[pkg] {
		for _, need := range access.Needs(h, p.defined[name].Class) {
			if p.defined[need.To] == nil {
				p.Exempt(name, Reason{Text: "it needs package access to " + code.Dotted(need.To) + ", which lies outside"})
			}
			tie(name, need.To)
		}
		// A nested class is found by its outer class's name.
		if outer := code.Outermost(name); outer != name && p.defined[outer] != nil {
			tie(name, outer)
		}
	}
	// The package's files can be in only one place.
	readers := p.readersIn(pkg)
	for _, reader := range readers {
		tie(readers[0], reader)
	}
	return partners
}

// stays reports whether a class keeps its name, which one that a written rule moves does not.
func (p *Plan) stays(name string) bool {
	to, _ := p.Rules.Rename(name)
	return to == name && !p.moving[name]
}

// leaves reports whether an input defines a class that gets another name, by the plan or by a written rule.
func (p *Plan) leaves(name string) bool { return p.defined[name] != nil && !p.stays(name) }

// takeGuests moves along the classes that the SDK has put in a library's package to reach its internals.
func (p *Plan) takeGuests(names []string, partners map[string][]string) {
	queue := slices.DeleteFunc(slices.Clone(names), p.stays)
	for i := 0; i < len(queue); i++ {
		for _, partner := range partners[queue[i]] {
			if p.moving[queue[i]] && p.stays(partner) && p.isGuest(partner) {
				p.moving[partner] = true
				queue = append(queue, partner)
			}
		}
	}
}

// isGuest reports whether a class of the SDK itself lies outside the SDK's own packages.
func (p *Plan) isGuest(name string) bool {
	c := p.defined[name]
	if c == nil || c.Entry.Input == nil || p.Shaded[c.Entry.Input] || c.Entry.Input.Role == aar.Dependency {
		return false
	}
	home := code.Slashed(c.Entry.Input.Package)
	if home == "" {
		home = code.PackageOf(code.Slashed(p.Package))
	}
	pinned := slices.ContainsFunc(c.Methods, isNative) || p.isExcepted(name)
	return !pinned && home != "" && !isWithin(name, home) && !isWithin(name, code.PackageOf(code.Slashed(p.Package)))
}

// holdPartners holds every class that a chain of needs ties to one that stays.
func (p *Plan) holdPartners(names []string, partners map[string][]string) {
	for _, first := range slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !p.stays(name) }) {
		why := p.exempt[first]
		why.Text = "it shares package access or files with " + code.Dotted(first) + ", which stays"
		for queue := []string{first}; len(queue) > 0; queue = queue[1:] {
			for _, partner := range partners[queue[0]] {
				if p.moving[partner] {
					p.Exempt(partner, why)
					queue = append(queue, partner)
				}
			}
		}
	}
}
