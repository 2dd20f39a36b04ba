package unity

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/text"
)

// importSettings is what a .meta file says of its asset.
type importSettings struct {
	// stated means that the file lists platforms, and onAndroid that Android is among those switched on.
	stated, onAndroid bool
	// cpu is Unity's name for a native library's ABI.
	cpu string
	// managed means that the External Dependency Manager put the asset there.
	managed bool
}

// importSettings reads the .meta file of rel. Unity has nested the platforms in four ways
// over the years, but in each a platform's name is followed by its one "enabled".
func (t Tree) importSettings(rel string) importSettings {
	source, _ := t.text(rel + ".meta") // without it, Unity's defaults apply
	var (
		settings               importSettings
		named, current         string
		android, all, excluded bool
	)
	for _, line := range text.Lines(source) {
		key, value, _ := strings.Cut(strings.TrimSpace(line), ":")
		value = strings.TrimSpace(value)
		switch key {
		case "- gpsr":
			settings.managed = true
		case "Android", "Any":
			named = key
		case "enabled":
			current = named
			named = ""
			settings.stated = true
			android = android || current == "Android" && value == "1"
			all = all || current == "Any" && value == "1"
		case "Exclude Android":
			excluded = value == "1"
		case "CPU":
			if current == "Android" {
				settings.cpu = value
			}
		}
	}
	settings.onAndroid = android || all && !excluded
	return settings
}

// forEditor reports whether the assembly of the C# file at rel stays out of an Android build.
func (t Tree) forEditor(rel string, definitions map[string]string) bool {
	for dir := rel; strings.Contains(dir, "/"); {
		dir = dir[:strings.LastIndexByte(dir, '/')]
		if definitions[dir] == "" {
			continue
		}
		// Below an assembly definition, a folder named Editor means nothing.
		var assembly struct{ IncludePlatforms, ExcludePlatforms []string }
		readJSON(t, definitions[dir], &assembly)
		return len(assembly.IncludePlatforms) > 0 && !slices.Contains(assembly.IncludePlatforms, "Android") ||
			slices.Contains(assembly.ExcludePlatforms, "Android")
	}
	return inFolderNamed(rel, "Editor")
}
