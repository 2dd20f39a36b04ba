package unity

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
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

	CompileSDK int
	// LibraryMinSDK is what the main template sets for Unity's own library module.
	LibraryMinSDK int
	// ABIs are the targets. Locales are the qualifiers of the only translations that the app gets, if it has a filter.
	ABIs, Locales []string
	// Minifies means that Minify is on for release in the Player settings, and Unoptimized that its R8 only shrinks.
	Minifies, Unoptimized bool
	// Desugars means that core library desugaring is on.
	Desugars bool
	// AppPlaceholders are those of Placeholders that hold for every manifest. A library module's hold for its own.
	AppPlaceholders       map[string]string
	HasUnreadPlaceholders bool

	// setIn has the script that gives a setting its value, by the setting's key in package buildscript.
	setIn map[string]string

	// legacyPackaging is "true" or "false" if a script says so.
	legacyPackaging string
}

var notInIdentifier = text.Regexp(`[^A-Za-z0-9_]`)

const settingsFile = "ProjectSettings/ProjectSettings.asset"

// architectures are the bits of Unity's AndroidArchitecture, from the lowest.
var architectures = []struct{ abi, name string }{
	{"armeabi-v7a", "ARMv7"}, {"arm64-v8a", "ARM64"}, {"x86", "x86"}, {"x86_64", "x86-64"},
}

// HowToDrop says how to stop building for an ABI.
func HowToDrop(abi string) string {
	for _, target := range architectures {
		if target.abi == abi {
			abi = target.name
		}
	}
	return "Switch off " + abi + " in Player Settings > Other Settings > Target Architectures."
}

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
	p.Player.CompileSDK = p.Player.TargetSDK
	p.Player.Minifies = values["AndroidMinifyRelease"] == "1"
	for bit, target := range architectures {
		if level(values["AndroidTargetArchitectures"])&(1<<bit) != 0 && target.abi != "x86" { // Unity has dropped x86
			p.Player.ABIs = append(p.Player.ABIs, target.abi)
		}
	}
	p.Player.VersionCode = values["AndroidBundleVersionCode"]
	p.Player.VersionName = values["bundleVersion"]
	p.Player.ApplicationID = cmp.Or(values["applicationIdentifier.Android"], values["bundleIdentifier"])
	company := notInIdentifier().ReplaceAllString(values["companyName"], "")
	product := notInIdentifier().ReplaceAllString(values["productName"], "")
	if p.Player.ApplicationID == "" && company != "" && product != "" {
		p.Player.ApplicationID = "com." + company + "." + product
	}

	p.editorVersion = yamlValues(p.read("ProjectSettings/ProjectVersion.txt"))["m_EditorVersion"]
	p.AndroidPlugin = bundledPlugin(p.editorVersion)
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

// takeApp takes the values that the app's build script, which lies at rel, sets.
func (p *Project) takeApp(script *buildscript.Script, rel string) {
	p.appScript = cmp.Or(p.find(rel), p.appScript)
	p.Player.override(script)
	p.takeForAll(script)
	for key := range script.Android {
		p.Player.setIn[key] = p.appScript
	}
}

func (p *Player) override(script *buildscript.Script) {
	p.CompileSDK = cmp.Or(level(script.Android[buildscript.CompileSDK]), p.CompileSDK)
	p.Desugars = p.Desugars || script.Android[buildscript.Desugaring] == "true"
	p.Unoptimized = slices.Contains(script.DefaultRules, "proguard-android.txt")
	if len(script.ABIs) > 0 {
		p.ABIs = addNew(nil, script.ABIs...)
	}
	p.MinSDK = cmp.Or(level(script.Android[buildscript.MinSDK]), p.MinSDK)
	p.TargetSDK = cmp.Or(level(script.Android[buildscript.TargetSDK]), p.TargetSDK)
	p.ApplicationID = cmp.Or(script.Android[buildscript.ApplicationID], p.ApplicationID)
	p.VersionCode = cmp.Or(script.Android[buildscript.VersionCode], p.VersionCode)
	p.VersionName = cmp.Or(script.Android[buildscript.VersionName], p.VersionName)
	p.legacyPackaging = cmp.Or(script.Android[buildscript.LegacyPackaging], p.legacyPackaging)
}

// ManifestProperties returns what the Android Gradle plugin writes into the app's manifest, under the merger's names.
func (p *Project) ManifestProperties() map[string]string {
	properties := map[string]string{
		"minSdkVersion": strconv.Itoa(p.Player.MinSDK), "targetSdkVersion": strconv.Itoa(p.Player.TargetSDK),
		"versionCode": p.Player.VersionCode, "versionName": p.Player.VersionName,
	}
	extracts := p.CompressesNativeCode()
	isStated := p.AndroidPlugin.AtLeast("8") || (p.AndroidPlugin.AtLeast("4") && !extracts)
	if p.Layout == Exported && isStated {
		properties["extractNativeLibs"] = strconv.FormatBool(extracts)
	}
	maps.DeleteFunc(properties, func(_, value string) bool { return value == "" || value == "0" })
	return properties
}

// CompressesNativeCode reports whether the APK holds its native libraries compressed. Unity asks for that.
func (p *Project) CompressesNativeCode() bool {
	const loadsUncompressed = 23
	if p.Player.legacyPackaging != "" {
		return p.Player.legacyPackaging == "true"
	}
	return p.Layout != Exported || p.Player.MinSDK < loadsUncompressed
}
