package config

import (
	"fmt"

	"github.com/aarmerge/aarmerge/internal/format/proguard"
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
	v.selectors("proguard.drop", p.Drop)
	if _, item, err := proguard.ParseItems(p.Append); err != nil {
		v.fail(fmt.Sprintf("proguard.append[%d]", item), fmt.Sprintf("holds the malformed rule %q: %v", p.Append[item], err),
			`append = ["-keep class com.example.Api { *; }"]`)
	}
}

// selectors requires each item to be an option or one whole rule.
func (v validator) selectors(key string, items []string) {
	for i, rule := range items {
		if _, err := proguard.ParseSelector(rule); err != nil {
			v.fail(fmt.Sprintf("%s[%d]", key, i), fmt.Sprintf("holds %q, which is neither an option nor one whole rule: %v", rule, err),
				`Write items such as "-dontwarn" or "-keep class ** { *; }".`)
		}
	}
}
