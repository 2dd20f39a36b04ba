package endtoend_test

import (
	"testing"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

func folderProject(t *testing.T, contents ...files) *project {
	p := newProject(t)
	p.Inputs = []config.Input{{Path: "lib"}}
	for _, content := range contents {
		for name, data := range content {
			fixture.WriteFile(t, p.Dir, "lib/"+name, data)
		}
	}
	return p
}

func TestFolderShipsOnlyWhatBelongsInALibrary(t *testing.T) {
	manifest := fixture.Manifest("a", "")
	secrets := files{"signing.jks": "", "keystore.properties": "", "google-services.json": "", "keys/release.keystore": ""}
	for name, tc := range map[string]struct {
		folder files
		want   []string
	}{
		"module": {
			files{
				"src/main/AndroidManifest.xml": manifest, "src/main/assets/a": "", "LICENSE": "", "build.gradle": "",
				"notes/plan.md": "", "assets/screenshot.png": "", "resources/passwords": "", "libs/README": "",
				"src/main/key.txt": "", "src/main/assets/.env": "", "src/debug/aidl/D.aidl": "",
			},
			[]string{"LICENSE", "assets/a"},
		},
		"module whose script names a folder": {
			files{"src/main/AndroidManifest.xml": manifest, "assets/a": "", "build.gradle": "assets.srcDirs = ['assets']"},
			[]string{"assets/a"},
		},
		"module without a manifest": {
			files{"src/main/assets/a": "", "build.gradle.kts": `namespace = "a"`, "build/classes/A.class": ""},
			[]string{"assets/a"},
		},
		"source set":      {files{"AndroidManifest.xml": manifest, "assets/a": "", "plan.md": ""}, []string{"assets/a"}},
		"Eclipse project": {files{"AndroidManifest.xml": manifest, "project.properties": "", "R.txt": "", "tools/x.jar": ""}, nil},
		"unpacked AAR":    {files{"AndroidManifest.xml": manifest, "classes.jar": "", "vendor.json": ""}, []string{"vendor.json"}},
	} {
		t.Run(name, func(t *testing.T) {
			p := folderProject(t, tc.folder, secrets)
			p.Strict = true
			out, rep := p.merge()
			var shipped []string
			for _, name := range out.Names() {
				if name != "AndroidManifest.xml" && name != "R.txt" && name != "classes.jar" {
					shipped = append(shipped, name)
				}
			}
			equal(t, shipped, tc.want)
			equal(t, rep.Output.Package, "a")
			equal(t, only(t, rep, diag.StrayFiles).Severity, diag.Note)
		})
	}
}

func TestBuiltJavaModuleIsNotAFolderOfClasses(t *testing.T) {
	p := folderProject(t, files{"build.gradle": "", "signing.jks": "", "build/classes/java/main/a/A.class": ""})
	contains(t, p.fail(diag.BadInput).Message, "build it, and name its JAR")
}

func TestFolderOfLibrariesIsNotOneLibrary(t *testing.T) {
	p := folderProject(t, files{
		"AndroidManifest.xml": fixture.Manifest("game", ""),
		"ads/ads.aar":         string(fixture.Zip(files{"AndroidManifest.xml": fixture.Manifest("ads", ""), "assets/ad": ""})),
	})
	contains(t, p.fail(diag.BadInput).Fix, `path = "lib/**/*.{aar,jar}"`, `exclude = ["ads/ads.aar"]`)
	p.Output.Path = "lib/ads/ads.aar" // which must not pass for an earlier output
	p.fail(diag.BadInput)
	p.Output.Path = "out.aar"
	p.Strict = true
	p.Inputs[0].Exclude = []string{"ads/ads.aar"}
	out, _ := p.merge()
	equal(t, len(under(out, "ads/")), 0)
	p.Inputs = []config.Input{{Path: "lib/**/*.{aar,jar}"}}
	out, _ = p.merge()
	equal(t, under(out, "assets/"), files{"ad": ""})
}
