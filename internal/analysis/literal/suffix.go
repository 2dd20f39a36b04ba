package literal

import (
	"context"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// Companion is a class that code finds by adding a suffix to the name of another, as Room does with "_Impl".
type Companion struct{ Of, Class, Suffix string }

// Companions returns the companions among classes. Their suffixes are the literals of the code in program that loads by name.
func Companions(ctx context.Context, program []*code.Class, classes names.Set) ([]Companion, error) {
	found, err := suffixes(ctx, program)
	byLastByte := map[byte][]string{}
	// The known libraries often stay outside, where their literals are not seen.
	for _, suffix := range names.NewSet(append(found, known.Suffixes()...)) {
		last := suffix[len(suffix)-1]
		byLastByte[last] = append(byLastByte[last], suffix)
	}
	var companions []Companion
	for _, class := range classes {
		if class == "" {
			continue
		}
		for _, suffix := range byLastByte[class[len(class)-1]] {
			if stem, ok := strings.CutSuffix(class, suffix); ok {
				if of := owner(stem, classes); of != "" {
					companions = append(companions, Companion{Of: of, Class: class, Suffix: suffix})
				}
			}
		}
	}
	return companions, err
}

// owner returns the class that a stem stands for, or "". Generators write a nested class's $ as _.
func owner(stem string, classes names.Set) string {
	simple := strings.LastIndexByte(stem, '/') + 1
	for _, class := range []string{stem, stem[:simple] + strings.ReplaceAll(stem[simple:], "_", "$")} {
		if classes.Has(class) {
			return class
		}
	}
	return ""
}

// suffixes returns the words that code adds to a name which it loads, or passes to a class that loads by name.
func suffixes(ctx context.Context, program []*code.Class) ([]string, error) {
	loads := make([]bool, len(program))
	err := parallel.For(ctx, len(program), func(i int) error {
		loads[i] = LoadsByName(program[i].Class)
		return nil
	})
	if err != nil {
		return nil, err
	}
	loaders := map[string]bool{}
	for i, c := range program {
		// Nearly every Kotlin class calls Intrinsics, which loads a class only to see that it is there.
		if loads[i] && !strings.HasSuffix(c.Name(), "/Intrinsics") {
			loaders[c.Name()] = true
		}
	}
	found := make([][]string, len(program))
	err = parallel.For(ctx, len(program), func(i int) error {
		found[i] = suffixesIn(program[i].Class, loaders)
		return nil
	})
	return slices.Concat(found...), err
}

func suffixesIn(c *classfile.Class, loaders map[string]bool) []string {
	isLoader := func(class string) bool { return loaders[class] }
	// A class has its own name among its Class constants.
	if !slices.ContainsFunc(c.Pool, func(k classfile.Constant) bool { return k.Tag == classfile.TagClass && isLoader(c.Pool.Utf8(k.A)) }) {
		return nil
	}
	var found []string
	for index, use := range Uses(c) {
		text := c.Pool.Utf8(c.Pool.At(index).A)
		suffix := text[strings.LastIndexByte(text, '\x01')+1:]
		added := use.Joined && isLoader(c.Name()) || slices.ContainsFunc(use.Callees, isLoader)
		if added && len(suffix) > 1 && !strings.Contains(suffix, ".") && names.IsDotted(suffix) {
			found = append(found, suffix)
		}
	}
	return found
}
