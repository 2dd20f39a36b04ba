package config

// ProGuard is the [proguard] table.
type ProGuard struct {
	// ExcludeInputs holds globs of the inputs whose consumer rules are left out.
	ExcludeInputs []string `toml:"exclude_inputs"`
	// Drop holds options, or whole rules, to leave out.
	Drop []string `toml:"drop"`
	// Append holds rules to add at the end.
	Append []string `toml:"append"`
}

func (p ProGuard) validate(v validator) {
	v.globs("proguard.exclude_inputs", p.ExcludeInputs)
}
