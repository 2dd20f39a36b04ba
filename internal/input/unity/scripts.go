package unity

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// Use is a place in the project's own code that names a Java class.
type Use struct {
	// Class is an internal name. It is empty where a script computes the name at run time.
	Class string
	Place diag.Place
}

// ScriptFolders returns where the code of the project that holds dir lies:
// Assets and the package folders, or dir alone if it is in no project.
func ScriptFolders(dir string) []string {
	abs, _ := filepath.Abs(dir)
	for at := abs; at != filepath.Dir(at); at = filepath.Dir(at) {
		if name := filepath.Base(at); name == "Assets" || name == "Packages" {
			return slices.DeleteFunc([]string{
				filepath.Join(at, "../Assets"), filepath.Join(at, "../Packages"), filepath.Join(at, "../Library/PackageCache"),
			}, func(folder string) bool {
				_, err := os.Stat(folder)
				return err != nil
			})
		}
	}
	return []string{abs}
}

// scanners find the names that may be classes in each kind of file.
var scanners = map[string]func(data []byte) script{
	".cs":   func(data []byte) script { return parseCSharp(decode(data)) },
	".java": parseJava,
	".kt":   parseJava,
	".dll":  parseAssembly,
}

// decode needs no code page: only names matter here, and C# reads them as UTF-8 too.
func decode(data []byte) string {
	s, _, _ := text.Unicode(data)
	return s
}

// Uses finds the classes that C# scripts, managed DLLs and Java or Kotlin
// sources in the folders name. defined tells the program's classes by internal name.
func Uses(ctx context.Context, folders []string, defined func(string) bool) ([]Use, error) {
	type file struct{ path, name string }
	var files []file
	for _, folder := range folders {
		err := fs.WalkDir(os.DirFS(folder), ".", func(rel string, d fs.DirEntry, err error) error {
			if err == nil && rel != "." && d.IsDir() && Ignored(d.Name()) {
				return fs.SkipDir
			} else if err == nil && !d.IsDir() && !Ignored(d.Name()) && scanners[strings.ToLower(filepath.Ext(rel))] != nil {
				files = append(files, file{filepath.Join(folder, rel), filepath.Base(folder) + "/" + rel})
			}
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	uses := make([][]Use, len(files))
	err := parallel.For(ctx, len(files), func(i int) error {
		data, err := os.ReadFile(files[i].path)
		s := scanners[strings.ToLower(filepath.Ext(files[i].path))](data)
		seen := map[string]bool{"": true}
		for _, l := range s.literals {
			if class := classNamed(l.text, defined); !seen[class] {
				seen[class], uses[i] = true, append(uses[i], Use{class, diag.Place{Input: files[i].name, Line: l.line}})
			}
		}
		for _, line := range s.computed {
			uses[i] = append(uses[i], Use{Place: diag.Place{Input: files[i].name, Line: line}})
		}
		return err
	})
	return slices.Concat(uses...), err
}

// classNamed returns the class that name stands for, with dots or slashes and with a dot or $ before a nested class.
func classNamed(name string, defined func(string) bool) string {
	for name = code.Slashed(name); !defined(name); {
		last := strings.LastIndexByte(name, '/')
		if last < 0 || len(name) > 1000 {
			return ""
		}
		name = name[:last] + "$" + name[last+1:]
	}
	return name
}

var (
	javaName  = text.Regexp(`[\pL_$][\pL\w$]*(?:\.[\pL_$][\pL\w$]*)*`)
	javaScope = text.Regexp(`(?m)^\s*(?:package\s+([\w.]+)|import\s+([\w.]+)\.\*)`)
)

// parseJava takes every dotted name of a source file, and each start of one, as a class:
// as it stands, in the file's package, and in the packages that it imports whole.
func parseJava(data []byte) script {
	source := decode(data)
	scopes := []string{""}
	for _, match := range javaScope().FindAllStringSubmatch(source, -1) {
		scopes = append(scopes, match[1]+match[2]+".")
	}
	var s script
	for i, line := range text.Lines(source) {
		for _, name := range javaName().FindAllString(line, -1) {
			for ; name != ""; name = name[:max(0, strings.LastIndexByte(name, '.'))] {
				for _, scope := range scopes {
					s.literals = append(s.literals, literal{scope + name, i + 1})
				}
			}
		}
	}
	return s
}

// parseAssembly finds the UTF-16 string literals of a managed DLL, in which many plugins ship their C#.
func parseAssembly(data []byte) script {
	var s script
	for i := 1; i+1 < len(data); i++ {
		var name []byte
		for end := i; end+1 < len(data) && data[end] > ' ' && data[end] < 0x7f && data[end+1] == 0; end += 2 {
			name = append(name, data[end])
		}
		if len(name) > 3 {
			s.literals = append(s.literals, literal{text: string(name)})
		}
		i += 2 * len(name)
	}
	return s
}
