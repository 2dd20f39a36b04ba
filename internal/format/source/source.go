// Package source renames classes and packages in Java and Kotlin source files.
//
// Every line keeps its number, so that a debugger still finds the code that the class files point to.
package source

import (
	"path"
	"slices"
	"strings"
)

// Names says where classes went. A name is a path such as okio/Buffer.
type Names struct {
	classes map[string]string
	// packages gives a package's own name while a class stays in it, and else where its first class went.
	packages map[string]string
}

// Add records a class, moved or not. The first word on a class counts.
func (n *Names) Add(from, to string) {
	if n.classes == nil {
		n.classes = map[string]string{}
		n.packages = map[string]string{}
	}
	if _, known := n.classes[from]; known {
		return
	}
	n.classes[from] = to
	pkg := packageOf(from)
	if _, known := n.packages[pkg]; !known || packageOf(to) == pkg {
		n.packages[pkg] = packageOf(to)
	}
}

func packageOf(class string) string { return class[:max(0, strings.LastIndexByte(class, '/'))] }

func dotted(name string) string { return strings.ReplaceAll(name, "/", ".") }

// file is one source file that is being renamed.
type file struct {
	*Names
	text   string
	kotlin bool

	oldPackage, newPackage string
	// imported gives the classes that import lines name, and wildcards the packages.
	imported  map[string]string
	wildcards []string
	// missing are the classes, by their new names, that could be used without an import and now need one.
	missing []string
	edits   []edit
}

type edit struct {
	span
	text string
}

// Rename returns the new path and text of a .java or .kt file.
func (n *Names) Rename(filePath, text string) (newPath, newText string) {
	extension := path.Ext(filePath)
	f := &file{Names: n, text: strings.TrimPrefix(text, "\ufeff"), kotlin: extension == ".kt", imported: map[string]string{}}
	names := scan(f.text, f.kotlin)
	declaration := f.packageDeclaration(names)
	if declaration >= 0 {
		f.oldPackage = f.join(names[declaration].parts)
	}
	simple := f.locate(strings.TrimSuffix(path.Base(filePath), extension))

	// What is added goes on the line of the package declaration.
	added := 0
	if declaration >= 0 {
		added = f.redeclare(names[declaration-1], names[declaration])
	}
	for i, name := range names {
		switch {
		case i == declaration || i == declaration-1 || name.selected:
		case f.isImported(names, i):
			f.renameImport(name, f.word(names[i-1]) == "static")
		default:
			f.renameUse(name)
		}
	}
	f.edits = append(f.edits, edit{span{added, added}, f.additions(declaration >= 0)})
	if renamed := f.apply(); renamed != f.text {
		text = renamed
	}

	folder := path.Dir(filePath)
	if root, ok := strings.CutSuffix("/"+folder, "/"+f.oldPackage); ok || f.oldPackage == "" {
		folder = path.Join(".", root, f.newPackage)
	}
	return path.Join(folder, simple+extension), text
}

// packageDeclaration returns the index of the declared package's name, or -1.
func (f *file) packageDeclaration(names []name) int {
	for i := 1; i < len(names); i++ {
		if f.word(names[i-1]) == "package" && names[i].place == inCode {
			return i
		}
	}
	return -1
}

// locate sets the new package, and returns the file's new name.
func (f *file) locate(simple string) string {
	f.newPackage = f.oldPackage
	if to, ok := f.classes[path.Join(f.oldPackage, simple)]; ok {
		f.newPackage = packageOf(to)
		return path.Base(to)
	}
	if to, ok := f.classes[path.Join(f.oldPackage, simple+"Kt")]; ok {
		f.newPackage = packageOf(to)
	} else if to, ok := f.packages[f.oldPackage]; ok {
		f.newPackage = to
	}
	return simple
}

// redeclare changes the package declaration, and returns where it ends.
func (f *file) redeclare(keyword, pkg name) int {
	if f.newPackage == "" {
		f.edits = append(f.edits, edit{keyword.parts[0], ""})
	}
	f.replace(pkg.parts, f.newPackage)
	return pkg.end()
}

// additions returns the statements to add, in a form that fits before the declaration's own semicolon.
func (f *file) additions(hasDeclaration bool) string {
	var statements []string
	if !hasDeclaration && f.newPackage != "" {
		statements = append(statements, "package "+dotted(f.newPackage))
	}
	for _, class := range f.missing {
		statements = append(statements, "import "+dotted(class))
	}
	switch {
	case statements == nil:
		return ""
	case !hasDeclaration:
		return strings.Join(statements, "; ") + "; "
	case f.newPackage == "":
		return strings.Join(statements, "; ")
	}
	return "; " + strings.Join(statements, "; ")
}

func (f *file) isImported(names []name, i int) bool {
	if i > 0 && f.word(names[i-1]) == "static" {
		i--
	}
	return i > 0 && f.word(names[i-1]) == "import"
}

func (f *file) renameImport(n name, static bool) {
	whole := f.join(n.parts)
	if !n.wildcard && !static {
		f.imported[path.Base(whole)] = whole
	}
	if f.renameQualified(n) {
		return
	}
	if n.wildcard {
		f.wildcards = append(f.wildcards, whole)
		f.renamePackage(n.parts)
	} else if f.kotlin {
		f.renamePackage(n.parts[:len(n.parts)-1]) // a function, a property or a type alias
	}
}

func (f *file) renameUse(n name) {
	if f.renameQualified(n) || n.place == inString {
		return
	}
	// A package of one part is more likely a variable of that name.
	for end := len(n.parts) - 1; f.kotlin && end > 1; end-- {
		if f.renamePackage(n.parts[:end]) {
			return
		}
	}
	simple := f.join(n.parts[:1])
	class, scope := f.resolve(simple)
	to, known := f.classes[class]
	if !known {
		return
	}
	f.replace(n.parts[:1], path.Base(to))
	visible := f.imported[simple] != "" || packageOf(to) == scope || packageOf(to) == f.newPackage
	if !visible && n.place == inCode && !slices.Contains(f.missing, to) {
		f.missing = append(f.missing, to)
	}
}

// resolve returns the class that a simple name stands for, and the new name of the package that it is found through.
func (f *file) resolve(simple string) (class, scope string) {
	if class, ok := f.imported[simple]; ok {
		return class, ""
	}
	if class := path.Join(f.oldPackage, simple); f.classes[class] != "" {
		return class, f.newPackage
	}
	for _, pkg := range f.wildcards {
		if class := pkg + "/" + simple; f.classes[class] != "" {
			return class, f.packages[pkg]
		}
	}
	return "", ""
}

// renameQualified renames the class that n starts with, and reports whether there is one.
func (f *file) renameQualified(n name) bool {
	for end := 2; end <= len(n.parts); end++ {
		if to, ok := f.classes[f.join(n.parts[:end])]; ok {
			f.replace(n.parts[:end], to)
			return true
		}
	}
	return false
}

func (f *file) renamePackage(parts []span) bool {
	to, ok := f.packages[f.join(parts)]
	if ok && len(parts) > 0 && to != "" {
		f.replace(parts, to)
	}
	return ok
}

// word returns the text of a name that could be a keyword.
func (f *file) word(n name) string {
	if n.place != inCode || len(n.parts) != 1 || n.selected {
		return ""
	}
	return f.text[n.parts[0].start:n.end()]
}

func (f *file) join(parts []span) string {
	words := make([]string, len(parts))
	for i, p := range parts {
		words[i] = strings.Trim(f.text[p.start:p.end], "`")
	}
	return strings.Join(words, "/")
}

func (f *file) replace(parts []span, to string) {
	if f.join(parts) == to {
		return
	}
	whole := span{parts[0].start, parts[len(parts)-1].end}
	words := strings.Split(to, "/")
	for i, word := range words {
		if f.kotlin && slices.Contains(kotlinKeywords, word) {
			words[i] = "`" + word + "`"
		}
	}
	// The line breaks of a broken name go before it, where they cannot end a Kotlin statement early.
	breaks := strings.Repeat("\n", strings.Count(f.text[whole.start:whole.end], "\n"))
	f.edits = append(f.edits, edit{whole, breaks + strings.Join(words, ".")})
}

// kotlinKeywords are those that Java allows in the name of a package.
var kotlinKeywords = []string{"as", "fun", "in", "is", "object", "typealias", "typeof", "val", "var", "when"}

func (f *file) apply() string {
	slices.SortStableFunc(f.edits, func(a, b edit) int { return (a.start + a.end) - (b.start + b.end) })
	var b strings.Builder
	done := 0
	for _, e := range f.edits {
		b.WriteString(f.text[done:e.start])
		b.WriteString(e.text)
		done = e.end
	}
	return b.String() + f.text[done:]
}
