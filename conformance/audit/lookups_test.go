package audit_test

import (
	"path/filepath"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// Java 8 compiles a concatenation to StringBuilder calls, and later versions to invokedynamic.
func TestEveryWayOfBuildingANameSurvivesRenamingAndKeep(t *testing.T) {
	oracle.Require(t)
	const want = "Alpha Lz4FastCodec Maker Beta Gamma Delta StoreHelper CacheBinder First Second 3 hallo"
	sources, err := fixture.Tree("testdata/lookups")
	if err != nil {
		t.Fatal(err)
	}
	for _, release := range []string{"8", "11"} {
		dir := t.TempDir()
		args := []string{"-J-XX:TieredStopAtLevel=1", "-Xlint:all,-options", "-Werror", "--release", release, "-d", dir}
		for _, name := range sources.Names() {
			args = append(args, filepath.Join("testdata/lookups", name))
		}
		oracle.Run(t, "javac", args...)
		jar, err := fixture.Tree(dir)
		if err != nil {
			t.Fatal(err)
		}
		jar["lib.conf"] = "package=org.lib.configured\norg.lib.Store.size=3\n"

		cfg := merging(t, "out.jar", []string{fixture.Write(t, t.TempDir(), "in.jar", jar)}, "rule org.lib.** shaded.@0", "keep sdk.**")
		if warnings := audited(t, cfg); len(warnings) > 0 {
			t.Errorf("Java %s: the audit warns of %q", release, warnings)
		}
		got := oracle.Java(t, []string{cfg.Output.Path}, "sdk.Main", "Alpha", "Fast", "fast", "Beta", "Gamma", "Delta")
		if got != want {
			t.Errorf("Java %s: the program prints %q", release, got)
		}
		if fixture.Read(t, cfg.Output.Path)["shaded/org/lib/unused/Unused.class"] != "" {
			t.Errorf("Java %s: keep removed nothing", release)
		}
	}
}
