package rename

import (
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/literal"
	"github.com/aarmerge/aarmerge/internal/analysis/mention"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/base/memo"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
)

// texts is what keeps the literals of a scope in step with its files. A word that both hold must change in both or in neither.
type texts struct {
	// oldNames are those of the scope's classes, and prefixes the literals that spell the start of some.
	oldNames names.Set
	prefixes []literal.Prefix
	// followed gives the new text of a prefix, by its class and its old text.
	followed map[[2]string]string
	packages memo.Map[packageWord, packageFate]

	// mu guards the lists below while the files are walked.
	mu sync.Mutex
	// keys are the words such as a.B.level that changed with their class, and fileNames the paths that did.
	keys, fileNames names.Set
	// words are the dotted words of the files that name no class, with slashes.
	words names.Set
	// identities are the classes whose name is also that of a provider or a permission.
	identities names.Set
}

func (t *texts) note(list *names.Set, word string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	*list = append(*list, word)
}

// followsStrings reports whether literals and free-form files change with the classes that they name.
func (m *nameMap) followsStrings() bool { return !m.Jarjar && m.Strings != NoStrings }

// findPrefixes goes before the files are walked.
func (m *nameMap) findPrefixes(ctx context.Context) (err error) {
	list := make([]string, 0, len(m.classes))
	for name := range m.classes {
		list = append(list, name)
	}
	m.texts.oldNames = names.NewSet(list)
	m.texts.prefixes, err = literal.Prefixes(ctx, code.All(m.Libraries...), m.texts.oldNames)
	return err
}

// freeMention returns the new name for a mention in a file of no known schema.
func (m *nameMap) freeMention(at mention.Mention) string {
	switch at.Kind {
	case mention.Path:
		return m.path(at.Class)
	case mention.Package:
		return m.packageInText(at)
	}
	to := m.known(at.Class)
	switch {
	case to == at.Class || at.Key == "":
	case at.Kind == mention.FileName:
		m.texts.note(&m.texts.fileNames, at.Key)
	default:
		m.texts.note(&m.texts.keys, at.Key)
	}
	return to
}

// packageInText moves a package that a text file names, or warns if it cannot.
func (m *nameMap) packageInText(at mention.Mention) string {
	fate, _ := m.texts.packages.Get(packageWord{at.Class, at.Certain}, func() (packageFate, error) {
		return m.fateOf(at.Class, at.Certain), nil
	})
	if fate.movedBy != nil {
		dotted := code.Dotted(at.Class)
		m.sink.Add(diag.Diagnostic{
			Severity: diag.Warning, Code: diag.PackageLiteral, Places: []diag.Place{at.Entry.Place()}, Subjects: []string{at.Entry.OriginalName()},
			Message: at.Entry.Name + " still names the package " + dotted + ", whose classes have moved",
			Fix:     Exempt(fate.movedBy, []string{dotted + ".**"}),
		})
	}
	return fate.to
}

// packageWord is a package as a text has it. It is certain if a dot follows it.
type packageWord struct {
	name    string
	certain bool
}

// packageFate is what such a word becomes. If it stays although classes have left, movedBy is a rule that moved one.
type packageFate struct {
	to      string
	movedBy *jarjarrules.Rule
}

// fateOf lets a package follow its classes, unless they part or the word has another meaning that stays.
func (m *nameMap) fateOf(pkg string, certain bool) packageFate {
	dotted := code.Dotted(pkg)
	namesLibrary := slices.ContainsFunc(m.inputs, func(lib *aar.Library) bool { return lib.Package == dotted })
	start, whole := m.movedStart(pkg + "/")
	if to, isPackage := strings.CutSuffix(start, "/"); whole && isPackage {
		if to == pkg || certain || !namesLibrary && !m.staysAsLiteral(dotted) {
			return packageFate{to: to}
		}
	}
	for _, class := range m.texts.oldNames.Under(pkg + "/") {
		if m.classes[class] != class {
			return packageFate{to: pkg, movedBy: m.ruleOf(class)}
		}
	}
	return packageFate{to: pkg}
}

// staysAsLiteral reports whether code pushes a package's name as a literal that does not follow the package.
func (m *nameMap) staysAsLiteral(text string) bool {
	follows := func(c *code.Class) bool {
		return slices.ContainsFunc(m.texts.prefixes, func(p literal.Prefix) bool { return p.In == c && p.Text == text && !p.Doubtful })
	}
	return slices.ContainsFunc(code.All(m.Libraries...), func(c *code.Class) bool {
		index := slices.IndexFunc(c.Pool, func(k classfile.Constant) bool { return k.Tag == classfile.TagString && c.Pool.Utf8(k.A) == text })
		return index >= 0 && literal.Uses(c.Class)[uint16(index)] != nil && !follows(c)
	})
}

// movedStart returns what the start of some names becomes, if it is the same for all of them.
func (m *nameMap) movedStart(start string) (to string, whole bool) {
	for i, old := range m.texts.oldNames.Under(start) {
		moved, sameEnd := strings.CutSuffix(m.classes[old], old[len(start):])
		if !sameEnd || i > 0 && moved != to {
			return "", false
		}
		to = moved
	}
	return to, to != ""
}

// planPrefixes goes after the files are walked. The audit reports the prefixes that it leaves.
func (m *nameMap) planPrefixes() {
	t := &m.texts
	t.keys = names.NewSet(t.keys)
	t.fileNames = names.NewSet(t.fileNames)
	t.words = names.NewSet(t.words)
	t.followed = map[[2]string]string{}
	for _, p := range t.prefixes {
		// With no sign of classes, a prefix that starts an action or a key in some file is likely to be that one's.
		if p.Doubtful || !p.Proven && len(t.words.Under(p.Start)) > 0 {
			continue
		}
		to, whole := m.movedStart(p.Start)
		if !whole || to == p.Start {
			continue
		}
		if len(p.Start) > len(p.Written) {
			to = strings.TrimSuffix(to, "/")
		}
		if strings.Contains(p.Written, ".") {
			to = code.Dotted(to)
		}
		t.followed[[2]string{p.In.Name(), p.Text}] = strings.Replace(p.Text, p.Written, to, 1)
	}
}

// followingFiles rewrites a literal that is a key or the name of a file, or the start of one, if that changed with its class.
func (m *nameMap) followingFiles(text string) string {
	t := &m.texts
	if len(t.keys)+len(t.fileNames) == 0 {
		return text
	}
	start, _, _ := strings.Cut(text, "\x01") // where concatenation puts a value
	folder := start[:strings.LastIndexByte(start, '/')+1]
	word := start[len(folder):]
	class, rest := t.oldNames.Split(word)
	changed := folder == "" && len(t.keys.Under(word)) > 0 || len(t.fileNames.Under(strings.TrimPrefix(start, "/"))) > 0
	if class == "" || !changed {
		return text
	}
	return folder + m.className(word[:len(word)-len(rest)]) + rest + text[len(start):]
}
