// Package archives merges one library as several real archivers pack it.
package archives

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/google/go-cmp/cmp"
)

func TestArchivers(t *testing.T) {
	original := oracle.File(t, "zxing-android-embedded.aar")
	merge := func(t *testing.T, input string) fixture.Files {
		t.Helper()
		rep, err := aarmerge.Merge(t.Context(), aarmerge.Config{
			Output: config.Output{Path: filepath.Join(t.TempDir(), "out.aar")}, Inputs: []config.Input{{Path: input}},
			Dex: config.Dex{Engine: "builtin"},
		})
		if err != nil {
			t.Fatal(err)
		}
		return fixture.Read(t, rep.Output.Path)
	}
	want := merge(t, original)

	tree := filepath.Join(t.TempDir(), "library")
	if err := os.Mkdir(tree, 0o777); err != nil {
		t.Fatal(err)
	}
	t.Chdir(tree)
	oracle.Run(t, "jar", "xf", original)
	for name, script := range map[string]string{
		"jar":             `jar cfM "$0" .`,
		"jar, stored":     `jar cf0M "$0" .`,
		"zip":             `zip -qr "$0" .`,
		"zip64":           `zip -qr -fz "$0" .`,
		"zip, streamed":   `zip -qr - . | cat >"$0"`,
		"zip, wrapped":    `cd .. && zip -qr "$0" library`,
		"zip, prefixed":   `zip -qr ../plain.zip . && (echo stub; cat ../plain.zip) >"$0"`,
		"7-Zip":           `7z a -tzip -mx=9 "$0" .`,
		"unpacked folder": `cp -R . "$0"`,
	} {
		t.Run(name, func(t *testing.T) {
			input := filepath.Join(t.TempDir(), filepath.Base(original))
			oracle.Run(t, "sh", "-c", script, input)
			if diff := cmp.Diff(want, merge(t, input)); diff != "" {
				t.Errorf("%.3000s", diff)
			}
		})
	}
}
