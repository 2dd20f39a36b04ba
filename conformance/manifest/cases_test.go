// Package manifest_test judges the manifest merge by Android's own merger and
// its test data.
package manifest_test

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// notRunUpstream are the cases that Android's own test leaves out.
var notRunUpstream = []string{"01", "02", "04", "11b", "33d", "96b"}

// caseFlags stand for the features that Android's test turns on for single cases.
var caseFlags = map[string]string{
	"91": "--keep-markers", "92": "--debuggable",
	"95": "--unique-packages", "96": "--unique-packages", "97": "--unique-packages",
}

var propertyNames = strings.Fields(`testOnly extractNativeLibs package functionalTest handleProfiling name label
	targetPackage versionCode versionName enabled shell maxSdkVersion minSdkVersion targetSdkVersion`)

// TestAndroidCases runs the folder data2 of Android's manifest merger through the command.
func TestAndroidCases(t *testing.T) {
	dir := os.Getenv("AARMERGE_MANIFEST_CASES")
	if dir == "" {
		t.Skip("set AARMERGE_MANIFEST_CASES to the folder of cases")
	}
	paths, _ := filepath.Glob(filepath.Join(dir, "*.xml"))
	if len(paths) == 0 {
		t.Fatalf("%s holds no cases", dir)
	}
	binary := filepath.Join(t.TempDir(), "aarmerge")
	if out, err := exec.CommandContext(t.Context(), "go", "build", "-o", binary, "github.com/aarmerge/aarmerge/cmd/aarmerge").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	for _, path := range paths {
		number, _, _ := strings.Cut(filepath.Base(path), "_")
		if !slices.Contains(notRunUpstream, number) {
			t.Run(filepath.Base(path), func(t *testing.T) { readCase(t, path).run(t, binary, strings.Fields(caseFlags[number])) })
		}
	}
}

type testCase struct {
	args           []string
	result, errors string
}

type section struct{ name, body string }

func sections(t *testing.T, path string) []section {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var list []section
	for line := range strings.Lines(string(data)) {
		if name, ok := strings.CutPrefix(line, "@"); ok {
			list = append(list, section{name: strings.TrimSpace(name)})
		} else if len(list) > 0 && line[0] != '#' {
			list[len(list)-1].body += line
		}
	}
	return list
}

func readCase(t *testing.T, path string) testCase {
	var c testCase
	var main string
	dir := t.TempDir()
	for _, s := range sections(t, path) {
		body := strings.TrimSpace(s.body)
		for _, flag := range []string{"main", "overlay", "lib", "navigation"} {
			if file := filepath.Join(dir, s.name+".xml"); strings.HasPrefix(s.name, flag) {
				if err := os.WriteFile(file, []byte(body), 0o666); err != nil {
					t.Fatal(err)
				}
				c.args = append(c.args, "--"+flag, file)
			}
		}
		switch s.name {
		case "main":
			main = body
		case "result":
			c.result = body
		case "result-same-as-main":
			c.result = main
		case "errors":
			c.errors = body
		case "package":
			c.args = append(c.args, "--package", body)
		case "inject":
			for pair := range strings.Lines(body) {
				flag := "--placeholder"
				if key, _, _ := strings.Cut(pair, "="); slices.Contains(propertyNames, key) {
					flag = "--property"
				}
				c.args = append(c.args, flag, strings.TrimSpace(pair))
			}
		}
	}
	return c
}

func (c testCase) run(t *testing.T, binary string, flags []string) {
	var stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), binary, slices.Concat([]string{"manifest", "--app"}, flags, c.args)...)
	cmd.Stderr = &stderr
	out, _ := cmd.Output()
	status := cmd.ProcessState.ExitCode()
	if strings.Contains("\n"+c.errors, "\nERROR:") {
		if status != 1 || len(out) > 0 || !strings.Contains(stderr.String(), "[manifest-") {
			t.Fatalf("got status %d and\n%s%s\nwant status 1 for\n%s", status, out, &stderr, c.errors)
		}
		t.Logf("%s", &stderr)
		return
	}
	if status != 0 {
		t.Fatalf("status %d\n%s", status, &stderr)
	}
	if diff := cmp.Diff(outline(t, []byte(c.result)), outline(t, out)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

// outline gives a line for each element, in order, with its depth and sorted attributes.
func outline(t *testing.T, document []byte) []string {
	t.Helper()
	var lines []string
	decoder, depth := xml.NewDecoder(bytes.NewReader(document)), 0
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return lines
		} else if err != nil {
			t.Fatalf("%v in\n%s", err, document)
		}
		switch el := token.(type) {
		case xml.StartElement:
			var attrs []string
			for _, a := range el.Attr {
				attrs = append(attrs, a.Name.Space+":"+a.Name.Local+"="+a.Value)
			}
			slices.Sort(attrs)
			lines = append(lines, strings.Repeat(" ", depth)+el.Name.Space+":"+el.Name.Local+" "+strings.Join(attrs, " "))
			depth++
		case xml.EndElement:
			depth--
		}
	}
}
