package rename

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
)

// topic is what the items of one diagnostic have in common.
type topic struct {
	code  diag.Code
	rule  *jarjarrules.Rule
	input string
}

// findings groups what the goroutines of a renaming come across.
type findings struct {
	mu    sync.Mutex
	items map[topic]map[string]bool
}

func (f *findings) add(t topic, item string) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.items == nil {
		f.items = map[topic]map[string]bool{}
	}
	if f.items[t] == nil {
		f.items[t] = map[string]bool{}
	}
	f.items[t][item] = true
}

func (m *nameMap) report() {
	for t, set := range m.findings.items { // the sink sorts
		items := slices.Sorted(maps.Keys(set))
		d := diag.Diagnostic{Severity: diag.Warning, Code: t.code, Details: text.Examples(items)}
		if t.rule != nil {
			d.Places = append(d.Places, t.rule.Place)
		}
		if t.input != "" {
			d.Places = append(d.Places, diag.Place{Input: t.input})
		}
		if t.rule != nil {
			d.Subjects = items
			m.describeRule(&d, t, items)
		} else {
			describe(&d, len(items))
		}
		// These two harm Kotlin callers of the moved code. Shaded code has none, or is reported as a leak.
		if (t.code == diag.RenameKotlin || t.code == diag.ValueClassName) && m.onlyShades() {
			d.Severity, d.Fix = diag.Note, ""
		}
		m.sink.Add(d)
	}
}

// onlyShades reports whether no written rule renames anything.
func (m *nameMap) onlyShades() bool {
	return !slices.ContainsFunc(m.Rules.Rules(jarjarrules.Rename), func(r *jarjarrules.Rule) bool { return !r.Computed() })
}

func describe(d *diag.Diagnostic, n int) {
	switch d.Code {
	case diag.SwitchLiteral:
		d.Message = text.Count(n, "literal") + " kept the old name of a class, as a case of a string switch whose keys cannot be changed"
		d.Fix = "If that branch must match the class's real name, exempt the class: rule CLASS @0"
	case diag.TwoUses:
		d.Message = text.Count(n, "literal") + " had to follow what moved, and so changed for a second use"
		d.Fix = "If the code is yours, give the second use a literal of its own."
	case diag.ValueClassName:
		d.Message = text.Count(n, "method") + " kept the hash of a renamed value class, so Kotlin code compiled against the output cannot call them"
		d.Fix = "If an app calls them, exempt the value class: rule CLASS @0"
	case diag.UnreadableMetadata:
		d.Message = "the Kotlin metadata of " + text.Count(n, "file") + " cannot be read, so it keeps the old names"
	}
}

// describeRule words a finding whose items are the dotted names of classes that a rule matches.
func (m *nameMap) describeRule(d *diag.Diagnostic, t topic, classes []string) {
	rule, count := text.Quote(t.rule.Text), text.Count(len(classes), "class")
	switch t.code {
	case diag.RenameUnseenNative:
		d.Message = fmt.Sprintf("%s renames %s with native methods that no bundled library binds; a library from elsewhere would not find them", rule, count)
		d.Fix = m.exempt(m.withPartners(classes))
	case diag.RenameDataBinding:
		d.Severity = diag.Error
		d.Message = fmt.Sprintf("%s renames %s that the data binding files of %s name", rule, count, t.input)
		d.Fix = m.exempt(m.withPartners(classes))
	case diag.RenameAIDL:
		d.Message = fmt.Sprintf("%s renames %s that the AIDL files of %s still declare by the old name", rule, count, t.input)
		d.Fix = m.exempt(m.withPartners(classes))
	case diag.RenameOutside:
		d.Message = fmt.Sprintf("%s renames references to %s that no input defines; nothing here has the new names", rule, count)
		d.Fix = m.exempt(classes) + "\nOr rename their library too."
		if !m.Jarjar {
			renamed := make([]string, len(classes))
			for i, class := range classes {
				to, _ := m.Rules.Rename(code.Slashed(class))
				renamed[i] = code.Dotted(to)
			}
			d.Fix = m.exempt(classes) + "\nOr add their library as an input. If the app has them under the new names:\n[check]\nallow_missing = " + text.QuoteList(patterns(renamed)...)
		}
	case diag.RenamePlatform:
		d.Message = fmt.Sprintf("%s matches %s of the platform; those references were left as they are", rule, count)
		d.Fix = "Narrow the pattern. To redirect them on purpose, add the replacements as an input or list them in check.allow_missing."
	case diag.RenameKotlin:
		d.Details = []string{
			"Kotlin code cannot call this library: its compiler no longer finds the metadata, and types such as Function1, Unit and Continuation differ",
			"kotlin-reflect cannot read the renamed classes",
			"R8 no longer recognises the Kotlin runtime, so it optimises less",
		}
		d.Message = rule + " moves the Kotlin runtime, which breaks Kotlin callers and reflection"
		d.Fix = m.before("rule kotlin.** @0") + "\nand leave kotlin-stdlib a dependency. Java callers are not affected."
	}
}

// exempt shows the rules that keep the dotted classes where they are.
func (m *nameMap) exempt(classes []string) string {
	lines := patterns(classes)
	if !m.Jarjar {
		lines = withoutNested(lines)
	}
	for i, pattern := range lines {
		if m.Jarjar {
			pattern = strings.ReplaceAll(pattern, "$", "*")
		}
		lines[i] = "rule " + pattern + " @0"
	}
	return m.before(lines...)
}

// withoutNested leaves out the classes whose outer class is listed. Its rule takes them, so theirs would be unused.
func withoutNested(classes []string) []string {
	return slices.DeleteFunc(slices.Clone(classes), func(class string) bool {
		return slices.ContainsFunc(classes, func(outer string) bool { return strings.HasPrefix(class, outer+"$") })
	})
}

// patterns returns sorted patterns that match the dotted classes. Many are given by package.
func patterns(classes []string) []string {
	const most = 12
	list := slices.Clone(classes)
	for i, class := range list {
		if dot := strings.LastIndexByte(class, '.'); len(list) > most && dot >= 0 {
			list[i] = class[:dot] + ".*"
		}
	}
	slices.Sort(list)
	return slices.Compact(list)
}

func (m *nameMap) before(lines ...string) string {
	if !m.Jarjar {
		for i, line := range lines {
			lines[i] = text.Quote(line) + ","
		}
	}
	return "Put this before that rule:\n" + strings.Join(lines, "\n")
}

// examples lists the first few of some internal names, sorted and with dots.
func examples(names []string) []string {
	dotted := make([]string, len(names))
	for i, name := range names {
		dotted[i] = code.Dotted(name)
	}
	slices.Sort(dotted)
	return text.Examples(slices.Compact(dotted))
}
