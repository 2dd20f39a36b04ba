package config

import (
	"fmt"

	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
)

// Check is the [check] table.
type Check struct {
	// Classpath holds android.jar and the libraries that stay outside: paths, globs or group:artifact:version.
	Classpath []string `toml:"classpath"`
	// Dangling says what a reference to something removed is: "error" (the default) or "warn".
	Dangling string `toml:"dangling"`
	// AllowMissing holds patterns of classes that may be absent.
	AllowMissing []string `toml:"allow_missing"`
}

func (c Check) validate(v validator) {
	v.oneOf("check.dangling", c.Dangling, "error", "warn")
	for i, path := range c.Classpath {
		if path == "" {
			v.fail(fmt.Sprintf("check.classpath[%d]", i), "holds an empty path", "")
		}
	}
	for i, pattern := range c.AllowMissing {
		if _, err := jarjarrules.Compile(pattern); err != nil {
			v.fail(fmt.Sprintf("check.allow_missing[%d]", i), "is wrong: "+err.Error(), `allow_missing = ["com.example.optional.**"]`)
		}
	}
}
