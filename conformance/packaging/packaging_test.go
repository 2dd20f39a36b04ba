// Package packaging_test holds the merge rules for awkward entries against the Android Gradle plugin.
package packaging_test

import (
	"bytes"
	"compress/gzip"
	"path/filepath"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/testkit/androidbuild"
	"github.com/aarmerge/aarmerge/internal/testkit/apk"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

func manifest(pkg, body string) string {
	return fixture.Manifest(pkg, `<uses-sdk android:minSdkVersion="21"/>`+body)
}

func gzipped(content string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(content)) // writing to memory cannot fail
	_ = w.Close()
	return packed.String()
}

const selector = `<selector xmlns:android="http://schemas.android.com/apk/res/android"><item android:color="#123456"/></selector>`

var (
	higher = fixture.Files{
		"AndroidManifest.xml": manifest("com.higher", `<permission android:name="${applicationId}.p" android:label="${packageName}"/>
			<application><meta-data android:name=".k" android:value="higher"/></application>`),
		"R.txt":                    "int attr bare 0x0\nint color asFile 0x0\nint color asValue 0x0\nint string plain 0x0\n",
		"res/color/asFile.xml":     selector,
		"res/values/values.xml":    `<resources><attr name="bare"/><color name="asValue">#aaaaaa</color><string name="plain">higher</string></resources>`,
		"assets/packed.txt.gz":     gzipped("higher"),
		"assets/plain.txt":         "higher",
		"libs/a.jar!/lib/x86/a.so": "an app takes no native code from the JARs in an AAR",
	}
	lower = fixture.Files{
		"AndroidManifest.xml": manifest("com.lower", `<permission android:name="${packageName}.p" android:label="${applicationId}"/>
			<protected-broadcast android:name="com.lower.PING"/><original-package android:name="com.old"/>
			<application><meta-data android:name=".k" android:value="lower"/></application>`),
		"R.txt":                 higher["R.txt"],
		"res/color/asValue.xml": selector,
		"res/values/values.xml": `<resources><attr name="bare" format="color"/><color name="asFile">#bbbbbb</color>
			<string name="plain" product="tablet">lower</string></resources>`,
		"assets/packed.txt":   "lower",
		"assets/plain.txt.gz": gzipped("lower"),
	}
	native = fixture.Files{
		"lib/x86/libfast.so": fixture.SharedObject("exports fast"), "META-INF/INDEX.LIST": "JarIndex-Version: 1.0\n",
		"META-INF/versions/9/data.txt": "data", "META-INF/services/deep/list": "one\n", "META-INF/LICENSE.txt": "own terms",
	}
	common = fixture.Files{"META-INF/LICENSE.txt": "a common licence"}
)

func merge(t *testing.T, inputs ...string) string {
	t.Helper()
	cfg := aarmerge.Config{Output: config.Output{Path: filepath.Join(t.TempDir(), "merged.aar")}, Dex: config.Dex{Engine: "builtin"}}
	for _, path := range inputs {
		cfg.Inputs = append(cfg.Inputs, config.Input{Path: path})
	}
	if _, err := aarmerge.Merge(t.Context(), cfg); err != nil {
		t.Fatal(err)
	}
	return cfg.Output.Path
}

// The app takes two merged libraries, which hold the same licence under a new name.
func TestAwkwardEntriesGiveTheAppThatTheirPartsGive(t *testing.T) {
	oracle.Require(t)
	dir := t.TempDir()
	licence := fixture.Write(t, dir, "common.jar", common)
	first := []string{
		fixture.Write(t, dir, "higher.aar", higher),
		fixture.Write(t, dir, "lower.aar", lower),
		fixture.Write(t, dir, "native.jar", native),
		fixture.Write(t, dir, "list.jar", fixture.Files{"META-INF/services/deep/list": "two\n"}),
		licence,
	}
	second := fixture.Write(t, dir, "second.aar", fixture.Files{
		"AndroidManifest.xml": manifest("com.second", ""), "classes.jar!/META-INF/LICENSE.txt": "other terms",
	})
	built := androidbuild.BuildApps(t,
		androidbuild.App{Name: "parts", Libraries: append(first, second)},
		androidbuild.App{Name: "merged", Libraries: []string{merge(t, first...), merge(t, second, licence)}},
	)
	parts := apk.Read(t, built["parts"].APK(t))
	for _, name := range []string{"lib/x86/libfast.so", "META-INF/INDEX.LIST", "META-INF/versions/9/data.txt", "assets/packed.txt"} {
		if parts.Files[name] == "" {
			t.Errorf("the app of the parts lacks %s", name)
		}
	}
	for _, difference := range apk.Diff(parts, apk.Read(t, built["merged"].APK(t))) {
		// One library cannot hold both entries named .k, and a device reads only the later.
		isUnreadEntry := strings.HasPrefix(difference, "- manifest") && strings.Contains(difference, ".k") && strings.Contains(difference, "higher")
		if !isUnreadEntry {
			t.Error(difference)
		}
	}
}
