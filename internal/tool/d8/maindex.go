package d8

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// apiMultidex is the first API level that loads every dex file of an app by
// itself. Below it, what runs first must lie in classes.dex: the main dex.
const apiMultidex = 21

// MainDexList is the name of the list of the classes that must lie in classes.dex.
const MainDexList = "main-dex-list.txt"

// mainDexRules keep what Android may use before the app has loaded its other dex files.
const mainDexRules = `-keep public class * extends android.app.Application { <init>(); void attachBaseContext(android.content.Context); }
-keep public class * extends android.app.Instrumentation { <init>(); }
-keep public class * extends android.app.backup.BackupAgent { <init>(); }
-keep public class * implements java.lang.annotation.Annotation { *; }
`

// prepareMainDex writes to dir what D8 needs to choose the main dex among entries, and returns the arguments.
func (job Job) prepareMainDex(ctx context.Context, dir string, entries map[string]*aar.Entry) ([]string, error) {
	rules := []byte(mainDexRules)
	for _, name := range job.Startup {
		if entries[code.Slashed(name)+".class"] != nil && !strings.ContainsFunc(name, isRuleSyntax) {
			rules = fmt.Appendf(rules, "-keep class %s { <init>(); }\n", name)
		}
	}
	path := filepath.Join(dir, "main-dex.pro")
	if err := os.WriteFile(path, rules, 0o600); err != nil {
		return nil, err
	}
	args := []string{"--main-dex-rules", path, "--main-dex-list-output", filepath.Join(dir, MainDexList)}
	if !job.lacksJava {
		return args, nil
	}
	path = filepath.Join(dir, "java.jar")
	return append(args, "--lib", path), writeClasses(ctx, path, javaStubs(), map[string]*aar.Entry{})
}

// javaStubs returns empty stand-ins for the classes without which D8 refuses to choose a main dex.
func javaStubs() []*aar.Entry {
	const object = "java/lang/Object"
	stub := func(name string, access uint16) *aar.Entry {
		c := &classfile.Class{Major: 52, Access: classfile.AccPublic | access}
		c.This = c.Pool.InternClass(name)
		if name != object {
			c.Super = c.Pool.InternClass(object)
		}
		return code.Attach(aar.NewCode(name+".class", nil), c).Entry
	}
	return []*aar.Entry{
		stub(object, 0), stub("java/lang/Enum", classfile.AccAbstract),
		stub("java/lang/annotation/Annotation", classfile.AccInterface|classfile.AccAbstract),
	}
}

// isRuleSyntax reports whether r is no ordinary part of a class name, and so may mean something in a rule.
func isRuleSyntax(r rune) bool {
	return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_$.", r)
}
