package dex_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/dexcount"
	"github.com/aarmerge/aarmerge/internal/base/text"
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

// classesOf returns a JAR of the classes of libraries. Of two with one name, the first counts.
func classesOf(t *testing.T, libraries ...string) string {
	t.Helper()
	classes := fixture.Files{}
	for _, library := range libraries {
		for name, content := range fixture.Read(t, library) {
			if jar, inner, nested := strings.Cut(name, "!/"); nested && (jar == "classes.jar" || strings.HasPrefix(jar, "libs/")) {
				name = inner
			}
			isClass := strings.HasSuffix(name, ".class") && !strings.Contains(name, "!/") && !strings.HasPrefix(name, "META-INF/")
			if isClass && name != "module-info.class" && classes[name] == "" {
				classes[name] = content
			}
		}
	}
	return fixture.Write(t, t.TempDir(), "classes.jar", classes)
}

// near reports whether an estimate is within 1% of D8's count, or within 10.
func near(count, estimate int) bool {
	return max(count-estimate, estimate-count) <= max(10, count/100)
}

// compare checks the estimate of each job against D8's count, and logs both as a row of a table.
func compare(t *testing.T, names []string, jobs []job, isClose func(count, estimate int) bool) {
	t.Helper()
	binary := oracle.Binary(t)
	table := ""
	for i, dir := range runD8(t, jobs, oracle.File(t, "android.jar")) {
		want := distinctReferences(t, binary, dir)
		got := estimate(t, binary, jobs[i])
		table += fmt.Sprintf("\n| %s | %d |", names[i], jobs[i].minAPI)
		for _, pair := range [][2]int{{want.Methods, got.Methods}, {want.Fields, got.Fields}, {want.Types, got.Types}} {
			if !isClose(pair[0], pair[1]) {
				t.Errorf("%s at API %d: the estimate is %+v, and D8 made %+v", names[i], jobs[i].minAPI, got, want)
			}
			table += fmt.Sprintf(" %s | %+d |", text.Number(pair[0]), pair[1]-pair[0])
		}
	}
	t.Log(table)
}

// distinctReferences counts the references of the dex files in dir, each once. It checks our reading of each file against dexdump's.
func distinctReferences(t *testing.T, binary, dir string) report.References {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(dir, "*.dex"))
	must(t, err)
	var all []*dexcount.File
	for _, path := range paths {
		if read, want := aarmerge[counted](t, binary, "count", path), dexdump(t, path); read.References != want || read.Engine != "dex" {
			t.Errorf("%s: count read %+v, and dexdump %+v", path, read.References, want)
		}
		data, err := os.ReadFile(path)
		must(t, err)
		files, err := dexcount.Read(path, data)
		must(t, err)
		all = append(all, files...)
	}
	return dexcount.Union(all...).References
}

// In a small library, one call that D8 folds away weighs more.
func TestEstimateOfEachPublishedLibraryIsWithinOnePercent(t *testing.T) {
	var names []string
	var jobs []job
	for _, library := range oracle.Corpus(t) {
		names = append(names, strings.TrimSuffix(filepath.Base(library), filepath.Ext(library)))
		jobs = append(jobs, job{input: classesOf(t, library), minAPI: 24})
	}
	compare(t, names, jobs, near)
}
