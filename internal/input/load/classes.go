package load

import (
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// PlaceClasses gives each parsed class the path that its name calls for, so
// that later stages can go by either.
func PlaceClasses(lib *aar.Library, sink *diag.Sink) {
	var moved []string
	for _, c := range code.Program(lib) {
		want := classfile.ToUTF8(c.Name())
		have := strings.TrimSuffix(c.Entry.Name, ".class")
		if have == want {
			continue
		}
		if wrapper, ok := strings.CutSuffix(have, "/"+want); ok && unwrapJar(lib, c.Entry.Jar, wrapper+"/") {
			continue
		}
		if strings.HasPrefix(want, "/") || strings.ContainsAny(want, ".\\\x00") {
			sink.Add(diag.Diagnostic{
				Severity: diag.Error, Code: diag.BadInput, Places: []diag.Place{c.Entry.Place()},
				Message: "the class has the invalid name " + want,
			})
			continue
		}
		moved = append(moved, c.Entry.Name+" holds "+code.Dotted(want))
		c.Entry.Name = want + ".class"
	}
	if len(moved) > 0 {
		sink.Add(diag.Diagnostic{
			Severity: diag.Warning, Code: diag.MisplacedClass, Places: []diag.Place{{Input: lib.Name}},
			Message: text.Count(len(moved), "class") + " moved to the path that the class's name calls for",
			Details: text.Examples(moved), Fix: "If they do not belong in the app, exclude them from this input.",
		})
	}
}

// unwrapJar strips a folder that holds everything in one JAR, and reports whether it did.
func unwrapJar(lib *aar.Library, jar, wrapper string) bool {
	for _, e := range lib.Code {
		if e.Jar == jar && !strings.HasPrefix(e.Name, wrapper) && e.Name != "META-INF/MANIFEST.MF" {
			return false
		}
	}
	for _, e := range lib.Code {
		if e.Jar == jar {
			e.Name = strings.TrimPrefix(e.Name, wrapper)
		}
	}
	return true
}
