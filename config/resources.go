package config

// Resources is the [resources] table.
type Resources struct {
	// OnConflict is "priority" (the default) or "error". It covers res and assets.
	OnConflict string `toml:"on_conflict"`
	// Prefix is put before the names of the library inputs' resources.
	Prefix string `toml:"prefix"`
	// Locales are the translations to keep. Empty keeps all.
	Locales []string `toml:"locales"`
}

func (r Resources) validate(v validator) {
	v.oneOf("resources.on_conflict", r.OnConflict, "priority", "error")
}
