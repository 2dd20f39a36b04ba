package literal

import (
	"context"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// Links returns, for each class of program, the classes that may be found by name wherever it is used: those that
// its strings spell out with dots or are the start of, its neighbours if it loads
// by its own package, and its companions. Classes are the names of program.
func Links(ctx context.Context, program []*code.Class, classes names.Set) (map[*code.Class][]string, error) {
	prefixes, err := Prefixes(ctx, program, classes)
	if err != nil {
		return nil, err
	}
	companions, err := Companions(ctx, program, classes)
	if err != nil {
		return nil, err
	}
	companionsOf := map[string][]string{}
	for _, c := range companions {
		companionsOf[c.Of] = append(companionsOf[c.Of], c.Class)
	}
	found := make([][]string, len(program))
	err = parallel.For(ctx, len(program), func(i int) error {
		c := program[i]
		found[i] = slices.Concat(spelledIn(c, classes), neighboursOf(c, classes), companionsOf[c.Name()])
		return nil
	})
	links := map[*code.Class][]string{}
	for i, list := range found {
		if len(list) > 0 {
			links[program[i]] = list
		}
	}
	for _, p := range prefixes {
		links[p.In] = append(links[p.In], p.Reaches(classes)...)
	}
	return links, err
}

// spelledIn returns the classes that the strings of c name: also as in source code, as items of a list, or as a resource bundle.
func spelledIn(c *code.Class, classes names.Set) []string {
	var found []string
	note := func(word string) string {
		if class, rest := classes.Split(word); class != "" && rest == "" {
			found = append(found, class)
		}
		return word
	}
	for i := range c.Pool {
		// Of the texts in a class, only strings have dots, and the name of its source file.
		k := &c.Pool[i]
		if k.Tag != classfile.TagUtf8 || strings.IndexByte(k.Text, '.') <= 0 || strings.HasPrefix(k.Text, encodedNUL) {
			continue
		}
		if !names.IsDotted(k.Text) {
			names.MapItems(k.Text, note)
			continue
		}
		note(k.Text)
		bundle := code.Slashed(k.Text)
		for _, class := range classes.Under(bundle + "_") {
			if localeSuffix().MatchString(class[len(bundle):]) {
				found = append(found, class)
			}
		}
	}
	return found
}

// encodedNUL starts Kotlin's binary metadata, which is long and names no class in this way.
const encodedNUL = "\xc0\x80"

var localeSuffix = text.Regexp(`^_[a-z]{2,3}(_\w+)?$`)

// neighboursOf returns the classes that c may load by adding to the name of its own
// package: those in it, and those in a package below that a literal such as ".impl." names.
func neighboursOf(c *code.Class, classes names.Set) []string {
	readsPackage := func(k classfile.Constant) bool {
		if k.Tag != classfile.TagMethodref {
			return false
		}
		name, _ := c.Pool.NameAndType(k.B)
		return (name == "getPackage" || name == "getPackageName") && c.Pool.ClassName(k.A) == "java/lang/Class"
	}
	if !slices.ContainsFunc(c.Pool, readsPackage) || !LoadsByName(c.Class) {
		return nil
	}
	pkg := code.PackageOf(c.Name())
	var found []string
	for index, use := range Uses(c.Class) {
		rest, _, _ := strings.Cut(strings.TrimPrefix(c.Pool.Utf8(c.Pool[index].A), "\x01"), "\x01")
		if use.Joined && strings.HasPrefix(rest, ".") {
			found = append(found, classes.Beside(pkg+code.Slashed(rest))...)
		}
	}
	return found
}
