package gradle

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/input/maven/resolve"
)

// Tests are the module's unit tests.
type Tests struct {
	// Classes are their classes and resources.
	Classes []string
	// Launcher is the JUnit Platform's launcher, and Android is android.jar as the tests expect it, if that differs.
	Launcher, Android []string
	// Classpath is all that they run with. Its test fixtures have no Owner.
	Classpath []Artifact
}

// AddTests puts the module's unit tests into cfg. Their class path loses the parts of the merge.
func (b *Build) AddTests(cfg *config.Test, graph *resolve.Graph) {
	isPart := map[string]bool{b.Graph.Own.ID: true}
	for _, c := range b.Graph.Components {
		isPart[c.ID] = graph.Embeds(c.maven())
	}
	tests := b.Files.Tests
	classpath := slices.Clone(tests.Launcher) // first, so that all parts of JUnit are of one version
	for _, a := range tests.Classpath {
		if !isPart[a.Owner] && !slices.Contains(b.Files.Embedded, a.Path) {
			classpath = append(classpath, a.Path)
		}
	}
	// The Android plugin's R classes lack the resources that the merge adds to the module's. The run makes its own.
	classes := slices.DeleteFunc(slices.Clone(tests.Classes),
		func(path string) bool { return filepath.Base(path) == "R.jar" })
	cfg.Classes = slices.Concat(cfg.Classes, existing(classes))
	cfg.Classpath = slices.Concat(existing(classpath), cfg.Classpath, existing(tests.Android))
}

// existing leaves out the folders that Gradle names but never made.
func existing(paths []string) []string {
	var found []string
	for _, path := range paths {
		if _, err := os.Stat(path); err == nil {
			found = append(found, path)
		}
	}
	return found
}
