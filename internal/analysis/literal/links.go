package literal

import (
	"context"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// Links returns, for each class of program, the classes that may be found by name wherever it is used: those that
// its strings spell out with dots or are the start of, and its companions. Classes are the names of program.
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
		found[i] = append(spelledIn(program[i], classes), companionsOf[program[i].Name()]...)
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

// spelledIn returns the classes that the strings of c name, also as in source code or as items of a list.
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
		if k := &c.Pool[i]; k.Tag == classfile.TagUtf8 && strings.IndexByte(k.Text, '.') > 0 {
			note(k.Text)
			names.MapItems(k.Text, note)
		}
	}
	return found
}
