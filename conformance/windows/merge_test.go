package windows

import (
	"maps"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/aarmerge/aarmerge/internal/testkit/sdks"
)

// example returns examples/sdk, and its three libraries once more at the top.
func example(t *testing.T) fixture.Files {
	files := fixture.Files{}
	for name, content := range tree(t, "../../examples/sdk") {
		if !strings.HasPrefix(name, "build/") {
			files["examples/sdk/"+name] = content
		}
	}
	for _, name := range []string{"sdk.aar", "charts.aar", "json.jar"} {
		files[name] = files["examples/sdk/testdata/"+name]
	}
	return files
}

func TestMergesOfTheREADMEAndAPrune(t *testing.T) {
	files := example(t)
	maps.Copy(files, game("MyGame"))
	tw := newTwins(t, files)
	commands := regexp.MustCompile(`(?m)^aarmerge (merge [^#\n]*)`).FindAllStringSubmatch(read(t, "../../README.md"), -1)
	if len(commands) < 2 {
		t.Fatalf("the README has only the commands %q", commands)
	}
	for _, command := range commands {
		tw.both(strings.Fields(command[1])...)
	}
	tw.both("prune", "MyGame", "--keep-rules", "MyGame/Assets/Plugins/Android/proguard-user.txt")
	tw.both("prune", "MyGame", "--shrink", "--in-place")
	tw.both("prune", "MyGame", "--restore")
}

func TestOtherCommands(t *testing.T) {
	files := example(t)
	files["règles/rules.txt"] = "rule org.example.** shaded.@0\r\n"
	files["my libs/grafički.aar"] = files["charts.aar"]
	files["my libs/json.jar"] = files["json.jar"]
	tw := newTwins(t, files)
	tw.both("merge", "-c", "examples/sdk/aarmerge.toml", "--flavor", "paid")
	tw.both("init", "sdk.aar", "my libs/grafički.aar", "my libs/json.jar", "--shade", "com.acme.shaded")
	tw.both("merge")
	tw.both("manifest", "--main", "examples/sdk/testdata/src/sdk/AndroidManifest.xml", "--lib", "my libs/grafički.aar")
	tw.both("jarjar", "process", "règles/rules.txt", "my libs/json.jar", "my libs/json.jar")
	// Neither cmd.exe nor PowerShell expands a wildcard.
	for _, command := range []string{"count", "check", "inspect"} {
		tw.both(command, "sdk.aar", "my libs/*.aar")
	}
}

func TestEverySpellingOfAPathGivesTheSameLibrary(t *testing.T) {
	tw := newTwins(t, example(t))
	tw.requireSuccess(tw.onLinux("merge", "sdk.aar", "charts.aar", "-o", "want.aar"))
	want := read(t, filepath.Join(tw.linux, "want.aar"))
	here := tw.wine.Path(tw.windows)
	for name, prefix := range map[string]string{
		"with a drive":          here + `\`,
		"on another drive":      tw.wine.Path(tw.linux) + `\`,
		"with slashes":          strings.ReplaceAll(here, `\`, "/") + "/",
		"without the drive":     strings.TrimPrefix(here, "C:") + `\`,
		"in another case":       strings.ToLower(here) + `\`,
		"as a long path":        `\\?\` + here + `\`,
		"as PowerShell's Tab":   `.\`,
		"relative to the drive": "C:",
	} {
		t.Run(name, func(t *testing.T) {
			tw := tw
			tw.t = t
			output := filepath.Join(t.TempDir(), "out.aar")
			tw.requireSuccess(tw.onWindows("merge", prefix+"sdk.aar", prefix+"ch*.aar", "-o", tw.wine.Path(output)))
			if read(t, output) != want {
				t.Error("the command line gives other bytes")
			}
			if prefix == `.\` {
				return // a config's paths start at its own folder
			}
			config := "[output]\npath = 'out.aar'\n"
			for _, input := range []string{"sdk.aar", "ch*.aar"} {
				config += "[[input]]\npath = '''" + prefix + input + "'''\n"
			}
			fixture.WriteFile(t, tw.windows, name+"/aarmerge.toml", config)
			tw.requireSuccess(tw.onWindows("merge", "-c", name+`\aarmerge.toml`))
			if read(t, filepath.Join(tw.windows, name, "out.aar")) != want {
				t.Error("the config gives other bytes")
			}
		})
	}
}

func TestAnInputInAnotherCaseIsNotWrittenOver(t *testing.T) {
	files := example(t)
	tw := newTwins(t, files)
	if got := tw.onWindows("merge", "sdk.aar", "charts.aar", "-o", "CHARTS.AAR"); got.code == 0 {
		t.Errorf("the merge succeeded:\n%s", got.output)
	}
	requireEqual(t, files, tree(t, tw.windows))
}

// Obfuscators make such names.
func TestEntriesThatWindowsCannotHaveAsFilesAreMerged(t *testing.T) {
	library := fixture.Files{"AndroidManifest.xml": fixture.Manifest("odd", ""), "assets/nul.txt": "1", "assets/what?.txt": "2"}
	for _, class := range []string{"a", "A", "aux", "Aux", "con", "prn/b"} {
		library["classes.jar!/odd/"+class+".class"] = ""
	}
	files := example(t)
	files["odd.aar"] = string(fixture.Zip(library))
	newTwins(t, files).both("merge", "sdk.aar", "odd.aar", "--shade", "com.acme.shaded", "-o", "out.aar")
}

func TestPublishedLibrariesAreShadedToTheSameBytes(t *testing.T) {
	oracle.Require(t)
	files := fixture.Files{"sdk.aar": example(t)["sdk.aar"], "charts.aar": example(t)["charts.aar"], "json.jar": example(t)["json.jar"]}
	for _, name := range []string{"moshi", "cropper", "javamail", "conscrypt"} {
		for _, path := range sdks.Named(t, name).OwnFiles(t) {
			files["libs/"+filepath.Base(path)] = read(t, path)
		}
	}
	files["aarmerge.toml"] = `
input = [{path = 'sdk.aar', role = 'app'}, {path = 'charts.aar'}, {path = 'json.jar'}, {path = 'libs\*'}]
output.path = 'build\sdk.aar'
shade = {package = 'com.acme.shaded', native = 'rename'}
api.enabled = true
`
	newTwins(t, files).both("merge")
}
