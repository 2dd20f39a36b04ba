package config

// API is the [api] table.
type API struct {
	// Enabled writes api.jar, which consumers compile against in place of the classes.
	Enabled bool `toml:"enabled"`
	// Hide holds class patterns, and class#member patterns.
	Hide []string `toml:"hide"`
	// HideAnnotated hides what carries one of these annotations.
	HideAnnotated []string `toml:"hide_annotated"`
}

func (a API) validate(validator) {}
