package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/prune"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/rogpeppe/go-internal/txtar"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// writeSample writes the sample projects, with each path as rename gives it. It returns the folder and the text files.
func writeSample(t *testing.T, rename *strings.Replacer) (dir string, texts fixture.Files) {
	t.Helper()
	t.Setenv("PATH", "")
	t.Setenv("ANDROID_HOME", "")
	sample, err := txtar.ParseFile("testdata/unity_sample.txtar")
	if err != nil {
		t.Fatal(err)
	}
	dir = t.TempDir()
	texts = fixture.Files{}
	archives := map[string]fixture.Files{}
	for _, f := range sample.Files {
		name, entry, inArchive := strings.Cut(f.Name, "!/")
		name = rename.Replace(name)
		if !inArchive {
			texts[name] = strings.ReplaceAll(string(f.Data), "\r\n", "\n")
			fixture.WriteFile(t, dir, name, texts[name])
			continue
		}
		if archives[name] == nil {
			archives[name] = fixture.Files{}
		}
		archives[name][entry] = ""
	}
	for name, files := range archives {
		fixture.Write(t, dir, name, files)
	}
	return dir, texts
}

// pruneSample returns what a dry run on one of the sample projects decides, and its messages.
func pruneSample(t *testing.T, dir, project string, more ...string) (decided, messages string, status int) {
	t.Helper()
	args := []string{
		"prune", filepath.Join(dir, project), "-c", filepath.Join(dir, "prune.toml"),
		"--shrink", "--keep-rules", filepath.Join(dir, "rules.txt"), "--json",
	}
	var stdout, stderr strings.Builder
	status = run(t.Context(), append(args, more...), &stdout, &stderr)
	var res prune.Result
	if json.Unmarshal([]byte(stdout.String()), &res) != nil || res.Dex == nil {
		return "", stdout.String() + stderr.String(), status
	}
	facts := append(res.KeepRules, fmt.Sprint("min API ", res.Dex.MinAPI, ", plugins ", len(res.Plugins)))
	for _, e := range res.Removed {
		facts = append(facts, "removed "+e.Name)
	}
	for _, row := range res.Fixed {
		facts = append(facts, "read "+row.Path)
	}
	slices.Sort(facts)
	return strings.Join(facts, "\n"), stdout.String(), status
}

func encoded(enc encoding.Encoding) func(string) string {
	return func(s string) string {
		s, _ = enc.NewEncoder().String(strings.Replace(s, ` encoding="utf-8"`, "", 1)) // the sample has nothing that fails
		return s
	}
}

// savedAs are the ways in which editors save the same text.
var savedAs = map[string]func(string) string{
	"UTF-8 with a mark":     encoded(unicode.UTF8BOM),
	"UTF-16":                encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
	"UTF-16 without a mark": encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
	"Windows-1252":          encoded(charmap.Windows1252),
	"CR LF":                 strings.NewReplacer("\n", "\r\n").Replace,
	"CR":                    strings.NewReplacer("\n", "\r").Replace,
	"trailing blanks":       strings.NewReplacer("\n", " \t\n").Replace,
	"tabs":                  strings.NewReplacer("  ", "\t").Replace,
	"no last line end":      strings.TrimSpace,
}

// damagedAs are the ways in which a checkout spoils a file.
var damagedAs = map[string]func(string) string{
	"git lfs pull": func(string) string { return "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n" },
	"NUL bytes":    func(s string) string { return strings.Repeat("\x00", len(s)) },
	"conflict":     func(s string) string { return "<<<<<<< HEAD\n" + s + "=======\n>>>>>>> other\n" },
}

func TestAProjectGivesOneResultHoweverItsFilesAreSaved(t *testing.T) {
	dir, texts := writeSample(t, strings.NewReplacer())
	for _, project := range []string{"game", "export"} {
		want, messages, status := pruneSample(t, dir, project, "--dry-run", "--strict")
		// Each file keeps a class that is named after it.
		if status != 0 || strings.Contains(want, "removed lib/By") || !strings.Contains(want, "removed lib/Unused") {
			t.Fatalf("%s: status %d\n%s\n%s", project, status, want, messages)
		}
		if project == "game" && !strings.Contains(want, "min API 23, plugins 8") {
			t.Errorf("the Player settings are not read:\n%s", want)
		}
		for form, save := range savedAs {
			for name, content := range texts {
				if path.Ext(name) != ".pom" {
					fixture.WriteFile(t, dir, name, save(content))
				}
			}
			if got, messages, _ := pruneSample(t, dir, project, "--dry-run"); got != want {
				t.Errorf("%s in %s: got\n%s\nwant\n%s\n%s", project, form, got, want, messages)
			}
		}
	}
}

func TestADamagedFileIsNamedBeforeAnythingIsRemoved(t *testing.T) {
	dir, texts := writeSample(t, strings.NewReplacer())
	unread := []string{"game/Assets/Old/project.properties", "local/package.json"} // it only matters that they are there
	for name, content := range texts {
		if slices.Contains(unread, name) || path.Ext(name) == ".pom" || strings.Contains(name, "stale") {
			continue
		}
		project := "game"
		if strings.HasPrefix(name, "export/") {
			project = "export"
		}
		expectNamed := func(cause string) {
			_, messages, status := pruneSample(t, dir, project, "--dry-run")
			mayPass := path.Base(name) == "GvhProjectSettings.xml"
			// The config's parser stops at the marks of a conflict by itself.
			hasCause := strings.Contains(messages, cause) || (cause == "conflict" && name == "prune.toml")
			if cause == "NUL bytes" && name == "prune.toml" { // it is no file of the project
				return
			}
			if (status == 0 && !mayPass) || !strings.Contains(messages, path.Base(name)) || !hasCause {
				t.Errorf("%s with %s: status %d\n%s", name, cause, status, messages)
			}
		}
		for cause, damage := range damagedAs {
			fixture.WriteFile(t, dir, name, damage(content))
			expectNamed(cause)
		}
		file := filepath.Join(dir, name)
		if os.Remove(file) == nil && os.Symlink("nowhere", file) == nil && name != "prune.toml" {
			expectNamed("cannot be followed")
		}
		_ = os.Remove(file) // without links it is gone already
		fixture.WriteFile(t, dir, name, content)
	}
}

func TestNamesAreFoundInAnyLetterCase(t *testing.T) {
	dir, _ := writeSample(t, strings.NewReplacer())
	want, _, _ := pruneSample(t, dir, "game", "--dry-run")
	var lower []string
	for name := range strings.FieldsSeq(`Assets/ Plugins/ Android/ Editor/ Packages/ Library/ PackageCache/ ProjectSettings
		AndroidManifest LauncherManifest mainTemplate gradleTemplate AndroidResolverDependencies Gvh`) {
		lower = append(lower, name, strings.ToLower(name))
	}
	var upper []string
	for name := range strings.FieldsSeq(`Assets/ Plugins/ Android/ .androidlib .meta .json /src/main/res/ build.gradle
		proguard-user.txt project.properties .asmdef .asset .cs`) {
		upper = append(upper, name, strings.ToUpper(name))
	}
	for _, pairs := range [][]string{lower, upper} {
		dir, _ := writeSample(t, strings.NewReplacer(pairs...))
		if got, messages, _ := pruneSample(t, dir, "game", "--dry-run"); got != want {
			t.Errorf("with %s: got\n%s\nwant\n%s\n%s", pairs[1], got, want, messages)
		}
	}
}

func TestABackupIsReadHoweverItsIndexIsSaved(t *testing.T) {
	dir, _ := writeSample(t, strings.NewReplacer())
	want, _, _ := pruneSample(t, dir, "game", "--in-place")
	const name = "game/.aarmerge-backup/index.json"
	index, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Fatal(err)
	}
	for form, save := range savedAs {
		fixture.WriteFile(t, dir, name, save(string(index)))
		if got, messages, _ := pruneSample(t, dir, "game", "--dry-run"); got != want {
			t.Errorf("%s: got\n%s\nwant\n%s\n%s", form, got, want, messages)
		}
	}
	for cause, damage := range damagedAs {
		fixture.WriteFile(t, dir, name, damage(string(index)))
		if _, messages, status := pruneSample(t, dir, "game", "--dry-run"); status != 1 || !strings.Contains(messages, cause) {
			t.Errorf("%s: status %d\n%s", cause, status, messages)
		}
	}
}
