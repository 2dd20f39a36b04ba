package unityapp

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/aarmerge/aarmerge/internal/input/unity"
	"github.com/aarmerge/aarmerge/manifest"
	"github.com/beevik/etree"
)

// Manifests is what a Unity project gives to the merge of its manifests.
type Manifests struct {
	// Dir is the folder that was named.
	Dir string
	// Main is the app's manifest, and Libraries are the others, the highest priority first.
	Main      *aar.Library
	Libraries []*aar.Library

	project *unity.Project
	sink    *diag.Sink
	// assumedMinSDK is that of the libraries, if the project has none of its own.
	assumedMinSDK int
}

// assumedTarget stands in where a project leaves its target to whichever SDK is installed.
const assumedTarget = 35

// Manifests sorts the libraries of a project as Gradle does: a library comes before
// those that it brings. minAPI is the level that the libraries need.
func (app *App) Manifests(dir string, opened Opened, minAPI int) Manifests {
	project := opened.Project
	rank := func(lib *aar.Library) int {
		d, isDependency := app.Dependencies[lib]
		switch plugin := app.Plugins[lib]; {
		case plugin.Launcher:
			return 0
		case plugin.OfApp:
			return 1
		case isDependency && !d.Brought: // the template declares them before the files
			return 2
		case !isDependency:
			return 3
		}
		return 4
	}
	m := Manifests{Dir: dir, project: project, sink: app.Sink}
	byRank := func(a, b *aar.Library) int { return rank(a) - rank(b) }
	for _, original := range slices.SortedStableFunc(slices.Values(opened.Libraries), byRank) {
		lib := withOwnManifest(original)
		lib.Role = aar.Dependency
		switch {
		case lib.File(aar.ManifestName) == nil, app.Plugins[original].LacksManifest():
		case rank(original) == 0 && m.Main == nil:
			m.Main = lib
		default:
			m.Libraries = append(m.Libraries, lib)
		}
		if rank(original) == 1 {
			lib.Package = cmp.Or(lib.Package, unity.PlayerPackage)
		}
		if plugin, isPlugin := app.Plugins[original]; isPlugin && plugin.Kind != unity.Archive {
			asBuilt(lib, plugin, project)
		}
	}
	if m.Main == nil && project.Player.MinSDK == 0 {
		m.assumedMinSDK = minAPI
	}
	return m
}

// withOwnManifest returns a copy of a library, whose manifest can be changed.
func withOwnManifest(original *aar.Library) *aar.Library {
	lib := *original
	lib.Files = slices.Clone(lib.Files)
	if at := slices.Index(lib.Files, lib.File(aar.ManifestName)); at >= 0 {
		lib.Files[at] = new(*lib.Files[at])
	}
	return &lib
}

// Complete returns the app's manifest as Unity would generate it, and fills in the options that the caller has not set.
func (m Manifests) Complete(opts *manifest.Options) *aar.Library {
	player := m.project.Player
	if m.project.Layout != unity.Exported {
		player.TargetSDK = cmp.Or(player.TargetSDK, assumedTarget)
		m.noteBeforeExport()
	}
	properties := m.project.ManifestProperties()
	if player.TargetSDK > 0 {
		properties["targetSdkVersion"] = strconv.Itoa(player.TargetSDK)
	}
	if m.assumedMinSDK > 0 {
		properties["minSdkVersion"] = strconv.Itoa(m.assumedMinSDK)
	}
	for name, value := range opts.Properties {
		maps.DeleteFunc(properties, func(known, _ string) bool { return foldProperty(known) == foldProperty(name) })
		properties[name] = value
	}
	opts.Properties = properties
	placeholders := maps.Clone(player.Placeholders)
	maps.Copy(placeholders, opts.Placeholders)
	opts.Placeholders = placeholders
	if properties["package"] == "" {
		opts.Package = cmp.Or(opts.Package, player.ApplicationID)
	}

	main := m.Main
	if main == nil {
		main = &aar.Library{Name: "Unity's launcher manifest", Package: cmp.Or(opts.Package, unity.PlayerPackage)}
		main.Add(&aar.Entry{Name: aar.ManifestName, Input: main})
		main.Files[0].SetBytes([]byte("<manifest><application/></manifest>"))
	}
	main.Role = aar.App
	return main
}

// foldProperty makes MIN_SDK_VERSION and minSdkVersion one name, as the merger does.
func foldProperty(name string) string { return strings.ToLower(strings.ReplaceAll(name, "_", "")) }

func (m Manifests) noteBeforeExport() {
	d := diag.Diagnostic{
		Severity: diag.Note, Code: diag.ManifestBeforeExport,
		Message: "Unity and editor scripts add entries when they build, such as Unity's own meta-data and permissions",
		Fix:     "For the manifest in full, export the project and name the exported folder.",
	}
	if m.project.Player.TargetSDK == 0 {
		d.Details = []string{fmt.Sprintf("the project sets no target API level, so %d stands in; --property targetSdkVersion=N sets it", assumedTarget)}
	}
	if m.assumedMinSDK > 0 {
		d.Details = append(d.Details, fmt.Sprintf("the project sets no minimum API level, so the libraries' %d stands in", m.assumedMinSDK))
	}
	m.sink.Add(d)
}

// asBuilt gives the manifest of a module what Unity and Gradle add to it before the app's manifests are merged.
func asBuilt(lib *aar.Library, plugin unity.Plugin, project *unity.Project) {
	e := lib.File(aar.ManifestName)
	if e == nil {
		return
	}
	doc := xmldoc.Read(e, &diag.Sink{}) // the merge reports what is wrong
	if doc == nil {
		return
	}
	root := doc.Root()
	android := xmldoc.Declare(root, "android", xmldoc.AndroidNS)
	set := func(el *etree.Element, attribute, stated, otherwise string) {
		if value := cmp.Or(stated, xmldoc.Value(el, xmldoc.AndroidNS, attribute), otherwise); value != "" {
			el.CreateAttr(android+":"+attribute, value)
		}
	}
	level := func(n int) string { return strings.TrimPrefix(strconv.Itoa(n), "0") }
	xmldoc.Walk(root, func(el *etree.Element) {
		switch name := xmldoc.Value(el, xmldoc.AndroidNS, "name"); {
		case project.Layout == unity.Exported:
		case name == "unityplayer.UnityActivity":
			set(el.Parent(), "exported", "", "true")
		case el.Tag == "activity" && strings.HasPrefix(name, unity.PlayerPackage+".UnityPlayer"):
			set(el, "exported", "", "true")
		}
	})
	if !plugin.Launcher {
		sdk := root.SelectElement("uses-sdk")
		if sdk == nil {
			sdk = root.CreateElement("uses-sdk")
		}
		// With no target, the module would seem to be from Android 1.0 and bring that version's permissions.
		set(sdk, "minSdkVersion", level(plugin.MinSDK), "")
		set(sdk, "targetSdkVersion", level(plugin.TargetSDK), level(cmp.Or(project.Player.TargetSDK, assumedTarget)))
	}
	doc.KeepLines()
	e.SetBytes(doc.Bytes())
}
