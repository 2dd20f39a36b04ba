package main

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

func TestAUnityProjectIsBoundToOneDexFileOnlyBelowMinSDK21(t *testing.T) {
	t.Setenv("PATH", "")
	t.Setenv("ANDROID_HOME", "")
	root := t.TempDir()
	jar := fixture.Files{}
	for class := range 70 {
		var methods strings.Builder
		for method := range 1000 {
			fmt.Fprintf(&methods, "native method m%d ()V\n", method)
		}
		jar[fmt.Sprintf("big/C%d.class", class)] = methods.String()
	}
	fixture.Write(t, root, "Assets/Plugins/Android/big.jar", jar)
	for _, c := range []struct {
		minSDK int
		args   []string
		status int
	}{
		{24, []string{"prune", "--dry-run", "--strict"}, 0},
		{24, []string{"check"}, 0},
		{24, []string{"count"}, 0},
		{24, []string{"count", "--limit", "65536"}, 1},
		{19, []string{"prune", "--dry-run"}, 1},
	} {
		fixture.WriteFile(t, root, "ProjectSettings/ProjectSettings.asset", fmt.Sprint("  AndroidMinSdkVersion: ", c.minSDK))
		var stdout, stderr strings.Builder
		status := run(t.Context(), append(c.args, root), &stdout, &stderr)
		if status != c.status || !strings.Contains(stderr.String(), "dex-limit") {
			t.Errorf("%v at minSdk %d: status %d\n%s", c.args, c.minSDK, status, &stderr)
		}
	}

	// Minify is the way out for such a project, so it gets its rules.
	var stdout, stderr strings.Builder
	if status := run(t.Context(), []string{"prune", root, "--keep-rules", filepath.Join(root, "rules.txt")}, &stdout, &stderr); status != 0 {
		t.Errorf("--keep-rules: status %d\n%s", status, &stderr)
	}
}
