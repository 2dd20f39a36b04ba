package config

// Check is the [check] table.
type Check struct {
	// Classpath holds android.jar and the libraries that stay outside.
	Classpath []string `toml:"classpath"`
	// Dangling says what a reference to something removed is: "error" (the default) or "warn".
	Dangling string `toml:"dangling"`
	// AllowMissing holds patterns of classes that may be absent.
	AllowMissing []string `toml:"allow_missing"`
}

func (c Check) validate(v validator) {
	v.oneOf("check.dangling", c.Dangling, "error", "warn")
}
