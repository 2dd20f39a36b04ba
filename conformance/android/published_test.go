package android

import (
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/internal/testkit/androidbuild"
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
		app:       androidbuild.App{Name: "ui", Package: "com.example.screen", IgnoreAarMetadata: true, Files: sources(t, "material")},
		debugOnly: true,
		parts:     parts,
		merged:    merge(t, aarmerge.Config{}, parts...),
	}
	c.check(t, androidbuild.BuildApps(t, c.apps()...))
}
