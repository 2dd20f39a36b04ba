//go:build linux

package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// outsideCount is how many libraries the workload with a classpath has beside android.jar.
const outsideCount = 50

// generateUI writes AndroidX, Material and Compose, and their configs.
func generateUI() {
	modules := map[string]bool{}
	moduleOf := func(pin oracle.Pin) string { return strings.Join(strings.Split(pin.Source, ":")[:3], ":") }
	for _, pin := range oracle.PinsOf("ui") {
		write("ui/"+pin.Name, must(os.ReadFile(must(pin.Fetch()))))
		modules[moduleOf(pin)] = true
	}
	var outside []oracle.Pin
	for _, pin := range append(oracle.PinsOf("gms"), oracle.PinsOf("sdks")...) {
		if !modules[moduleOf(pin)] && len(outside) < outsideCount {
			modules[moduleOf(pin)] = true
			outside = append(outside, pin)
			write("outside/"+pin.Name, must(os.ReadFile(must(pin.Fetch()))))
		}
	}
	writeConfigs("ui", libraries("ui/*"), "")
	// The set names classes of newer platforms and of device makers, which are in no classpath. They are looked for all the same.
	write("ui-outside.toml", fmt.Appendf(nil, "%s[check]\nclasspath = ['%s', 'outside']\nallow_missing = ['android.**', 'javax.**', 'androidx.window.**']\n",
		libraries("ui/*"), pinned("android.jar")[0]))
}

// generateUICopies writes ten copies of that set under other names, and their configs.
func generateUICopies() {
	for _, name := range copyNames() {
		copyUI(name)
	}
	// Each copy names a component factory of its own, and an app can have only one.
	write("main.xml", []byte(`<manifest xmlns:android="http://schemas.android.com/apk/res/android" xmlns:tools="http://schemas.android.com/tools">
		<application tools:remove="android:appComponentFactory"/></manifest>`))
	const mainManifest = "[[input]]\npath = 'main.xml'\nrole = 'app'\n"
	writeConfigs("ui-1", libraries("ui-10/c0.aar")+mainManifest, "c0.")
	writeConfigs("ui-10", libraries("ui-10/*")+mainManifest, "*.")
}

func libraries(path string) string {
	return mergeTable + "[[input]]\npath = '" + path + "'\nrole = 'library'\n"
}

// writeConfigs writes a plain config and one with every feature, for libraries whose packages start with prefix.
func writeConfigs(stem, inputs, prefix string) {
	rules := `
	'rule androidx.graphics.path.** @0', 'rule androidx.databinding.** @0',
	'rule ~androidx.** shaded.@0', 'rule ~com.google.** shaded.@0', 'rule ~kotlinx.** shaded.@0',
	'keep ~com.google.android.material.**', 'keep ~androidx.compose.**', 'keep ~androidx.navigation.**', 'keep ~androidx.work.**',
`
	write(stem+"-plain.toml", []byte(inputs))
	write(stem+"-all.toml", []byte(inputs+
		"[resources]\nprefix = 'sdk_'\n[api]\nenabled = true\n[rewrite]\nrules = ["+strings.ReplaceAll(rules, "~", prefix)+"]\n"))
}

// copyUI shades the set into one library whose classes, resources and files are all its own.
func copyUI(name string) {
	cfg := aarmerge.Config{
		Output: config.Output{Path: "ui-10/" + name + ".aar"},
		Shade:  config.Shade{Package: name},
		Dex:    config.Dex{Engine: "builtin", Multidex: true},
	}
	for _, path := range must(filepath.Glob("ui/*")) {
		// Native code holds this library's classes in place, so the copies would share them.
		if !strings.Contains(path, "graphics-path") {
			cfg.Inputs = append(cfg.Inputs, config.Input{Path: path, Role: "library"})
		}
	}
	must(aarmerge.Merge(context.Background(), cfg))
}

func uiWorkloads() []workload {
	floor := func(pattern string) contender {
		return native("the floor", "floor merge out.aar", must(filepath.Glob(pattern))...)
	}
	const everything = "rename, `keep`, prefix and api.jar"
	const aboutSet = "The pinned set `ui`: 94 libraries of 24 MiB, with 11,437 classes and many resources. Every built-in check is on.\n" +
		"In the last two rows nearly all classes change, so they must be deflated again, which the floor does not do."
	return []workload{
		{name: "ui", title: "Merge AndroidX, Material and Compose", about: aboutSet, inputs: "ui", contenders: func() []contender {
			return []contender{
				floor("ui/*"),
				native("plain", "aarmerge merge -c ui-plain.toml"),
				native("plain, with android.jar and 50 libraries outside", "aarmerge merge -c ui-outside.toml"),
				native("`--shade`", "aarmerge merge -c ui-plain.toml --shade com.example.shaded"),
				native(everything, "aarmerge merge -c ui-all.toml"),
			}
		}},
		{
			name: "ui10", title: "Merge ten copies of them", inputs: "ui ui-10", tenfold: true, large: true,
			about: "Each copy is the set, less one library with native code, shaded into one AAR.",
			contenders: fixed(
				native("plain, one copy", "aarmerge merge -c ui-1-plain.toml"),
				native("plain, ten copies", "aarmerge merge -c ui-10-plain.toml"),
			),
		},
		{
			name: "ui10all", title: "The same with " + everything, inputs: "ui ui-10", tenfold: true, large: true,
			contenders: fixed(
				native("one copy", "aarmerge merge -c ui-1-all.toml"),
				native("ten copies", "aarmerge merge -c ui-10-all.toml"),
			),
		},
	}
}
