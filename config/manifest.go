package config

import "fmt"

// Manifest is the [manifest] table.
type Manifest struct {
	// MinSDK is the output's minSdkVersion. Default: the highest of the inputs.
	MinSDK int `toml:"min_sdk"`
	// Placeholders gives values for ${name}. Any other placeholder stays.
	Placeholders map[string]string `toml:"placeholders"`
	Remove       []ManifestElement `toml:"remove"`
}

// ManifestElement names an element by its tag and its android:name. An intent
// filter goes by any of its actions. Without a name, all elements of the tag are meant.
type ManifestElement struct {
	Element string `toml:"element"`
	Name    string `toml:"name"`
}

func (m Manifest) validate(v validator) {
	if m.MinSDK < 0 {
		v.fail("manifest.min_sdk", "is negative", "min_sdk = 24")
	}
	for i, el := range m.Remove {
		key, example := fmt.Sprintf("manifest.remove[%d]", i), `remove = [{ element = "uses-permission", name = "android.permission.CAMERA" }]`
		switch el.Element {
		case "":
			v.fail(key, "has an entry without an element", example)
		case "manifest", "uses-sdk":
			v.fail(key, "lists <"+el.Element+">, which every library needs", example)
		}
	}
}
