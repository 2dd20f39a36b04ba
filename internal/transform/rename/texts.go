package rename

import (
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/byname"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/analysis/mention"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/base/memo"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
)

// texts is what keeps the literals of a scope in step with its files. A word that both hold must change in both or in neither.
type texts struct {
	// oldNames are those of the scope's classes, and prefixes the literals that spell the start of some.
	oldNames names.Set
	prefixes []byname.Prefix
	strings  *flow.Analysis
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
	m.texts.strings = flow.New(code.All(m.Libraries...))
	m.texts.prefixes, err = byname.Prefixes(ctx, m.texts.strings, m.texts.oldNames)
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
		fix := Exempt(fate.movedBy, []string{dotted + ".**"})
		if _, whole := m.movedStart(at.Class + "/"); whole && fate.movedBy.Computed() {
			fix = "If it stands for those classes, make it follow:\n[shade]\nmove = " + text.QuoteList(dotted+".**")
		}
		m.sink.Add(diag.Diagnostic{
			Severity: diag.Warning, Code: diag.PackageLiteral, Places: []diag.Place{at.Entry.Place()}, Subjects: []string{at.Entry.OriginalName()},
			Message: at.Entry.Name + " still names the package " + dotted + ", whose classes have moved",
			Fix:     fix,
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
		if to == pkg || certain || m.isMoved(pkg+"/") || (!namesLibrary && !m.staysAsLiteral(dotted)) {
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

// staysAsLiteral reports whether code has a package's name as a literal that stays, and that it may test the text against.
func (m *nameMap) staysAsLiteral(pkg string) bool {
	return slices.ContainsFunc(m.texts.prefixes, func(p byname.Prefix) bool {
		return p.Text == pkg && p.Verdict < byname.Likely && len(p.Ends) > 0 && !p.HasOnly(flow.Message)
	})
}

// isMoved reports whether the config says that what is in doubt follows the classes whose names start so.
func (m *nameMap) isMoved(start string) bool {
	return m.Moves != nil && m.Moves(start+probe)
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

// sort goes after the files are walked.
func (t *texts) sort() {
	t.keys = names.NewSet(t.keys)
	t.fileNames = names.NewSet(t.fileNames)
	t.words = names.NewSet(t.words)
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
