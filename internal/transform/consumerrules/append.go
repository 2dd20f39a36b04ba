package consumerrules

import (
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/proguard"
)

// NameInJar returns the path of the consumer rules in a merged library that is a JAR.
func NameInJar(jar *aar.Library) string {
	return jarFolder + strings.TrimSuffix(jar.Name, path.Ext(jar.Name)) + ".pro"
}

// Append adds rules, which are whole lines, to those that an app reads from a merged library.
func Append(lib *aar.Library, rules string) error {
	if rules == "" {
		return nil
	}
	read, _ := ruleFiles(lib)
	switch {
	case len(read) > 0:
		old, err := read[0].Bytes()
		if err != nil {
			return &aar.EntryError{Entry: read[0], Err: err}
		}
		read[0].SetBytes(slices.Concat(old, []byte("\n"+rules)))
	case lib.Format == aar.JAR:
		lib.Add(aar.NewCode(NameInJar(lib), []byte(rules)))
	default:
		lib.Add(aar.NewFile(FileName, []byte(rules)))
	}
	return nil
}

// AddDerived appends rules that the run has worked out, under a heading that says what they are for. It passes over
// those that lib has, and those that an item of drop selects. It returns how many it has added.
func AddDerived(lib *aar.Library, heading string, rules, drop []string) (int, error) {
	if len(rules) == 0 {
		return 0, nil
	}
	file, _, err := proguard.ParseItems(rules)
	if err != nil {
		return 0, err
	}
	present := map[string]bool{}
	for _, r := range Effective(lib) {
		present[r.Key()] = true
	}
	f := newFilter(nil, &config.Config{ProGuard: config.ProGuard{Drop: drop}}, &diag.Sink{})
	file, _ = file.Edit(func(item proguard.Item) []*proguard.Rule {
		key := item.Rule.Key()
		if present[key] || f.dropped(item.Rule) {
			return nil
		}
		present[key] = true
		return []*proguard.Rule{item.Rule}
	})
	return len(file.Rules()), Append(lib, string(file.Headed("the merge: "+heading).Bytes()))
}
