package docs

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// guides are the pages that a reader follows step by step.
// Each function gives a folder what the page asks its reader to bring.
var guides = map[string]func(*workspace){
	"sdk.md":             (*workspace).provideAndroidSDK,
	"unity.md":           func(*workspace) {},
	"play-services.md":   (*workspace).providePlayServices,
	"troubleshooting.md": (*workspace).provideAndroidSDK,
}

// A guide is followed as written, in an empty folder: an sh block is run whole, and any other block is
// saved as its first line says.
func TestGuides(t *testing.T) {
	binary := oracle.Binary(t)
	for page, provide := range guides {
		t.Run(page, func(t *testing.T) {
			w := newWorkspace(t, binary)
			w.provideClone()
			provide(w)
			for _, b := range blocks(t, filepath.Join("../../docs", page)) {
				switch {
				case b.language != "sh":
					w.save(b.source)
				case !needsGradle.MatchString(b.source):
					b.judge(t, w.shell(b.source))
				case oracle.Release: // the builds take minutes
					b.judge(t, w.shellWithGradle(b.source))
				}
			}
		})
	}
}

// caption matches a comment such as "# FILE", "# Add to FILE" or "# Add to FILE, below LINE".
var caption = regexp.MustCompile(`\A(?:#|//|<!--) (Add to )?([\w./-]+\.\w+)(?:, below (.*))?(?: -->)?\n`)

func (w *workspace) save(source string) {
	match := caption.FindStringSubmatch(source)
	if match == nil {
		w.t.Fatalf("this block neither names its file nor follows the command that prints it:\n%s", source)
	}
	adds, name, below := match[1] != "", match[2], match[3]
	if adds {
		before := read(w.t, filepath.Join(w.dir, name))
		at := len(before)
		if below != "" {
			line := strings.Index(before, "\n"+below+"\n")
			if line < 0 {
				w.t.Fatalf("%s has no line %s", name, below)
			}
			at = line + len("\n"+below+"\n")
		}
		source = before[:at] + source + before[at:]
	}
	fixture.WriteFile(w.t, w.dir, name, source)
}

// provideClone lets a guide install from this checkout, with the caches of the Go that runs the test.
func (w *workspace) provideClone() {
	clone, err := filepath.Abs("../..")
	w.check(err)
	w.env = append(os.Environ(), w.env...)
	names := []string{"GOCACHE", "GOMODCACHE", "GOENV"} // these follow from the home folder
	values := strings.Split(oracle.Run(w.t, "go", append([]string{"env"}, names...)...), "\n")
	for i, name := range names {
		w.env = append(w.env, name+"="+values[i])
	}
	w.env = append(w.env, "CLONE="+clone, "GOBIN="+w.tools())
}

// tools returns a new folder at the start of the PATH.
func (w *workspace) tools() string {
	dir := w.t.TempDir()
	w.path = dir + ":" + w.path
	return dir
}

func (w *workspace) provideAndroidSDK() {
	w.link("Android/platforms/android-34/android.jar", oracle.File(w.t, "android.jar"))
	w.env = append(w.env, "ANDROID_HOME="+filepath.Join(w.dir, "Android"))
}

// providePlayServices gives the current libraries, and a stand-in for the old JAR, which cannot be pinned.
func (w *workspace) providePlayServices() {
	for _, library := range oracle.Set(w.t, "gms") {
		fixture.WriteFile(w.t, w.dir, "libs/"+filepath.Base(library), read(w.t, library))
	}
	const gms = "com/google/android/gms/"
	fixture.Write(w.t, w.dir, "google-play-services.jar", fixture.Files{
		gms + "ads/AdView.class":        "new " + gms + "common/Api",
		gms + "common/Api.class":        "",
		gms + "location/Geofence.class": "new " + gms + "common/Api",
		gms + "maps/MapView.class":      "new " + gms + "internal/zza",
		gms + "internal/zza.class":      "",
	})
}
