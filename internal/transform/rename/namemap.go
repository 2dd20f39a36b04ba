package rename

import (
	"context"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
)

// nameMap is the renaming of one scope. Once built, it is safe for concurrent use.
type nameMap struct {
	*job
	Scope

	// classes gives the new name of each class of the scope, moved or not. Removed
	// classes are among them, so that the link check still knows what refers to them.
	classes map[string]string
	// moved are the classes whose name changes, in input order, and files the Java resources, by old path.
	moved, files []move
	// outside gives the new name of each class that the scope's code refers to but does not define, if a rule moves it.
	outside map[string]string
	// hashes gives the new form of each hash of value classes that changes in method names.
	hashes map[string]string
	// tokens are the classes whose name other apps know, so that as text it must not change:
	// AIDL interfaces, and those that a provider's authority or a permission is named after.
	tokens map[string]bool
	texts  texts
	// places gives the texts that the flow of strings has decided on, which go before those that a text alone gives.
	places map[*code.Class]map[classfile.Literal]string

	findings findings
}

type move struct {
	from, to string
	entry    *aar.Entry
}

func newNameMap(j *job, scope Scope) *nameMap {
	m := &nameMap{job: j, Scope: scope}
	if !scope.Rules.Has(jarjarrules.Rename) {
		return m
	}
	size := 0
	for _, lib := range scope.Libraries {
		size += len(lib.Code)
	}
	m.classes, m.tokens = make(map[string]string, size), map[string]bool{}
	for _, class := range j.Identities {
		m.tokens[class] = true
	}
	for _, lib := range scope.Libraries {
		for _, e := range lib.Code {
			switch {
			case e.Gone():
			case code.IsClass(e):
				m.addClass(e)
			default:
				m.addFile(e)
			}
		}
		for _, e := range lib.Inventory {
			if e.Removed && code.IsClass(e) {
				m.addClass(e)
			}
		}
	}
	slices.SortStableFunc(m.files, func(a, b move) int { return strings.Compare(a.from, b.from) })
	return m
}

func (m *nameMap) addClass(e *aar.Entry) {
	name := className(e)
	if c := code.Of(e); c != nil {
		name = c.Name()
		if c.Access&classfile.AccInterface != 0 && !m.Jarjar &&
			slices.ContainsFunc(c.Interfaces, func(i uint16) bool { return c.Pool.ClassName(i) == "android/os/IInterface" }) {
			m.tokens[name] = true
		}
	}
	if m.generated.holds(name) {
		return
	}
	to, _ := m.Rules.Rename(name)
	m.classes[name] = to
	if to != name {
		m.moved = append(m.moved, move{name, to, e})
	}
}

func (m *nameMap) addFile(e *aar.Entry) {
	_, name := code.SplitVersion(e.Name)
	if m.Stays != nil && m.Stays(name) {
		return
	}
	if to := m.path(name); to != name && !code.IsModuleInfo(name) {
		m.files = append(m.files, move{name, to, e})
	}
}

// class returns the new name for a reference to a class.
func (m *nameMap) class(name string) string {
	if to, ok := m.classes[name]; ok {
		return to
	}
	if m.generated.holds(name) {
		return m.generated.target(name)
	}
	to, rule := m.Rules.Rename(name)
	switch {
	case to == name:
	case rule.Computed() && !m.provides(to):
		return name // shading moves only what an input defines, or what may be missing
	case name == "kotlin/Metadata":
		m.findings.add(topic{code: diag.RenameKotlin, rule: rule}, name)
	case !m.Jarjar && known.Outside(name) == known.DeviceOnly && !m.provides(to):
		return name
	}
	return to
}

// inPattern is class for the made-up names by which a consumer rule's wildcard is placed.
func (m *nameMap) inPattern(name string) string {
	if to, ok := m.classes[name]; ok {
		return to
	}
	if to, rule := m.Rules.Rename(name); rule.Computed() && !m.generated.holds(name) {
		return to
	}
	return m.class(name)
}

// known is class for text that may be anything: only the name of a class that is known to exist changes.
func (m *nameMap) known(name string) string {
	if to, ok := m.classes[name]; ok && !m.tokens[name] {
		return to
	}
	if to, ok := m.outside[name]; ok {
		return to
	}
	return m.generated.target(name)
}

// findOutside fills m.outside. Code that uses an optional library first asks
// Class.forName whether it is there, so that literal must follow the reference.
func (m *nameMap) findOutside(ctx context.Context) error {
	m.outside = map[string]string{}
	named, err := code.Named(ctx, code.All(m.Libraries...), classfile.AsClass)
	for _, name := range named {
		if _, defined := m.classes[name]; defined {
			continue
		}
		if to := m.class(name); to != name {
			m.outside[name] = to
		}
	}
	return err
}

// probe stands for a class when the rules are asked where a folder goes. It is jarjar's word, as patterns can see it.
const probe = "RESOURCE"

// path returns the new path of a Java resource, which moves with its folder.
func (m *nameMap) path(name string) string {
	end := strings.LastIndexByte(name, '/') + 1
	folder, absolute := strings.CutPrefix(name[:end], "/")
	if strings.HasPrefix(folder, "META-INF/") || m.Jarjar && !isInternalName(folder) {
		return name
	}
	to, _ := m.Rules.Rename(folder + probe)
	if !strings.Contains(to, probe) {
		return name
	}
	if absolute {
		to = "/" + to
	}
	if m.Jarjar {
		return to[:len(to)-len(probe)] + name[end:]
	}
	return to[:strings.LastIndexByte(to, '/')+1] + name[end:]
}

// isInternalName reports whether s holds only what jarjar allows in a name.
func isInternalName(s string) bool {
	return !strings.ContainsFunc(strings.TrimSuffix(s, "package-info"), func(r rune) bool { return r != '/' && !jarjarrules.IdentifierPart(r) })
}

func (m *nameMap) moveEntries() {
	for _, mv := range m.moved {
		version, _ := code.SplitVersion(mv.entry.Name)
		mv.entry.Name = version + classfile.ToUTF8(mv.to) + ".class"
	}
	for _, mv := range m.files {
		version, _ := code.SplitVersion(mv.entry.Name)
		mv.entry.Name = version + mv.to
	}
}
