package config

import (
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

func TestLoadErrorsShowLineAndFix(t *testing.T) {
	for _, c := range []struct {
		source       string
		line         int
		message, fix string
	}{
		{"[output]\npth = 'a.aar'", 2, "unknown key output.pth", "output.path"},
		{"\n[outputs]\npath = 'a.aar'\npackage = 'a'", 2, "unknown key outputs", "Did you mean output?"},
		{"[[input]]\npath = 'a'\n[[input]]\npath = 'b'\nmin_sdk = 3", 5, "unknown key input.min_sdk", "manifest.min_sdk"},
		{"[manifest]\nremove = [\n {element = 'a', name = 'b'},\n {element = 'a', name = 'b', nam = 'c'}]", 4, "unknown key manifest.remove.nam", "manifest.remove.name"},
		{"[[input]]\npath = 'a'\n[[input]]\npath = 'b'\n# role = 1\nrole = 'main'", 6, `input.role is "main"`, "Did you mean"},
		{"[[input]]\npath = 'a'\n\n[[input]]\nrole = 'app'", 4, "input needs either path or maven", "path ="},
		{"[dex]\nlimit = 1\n[dex]\nmin_api = 21", 3, "has already been defined", "into the first such table"},
		{"[input]\npath = 'a'", 1, "input is a table, but must be a list", "[[input]]"},
		{"[dex]\nlimit = '65536'", 2, "dex.limit is a string, but must be a whole number", ""},
		{"[packaging]\nabis = 'x86'", 2, "packaging.abis is a string, but must be a list in [brackets]", ""},
		{"[packaging]\nabis = [\n  'x86', # ]\n  'arm64',\n]", 4, `is "arm64"`, "arm64-v8a"},
		{"[packaging]\nexclude = ['a[']", 2, "malformed glob", "Close"},
		{"[output]\npackage = 'com.my-sdk'", 2, "not a Java package name", ""},
		{"[output]\npath = 'a.aar\n", 2, "strings cannot contain newlines", ""},
		{`[[input]]` + "\n" + `path = "C:\Users\me\a.aar"`, 2, "backslash", `Type 'C:\Users\me\a.aar' in single quotes, or "C:/Users/me/a.aar"`},
		{`[[input]]` + "\n" + `path = "libs\test\new.aar"`, 2, "backslash", `"libs/test/new.aar"`},
		{`input = [{path = "libs\test.aar"}]`, 1, "this path", `"libs/test.aar"`},
		{"[publish.pom]\n" + `name = "a\d"`, 2, "this text", `Type 'a\d' in single quotes.`},
		{`[dex]` + "\n" + `output = "build\"`, 2, "backslash", `'build\'`},
	} {
		_, err := Load(fixture.WriteFile(t, t.TempDir(), FileName, c.source))
		failure, _ := errors.AsType[diag.Failure](err)
		if len(failure) != 1 {
			t.Errorf("%q: got %v, want one error", c.source, err)
		} else if d := failure[0]; d.Code != diag.BadConfig || d.Places[0].Line != c.line || !strings.Contains(d.Message, c.message) || !strings.Contains(d.Fix, c.fix) {
			t.Errorf("%q: got %v, with the fix %q", c.source, d, d.Fix)
		}
	}
}

func TestEscapesThatAreMeant(t *testing.T) {
	dir := t.TempDir()
	c, err := Load(fixture.WriteFile(t, dir, FileName, `
[[input]]
path = "libs\\caf\u00e9.aar"
[manifest]
placeholders = { label = "two\nlines" }
[proguard]
append = ["-keep class a.B\n-keep class a.C"]
`))
	if err != nil {
		t.Fatal(err)
	}
	if got, want := c.Path(c.Inputs[0].Path), filepath.Join(dir, "libs", "café.aar"); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestExampleAndReferenceShowEveryKey(t *testing.T) {
	const example = "../aarmerge.toml.example"
	source, err := os.ReadFile(example)
	if err != nil {
		t.Fatal(err)
	}
	reference, err := os.ReadFile("../docs/config.md")
	if err != nil {
		t.Fatal(err)
	}
	uncommented := regexp.MustCompile(`(?m)^( *)#(\S)`).ReplaceAllString(string(source), "$1$2")
	for _, path := range []string{example, fixture.WriteFile(t, t.TempDir(), FileName, uncommented)} {
		if _, err := Load(path); err != nil {
			t.Error(err)
		}
	}
	shown := locate(uncommented).first
	for _, key := range keyNames(reflect.TypeFor[Config](), "") {
		// A token stands in place of a password, so the example only mentions it.
		last := key[strings.LastIndexByte(key, '.')+1:]
		if shown[key] == 0 && (last != "token_env" || !strings.Contains(uncommented, last)) {
			t.Errorf("%s lacks %s", example, key)
		}
		if last != key && !strings.Contains(string(reference), "`"+last+"`") {
			t.Errorf("docs/config.md lacks %s", key)
		}
	}
}

// FuzzDecode requires every problem with a config to be reported at a line that the file has.
func FuzzDecode(f *testing.F) {
	f.Add("[output]\npath = \"a\\b.aar\"\n[[input]]\npath = 'x'\nexclude = [\n'a', # c\n\"\"\"b\"\"\"]\n")
	f.Add("manifest.remove = [{ element = 'a', x = 1 }]\n[rewrite]\nrules = ['rule a.** b.@1']\n[\"a b\".c]\n")
	f.Fuzz(func(t *testing.T, source string) {
		var sink diag.Sink
		new(Config).decode(source, func(*Config) {}, &sink)
		for _, d := range sink.List() {
			if d.Message == "" || d.Places[0].Line > strings.Count(source, "\n")+2 {
				t.Fatalf("bad diagnostic %v", d)
			}
		}
	})
}

func TestTextMayHoldALineBreak(t *testing.T) {
	const publish = "[publish]\ncoordinate = 'g:a:1'\nrepository = 'repo'\n"
	for _, pom := range []string{"[publish.pom]\n" + `description = "a\nb"`, `pom = {description = "a\nb"}`} {
		cfg, err := Load(fixture.WriteFile(t, t.TempDir(), FileName, publish+pom))
		if err != nil || cfg.Publish.POM.Description != "a\nb" {
			t.Errorf("%s: %v", pom, err)
		}
	}
}
