package consumerrules

import (
	"context"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/proguard"
)

// Rename rewrites the rule files of libs in place, so that each rule goes on
// matching the classes that it matched. Classes are the old internal names of
// theirs, and partial means that the program has other libraries.
// To maps any internal name, also one that no class has.
//
// A malformed file is left for Join or Filter to report, as the config may leave it out. The error is ctx's.
func Rename(ctx context.Context, libs []*aar.Library, classes []string, partial bool, to func(string) string) error {
	renamer := sync.OnceValue(func() *proguard.Renamer {
		n := proguard.NewRenamer(classes, to)
		n.Partial = partial
		return n
	})
	for _, lib := range libs {
		for _, e := range lib.Entries() {
			if !IsRuleFile(e) || e.Gone() {
				continue
			}
			var problems diag.Sink
			file, changed := load(lib, e, &problems).Edit(func(item proguard.Item) []*proguard.Rule {
				if ctx.Err() != nil {
					return nil
				}
				return renamer().Rule(item.Rule)
			})
			if err := ctx.Err(); err != nil {
				return err
			}
			if changed {
				store(e, file, problems.List())
			}
		}
	}
	return nil
}

// aliasesOf returns the other names of the classes of libs: those that they had
// in their inputs and, unless future is nil, those that they will get.
func aliasesOf(libs []*aar.Library, future func(string) string) proguard.Aliases {
	var classes []string
	aliases := map[string]string{}
	for _, c := range code.Program(libs...) {
		classes = append(classes, c.Name())
		if c.Entry.Input != nil {
			aliases[strings.TrimSuffix(c.Entry.OriginalName(), ".class")] = c.Name()
		}
		if future != nil {
			aliases[future(c.Name())] = c.Name()
		}
	}
	return proguard.NewAliases(classes, aliases)
}

// rClasses returns the mapping from the R classes of libs to the one in pkg.
// An R class that an input really defines stays where it is.
func rClasses(libs []*aar.Library, pkg string) proguard.RClasses {
	embedded := map[string]bool{}
	for _, lib := range libs {
		embedded[code.Slashed(lib.Package)] = lib.Package != "" && pkg != ""
	}
	for _, c := range code.Program(libs...) {
		if owner, _, isR := code.SplitR(c.Name()); isR {
			delete(embedded, owner)
		}
	}
	var from []string
	for owner, moves := range embedded {
		if moves {
			from = append(from, owner)
		}
	}
	return proguard.RClasses{From: proguard.NewNames(from), To: code.Slashed(pkg)}
}
