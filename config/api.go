package config

import (
	"path"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/format/hiderule"
)

// API is the [api] table.
type API struct {
	// Enabled writes api.jar, which consumers compile against in place of the classes.
	Enabled bool `toml:"enabled"`
	// Hide holds class patterns, and class#member patterns.
	Hide []string `toml:"hide"`
	// HideAnnotated hides what carries one of these annotations.
	HideAnnotated []string `toml:"hide_annotated"`
	// Edit, if set, is run on the finished stubs, and changes api.jar alone. See package api.
	Edit aar.Processor `toml:"-"`
}

func (a API) validate(v validator) {
	hiderule.Parse(a.Hide, a.HideAnnotated, v.Where, v.sink)
	if a.Edit != nil && !a.Enabled {
		v.fail("api.enabled", "must be true for API.Edit to have an api.jar to edit", "[api]\nenabled = true")
	}
	if a.Enabled && strings.EqualFold(path.Ext(v.Output.Path), ".jar") {
		v.fail("api.enabled", "needs an AAR as the output: a JAR has no place for api.jar", "Name the output .aar, or set:\n[api]\nenabled = false")
	}
}
