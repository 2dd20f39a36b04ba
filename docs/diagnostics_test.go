// Package docs keeps the generated page in step with the code.
package docs

import (
	"flag"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var update = flag.Bool("update", false, "write diagnostics.md anew")

const diagnosticsHead = `# Diagnostic codes

Every error, warning and note has a code that stays the same between releases. It stands in brackets in the terminal
and as ` + "`code`" + ` in the ` + "`diagnostics`" + ` of ` + "`--json`" + `. An error fails the run, a warning fails it under ` + "`--strict`" + `, and a
note never does. The message itself shows the fix.

<!-- Made from the first sentence of each comment in diag/codes.go by: go test ./docs -update -->
`

func TestDiagnosticsListsEveryCode(t *testing.T) {
	const mode = parser.ParseComments | parser.SkipObjectResolution
	file, err := parser.ParseFile(token.NewFileSet(), "../diag/codes.go", nil, mode)
	if err != nil {
		t.Fatal(err)
	}
	var page strings.Builder
	page.WriteString(diagnosticsHead)
	seen := map[string]bool{}
	for _, decl := range file.Decls {
		group, ok := decl.(*ast.GenDecl)
		if !ok || group.Tok != token.CONST {
			continue
		}
		fmt.Fprintf(&page, "\n## %s\n\n| Code | Meaning |\n|---|---|\n", strings.TrimSuffix(group.Doc.Text(), ".\n"))
		for _, spec := range group.Specs {
			code, meaning := describe(t, spec.(*ast.ValueSpec))
			if seen[code] {
				t.Errorf("the code %s is declared twice", code)
			}
			seen[code] = true
			fmt.Fprintf(&page, "| `%s` | %s |\n", code, meaning)
		}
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

// describe returns the value of a constant, and the first sentence of its comment as Markdown.
func describe(t *testing.T, constant *ast.ValueSpec) (code, meaning string) {
	name := constant.Names[0].Name
	code, _ = strconv.Unquote(constant.Values[0].(*ast.BasicLit).Value)
	comment, ok := strings.CutPrefix(strings.Join(strings.Fields(constant.Doc.Text()), " "), name+": ")
	if !ok {
		t.Fatalf("the comment of the code %s does not start with %q", code, name+": ")
	}
	meaning, _, _ = strings.Cut(strings.TrimSuffix(comment, "."), ". ")
	if first, _, _ := strings.Cut(meaning, " "); !strings.ContainsAny(first, "._") && first != "aarmerge" {
		meaning = strings.ToUpper(meaning[:1]) + meaning[1:]
	}
	return code, strings.NewReplacer("|", `\|`, "<", `\<`, "*", `\*`, "$", `\$`).Replace(meaning) + "."
}
