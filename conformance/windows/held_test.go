package windows

import (
	"path/filepath"
	"strings"
	"testing"
)

// refusedWhileHeld runs a command while another program has a file open, and again after it has closed it.
func (tw twins) refusedWhileHeld(file string, args ...string) {
	tw.t.Helper()
	before := tree(tw.t, tw.windows)
	release := tw.wine.Hold(tw.t, filepath.Join(tw.windows, file))
	got := tw.onWindows(args...)
	tw.t.Log(got.output)
	_, message, _ := strings.Cut(got.output, "error[")
	if got.code == 0 || !strings.Contains(message, filepath.Base(file)) || !strings.Contains(message, "another program") {
		tw.t.Errorf("with %s held open, the exit code is %d and the output:\n%s", file, got.code, got.output)
	}
	requireEqual(tw.t, before, tree(tw.t, tw.windows))
	release()
	tw.both(args...)
}

func TestAnOutputHeldOpenIsNamedAndNothingChanges(t *testing.T) {
	files := example(t)
	files["out.aar"] = files["sdk.aar"]
	newTwins(t, files).refusedWhileHeld("out.aar", "merge", "sdk.aar", "charts.aar", "-o", "out.aar")
}

// The plugin is the last by name, so that the others have been changed when it fails.
func TestAPluginHeldOpenIsNamedAndNothingChanges(t *testing.T) {
	const plugin = "Game" + plugins + "Карты и маршруты/maps.jar"
	original := game("Game")
	tw := newTwins(t, original)
	tw.refusedWhileHeld(plugin, "prune", "Game", "--shrink", "--in-place")
	requirePruned(t, tw.windows+"/Game")
	tw.refusedWhileHeld(plugin, "prune", "Game", "--restore")
	requireEqual(t, original, tree(t, tw.windows))
}
