package config

// Manifest is the [manifest] table.
type Manifest struct {
	// MinSDK is the output's minSdkVersion. Default: the highest of the inputs.
	MinSDK int `toml:"min_sdk"`
	// Placeholders gives values for ${name}. Any other placeholder stays.
	Placeholders map[string]string `toml:"placeholders"`
	Remove       []ManifestElement `toml:"remove"`
}

// ManifestElement names an element by its tag and its android:name.
type ManifestElement struct {
	Element string `toml:"element"`
	Name    string `toml:"name"`
}

func (m Manifest) validate(v validator) {
	if m.MinSDK < 0 {
		v.fail("manifest.min_sdk", "is negative", "min_sdk = 24")
	}
}
