// Package strings tries on the JVM that shading changes the strings that name what moved, and no others.
package strings

import (
	"flag"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

var (
	firstSeed = flag.Uint64("seed", 1, "the seed of the first program")
	programs  = flag.Uint64("programs", 40, "how many programs to try with each form of concatenation")
)

type trial struct {
	id, warnings string
	sources      fixture.Files
}

func TestAShadedProgramPrintsTheSameOrTheMergeWarns(t *testing.T) {
	oracle.Require(t)
	dir, host := t.TempDir(), t.TempDir()
	oracle.Run(t, "javac", "--release", "8", "-Xlint:all,-options", "-Werror", "-d", host,
		"testdata/RunAll.java", "testdata/android/content/res/AssetManager.java")
	var trials []trial
	var classPaths []string
	// Java 8 joins strings with a StringBuilder, and later versions with invokedynamic.
	for _, release := range []string{"8", "17"} {
		classes := filepath.Join(dir, "classes"+release)
		arguments := []string{"--release", release, "-nowarn", "-g", "-cp", host, "-d", classes}
		first := len(trials)
		for range *programs {
			seed := *firstSeed + uint64(len(trials))
			id := fmt.Sprint(seed)
			trials = append(trials, trial{id: id, sources: sources(seed, id)})
			for name, source := range trials[len(trials)-1].sources {
				arguments = append(arguments, fixture.WriteFile(t, filepath.Join(dir, "src"), name, source))
			}
		}
		oracle.Run(t, "javac", arguments...)
		for i := first; i < len(trials); i++ {
			parts, merged, warnings := shade(t, filepath.Join(dir, trials[i].id), classes, trials[i])
			trials[i].warnings = warnings
			classPaths = append(classPaths, parts, merged)
		}
	}
	printed := strings.Split(oracle.Java(t, []string{host}, "RunAll", classPaths...), "----\n")
	warned := 0
	for i, trial := range trials {
		parts, merged := printed[2*i], printed[2*i+1]
		switch {
		case strings.Contains(parts, "threw") || strings.Contains(parts, "-1\n"):
			t.Errorf("program %s does not work from its parts:\n%s", trial.id, parts)
		case trial.warnings != "":
			warned++
			t.Logf("program %s warns:\n%s", trial.id, trial.warnings)
		case merged != parts:
			t.Errorf("program %s prints\n%s\nand shaded, with no warning,\n%s", trial.id, parts, merged)
		}
	}
	t.Logf("%d of %d programs warn", warned, len(trials))
	if 20*warned > len(trials) {
		t.Error("that is more than 1 in 20")
	}
}

// shade packs and merges a compiled program. It returns the arguments of RunAll for the parts and for the result.
func shade(t *testing.T, dir, classes string, p trial) (parts, merged, warnings string) {
	t.Helper()
	id := p.id
	pack := func(name, pkg string, files fixture.Files) string {
		tree, err := fixture.Tree(filepath.Join(classes, pkg))
		if err != nil {
			t.Fatal(err)
		}
		for class, content := range tree {
			files["classes.jar!/"+pkg+"/"+class] = content
		}
		files["AndroidManifest.xml"] = fixture.Manifest(strings.ReplaceAll(pkg, "/", "."), "")
		return fixture.Write(t, dir, name, files)
	}
	library := fixture.Files{
		"classes.jar!/data/table.txt": "a", "classes.jar!/lib.txt": "b", "classes.jar!/META-INF/lib.cfg": "c",
		"classes.jar!/org/lib" + id + "/impl/inner.txt": "d", "classes.jar!/texts/Labels.properties": "key=e",
	}
	for _, path := range []string{"fonts/bold.txt", "config.json"} {
		// An asset that no code names would stay, with a warning.
		if strings.Contains(p.sources["org/lib"+id+"/Lib.java"]+p.sources["org/lib"+id+"/Help.java"], path[:6]) {
			library["assets/"+path] = "f"
		}
	}
	sdk, lib := pack("sdk.aar", "com/sdk"+id, fixture.Files{}), pack("lib.aar", "org/lib"+id, library)
	out := filepath.Join(dir, "out.aar")
	rep, err := aarmerge.Merge(t.Context(), aarmerge.Config{
		Output: config.Output{Path: out}, Shade: config.Shade{Package: "com.acme.shaded"}, Dex: config.Dex{Engine: "builtin"},
		Inputs: []config.Input{{Path: sdk, Role: aar.App}, {Path: lib, Role: aar.Dependency}},
	})
	if err != nil {
		t.Fatalf("program %s: %v", id, err)
	}
	for _, d := range rep.Diagnostics {
		if d.Severity == diag.Warning {
			warnings += fmt.Sprintln(d, d.Details)
		}
	}
	main := "com.sdk" + id + ".Main"
	parts = oracle.Classpath(append(oracle.Jars(t, sdk, lib), lib)...)
	merged = oracle.Classpath(append(oracle.Jars(t, out), out)...)
	return oracle.Classpath(main, parts), oracle.Classpath(main, merged), warnings
}
