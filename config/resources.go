package config

import (
	"fmt"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/locale"
)

// Resources is the [resources] table.
type Resources struct {
	// OnConflict is "priority" (the default) or "error". It covers res and assets.
	OnConflict string `toml:"on_conflict"`
	// Prefix is put before the names of the library inputs' resources.
	Prefix string `toml:"prefix"`
	// Unprefixed holds globs over TYPE/NAME of the resources that keep their names.
	// If it is not nil, code that looks resources up by name gets a note and no warning.
	Unprefixed []string `toml:"unprefixed"`
	// Locales are the translations to keep. Empty keeps all.
	Locales []string `toml:"locales"`

	// Shared lists, as TYPE/NAME, further resources that keep their names. Shading sets it.
	Shared []string `toml:"-"`
}

func (r Resources) validate(v validator) {
	v.oneOf("resources.on_conflict", r.OnConflict, "priority", "error")
	// The prefix begins the names of files, which allow the fewest characters, and of Java fields.
	if p := r.Prefix; p != "" && (p[0] < 'a' || p[0] > 'z' || strings.Trim(p, "abcdefghijklmnopqrstuvwxyz0123456789_") != "") {
		v.fail("resources.prefix", fmt.Sprintf("is %q; it must start with a letter and hold only a to z, digits and _", p), `prefix = "sdk_"`)
	}
	v.globs("resources.unprefixed", r.Unprefixed)
	v.locales("resources.locales", r.Locales)
}

func (v validator) locales(key string, locales []string) {
	for i, name := range locales {
		if _, ok := locale.Parse(name); !ok {
			v.fail(fmt.Sprintf("%s[%d]", key, i), fmt.Sprintf("holds %q, which is not a locale", name),
				`locales = ["en", "pt-BR", "zh-rCN", "b+sr+Latn"]`)
		}
	}
}
