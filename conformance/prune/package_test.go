package prune

import (
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// conformance/release checks what scripts/unity-package makes of the same sources.
func TestEditorPackageUnderMono(t *testing.T) {
	binary := oracle.Binary(t)
	editor := filepath.Join(t.TempDir(), "editor.exe")
	oracle.Run(t, "mcs", "-warnaserror", "-out:"+editor, "testdata/StandIns.cs", "../../unity-package/Editor/AfterGradleExport.cs")
	pkg := t.TempDir()
	bundled := fixture.WriteFile(t, pkg, "Binaries~/linux-"+runtime.GOARCH+"/aarmerge", readFile(t, binary))
	t.Setenv("AARMERGE", "")

	// build lays out a project with its export inside, as Unity does, and runs the package.
	build := func(g game, config string) (export, out string, err error) {
		root := filepath.Join(t.TempDir(), "Jo's game é")
		own := g.inEditor()
		own["Assets/Game.cs"] = `class Game { object a = new AndroidJavaObject("lib.one." + "Own"), b = new AndroidJavaClass(Read()); }`
		if config != "" {
			own["aarmerge.toml"] = config
		}
		for name, content := range own {
			fixture.WriteFile(t, root, name, content)
		}
		export = filepath.Join(root, "Library/Bee/Android/Prj/IL2CPP/Gradle")
		for name, content := range g.exported() {
			fixture.WriteFile(t, export, name, content)
		}
		fixture.WriteFile(t, export, "unityLibrary/src/main/assets/bin/Data/Managed/Metadata/global-metadata.dat",
			"\xaf\x1b\xb1\xfa"+strings.Repeat("\x00", 60))
		out, err = oracle.Try(t, "mono", editor, root, export, pkg)
		after := tree(t, root)
		maps.DeleteFunc(after, func(name, _ string) bool { return strings.HasPrefix(name, "Library/") })
		if !maps.Equal(after, own) {
			t.Errorf("the user's files have changed; they are %v", after.Names())
		}
		return export, out, err
	}

	twins := game{plugins: map[string]library{"one": {pkg: "vendor"}, "two": {pkg: "vendor"}}}
	_, out, err := build(twins, "")
	if err == nil || !strings.Contains(out, "ERROR aarmerge: error[clash]") || !strings.Contains(out, "FAILED aarmerge check") {
		t.Errorf("a broken build gives %v:\n%s", err, out)
	}
	export, out, err := build(twins, "[[input]]\npath = 'Assets/Plugins/Android/two.aar'\npackage = 'vendor.two'\n")
	hasOneWarning := strings.Count(out, "WARNING") == 1 && strings.Contains(out, "WARNING aarmerge: warning[computed-class-name]")
	if err != nil || !hasOneWarning || !strings.Contains(out, "LOG aarmerge: Minify is on") {
		t.Fatalf("a mended build gives %v:\n%s", err, out)
	}
	if rules := readFile(t, export, "launcher/aarmerge-rules.pro"); !strings.Contains(rules, "-keep class lib.one.Own") {
		t.Errorf("the rules are:\n%s", rules)
	}

	if err := os.Remove(bundled); err != nil {
		t.Fatal(err)
	}
	t.Setenv("AARMERGE", bundled)
	if _, out, err := build(twins, ""); err == nil || !strings.Contains(out, "FAILED Cannot start") {
		t.Errorf("without a binary, the build gives %v:\n%s", err, out)
	}
}
