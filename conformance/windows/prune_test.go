package windows

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

const plugins = "/Assets/Plugins/Android/"

// game returns a Unity project. Each of its three plugins has a class that the script uses, and one that nothing does.
func game(root string) fixture.Files {
	jar := func(pkg string) string {
		return string(fixture.Zip(fixture.Files{"com/" + pkg + "/Used.class": "", "com/" + pkg + "/Unused.class": ""}))
	}
	const script = "class Game {\r\n void Start() {\r\n" +
		`new AndroidJavaObject("com.ads.Used"); new AndroidJavaObject("com.maps.Used"); new AndroidJavaObject("com.scan.Used");` +
		"\r\n }\r\n}\r\n"
	return fixture.Files{
		root + "/ProjectSettings/ProjectSettings.asset": "PlayerSettings:\r\n  AndroidMinSdkVersion: 24\r\n",
		root + "/Assets/Scripts/Game.cs":                script,

		root + plugins + "ads.aar": string(fixture.Zip(fixture.Files{
			"AndroidManifest.xml": fixture.Manifest("com.ads", ""), "classes.jar": jar("ads"),
		})),
		root + plugins + "Карты и маршруты/maps.jar": jar("maps"),
		// A folder is read through links, or through copies where links are not allowed.
		root + plugins + "Scan.androidlib/AndroidManifest.xml": fixture.Manifest("com.scan", ""),
		root + plugins + "Scan.androidlib/project.properties":  "android.library=true\r\n",
		root + plugins + "Scan.androidlib/libs/scan.jar":       jar("scan"),
	}
}

func requirePruned(t *testing.T, root string) {
	t.Helper()
	for _, plugin := range []string{"ads.aar", "Карты и маршруты/maps.jar", "Scan.androidlib/libs/scan.jar"} {
		names := strings.Join(fixture.Read(t, root+plugins+plugin).Names(), " ")
		if !strings.Contains(names, "/Used.class") || strings.Contains(names, "/Unused.class") {
			t.Fatalf("%s holds %s", plugin, names)
		}
	}
}

func TestPruneAndRestore(t *testing.T) {
	original := game("My Game")
	tw := newTwins(t, original)
	for range 2 { // the second run reads the originals from the backup
		tw.both("prune", "My Game/", "--shrink", "--in-place")
		requirePruned(t, tw.windows+"/My Game")
	}
	tw.both("prune", "My Game", "--restore")
	requireEqual(t, original, tree(t, tw.windows))

	tw.both("prune", "My Game", "--shrink", "-o", "out/Copy")
	requirePruned(t, tw.windows+"/out/Copy")
}

func TestEachSystemRestoresTheOthersBackup(t *testing.T) {
	original := game("Game")
	tw := newTwins(t, original)
	tw.both("prune", "Game", "--shrink", "--in-place")
	tw.linux, tw.windows = tw.windows, tw.linux
	tw.both("prune", "Game", "--restore")
	requireEqual(t, original, tree(t, tw.windows))
}

// Perforce leaves files so.
func TestReadOnlyPluginsArePrunedAndRestored(t *testing.T) {
	original := game("Game")
	tw := newTwins(t, original)
	for name := range original {
		if err := os.Chmod(filepath.Join(tw.windows, name), 0o444); err != nil {
			t.Fatal(err)
		}
	}
	tw.both("prune", "Game", "--shrink", "--in-place")
	tw.both("prune", "Game", "--restore")
	requireEqual(t, original, tree(t, tw.windows))
}

// Taken for a mere folder of plugins, it would lose what the scripts use.
func TestAFolderTypedInAnotherCaseIsStillInItsProject(t *testing.T) {
	tw := newTwins(t, game("Game"))
	tw.requireSuccess(
		tw.onLinux("prune", "Game/Assets/Plugins/Android", "--shrink", "--in-place"),
		tw.onWindows("prune", `game\assets\plugins\android`, "--shrink", "--in-place"),
	)
	requirePruned(t, tw.windows+"/Game")
	tw.requireSameFiles()
}
