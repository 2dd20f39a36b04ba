//go:build unix

package endtoend_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

// echoingR8 stands in for Java with an R8 that gives back its input, prints $R8_SAYS and leaves its rules beside itself.
const echoingR8 = `#!/bin/sh
while [ $# -gt 1 ]; do
  case $1 in
    --output) output=$2 ;;
    --pg-map-output) : >"$2" ;;
    --pg-conf) cp "$2" "$0.rules" ;;
  esac
  shift
done
cp "$1" "$output"
echo "$R8_SAYS"
`

// minified sets up a project for echoingR8, and returns a function that reads the rules of its last run.
func minified(t *testing.T, sdk files, says string) (*project, func() string) {
	t.Helper()
	p := newProject(t).add("sdk.jar", sdk)
	java := fixture.WriteFile(t, p.Dir, "jdk/bin/java", echoingR8)
	if err := os.Chmod(java, 0o755); err != nil {
		t.Fatal(err)
	}
	t.Setenv("JAVA_HOME", filepath.Join(p.Dir, "jdk"))
	t.Setenv("R8_SAYS", says)
	p.Inputs[0].Role = aar.App
	p.Output.Package = "sdk"
	p.Dex = config.Dex{Engine: "builtin", D8: fixture.Write(t, p.Dir, "r8.jar", files{})}
	p.Minify.Enabled = true
	return p, func() string {
		rules, err := os.ReadFile(java + ".rules")
		if err != nil {
			t.Fatal(err)
		}
		return string(rules)
	}
}

func TestMinifyOptimizesOnlyIfAsked(t *testing.T) {
	p, rules := minified(t, files{"sdk/Api.class": ""}, "")
	p.merge()
	contains(t, rules(), "-dontoptimize")
	p.Minify.Optimize = true
	p.merge()
	equal(t, strings.Contains(rules(), "-dontoptimize"), false)
}

func TestTheWarningsOfR8AreShown(t *testing.T) {
	p, _ := minified(t, files{"sdk/Api.class": ""}, "Warning: Something is odd.")
	_, rep := p.merge()
	equal(t, only(t, rep, diag.R8Warning).Message, "R8: Something is odd.")
}

func TestObfuscatedSourcesArePublishedIfAskedFor(t *testing.T) {
	p, _ := minified(t, files{"sdk/Api.class": ""}, "")
	fixture.Write(t, p.Dir, "sdk-sources.jar", files{"sdk/Api.java": "package sdk; class Api {}"})
	p.Publish = config.Publish{Coordinate: "g:sdk:1", Repository: "repo", Sources: new(true)}
	p.merge()
	contains(t, fixture.Read(t, p.Path("repo/g/sdk/1/sdk-1-sources.jar"))["sdk/Api.java"], "class Api")
}

func TestMinifyKeepsWhatGeneratedClassesMayUse(t *testing.T) {
	p, rules := minified(t, files{"sdk/Api.class": ""}, "")
	p.add("engine.jar", files{
		"engine/Loader.class":  "invokevirtual engine/Loader defineClass ([BII)Ljava/lang/Class;",
		"engine/Runtime.class": "",
	})
	p.merge()
	contains(t, rules(), "-keep class engine.Runtime { public protected *; }")
}

func TestMinifyKeepsWhatAMethodHandleFinds(t *testing.T) {
	const find = "invokevirtual java/lang/invoke/MethodHandles$Lookup findVarHandle " +
		"(Ljava/lang/Class;Ljava/lang/String;Ljava/lang/Class;)Ljava/lang/invoke/VarHandle;"
	p, rules := minified(t, files{
		"sdk/Api.class": "class sdk/Api | private field state I | aload 1 | ldclass sdk/Api | ldc state | aload 2 | " + find,
	}, "")
	p.merge()
	contains(t, rules(), " state;")
}
