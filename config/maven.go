package config

// Maven is the [maven] table.
type Maven struct {
	// Repositories are folders and URLs, searched in order. No remote is built in.
	Repositories []string `toml:"repositories"`
	// Offline uses only folders and caches.
	Offline bool `toml:"offline"`
}

func (m Maven) validate(validator) {}

func (in Input) validateMaven(validator, string) {}

// Publish is the [publish] table.
type Publish struct {
	// Coordinate is the output's group:artifact:version.
	Coordinate string `toml:"coordinate"`
	// Repository is the folder to publish to, in Maven layout.
	Repository string `toml:"repository"`
}

func (p Publish) validate(validator) {}
