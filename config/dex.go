package config

// Dex is the [dex] table.
type Dex struct {
	// Limit bounds methods, fields and types, each. Default: 65536.
	Limit int `toml:"limit"`
	// Engine is "auto" (the default), "builtin" or "d8".
	Engine string `toml:"engine"`
	// D8 is the d8 program or a JAR that holds it. Default: PATH, then the Android SDK.
	D8 string `toml:"d8"`
	// Multidex makes a count over the limit a note, not an error.
	Multidex bool `toml:"multidex"`
	// Output is a folder for the dex files. It needs D8.
	Output string `toml:"output"`
}

func (d Dex) validate(v validator) {
	v.oneOf("dex.engine", d.Engine, "auto", "builtin", "d8")
}
