package inspect

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/png"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/dexcount"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/google/go-cmp/cmp"
)

// subjectOf makes the AARs a.aar, b.aar and so on, whose packages are a, b and so on.
func subjectOf(t *testing.T, inputs ...fixture.Files) Subject {
	t.Helper()
	var s Subject
	for i, files := range inputs {
		pkg := string(rune('a' + i))
		all := fixture.Files{aar.ManifestName: fixture.Manifest(pkg, "")}
		maps.Copy(all, files)
		lib, err := aar.Open(fixture.Write(t, t.TempDir(), pkg+".aar", all))
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = lib.Close() })
		lib.Package, s.Libraries = pkg, append(s.Libraries, lib)
	}
	err := code.Parse(t.Context(), s.Libraries, &diag.Sink{})
	if err == nil {
		s.Count, err = dexcount.Estimate(t.Context(), code.Program(s.Libraries...), 21)
	}
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func resultOf(t *testing.T, s Subject) *Result {
	t.Helper()
	var sink diag.Sink
	result, err := Inspect(t.Context(), s, &sink)
	if err != nil || len(sink.List()) > 0 {
		t.Fatal(err, sink.List())
	}
	return result
}

// wantFindings compares the findings of one code, as "name | detail | where", in order.
func wantFindings(t *testing.T, code string, inputs []fixture.Files, want ...string) {
	t.Helper()
	var got []string
	for _, g := range resultOf(t, subjectOf(t, inputs...)).Findings {
		for _, f := range g.Items {
			if g.Code == code {
				got = append(got, f.Name+" | "+f.Detail+" | "+f.Where())
			}
		}
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", code, diff)
	}
}

func TestWeightsAddUp(t *testing.T) {
	s := subjectOf(t, fixture.Files{
		"classes.jar!/a/A.class":              "field x I|invokestatic b/B make ()V|invokestatic java/lang/System gc ()V",
		"classes.jar!/Top.class":              "",
		"classes.jar!/a/text.properties":      strings.Repeat("k=v\n", 5000),
		"classes.jar!/META-INF/MANIFEST.MF":   "Manifest-Version: 1.0\n",
		"libs/more.jar!/lib/x86_64/libfoo.so": "x",
		"assets/big.txt":                      strings.Repeat("text", 50000),
		"res/raw/r.txt":                       "r",
	}, fixture.Files{"classes.jar!/b/B.class": "static method make ()V|invokestatic java/lang/System gc ()V"})
	r := resultOf(t, s)
	if r.Total.References != s.Count.References {
		t.Errorf("the total is %v; the count is %v", r.Total.References, s.Count.References)
	}
	methods, entries := map[string]int{}, map[string]int{}
	for _, parts := range [][]Part{r.Inputs, r.Kinds} {
		var total Weight
		for _, p := range parts {
			total.add(p.Weight)
			entries[p.Name] = p.Entries
		}
		if total != r.Total {
			t.Errorf("%v does not add up to %v", parts, r.Total)
		}
	}
	for _, p := range r.Packages {
		methods[p.Name] = p.Methods
	}
	// System.gc goes to the first class that calls it, and B.make to B.
	if diff := cmp.Diff(map[string]int{"a": 2, "b": 1, "(default package)": 0}, methods); diff != "" {
		t.Error(diff)
	}
	want := map[string]int{"a.aar": 8, "b.aar": 2, "class": 3, "java resource": 1, "build file": 3, "native library": 1, "asset": 1, "resource": 1}
	if diff := cmp.Diff(want, entries); diff != "" {
		t.Error(diff)
	}
	if file, err := os.Stat(s.Libraries[0].Path); err != nil || r.Inputs[0].Packed > file.Size() || r.Inputs[0].Bytes < 220000 {
		t.Errorf("a.aar weighs %+v; its file is %v, %v", r.Inputs[0].Weight, file, err)
	}
}

func TestDuplicates(t *testing.T) {
	inputs := []fixture.Files{{
		"assets/x.bin": "same bytes", "assets/other.bin": "same count", "assets/empty": "", "R.txt": "int raw x 0\n",
		"res/values/values.xml": "<resources/>", "classes.jar!/p/A.class": "", "classes.jar!/p/B.class": "",
	}, {
		"res/raw/x.bin": "same bytes", "assets/empty": "", "R.txt": "int raw x 0\n",
		"res/values/values.xml": "<resources/>", "classes.jar!/p/A.class": "", "classes.jar!/p/B.class": "field x I",
	}}
	wantFindings(t, "duplicate-files", inputs, "assets/x.bin | 2 copies | a.aar!/assets/x.bin, b.aar!/res/raw/x.bin")
	wantFindings(t, "duplicate-classes", inputs, "p.A | and 1 other class | a.aar, b.aar")
}

func TestUnnamedAssets(t *testing.T) {
	wantFindings(t, "unnamed-assets", []fixture.Files{{
		"assets/by_path.bin": "", "assets/by_stem.bin": "", "assets/fonts/listed.ttf": "", "assets/level_7.dat": "", "assets/with space.bin": "",
		"assets/by_layout.json": "", "assets/by_native.tflite": "", "assets/by_page.js": "",
		"assets/index.html":       `<script src="./by_page.js?v=1"></script>`,
		"assets/self.css":         "/* self.css */",
		"assets/unused/stale.bin": "old",
		"res/layout/l.xml":        `<View file="anim/by_layout.json"/>`,
		"jni/x86_64/libml.so":     "\x00stale\x00by_native.tflite\x00",
	}, {
		"classes.jar!/b/B.class": "ldc by_path.bin|ldc by_stem|ldc fonts/|ldc level_%d.dat|ldc with space.bin|" +
			"ldc file:///android_asset/index.html|ldc the value is unused or stale",
	}}, "assets/self.css |  | a.aar", "assets/unused/stale.bin |  | a.aar")
}

func TestUnnamedResources(t *testing.T) {
	values := `<resources><string name="by_layout">x</string><string name="by_manifest">x</string><string name="lone">x</string>
		<string name="api">x</string><style name="By.Code"/><style name="Base"/><style name="Child" parent="Base"/>
		<attr name="tint" format="color"/><item type="id" name="tag"/><color name="by_layout">#000</color></resources>`
	wantFindings(t, "unnamed-resources", []fixture.Files{{
		aar.ManifestName:            fixture.Manifest("a", `<application android:label="@string/by_manifest"/>`),
		"res/values/values.xml":     values,
		"res/values-de/values.xml":  `<resources><string name="lone">y</string></resources>`,
		"res/layout/main.xml":       `<View text="@string/by_layout"/>`,
		"res/raw/keep.xml":          `<resources xmlns:tools="http://schemas.android.com/tools" tools:keep="@drawable/kept*, @style/Child"/>`,
		"res/drawable/kept_one.png": "", "res/drawable/by_lookup.png": "", "res/drawable/flag_de.png": "", "res/drawable/stale.png": "png",
		"public.txt": "string api\n",
	}, {
		"classes.jar!/b/B.class": "getstatic b/R$layout main I|getstatic a/R$style By_Code I|ldc a:drawable/by_lookup|ldc flag_",
	}}, "drawable/stale |  | a.aar!/res/drawable/stale.png", "color/by_layout |  | a.aar", "string/lone |  | a.aar")
}

func TestLargeImages(t *testing.T) {
	blank := func(side int) string {
		var b bytes.Buffer
		if err := png.Encode(&b, image.NewGray(image.Rect(0, 0, side, side))); err != nil {
			t.Fatal(err)
		}
		return b.String()
	}
	wantFindings(t, "large-images", []fixture.Files{{
		"res/drawable/wide.png": blank(2048), "res/drawable/icon.png": blank(48),
		"assets/photo.WEBP": strings.Repeat("x", largeFile), "assets/model.bin": strings.Repeat("x", largeFile),
	}}, "assets/photo.WEBP |  | a.aar", "res/drawable/wide.png | 2048×2048, 16.0 MiB in memory | a.aar")
}

// elf64 returns the start of a 64-bit ELF file with one loaded segment for each alignment.
func elf64(alignments ...uint64) string {
	le := binary.LittleEndian
	file := append([]byte("\x7fELF\x02\x01"), make([]byte, 58)...)
	le.PutUint64(file[32:], 64)
	le.PutUint16(file[54:], 56)
	le.PutUint16(file[56:], uint16(len(alignments)))
	for _, alignment := range alignments {
		file = le.AppendUint64(append(le.AppendUint32(file, 1), make([]byte, 44)...), alignment)
	}
	return string(file)
}

func TestNativeLibraries(t *testing.T) {
	inputs := []fixture.Files{{
		"jni/armeabi-v7a/libsplit.so": "", "jni/armeabi-v7a/libold.so": "", "jni/x86/libold.so": "", "jni/x86_64/libold.so": elf64(16384, 4096),
		"classes.jar!/linux/libdesktop.so": elf64(4096),
	}, {
		"jni/arm64-v8a/libsplit.so": elf64(16384, 65536), "jni/arm64-v8a/libcut.so": elf64(4096)[:80],
	}}
	wantFindings(t, "missing-64-bit", inputs, "libold.so | no arm64-v8a | a.aar!/jni/armeabi-v7a/libold.so")
	wantFindings(t, "unaligned-native", inputs, "jni/x86_64/libold.so | aligned to 4.0 KiB | a.aar")
}

func TestPermissionsAndExportedComponents(t *testing.T) {
	inputs := []fixture.Files{{aar.ManifestName: fixture.Manifest("a", `
		<uses-permission android:name="CAMERA"/><uses-permission-sdk-23 android:name="STORAGE" android:maxSdkVersion="28"/>
		<uses-permission android:name="GONE" tools:node="remove"/>
		<queries><provider android:authorities="x" android:exported="true"/></queries>
		<application>
			<activity android:name=".Open" android:exported="true"/>
			<activity android:name=".Closed" android:exported="false"><intent-filter/></activity>
			<service android:name="Plain"/>
			<receiver android:name="x.Filtered" android:permission="P"><intent-filter/></receiver>
			<provider android:name="Maybe" android:exported="@bool/open" android:writePermission="W"/>
		</application>`),
	}, {aar.ManifestName: fixture.Manifest("b", `<uses-permission android:name="CAMERA"/>
		<application android:permission="ALL"><service android:name=".S" android:exported="true"/></application>`)}}
	wantFindings(t, "permissions", inputs, "CAMERA |  | a.aar, b.aar", "STORAGE | from API 23, up to API 28 | a.aar")
	wantFindings(t, "exported-components", inputs,
		"a.Maybe | provider, if @bool/open is true, reading unguarded, writing guarded by W | a.aar",
		"a.Open | activity, unguarded | a.aar",
		"b.S | service, guarded by ALL | b.aar",
		"x.Filtered | receiver, by its intent filter alone, guarded by P | a.aar")
}

// FuzzFindWords compares the streaming search with a plain one, however the reads are cut.
func FuzzFindWords(f *testing.F) {
	f.Add("url(a.png) b.png", "b.png")
	f.Add("xa.png\x00", "a.png")
	f.Add(strings.Repeat("x", 40000)+"/é.bin", "é.bin")
	f.Fuzz(func(t *testing.T, source, word string) {
		if len(word) > 255 {
			t.Skip("no file name is this long")
		}
		spaced := []byte(source)
		for i, c := range spaced {
			if splitsWords(c) {
				spaced[i] = ' '
			}
		}
		want := word != "" && slices.Contains(strings.Split(string(spaced), " "), word)
		got, err := findWords(iotest.HalfReader(strings.NewReader(source)), map[string]bool{word: true})
		if err != nil || got[word] != want {
			t.Errorf("got %v, %v; want %v", got, err, want)
		}
	})
}
