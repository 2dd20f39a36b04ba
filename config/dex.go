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
	// MinAPI is the API level to count for. Default: manifest.min_sdk, then the manifest's minSdkVersion, then 21.
	MinAPI int `toml:"min_api"`
	// MaxJava is the newest Java release, such as 8 or 11, whose class files are allowed. Default: any.
	MaxJava int `toml:"max_java"`
}

func (d Dex) validate(v validator) {
	v.oneOf("dex.engine", d.Engine, "auto", "builtin", "d8")
	if d.Limit < 0 {
		v.fail("dex.limit", "is negative", "limit = 65536")
	}
	if d.MinAPI < 0 {
		v.fail("dex.min_api", "is negative", "min_api = 21")
	}
	// Class files give their version as 45 and up, which is easily written here by mistake.
	if d.MaxJava < 0 || d.MaxJava >= 45 {
		v.fail("dex.max_java", "is not a Java release such as 8, 11 or 17", "max_java = 8")
	}
	if d.Output != "" && d.Engine == "builtin" {
		v.fail("dex.output", "needs D8: the built-in engine only counts", `engine = "d8"`)
	}
}
