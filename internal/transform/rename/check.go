package rename

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/jni"
	"github.com/aarmerge/aarmerge/internal/analysis/mention"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
)

func (m *nameMap) ruleOf(class string) *jarjarrules.Rule {
	return m.Rules.Match(jarjarrules.Rename, class)
}

// checkNames reports the classes that would share a name, or have an invalid one.
func (m *nameMap) checkNames() {
	holder := make(map[string]string, len(m.moved))
	for _, c := range code.All(m.Libraries...) {
		if name := c.Name(); m.classes[name] == name {
			holder[name] = name
		}
	}
	faults := map[*jarjarrules.Rule][]string{}
	for _, mv := range m.moved {
		if mv.entry.Gone() {
			continue
		}
		if isKotlinRuntime(mv.from) {
			m.findings.add(topic{code: diag.RenameKotlin, rule: m.ruleOf(mv.from)}, mv.from)
		}
		var fault string
		if other, taken := holder[mv.to]; !taken {
			holder[mv.to] = mv.from
		} else if other != mv.from {
			fault = fmt.Sprintf("%s and %s both become %s", other, mv.from, mv.to)
		}
		if mv.to == "" || mv.to[0] == '/' || strings.HasSuffix(mv.to, "/") || strings.Contains(mv.to, "//") || strings.ContainsAny(mv.to, `\;[`) {
			fault = fmt.Sprintf("%s becomes %q, which is no class name", mv.from, mv.to)
		}
		if fault != "" {
			faults[m.ruleOf(mv.from)] = append(faults[m.ruleOf(mv.from)], fault)
		}
	}
	for rule, list := range faults {
		m.sink.Add(diag.Diagnostic{
			Severity: diag.Error, Code: diag.RenameClash, Places: []diag.Place{rule.Place}, Details: examples(list),
			Message: fmt.Sprintf("%s gives %s a name that is taken or not valid", text.Quote(rule.Text), text.Count(len(list), "class")),
			Fix:     "Keep more of the old name in the result: @0 is all of it.",
		})
	}
}

func isKotlinRuntime(class string) bool { return strings.HasPrefix(class, "kotlin/") }

// foreign is class for a name that will be loaded. It records one that moves although the scope does not define it.
func (m *nameMap) foreign(name string) string {
	to := m.class(name)
	if (to == name && known.Outside(name) != known.DeviceOnly) || m.classes[name] != "" || m.generated.holds(name) {
		return to
	}
	wanted, rule := m.Rules.Rename(name)
	switch {
	case wanted == name:
	case to == name:
		m.findings.add(topic{code: diag.RenamePlatform, rule: rule}, code.Dotted(name))
	case isKotlinRuntime(name):
		m.findings.add(topic{code: diag.RenameKotlin, rule: rule}, name)
		fallthrough
	default:
		if !m.provides(to) {
			m.findings.add(topic{code: diag.RenameOutside, rule: rule}, code.Dotted(name))
		}
	}
	return to
}

// checkFixed records a moved class that is named in a file that cannot be changed.
func (m *nameMap) checkFixed(at mention.Mention) {
	if to, ok := m.classes[at.Class]; ok && to != at.Class {
		t := topic{code: diag.RenameDataBinding, rule: m.ruleOf(at.Class), input: at.Entry.Place().Input}
		if at.Kind == mention.AIDL {
			t.code = diag.RenameAIDL
		}
		m.findings.add(t, code.Dotted(at.Class))
	}
}

// checkNative refuses to move a class that a native library knows by name.
func (m *nameMap) checkNative() {
	bound := map[*jarjarrules.Rule]map[string][]jni.Binding{}
	for _, mv := range m.moved {
		if mv.entry.Gone() || m.NativeFollows != nil && m.NativeFollows(mv.from, mv.to) {
			continue
		}
		isBoundElsewhere := len(m.Native[mv.from]) == 0 && !known.IsNativeInAddOn(mv.from)
		if c := code.Of(mv.entry); isBoundElsewhere && c != nil && slices.ContainsFunc(c.Methods, isNative) {
			m.findings.add(topic{code: diag.RenameUnseenNative, rule: m.ruleOf(mv.from)}, code.Dotted(mv.from))
		} else if bindings := m.bindings(mv); len(bindings) > 0 {
			rule := m.ruleOf(mv.from)
			if bound[rule] == nil {
				bound[rule] = map[string][]jni.Binding{}
			}
			bound[rule][code.Dotted(mv.from)] = bindings
		}
	}
	for rule, classes := range bound {
		m.reportNative(rule, classes)
	}
}

// reportNative gives one error for a rule, however many libraries it breaks, so that one fix is complete.
func (m *nameMap) reportNative(rule *jarjarrules.Rule, bound map[string][]jni.Binding) {
	classes := slices.Sorted(maps.Keys(bound))
	var details []string
	libraries := map[string]bool{}
	for _, class := range classes {
		first := bound[class][0]
		details = append(details, class+": "+first.Text+" in "+path.Base(first.Library.Name))
		for _, b := range bound[class] {
			libraries[path.Base(b.Library.Name)] = true // one for all ABIs
		}
	}
	example := bound[classes[0]][0].Library
	who := path.Base(example.Name) + " finds"
	if len(libraries) > 1 {
		who = fmt.Sprintf("%d native libraries find", len(libraries))
	}
	d := diag.Diagnostic{
		Severity: diag.Error, Code: diag.RenameNative, Places: []diag.Place{rule.Place, example.Place()},
		Message: fmt.Sprintf("%s renames %s that %s by name", text.Quote(rule.Text), text.Count(len(classes), "class"), who),
		Details: text.Examples(details), Fix: m.exempt(m.withPartners(classes)),
	}
	if m.Jarjar {
		d.Severity = diag.Warning
	}
	m.sink.Add(d)
}

func isNative(method classfile.Member) bool { return method.Access&classfile.AccNative != 0 }

// bindings returns the native libraries that mean this class, and not a class of the same name in their own input.
func (m *nameMap) bindings(mv move) []jni.Binding {
	return slices.DeleteFunc(slices.Clone(m.Native[mv.from]), func(b jni.Binding) bool {
		owner := b.Library.Input
		return b.Library.Gone() || owner != nil && owner != mv.entry.Input &&
			slices.ContainsFunc(owner.Inventory, func(e *aar.Entry) bool { return !e.Gone() && e.OriginalName() == mv.from+".class" })
	})
}

// checkLeftBehind warns of references to classes that another input's own rules moved away.
func (j *job) checkLeftBehind() {
	type source struct {
		m     *nameMap
		input *aar.Library
	}
	vacated := map[string]source{}
	for _, m := range j.maps {
		for _, mv := range m.moved {
			if !mv.entry.Gone() && !j.provides(mv.from) {
				vacated[mv.from] = source{m, mv.entry.Input}
			}
		}
	}
	for _, lib := range j.inputs {
		stale := map[*jarjarrules.Rule][]string{}
		for _, c := range code.All(lib) {
			for i := range c.Pool {
				if name := c.Pool.ClassName(uint16(i)); name != "" && vacated[name].m != nil {
					rule := vacated[name].m.ruleOf(name)
					stale[rule] = append(stale[rule], name)
				}
			}
		}
		for rule, names := range stale {
			j.sink.Add(diag.Diagnostic{
				Severity: diag.Warning, Code: diag.LeftBehind, Places: []diag.Place{rule.Place, {Input: lib.Name}}, Details: examples(names),
				Message: fmt.Sprintf("%s refers to classes that %s moved in %s alone", lib.Name, text.Quote(rule.Text), vacated[names[0]].input.Name),
				Fix:     "Unless the app has another copy of them, add to the [[input]] of " + lib.Name + ":\nrules = " + text.QuoteList(rule.Text),
			})
		}
	}
}
