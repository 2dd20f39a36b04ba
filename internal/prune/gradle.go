package prune

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/restable"
	"github.com/aarmerge/aarmerge/internal/base/glob"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/buildscript"
	"github.com/aarmerge/aarmerge/internal/format/locale"
	"github.com/aarmerge/aarmerge/internal/input/load"
	"github.com/aarmerge/aarmerge/internal/input/unity"
	"github.com/aarmerge/aarmerge/internal/pipeline"
)

const blockHeading = "aarmerge prune --gradle rewrites these lines, and --restore takes them out."

// planGradle plans the blocks that make Gradle apply the config to the dependencies. Without --gradle,
// it reports the settings that do not reach them.
func (j *job) planGradle(r *pipeline.Run) error {
	if !j.project.IsApp() && j.Gradle {
		return failure(diag.BadInput, j.Dir, "--gradle needs a Unity project or its export", "Name the project's root.")
	}
	script := cmp.Or(j.project.AppScript(), j.project.SharedScript())
	j.checkTargets(r, j.Gradle && script != "")
	if !j.Gradle {
		j.noteUnreached(r)
		return nil
	}
	if err := j.unmarkAll(); err != nil {
		return err
	}
	j.warnOfAssets(r)
	settings, err := j.appSettings(r, script)
	if err != nil {
		return err
	}
	j.result.KeepRules = j.usage.Rules()
	rules := append([]string{"# " + blockHeading}, j.result.KeepRules...)
	if j.project.Layout == unity.Exported {
		return j.markExported(script, settings, rules)
	}
	if !j.project.Player.Minifies || j.project.Tree[j.project.UserRules()] == "" {
		r.Sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.NotApplied, Message: "the keep rules take effect only with Minify",
			Fix: "In Player Settings > Publishing Settings, switch on Custom Proguard File and Minify > Release.",
		})
	}
	if err := j.mark(j.project.UserRules(), rules); err != nil || len(settings) == 0 {
		return err
	}
	if script == "" {
		r.Sink.Add(diag.Diagnostic{
			Severity: diag.Warning, Code: diag.NotApplied, Details: inBlock("android", settings...),
			Message: "no template of the project can set up the app's module, so these settings are not written",
			Fix:     "Switch on Player Settings > Publishing Settings > Custom Launcher Gradle Template, and run this again.",
		})
		return nil
	}
	lines := inBlock("android", settings...)
	if script != j.project.AppScript() {
		lines = inBlock(`module.pluginManager.withPlugin("com.android.application")`, inBlock("module.android", settings...)...)
		lines = inBlock("gradle.beforeProject", lines...)
		lines[0] += " module ->"
	}
	return j.mark(script, append([]string{"// " + blockHeading}, lines...))
}

// markExported also switches Minify on, as no Player setting applies after the export.
func (j *job) markExported(script string, settings, rules []string) error {
	if script == "" {
		return failure(diag.CannotChange, j.Dir, "the export has no app module, in which --gradle could switch Minify on",
			"Write the rules with --keep-rules FILE, and give that file to the app's R8.")
	}
	minify := "minifyEnabled = true"
	if isKotlin(script) {
		minify = "isMinifyEnabled = true"
	}
	// A script that names any rules loses the default ones, which keep native methods and enums.
	files := `proguardFiles(getDefaultProguardFile("proguard-android-optimize.txt"), "` + exportedRules + `")`
	settings = append(settings, inBlock("buildTypes", inBlock(`getByName("release")`, minify, files)...)...)
	rules = append(rules, "# As in Unity's own rules: SDKs refer to classes that they can do without.", "-ignorewarnings")
	if err := j.mark(path.Join(path.Dir(script), exportedRules), rules); err != nil {
		return err
	}
	return j.mark(script, append([]string{"// " + blockHeading}, inBlock("android", settings...)...))
}

func isKotlin(script string) bool { return strings.HasSuffix(script, ".kts") }

// inBlock puts lines between braces.
func inBlock(head string, lines ...string) []string {
	block := []string{head + " {"}
	for _, line := range lines {
		block = append(block, "    "+line)
	}
	return append(block, "}")
}

// appSettings returns the lines for the android block of the app's module, which script sets up.
func (j *job) appSettings(r *pipeline.Run, script string) ([]string, error) {
	lines := j.packagingSettings(r)
	if len(r.Config.Resources.Locales) == 0 {
		return lines, nil
	}
	if script != "" {
		source, err := j.readMarked(script)
		if err != nil {
			return nil, err
		}
		// Two filters would add up, or stop the build if they are of different kinds.
		if own := buildscript.Parse(unity.GradleSettings.Remove(source), buildscript.Variables{}).Locales; own != nil {
			r.Sink.Add(diag.Diagnostic{
				Severity: diag.Warning, Code: diag.NotApplied, Places: []diag.Place{{Input: script}},
				Message: "the script already limits the locales to " + strings.Join(own, ", ") + ", so resources.locales is not written",
				Fix:     "Delete that line of the script, or resources.locales.",
			})
			return lines, nil
		}
	}
	return append(lines, j.localeSetting(r, script)), nil
}

func (j *job) localeSetting(r *pipeline.Run, script string) string {
	wanted := wantedLocales(r)
	var qualifiers []string
	for _, l := range wanted {
		qualifiers = append(qualifiers, qualifier(l.Language+"-"+l.Script+"-"+l.Region))
	}
	// To Android's filter, a language does not stand for its regions, and "he" is not "iw".
	for _, lib := range r.Inputs {
		for _, e := range lib.Inventory {
			if tag := localeOf(e); tag != "" && serves(wanted, tag) {
				qualifiers = append(qualifiers, qualifier(tag))
			}
		}
	}
	slices.Sort(qualifiers)
	list := strings.Trim(text.QuoteList(slices.Compact(qualifiers)...), "[]")
	switch {
	case !j.project.AndroidPlugin.AtLeast("8.8"):
		return "defaultConfig.resConfigs(" + list + ")"
	case isKotlin(script):
		return "androidResources.localeFilters.addAll(listOf(" + list + "))"
	}
	return "androidResources.localeFilters.addAll([" + list + "])"
}

func wantedLocales(r *pipeline.Run) []locale.Locale {
	var wanted []locale.Locale
	for _, name := range r.Config.Resources.Locales {
		l, _ := locale.Parse(name) // Validate has reported any other
		wanted = append(wanted, l)
	}
	return wanted
}

// localeOf returns the language tag of a resource file, or "".
func localeOf(e *aar.Entry) string {
	if file, isResource := restable.ParsePath(e.Name); isResource && e.Jar == "" {
		return file.Locale()
	}
	return ""
}

func serves(wanted []locale.Locale, tag string) bool {
	folder, _ := locale.Parse(tag)
	return slices.ContainsFunc(wanted, func(l locale.Locale) bool { return l.Serves(folder) })
}

// qualifier spells a language tag as a resource folder does: pt-rBR, or b+sr+Latn.
func qualifier(tag string) string {
	parts := strings.FieldsFunc(tag, func(r rune) bool { return r == '-' })
	switch {
	case len(parts) == 1:
		return parts[0]
	case len(parts) == 2 && len(parts[1]) == 2:
		return parts[0] + "-r" + strings.ToUpper(parts[1])
	}
	for i, part := range parts[1:] {
		if len(part) == 4 {
			parts[i+1] = strings.ToUpper(part[:1]) + part[1:]
		} else if len(part) == 2 {
			parts[i+1] = strings.ToUpper(part)
		}
	}
	return "b+" + strings.Join(parts, "+")
}

// packagingSettings leaves out ABIs by their folders, since abiFilters is Unity's to set and cannot go with its splits.
func (j *job) packagingSettings(r *pipeline.Run) []string {
	var patterns, lines []string
	for _, abi := range unity.ABIs() {
		if kept := r.Config.Packaging.ABIs; len(kept) > 0 && !slices.Contains(kept, abi) {
			patterns = append(patterns, "/lib/"+abi+"/*")
		}
	}
	for _, pattern := range r.Config.Packaging.Exclude {
		if native, isNative := strings.CutPrefix(pattern, "jni/"); isNative {
			pattern = "lib/" + native
		}
		patterns = append(patterns, pattern)
	}
	for _, pattern := range patterns {
		literal := strings.ReplaceAll(text.Quote(pattern), "$", `\$`)
		if j.project.Layout != unity.Exported { // in a template, two stars start one of Unity's variables
			literal = strings.ReplaceAll(literal, "**", `*" + "*`)
		}
		lines = append(lines, "exclude("+literal+")")
	}
	if lines == nil {
		return nil
	}
	return inBlock("packagingOptions", lines...)
}

// fixedEntries returns the entries of the libraries that cannot be changed.
func fixedEntries(r *pipeline.Run, wanted func(*aar.Entry) bool) []*aar.Entry {
	var found []*aar.Entry
	for _, lib := range r.Unity.InBuild(r.Inputs) {
		for _, e := range lib.Entries() {
			if r.Fixed[lib] && wanted(e) {
				found = append(found, e)
			}
		}
	}
	return found
}

func isExcluded(r *pipeline.Run, e *aar.Entry) bool {
	return glob.First(r.Config.Packaging.Exclude, load.PackagedNames(e)...) >= 0
}

// warnOfAssets names the excluded assets that stay. Gradle can leave assets out only by their bare names.
func (j *job) warnOfAssets(r *pipeline.Run) {
	var names []string
	for _, e := range fixedEntries(r, func(e *aar.Entry) bool {
		return e.Jar == "" && strings.HasPrefix(e.Name, "assets/") && isExcluded(r, e)
	}) {
		names = append(names, e.Name+" of "+e.Input.Name)
	}
	if names != nil {
		r.Sink.Add(diag.Diagnostic{
			Severity: diag.Warning, Code: diag.CannotChange, Details: text.Examples(names),
			Message: "packaging.exclude matches " + text.Count(len(names), "asset") + " that Gradle's packaging options do not reach",
			Fix:     "If no other asset has its name, add :!NAME to ignoreAssetsPattern in " + j.project.InAppScript() + ".",
		})
	}
}

// noteUnreached names the settings that would take more out of the app with --gradle.
func (j *job) noteUnreached(r *pipeline.Run) {
	if len(j.project.Gradle.Dependencies) == 0 {
		return
	}
	cfg, wanted := r.Config, wantedLocales(r)
	var names []string
	for name, setting := range map[string]struct {
		isSet   bool
		removes func(*aar.Entry) bool
	}{
		"--shrink": {j.Shrink && j.KeepRules == "", func(e *aar.Entry) bool { return e.Jar != "" }},
		"resources.locales": {len(wanted) > 0, func(e *aar.Entry) bool {
			return localeOf(e) != "" && !serves(wanted, localeOf(e))
		}},
		"packaging.abis": {len(cfg.Packaging.ABIs) > 0, func(e *aar.Entry) bool {
			return load.ABIOf(e) != "" && !slices.Contains(cfg.Packaging.ABIs, load.ABIOf(e))
		}},
		"packaging.exclude": {len(cfg.Packaging.Exclude) > 0, func(e *aar.Entry) bool { return isExcluded(r, e) }},
	} {
		if setting.isSet && (r.Unity.Unresolved || fixedEntries(r, setting.removes) != nil) {
			names = append(names, name)
		}
	}
	if names == nil {
		return
	}
	slices.Sort(names)
	d := diag.Diagnostic{
		Severity: diag.Note, Code: diag.NotApplied,
		Message: strings.Join(names, " and ") + " cannot reach the Gradle dependencies",
		Fix:     "Pass --gradle, which writes Gradle's settings and the rules for Minify.",
	}
	lines := j.packagingSettings(r)
	if len(wanted) > 0 {
		lines = append(lines, j.localeSetting(r, j.project.AppScript()))
	}
	if lines != nil {
		d.Fix += "\nOr add to " + j.project.InAppScript() + ":\n" + strings.Join(inBlock("android", lines...), "\n")
	}
	r.Sink.Add(d)
}

// checkTargets reports the target ABIs that packaging.abis leaves out. reachesAll means that Unity's own libraries go too.
func (j *job) checkTargets(r *pipeline.Run, reachesAll bool) {
	kept, targets := r.Config.Packaging.ABIs, j.project.Player.ABIs
	dropped := slices.DeleteFunc(slices.Clone(targets), func(abi string) bool { return slices.Contains(kept, abi) })
	if len(kept) == 0 || len(dropped) == 0 {
		return
	}
	d := diag.Diagnostic{
		Severity: diag.Warning, Code: diag.TargetABIMissing, Subjects: dropped,
		Places:  []diag.Place{r.Config.Where("packaging.abis")},
		Message: fmt.Sprintf("the game is built for %s, which packaging.abis leaves out", strings.Join(dropped, " and ")),
		Fix:     "[packaging]\nabis = " + text.QuoteList(slices.Concat(kept, dropped)...),
	}
	losesCode := slices.ContainsFunc(changeable(r), func(lib *aar.Library) bool {
		return slices.ContainsFunc(lib.Inventory, func(e *aar.Entry) bool { return slices.Contains(dropped, load.ABIOf(e)) })
	})
	switch {
	case reachesAll && len(dropped) == len(targets):
		d.Severity = diag.Error
		d.Message += ", so it would run on no device"
	case reachesAll:
		d.Message += ", so it will not install on devices that need that"
	case losesCode:
		d.Message += ", so on such devices it starts and cannot load its plugins"
	default:
		return
	}
	if len(dropped) < len(targets) {
		d.Fix += "\nOr: " + unity.HowToDrop(dropped[0])
	}
	r.Sink.Add(d)
}
