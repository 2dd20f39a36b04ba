package dex_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/aarmerge/aarmerge/report"
)

// counted is the JSON output of count.
type counted struct {
	report.Dex
	Diagnostics []diag.Diagnostic `json:"diagnostics"`
}

// aarmerge runs a command that may fail its checks, and decodes its JSON output.
func aarmerge[T any](t *testing.T, binary string, args ...string) (result T) {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), binary, append(args, "--json")...).Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); err != nil && (!ok || exit.ExitCode() != 1) {
		t.Fatalf("aarmerge %v: %v\n%s", args, err, out)
	}
	must(t, json.Unmarshal(out, &result))
	return result
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func estimate(t *testing.T, binary string, j job) report.References {
	t.Helper()
	return aarmerge[counted](t, binary, "count", "--engine", "builtin", "--min-api", strconv.Itoa(j.minAPI), j.input).References
}

// classesOf returns a JAR of a library's classes. None is sealed, as this D8 refuses that; it has no bearing on the count.
func classesOf(t *testing.T, library string) string {
	t.Helper()
	classes := fixture.Files{}
	for name, content := range fixture.Read(t, library) {
		if jar, inner, nested := strings.Cut(name, "!/"); nested && (jar == "classes.jar" || strings.HasPrefix(jar, "libs/")) {
			name = inner
		}
		if !strings.HasSuffix(name, ".class") || strings.Contains(name, "!/") || strings.HasPrefix(name, "META-INF/") || name == "module-info.class" {
			continue
		}
		c, err := classfile.Parse([]byte(content))
		must(t, err)
		c.SetAttribute(&c.Attributes, "PermittedSubclasses", nil)
		data, err := c.Bytes()
		must(t, err)
		classes[name] = string(data)
	}
	return fixture.Write(t, t.TempDir(), "classes.jar", classes)
}

// near reports whether an estimate is within 1% of D8's count, or within 10.
func near(count, estimate int) bool {
	return max(count-estimate, estimate-count) <= max(10, count/100)
}

func TestEstimateIsWithinOnePercentOfD8(t *testing.T) {
	binary := oracle.Binary(t)
	var names []string
	var jobs []job
	for _, library := range append(oracle.Corpus(t), oracle.File(t, "kotlin-stdlib.jar")) {
		// This D8 crashes on the parameters without names that javac 21 writes.
		if name := filepath.Base(library); name == "nativescript.aar" || name == "android-gif-drawable.aar" {
			continue
		}
		jar := classesOf(t, library)
		names, jobs = append(names, strings.TrimSuffix(filepath.Base(library), filepath.Ext(library))), append(jobs, job{jar, 21}, job{jar, 26})
	}
	table := ""
	for i, dex := range runD8(t, jobs, oracle.File(t, "android.jar")) {
		want, got := dexdump(t, dex), estimate(t, binary, jobs[i])
		if read := aarmerge[counted](t, binary, "count", dex); read.References != want || read.Engine != "dex" {
			t.Errorf("%s: read %+v from the dex file, and dexdump %+v", names[i/2], read.References, want)
		}
		if i%2 == 0 {
			table += "| " + names[i/2] + " |"
		}
		for _, pair := range [][2]int{{want.Methods, got.Methods}, {want.Fields, got.Fields}, {want.Types, got.Types}} {
			if !near(pair[0], pair[1]) {
				t.Errorf("%s at API %d: the estimate is %+v, and D8 made %+v", names[i/2], jobs[i].minAPI, got, want)
			}
			table += " " + text.Number(pair[0]) + strings.TrimSuffix(fmt.Sprintf(" (%+d)", pair[1]-pair[0]), " (+0)") + " |"
		}
		if i%2 == 1 {
			table += "\n"
		}
	}
	t.Log("\n" + table)
}
