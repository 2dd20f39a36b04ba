package config

// Rewrite is the [rewrite] table.
type Rewrite struct {
	// Rules are jarjar-style rule, zap and keep lines.
	Rules []string `toml:"rules"`
	// RulesFile is a jarjar rules file. Its rules follow Rules.
	RulesFile string `toml:"rules_file"`
	// Strings says which literals are rewritten: "moved" (the default), "all" or "none".
	Strings string `toml:"strings"`
}

func (r Rewrite) validate(v validator) {
	v.oneOf("rewrite.strings", r.Strings, "moved", "all", "none")
}
