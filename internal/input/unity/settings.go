package unity

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"strconv"
	"strings"
	"unicode"

	"github.com/aarmerge/aarmerge/diag"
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

const settingsFile = "ProjectSettings/ProjectSettings.asset"

// readPlayerSettings reads ProjectSettings.
func (p *Project) readPlayerSettings() {
	source, err := p.text(settingsFile)
	if errors.Is(err, text.ErrBinary) {
		p.sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.NotApplied, Places: []diag.Place{{Input: p.find(settingsFile)}},
			Message: "the Player settings are stored in binary form, so minSdk and the others are unknown",
			Fix:     "Set Asset Serialization to Force Text, in Project Settings > Editor.",
		})
		source = ""
	} else if err != nil {
		p.refuse(p.problem(settingsFile, err), diag.Note)
	} else if p.has(settingsFile) && strings.TrimSpace(source) == "" {
		p.note(settingsFile, errors.New("the file is empty, so minSdk and the other Player settings are unknown"))
	}
	values := yamlValues(source)
	for _, key := range []string{"AndroidMinSdkVersion", "AndroidTargetSdkVersion"} {
		if _, err := strconv.Atoi(cmp.Or(values[key], "0")); err != nil {
			p.refuse(p.problem(settingsFile, fmt.Errorf("%s is %q, which is no API level", key, values[key])), diag.Note)
		}
	}
	// Before 2021, Unity gave the platform by its number.
	p.addSymbols(cmp.Or(values["scriptingDefineSymbols.Android"], values["scriptingDefineSymbols.7"]))
	if values["scriptingBackend.Android"] == "1" {
		p.addSymbols("ENABLE_IL2CPP")
	} else {
		p.addSymbols("ENABLE_MONO")
	}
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

	p.editorVersion = yamlValues(p.read("ProjectSettings/ProjectVersion.txt"))["m_EditorVersion"]
	// Unity 6 is the first to come with version 8 of the Android Gradle plugin. A template may name another.
	switch editor := major(p.editorVersion); {
	case editor >= 6000:
		p.pluginVersion = 8
	case editor > 0 && editor <= 2022:
		p.pluginVersion = 7
	}
}

// yamlValues returns the plain values of one of Unity's settings files. One in a map has the key "map.name".
func yamlValues(source string) map[string]string {
	values := map[string]string{}
	var (
		parent      string
		parentDepth int
	)
	for line := range strings.Lines(source) {
		key, value, _ := yamlLine(line)
		line = strings.ReplaceAll(line, "\t", "    ")
		depth := len(line) - len(strings.TrimLeftFunc(line, unicode.IsSpace))
		switch {
		case key == "":
		case key == "PlayerSettings": // it holds all the rest
			parent = ""
		case parent != "" && depth > parentDepth:
			values[parent+"."+key] = value
		default:
			parent, parentDepth = key, depth
			values[key] = value
		}
	}
	return values
}

// level returns a number, or 0 if s is none.
func level(s string) int {
	n, _ := strconv.Atoi(yamlScalar(s))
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
	if p.Layout == Exported && (p.pluginVersion >= 8 || (p.pluginVersion >= 4 && extracts == "false")) {
		properties["extractNativeLibs"] = extracts
	}
	maps.DeleteFunc(properties, func(_, value string) bool { return value == "" || value == "0" })
	return properties
}
