package config

import (
	"fmt"

	"github.com/aarmerge/aarmerge/internal/format/proguard"
)

// Minify is the [minify] table.
type Minify struct {
	// Enabled has R8 shrink the merged library. R8 is taken from where Dex.D8 is.
	Enabled bool `toml:"enabled"`
	// Obfuscate set to false keeps the names of the classes and members that are left.
	Obfuscate *bool `toml:"obfuscate"`
	// Optimize lets R8 also rewrite the code, as the app's R8 will.
	Optimize bool `toml:"optimize"`
	// Rules are for R8, beside those that the merge derives. One rule may take several items.
	Rules []string `toml:"rules"`
	// Mapping is the file to write the new names to. It may hold {flavor}.
	Mapping string `toml:"mapping"`
}

func (m Minify) validate(v validator) {
	if _, item, err := proguard.ParseItems(m.Rules); err != nil {
		v.fail(fmt.Sprintf("minify.rules[%d]", item), fmt.Sprintf("holds the malformed rule %q: %v", m.Rules[item], err),
			`rules = ["-keep class com.example.Model { *; }"]`)
	}
}
