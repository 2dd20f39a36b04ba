//go:build release

package android

import (
	"maps"
	"path/filepath"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/testkit/androidbuild"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

func TestAppIsTheSameWithPlayServicesMerged(t *testing.T) {
	parts := oracle.Set(t, "gms")
	c := comparison{
		app:    androidbuild.App{Name: "gms", IgnoreAarMetadata: true, Files: sources(t, "play-services")},
		parts:  parts,
		merged: merge(t, aarmerge.Config{}, parts...),
	}
	c.check(t, androidbuild.BuildApps(t, c.apps()...))
}

func TestAppIsTheSameWithAndroidXMerged(t *testing.T) {
	parts := oracle.Set(t, "ui")
	c := comparison{
		app:    androidbuild.App{Name: "ui", Package: "com.example.screen", IgnoreAarMetadata: true, Files: sources(t, "material")},
		parts:  parts,
		merged: merge(t, aarmerge.Config{}, parts...),
	}
	c.check(t, androidbuild.BuildApps(t, c.apps()...))
}

// resourcesOf returns copies of AARs without their code, which would double the cost of a build and be the same on both sides.
func resourcesOf(t *testing.T, libraries []string) []string {
	t.Helper()
	dir := t.TempDir()
	var copies []string
	for _, path := range libraries {
		files := fixture.Read(t, path)
		maps.DeleteFunc(files, func(name, _ string) bool {
			return !strings.HasPrefix(name, "res/") && name != "R.txt" && name != "AndroidManifest.xml"
		})
		copies = append(copies, fixture.Write(t, dir, filepath.Base(path), files))
	}
	return copies
}

func TestAppIsTheSameWithTheCorpusMerged(t *testing.T) {
	parts := oracle.Corpus(t)
	outside := resourcesOf(t, without(oracle.Set(t, "ui"), `\.jar$|^(ui-|runtime-)|compose`))
	packaging := config.Packaging{PickFirst: []string{"jni/*/libc++_shared.so"}}
	c := comparison{
		app: androidbuild.App{
			Name: "corpus", IgnoreAarMetadata: true, Libraries: outside,
			Script: "android.packaging.jniLibs.pickFirsts += '**/libc++_shared.so'",
		},
		parts:  parts,
		merged: merge(t, aarmerge.Config{Packaging: packaging}, parts...),
	}
	c.check(t, androidbuild.BuildApps(t, c.apps()...))
}
