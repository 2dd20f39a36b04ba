package unity

import (
	"cmp"
	"maps"
	"strconv"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/buildscript"
)

// Player is what the project sets for the app. A zero value is unknown.
type Player struct {
	MinSDK, TargetSDK                       int
	ApplicationID, VersionCode, VersionName string
	Placeholders                            map[string]string
	Multidex                                bool

	// legacyPackaging is "true" or "false" if a script says so.
	legacyPackaging string
}

var notInIdentifier = text.Regexp(`[^A-Za-z0-9_]`)

// readPlayerSettings reads ProjectSettings. A project that stores its assets in binary form has no values here.
func (p *Project) readPlayerSettings() {
	values := yamlValues(p.read("ProjectSettings/ProjectSettings.asset"))
	p.Player.MinSDK = level(values["AndroidMinSdkVersion"])
	p.Player.TargetSDK = level(values["AndroidTargetSdkVersion"]) // 0 stands for the highest that is installed
	p.Player.VersionCode = values["AndroidBundleVersionCode"]
	p.Player.VersionName = values["bundleVersion"]
	p.Player.ApplicationID = cmp.Or(values["applicationIdentifier.Android"], values["bundleIdentifier"])
	company := notInIdentifier().ReplaceAllString(values["companyName"], "")
	product := notInIdentifier().ReplaceAllString(values["productName"], "")
	if p.Player.ApplicationID == "" && company != "" && product != "" {
		p.Player.ApplicationID = "com." + company + "." + product
	}

	// Unity 6 is the first to come with version 8 of the Android Gradle plugin. A template may name another.
	switch editor := major(yamlValues(p.read("ProjectSettings/ProjectVersion.txt"))["m_EditorVersion"]); {
	case editor >= 6000:
		p.pluginVersion = 8
	case editor > 0 && editor <= 2022:
		p.pluginVersion = 7
	}
}

// yamlValues returns the plain values of one of Unity's settings files. One in a map has the key "map.name".
func yamlValues(source string) map[string]string {
	values := map[string]string{}
	parent := ""
	for line := range strings.Lines(source) {
		key, value, _ := strings.Cut(strings.TrimSpace(line), ":")
		if strings.HasPrefix(line, "   ") {
			key = parent + "." + key
		} else {
			parent = key
		}
		values[key] = strings.Trim(value, ` '"`)
	}
	return values
}

// level returns a number, or 0 if s is none.
func level(s string) int {
	n, _ := strconv.Atoi(s)
	return max(n, 0)
}

func major(version string) int {
	first, _, _ := strings.Cut(version, ".")
	return level(first)
}

// override takes the values that the app's build script sets.
func (p *Player) override(script *buildscript.Script) {
	p.MinSDK = cmp.Or(level(script.Android[buildscript.MinSDK]), p.MinSDK)
	p.TargetSDK = cmp.Or(level(script.Android[buildscript.TargetSDK]), p.TargetSDK)
	p.ApplicationID = cmp.Or(script.Android[buildscript.ApplicationID], p.ApplicationID)
	p.VersionCode = cmp.Or(script.Android[buildscript.VersionCode], p.VersionCode)
	p.VersionName = cmp.Or(script.Android[buildscript.VersionName], p.VersionName)
	p.legacyPackaging = cmp.Or(script.Android[buildscript.LegacyPackaging], p.legacyPackaging)
}

// ManifestProperties returns what the Android Gradle plugin writes into the app's manifest, under the merger's names.
func (p *Project) ManifestProperties() map[string]string {
	const loadsUncompressed = 23
	properties := map[string]string{
		"minSdkVersion": strconv.Itoa(p.Player.MinSDK), "targetSdkVersion": strconv.Itoa(p.Player.TargetSDK),
		"versionCode": p.Player.VersionCode, "versionName": p.Player.VersionName,
	}
	extracts := cmp.Or(p.Player.legacyPackaging, strconv.FormatBool(p.Player.MinSDK < loadsUncompressed))
	if p.Layout == Exported && (p.pluginVersion >= 8 || p.pluginVersion >= 4 && extracts == "false") {
		properties["extractNativeLibs"] = extracts
	}
	maps.DeleteFunc(properties, func(_, value string) bool { return value == "" || value == "0" })
	return properties
}
