package proguard

import (
	"archive/zip"
	"io"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// program is what an app's build hands to R8.
type program struct {
	classes fixture.Files
	rules   []string
}

// read takes the classes and the effective rules out of libraries, with none of aarmerge's code.
func read(t *testing.T, libraries ...string) program {
	t.Helper()
	p := program{classes: fixture.Files{}}
	forR8 := regexp.MustCompile(`^(classes.jar!/)?META-INF/com.android.tools/r8(-from-[\d.]+)?/`)
	for _, library := range libraries {
		var targeted, general []string
		files := fixture.Read(t, library)
		for _, name := range files.Names() {
			jar, inner, nested := strings.Cut(name, "!/")
			switch {
			case forR8.MatchString(name):
				targeted = append(targeted, files[name])
			case name == "proguard.txt", strings.HasPrefix(name, "META-INF/proguard/"):
				general = append(general, files[name])
			case path.Ext(name) != ".class" || strings.Contains(name, "META-INF/") || path.Base(name) == "module-info.class":
			case !nested:
				p.classes[name] = files[name]
			case jar == "classes.jar" || strings.HasPrefix(jar, "libs/"):
				p.classes[inner] = files[name]
			}
		}
		if len(targeted) == 0 {
			targeted = general
		}
		p.rules = append(p.rules, targeted...)
	}
	return p
}

func writeJar(t *testing.T, classes fixture.Files) string {
	t.Helper()
	return fixture.Write(t, t.TempDir(), "classes.jar", classes)
}

// platform returns the classes of Java and Android that p names, with their supertypes. R8 would read all that it is given.
func (p program) platform(t *testing.T) fixture.Files {
	t.Helper()
	java, err := exec.LookPath("java")
	must(t, err)
	java, err = filepath.EvalSymlinks(java)
	must(t, err)
	available := map[string]*zip.File{}
	for _, file := range []string{oracle.File(t, "android.jar"), oracle.System(t, filepath.Join(java, "../../jmods/java.base.jmod"))} {
		archive, err := zip.OpenReader(file)
		must(t, err)
		defer func() { must(t, archive.Close()) }()
		for _, f := range archive.File {
			available[strings.TrimPrefix(f.Name, "classes/")] = f
		}
	}
	found := fixture.Files{}
	var add func(name string)
	add = func(name string) {
		name += ".class"
		if available[name] == nil || found[name] != "" || p.classes[name] != "" {
			return
		}
		r, err := available[name].Open()
		must(t, err)
		data, err := io.ReadAll(r)
		must(t, err)
		c, err := classfile.Parse(data)
		must(t, err)
		found[name] = string(data)
		for _, super := range c.Supertypes() {
			add(super)
		}
	}
	for _, content := range p.classes {
		c, err := classfile.Parse([]byte(content))
		must(t, err)
		must(t, graph.Names(c, add))
	}
	return found
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// result is what R8 made of a program. Both lists are sorted.
type result struct {
	// classes are those that are left, with " (renamed)" after each that was obfuscated.
	classes []string
	// seeds are the classes and members that the rules matched.
	seeds []string
}

func (p program) shrink(t *testing.T) result {
	t.Helper()
	dir := t.TempDir()
	seeds, mapping := filepath.Join(dir, "seeds.txt"), filepath.Join(dir, "mapping.txt")
	args := []string{
		"--release", "--min-api", "30", "--no-desugaring", "--lib", writeJar(t, p.platform(t)),
		"--output", filepath.Join(dir, "out.jar"), "--pg-map-output", mapping, writeJar(t, p.classes),
	}
	for _, rules := range append([]string{"-dontoptimize -dontwarn ** -ignorewarnings -printseeds '" + seeds + "'"}, p.rules...) {
		args = append(args, "--pg-conf", fixture.WriteFile(t, t.TempDir(), "rules.pro", rules))
	}
	args = oracle.JavaArgs(oracle.Files(t, "r8.jar"), "com.android.tools.r8.R8", args...)
	if out, err := oracle.Try(t, "java", append([]string{"-Xmx1500m"}, args...)...); err != nil {
		t.Fatalf("R8: %v\n%s", err, out[max(0, len(out)-5000):])
	}
	r := result{seeds: lines(t, seeds)}
	for _, line := range lines(t, mapping) {
		from, to, isClass := strings.Cut(strings.TrimSuffix(line, ":"), " -> ")
		if strings.HasPrefix(to, "R8$$REMOVED$$") {
			continue // listed only for the stack traces of code that was inlined from it
		}
		if _, own := p.classes[strings.ReplaceAll(from, ".", "/")+".class"]; isClass && own {
			if from != to {
				from += renamed
			}
			r.classes = append(r.classes, from)
		}
	}
	slices.Sort(r.classes)
	return r
}

const renamed = " (renamed)"

func lines(t *testing.T, file string) []string {
	t.Helper()
	data, err := os.ReadFile(file)
	must(t, err)
	return slices.Sorted(slices.Values(strings.Split(strings.TrimSpace(string(data)), "\n")))
}
