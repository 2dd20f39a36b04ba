package main

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/rogpeppe/go-internal/txtar"
)

var releasedBinary = flag.String("released", "", "run the guides of a release with this `BINARY`, and not today's code")

func TestReleasedExamplesAndGuidesPassStrict(t *testing.T) {
	forEachRelease(t, func(t *testing.T, release string) {
		guides, err := txtar.ParseFile(filepath.Join(release, "..", "guides", filepath.Base(release)+".txtar"))
		if err != nil {
			t.Fatal(err)
		}
		t.Chdir(guideFolder(t, release, guides))
		for line := range strings.Lines(string(guides.Comment)) {
			args := strings.Fields(line)
			if len(args) == 0 || args[0] == "#" {
				continue
			}
			args = append(args, "--strict")
			if *releasedBinary == "" {
				invoke(t, 0, args...)
			} else if out, err := exec.Command(*releasedBinary, args...).CombinedOutput(); err != nil {
				t.Errorf("%s%v\n%s", line, err, out)
			}
		}
	})
}

// guideFolder holds the guides' files, the release's libraries, and stand-ins for the others that the guides name.
func guideFolder(t *testing.T, release string, guides *txtar.Archive) string {
	const plugins = "MyGame/Assets/Plugins/Android"
	dir := t.TempDir()
	for _, folder := range []string{".", "examples/sdk/testdata", plugins} {
		if err := os.CopyFS(filepath.Join(dir, folder), os.DirFS(filepath.Join(release, "originals"))); err != nil {
			t.Fatal(err)
		}
	}
	for _, f := range guides.Files {
		fixture.WriteFile(t, dir, f.Name, string(f.Data))
	}
	services := fixture.Files{"com/google/ads/Old.class": "", "com/google/android/gms/ads/AdView.class": ""}
	for service := range strings.FieldsSeq("common location maps cast drive games wallet") {
		services["com/google/android/gms/"+service+"/Client.class"] = ""
	}
	for name, files := range map[string]fixture.Files{
		"examples/play-services/google-play-services.jar": services,
		"libs/play-services.jar":                          services,
		plugins + "/video.jar":                            {"com/example/video/Player.class": ""},
	} {
		fixture.WriteFile(t, dir, name, string(fixture.Zip(files)))
	}
	return dir
}

func TestReleasedBlockOfKeepRulesIsRewrittenInPlace(t *testing.T) {
	games, _ := filepath.Glob("../../testdata/released/*/game") // the pattern is valid
	if len(games) == 0 {
		t.Fatal("no release has recorded keep rules")
	}
	for _, released := range games {
		game := t.TempDir()
		plugins := filepath.Join(game, "Assets", "Plugins", "Android")
		for to, from := range map[string]string{game: released, plugins: filepath.Join(released, "..", "originals")} {
			if err := os.CopyFS(to, os.DirFS(from)); err != nil {
				t.Fatal(err)
			}
		}
		// The released block keeps com.acme.sdk.Acme, which the script now no longer uses.
		fixture.WriteFile(t, game, "Assets/Game.cs", `class Game { object o = new AndroidJavaClass("org.example.json.Json"); }`)
		path := filepath.Join(plugins, "proguard-user.txt")
		invoke(t, 0, "prune", game, "--keep-rules", path, "--strict")
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		rules := string(data)
		ownLinesStay := strings.HasPrefix(rules, "-dontwarn before.**\n") && strings.HasSuffix(rules, "\n-dontwarn after.**\n")
		isReplaced := strings.Contains(rules, "org.example.json.Json") && !strings.Contains(rules, "com.acme.sdk.Acme")
		if !ownLinesStay || !isReplaced || strings.Count(rules, "# BEGIN") != 1 {
			t.Errorf("%s became:\n%s", released, rules)
		}
	}
}
