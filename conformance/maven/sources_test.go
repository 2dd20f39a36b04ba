package maven

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

const renamedGson = `
[output]
path = "sdk.jar"

[[input]]
path = "gson.jar"

[rewrite]
rules = [%s]

[dex]
engine = "builtin"

[publish]
coordinate = "com.acme:sdk:1"
repository = "repo"
`

func TestRenamedSourcesCompileToTheMergedClasses(t *testing.T) {
	const move = `"rule com.google.gson.** com.acme.json.@1"`
	binary := oracle.Binary(t)
	for name, rules := range map[string]string{
		"all packages move": move,
		"classes get other names and packages": `"rule com.google.gson.JsonParseException com.acme.errors.BadJson", ` +
			`"rule com.google.gson.JsonNull com.acme.json.Nothing", ` + move,
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			fixture.WriteFile(t, dir, "gson.jar", read(t, oracle.File(t, "gson-2.10.1.jar")))
			fixture.WriteFile(t, dir, "gson-sources.jar", read(t, oracle.File(t, "gson-2.10.1-sources.jar")))
			fixture.WriteFile(t, dir, "aarmerge.toml", fmt.Sprintf(renamedGson, rules))
			run(t, dir, binary, "merge")

			args := []string{"-J-XX:TieredStopAtLevel=1", "-d", filepath.Join(dir, "classes")}
			for name, content := range fixture.Read(t, filepath.Join(dir, "repo/com/acme/sdk/1/sdk-1-sources.jar")) {
				if strings.HasSuffix(name, ".java") {
					args = append(args, fixture.WriteFile(t, dir, "src/"+name, content))
				}
			}
			oracle.Run(t, "javac", args...)
			compiled, err := fixture.Tree(filepath.Join(dir, "classes"))
			if err != nil {
				t.Fatal(err)
			}
			sameSet(t, "the top-level classes", topLevel(compiled), topLevel(fixture.Read(t, filepath.Join(dir, "sdk.jar"))))
		})
	}
}

// topLevel leaves out nested classes, some of which depend on the compiler's version.
func topLevel(files fixture.Files) []string {
	var classes []string
	for name := range files {
		if strings.HasSuffix(name, ".class") && !strings.Contains(name, "$") && !strings.HasSuffix(name, "-info.class") {
			classes = append(classes, name)
		}
	}
	return classes
}
