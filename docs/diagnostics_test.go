// Package docs keeps the generated page in step with the code.
package docs

import (
	"flag"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var update = flag.Bool("update", false, "write diagnostics.md anew")

const diagnosticsHead = `# Diagnostic codes

Every error, warning and note has a code that stays the same between releases. It stands in brackets in the terminal
and as ` + "`code`" + ` in the ` + "`diagnostics`" + ` of ` + "`--json`" + `. An error fails the run, a warning fails it under ` + "`--strict`" + `, and a
note never does.

<!-- Made from the comments on the diag.Code constants by: go test ./docs -update -->

| Code | Meaning |
|---|---|
`

func TestDiagnosticsListsEveryCode(t *testing.T) {
	meanings := map[string]string{}
	file, err := parser.ParseFile(token.NewFileSet(), "../diag/codes.go", nil, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		t.Fatal(err)
	}
	collectCodes(t, file, meanings)
	var page strings.Builder
	page.WriteString(diagnosticsHead)
	for _, code := range slices.Sorted(maps.Keys(meanings)) {
		fmt.Fprintf(&page, "| `%s` | %s |\n", code, meanings[code])
	}
	if *update {
		if err := os.WriteFile("diagnostics.md", []byte(page.String()), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	have, _ := os.ReadFile("diagnostics.md")
	if diff := cmp.Diff(page.String(), string(have)); diff != "" {
		t.Errorf("run: go test ./docs -update\n%s", diff)
	}
}

func collectCodes(t *testing.T, file *ast.File, meanings map[string]string) {
	escape := strings.NewReplacer("|", `\|`, "<", `\<`, "*", `\*`, "$", `\$`)
	for _, decl := range file.Decls {
		group, ok := decl.(*ast.GenDecl)
		if !ok || group.Tok != token.CONST {
			continue
		}
		for _, spec := range group.Specs {
			constant := spec.(*ast.ValueSpec)
			doc := constant.Doc
			name := constant.Names[0].Name
			code, _ := strconv.Unquote(constant.Values[0].(*ast.BasicLit).Value)
			meaning, ok := strings.CutPrefix(strings.Join(strings.Fields(doc.Text()), " "), name+": ")
			if !ok || meanings[code] != "" {
				t.Errorf("the code %s is declared twice, or its comment does not start with %q", code, name+": ")
				continue
			}
			if first, _, _ := strings.Cut(meaning, " "); !strings.ContainsAny(first, "._") && first != "aarmerge" {
				meaning = strings.ToUpper(meaning[:1]) + meaning[1:]
			}
			meanings[code] = escape.Replace(meaning)
		}
	}
}
