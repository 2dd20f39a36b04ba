package config

import (
	"fmt"

	"github.com/aarmerge/aarmerge/internal/proguard"
)

// ProGuard is the [proguard] table.
type ProGuard struct {
	// ExcludeInputs holds globs of the inputs whose consumer rules are left out.
	ExcludeInputs []string `toml:"exclude_inputs"`
	// Drop holds options, or whole rules, to leave out.
	Drop []string `toml:"drop"`
	// Append holds rules to add at the end. One rule may take several items.
	Append []string `toml:"append"`
}

func (p ProGuard) validate(v validator) {
	v.globs("proguard.exclude_inputs", p.ExcludeInputs)
	for i, rule := range p.Drop {
		if _, err := proguard.ParseSelector(rule); err != nil {
			v.fail(fmt.Sprintf("proguard.drop[%d]", i), fmt.Sprintf("holds %q, which is neither an option nor one whole rule: %v", rule, err),
				`drop = ["-dontwarn", "-keep class ** { *; }"]`)
		}
	}
	if _, item, err := proguard.ParseItems(p.Append); err != nil {
		v.fail(fmt.Sprintf("proguard.append[%d]", item), fmt.Sprintf("holds the malformed rule %q: %v", p.Append[item], err),
			`append = ["-keep class com.example.Api { *; }"]`)
	}
}
