package resources_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/rogpeppe/go-internal/txtar"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// handWritten returns the libraries of testdata/forms.txtar, the highest first, and one with XML in other encodings.
func handWritten(t *testing.T) []string {
	t.Helper()
	oracle.Require(t)
	archive, err := txtar.ParseFile("testdata/forms.txtar")
	if err != nil {
		t.Fatal(err)
	}
	libraries := map[string]fixture.Files{"a": {}, "b": {}, "c": {}}
	for _, f := range archive.Files {
		library, name, _ := strings.Cut(f.Name, "/")
		libraries[library][name] = string(f.Data)
	}
	for name, enc := range map[string]encoding.Encoding{"ISO-8859-1": charmap.ISO8859_1, "UTF-16": unicode.UTF16(unicode.BigEndian, unicode.UseBOM)} {
		id := strings.ToLower(strings.ReplaceAll(name, "-", "_"))
		libraries["c"]["res/values/"+id+".xml"], err = enc.NewEncoder().String(
			`<?xml version="1.0" encoding="` + name + `"?>` + "\r\n" + `<resources><string name="` + id + `">"Grüße,` + "\r\n" + `Señor"</string></resources>`)
		if err != nil {
			t.Fatal(err)
		}
	}
	var paths []string
	for _, name := range []string{"a", "b", "c"} {
		libraries[name]["AndroidManifest.xml"] = fixture.Manifest("com."+name, `<uses-sdk android:minSdkVersion="21"/>`)
		paths = append(paths, fixture.Write(t, t.TempDir(), name+".aar", libraries[name]))
	}
	return paths
}

func TestEveryFormOfValue(t *testing.T) {
	inputs := handWritten(t)
	want := mergedTable(t, inputs...)
	// The Android Gradle plugin selects the default product, and lays a library's values over all files. aapt2 alone
	// does neither, so conformance/packaging has the plugin judge these two.
	want["string/device ()"] = `"phone"`
	want["color/states ()"] = "#ff0000ff"
	compare(t, want, mergedTable(t, merge(t, config.Resources{}, inputs...)))
}

func TestEveryFormOfReferenceGetsThePrefix(t *testing.T) {
	input := handWritten(t)[0]
	apart, merged := link(t, emptyManifest, compile(t, input)), link(t, emptyManifest, compile(t, merge(t, config.Resources{Prefix: prefix}, input)))
	compare(t, apart.resolved(t, func(s string) string { return s }), merged.resolved(t, func(s string) string { return strings.ReplaceAll(s, prefix, "") }))
}

// No input has an R.txt, so the output's comes from res alone.
func TestDerivedSymbolsAreThoseOfAAPT2(t *testing.T) {
	fields := func(symbols string) table {
		names := table{}
		for line := range strings.Lines(symbols) {
			words := strings.Fields(line)
			names[words[1]+" "+words[2]] = words[0]
		}
		delete(names, "styleable SherlockSpinner_android_popupPromptView") // aapt2 gives a private attr no index
		return names
	}
	inputs := handWritten(t)
	for _, path := range oracle.Files(t, selfContained...) {
		files := fixture.Read(t, path)
		delete(files, "R.txt")
		inputs = append(inputs, fixture.Write(t, t.TempDir(), filepath.Base(path), files))
	}
	compare(t, fields(link(t, emptyManifest, compile(t, inputs...)).symbols), fields(fixture.Read(t, merge(t, config.Resources{}, inputs...))["R.txt"]))
}

// The attr is defined once in the output, though each input defines it inside a styleable.
func TestAttrOfTwoStyleablesLinks(t *testing.T) {
	oracle.Require(t)
	var inputs []string
	for name, format := range map[string]string{"a": "color", "b": "color|reference"} {
		inputs = append(inputs, fixture.Write(t, t.TempDir(), name+".aar", fixture.Files{
			"AndroidManifest.xml":  fixture.Manifest(name, ""),
			"res/values/attrs.xml": `<resources><declare-styleable name="` + name + `"><attr name="tint" format="` + format + `"/></declare-styleable></resources>`,
		}))
	}
	symbols := link(t, emptyManifest, compile(t, merge(t, config.Resources{}, inputs...))).symbols
	if !strings.Contains(symbols, "a_tint 0") || !strings.Contains(symbols, "b_tint 0") {
		t.Errorf("got %s", symbols)
	}
}

// Each library spells a configuration in its own way and defines the same file and value in it.
// Where we take two for one and aapt2 does not, the table lacks a value; the other way, the output does not link.
func TestQualifiersAreEqualWhenAAPT2SaysSo(t *testing.T) {
	oracle.Require(t)
	var inputs []string
	for i, qualifiers := range strings.Fields(`v1 v4 v21 sw600dp sw600dp-v13 sw600dp-v4 sw600dp-v14 SW600DP w820dp w820dp-v13 h720dp h720dp-v13
		hdpi hdpi-v4 240dpi hdpi-v5 tvdpi 213dpi-v4 nodpi nodpi-v4 anydpi anydpi-v21 anydpi-v24 xxxhdpi 640dpi night night-v8 notnight-v8 notnight
		large large-v4 long long-v4 round round-v23 notround-v23 widecg widecg-v26 highdr highdr-v26 vrheadset vrheadset-v26 car car-v8 watch watch-v8 watch-v20
		television television-v8 land land-v4 ldrtl ldrtl-v17 ldrtl-hdpi ldrtl-hdpi-v4 en b+en en-rUS en-rus b+en+US b+en+Latn+US EN-rGB en-rGB iw he in id
		fil b+fil b+sr+Latn b+sr+latn sr b+es+419 mcc310 mcc310-mnc4 mcc310-mnc004 mcc310-mnc00 mcc310-mnc0 mcc310-en en-car en-car-v8 en-land
		finger keyshidden qwerty 12key dpad navhidden 480x320 sw600dp-land-night-hdpi sw600dp-land-night-hdpi-v13 any any-any-land`) {
		inputs = append(inputs, fixture.Write(t, t.TempDir(), fmt.Sprint("lib", i, ".aar"), fixture.Files{
			"AndroidManifest.xml":                       fixture.Manifest(fmt.Sprint("com.lib", i), ""),
			"res/raw-" + qualifiers + "/file.txt":       qualifiers,
			"res/values-" + qualifiers + "/strings.xml": `<resources><string name="value">` + qualifiers + `</string></resources>`,
		}))
	}
	for _, order := range []string{"as listed", "reversed"} {
		t.Run(order, func(t *testing.T) {
			compare(t, mergedTable(t, inputs...), mergedTable(t, merge(t, config.Resources{}, inputs...)))
		})
		slices.Reverse(inputs)
	}
}
