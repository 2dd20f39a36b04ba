package android

import (
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/androidbuild"
	"github.com/aarmerge/aarmerge/internal/testkit/apk"
)

// comparison is one app, to be built with some libraries and with the library merged from them.
type comparison struct {
	// app has the libraries that stay outside the merge.
	app    androidbuild.App
	parts  []string
	merged string
}

// keepNames makes two minified apps comparable. The libraries name classes of newer platforms and optional libraries.
const keepNames = "-dontobfuscate\n-dontwarn **\n"

func (c comparison) variant(side string, minify bool) androidbuild.App {
	app := c.app
	app.Name += "-" + side
	own := c.parts
	if side == "merged" {
		own = []string{c.merged}
	}
	app.Libraries = slices.Concat(own, app.Libraries)
	if minify {
		app.Name += "-minified"
		app.Minify, app.ShrinkResources = true, true
		app.Rules += keepNames
	}
	return app
}

// apps returns the apps: with the parts and merged, debug and minified.
func (c comparison) apps() []androidbuild.App {
	return []androidbuild.App{c.variant("parts", false), c.variant("merged", false), c.variant("parts", true), c.variant("merged", true)}
}

func (c comparison) check(t *testing.T, built map[string]*androidbuild.Built) {
	t.Helper()
	for name, minify := range map[string]bool{"debug": false, "minified": true} {
		t.Run(name, func(t *testing.T) {
			parts := apk.Read(t, built[c.variant("parts", minify).Name].APK(t))
			merged := apk.Read(t, built[c.variant("merged", minify).Name].APK(t))
			diff := apk.Diff(parts, merged)
			t.Logf("%d items with %d classes and %d resources; %d lines differ",
				len(parts.Items()), len(parts.Classes), len(parts.Resources), len(diff))
			if len(diff) > 0 {
				t.Errorf("(-parts +merged):\n%.20000s", strings.Join(diff, "\n"))
			}
		})
	}
}
