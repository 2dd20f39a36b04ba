// Package corpus merges all the published libraries at once and compares the
// result with them. Their resource tables and consumer rules are compared in the
// packages beside this one.
package corpus

import (
	"encoding/xml"
	"errors"
	"io"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/pipeline"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/google/go-cmp/cmp"
)

const outputPackage = "com.example.corpus"

func merge(t *testing.T, inputs []string) *aarmerge.Report {
	t.Helper()
	cfg := aarmerge.Config{
		Output:    config.Output{Path: filepath.Join(t.TempDir(), "corpus.aar"), Package: outputPackage},
		Packaging: config.Packaging{PickFirst: []string{"jni/*/libc++_shared.so"}},
		Dex:       config.Dex{Engine: "builtin", Multidex: true},
	}
	for _, in := range inputs {
		cfg.Inputs = append(cfg.Inputs, config.Input{Path: in})
	}
	rep, err := aarmerge.Merge(t.Context(), cfg)
	if err != nil {
		t.Fatal(err)
	}
	return rep
}

func TestCorpus(t *testing.T) {
	paths := oracle.Corpus(t)
	rep := merge(t, paths)
	out := fixture.Read(t, rep.Output.Path)
	inputs := map[string]fixture.Files{}
	for _, p := range paths {
		inputs[filepath.Base(p)] = fixture.Read(t, p)
	}

	t.Run("Java reads it", func(t *testing.T) {
		names := strings.Split(strings.TrimSpace(oracle.Run(t, "java", "testdata/ListZip.java", rep.Output.Path)), "\n")
		slices.Sort(names)
		if diff := cmp.Diff(out.Names(), names); diff != "" {
			t.Error(diff)
		}
	})
	t.Run("same classes", func(t *testing.T) { sameClasses(t, inputs, out) })
	t.Run("same assets and native libraries", func(t *testing.T) {
		for input, files := range inputs {
			for name, content := range files {
				if carried := strings.HasPrefix(name, "assets/") || strings.HasPrefix(name, "jni/"); carried &&
					out[name] != content && path.Base(name) != "libc++_shared.so" {
					t.Errorf("%s of %s is missing or changed", name, input)
				}
			}
		}
	})
	t.Run("every manifest component", func(t *testing.T) {
		merged, total := components(t, out["AndroidManifest.xml"]), 0
		for input, files := range inputs {
			for _, c := range components(t, files["AndroidManifest.xml"]) {
				total++
				if !slices.Contains(merged, c) {
					t.Errorf("%s of %s is missing", c, input)
				}
			}
		}
		t.Logf("%d components and permissions", total)
		if total < 50 {
			t.Error("too few were found for the test to mean anything")
		}
	})
	t.Run("every entry is accounted for", func(t *testing.T) { allAccountedFor(t, inputs, rep) })
}

func allAccountedFor(t *testing.T, inputs map[string]fixture.Files, rep *aarmerge.Report) {
	listed := map[string]bool{}
	for _, e := range rep.Entries {
		listed[e.Input+"!/"+e.Name] = e.Reason != pipeline.Unfinished
	}
	for input, files := range inputs {
		for name := range files {
			if outer, _, _ := strings.Cut(name, "!/"); !listed[input+"!/"+name] && (outer == "classes.jar" || !listed[input+"!/"+outer]) {
				t.Errorf("the report does not say what became of %s of %s", name, input)
			}
		}
	}
}

var (
	codeJar = regexp.MustCompile(`^(classes|libs/[^!]*)\.jar!/`)
	rClass  = regexp.MustCompile(`(^|/)R(\$[a-z]+)?\.class$`)
	// rUse matches the constant-pool text of a reference to an R class.
	rUse = regexp.MustCompile(`/R\$[a-z]+`)
)

// sameClasses requires each class to be the input's to the byte, unless it uses
// an R class. Then javap must show the same code apart from the R's package.
func sameClasses(t *testing.T, inputs map[string]fixture.Files, out fixture.Files) {
	before, after := t.TempDir(), t.TempDir()
	want := map[string]bool{}
	var changed []string
	for input, files := range inputs {
		for entry, content := range files {
			name := codeJar.ReplaceAllString(entry, "")
			if name == entry && path.Ext(input) == ".aar" || path.Ext(name) != ".class" ||
				strings.HasPrefix(name, "META-INF/") || name == "module-info.class" || rClass.MatchString(name) {
				continue
			}
			want[name] = true
			if got := out["classes.jar!/"+name]; got == "" || got != content && !rUse.MatchString(content) {
				t.Errorf("%s of %s is missing or changed", name, input)
			} else if got != content {
				changed = append(changed, name)
				fixture.WriteFile(t, before, name, content)
				fixture.WriteFile(t, after, name, got)
			}
		}
	}
	for entry := range out {
		if name, inJar := strings.CutPrefix(entry, "classes.jar!/"); inJar && path.Ext(name) == ".class" && !want[name] {
			t.Errorf("%s is in no input", name)
		}
	}
	rPackage := regexp.MustCompile(`[\w/.]+[/.]R\$|#\d+|  +`)
	listing := func(dir string) string {
		t.Chdir(dir)
		return oracle.Run(t, "javap", append([]string{"-c", "-p"}, changed...)...)
	}
	old, renamed := listing(before), listing(after)
	if diff := cmp.Diff(rPackage.ReplaceAllString(old, ""), rPackage.ReplaceAllString(renamed, "")); diff != "" {
		t.Errorf("%.3000s", diff)
	}
	if !strings.Contains(renamed, "Field com/example/corpus/R$layout.") {
		t.Error("no code reads the output's R class")
	}
	t.Logf("%d classes, of which %d use an R class", len(want), len(changed))
}

// components lists a manifest's components and permissions as "tag name".
func components(t *testing.T, manifest string) []string {
	t.Helper()
	tags := []string{"activity", "activity-alias", "service", "receiver", "provider"}
	var found []string
	var pkg string
	for decoder := xml.NewDecoder(strings.NewReader(manifest)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return found
		} else if err != nil {
			t.Fatal(err)
		}
		start, _ := token.(xml.StartElement)
		for _, a := range start.Attr {
			switch tag, name := start.Name.Local, a.Value; {
			case tag == "manifest" && a.Name.Local == "package":
				pkg = name
			case a.Name.Local != "name":
			case slices.Contains(tags, tag) && strings.IndexByte(name, '.') <= 0:
				found = append(found, tag+" "+pkg+"."+strings.TrimPrefix(name, "."))
			case slices.Contains(tags, tag), tag == "meta-data", strings.HasSuffix(tag, "permission"):
				found = append(found, tag+" "+name)
			}
		}
	}
}

// The bound must hold without the help of native libraries, which are copied as they are, and for each library alone.
func TestOutputSize(t *testing.T) {
	all := oracle.Corpus(t)
	sets := map[string][]string{"corpus": all}
	for _, p := range all {
		sets[filepath.Base(p)] = []string{p}
		if name := filepath.Base(p); strings.HasPrefix(name, "expo") && name != "expo-sqlite.aar" {
			sets["expo"] = append(sets["expo"], p)
		}
	}
	for name, inputs := range sets {
		var size int64
		for _, in := range inputs {
			info, err := os.Stat(in)
			if err != nil {
				t.Fatal(err)
			}
			size += info.Size()
		}
		ratio := float64(merge(t, inputs).Output.Bytes) / float64(size)
		t.Logf("%s: %.3f of %d bytes", name, ratio, size)
		if ratio > 1.05 {
			t.Errorf("%s: the output is %.3f times the size of the inputs", name, ratio)
		}
	}
}
