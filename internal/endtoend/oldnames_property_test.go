package endtoend_test

import (
	"bytes"
	"encoding/binary"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/seeded"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"pgregory.net/rapid"
)

// planting is a way to put a class's name in an entry.
type planting struct {
	entry string
	// write returns the entry's bytes for a dotted name.
	write func(class string) string
}

func drawPlanting(t *rapid.T) planting {
	folder := rapid.SampledFrom([]string{"classes.jar!/", "classes.jar!/META-INF/x/", "classes.jar!/data/", "assets/", "assets/a/b/", "res/raw/"})
	extension := rapid.SampledFrom([]string{"", ".txt", ".xml", ".json", ".properties", ".js", ".yaml", ".dat", ".png", ".dex", ".tflite"})
	entry := folder.Draw(t, "folder") + "planted" + extension.Draw(t, "extension")

	spell := drawSpelling(t)
	frame := drawFrame(t)
	enc := rapid.SampledFrom([]encoding.Encoding{
		encoding.Nop, encoding.Nop, unicode.UTF8BOM,
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.BigEndian, utf32.UseBOM), utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
	}).Draw(t, "encoding")
	// The long padding puts the name near the place where the search starts a new chunk.
	padding := rapid.OneOf(rapid.IntRange(0, 600), rapid.IntRange(256<<10-4200, 256<<10-4000)).Draw(t, "padding")
	noise := rapid.SliceOfN(rapid.Byte(), 0, 40).Draw(t, "noise")
	isBinary := rapid.Bool().Draw(t, "binary")
	wrappers := rapid.SliceOfN(rapid.SampledFrom([]string{"", "", "zip", "gzip"}), 0, 3).Draw(t, "wrappers")

	return planting{entry, func(class string) string {
		data, _ := enc.NewEncoder().String(strings.Repeat("#", padding%600) + "\n" + frame(spell(class)))
		if isBinary {
			length := binary.BigEndian.AppendUint16(nil, uint16(len(data)))
			data = "\x01" + string(slices.Concat(bytes.Repeat([]byte{0xfe}, padding), noise, length)) + data + "\x00\x00\x00\x00" + string(noise)
		}
		for _, wrapper := range wrappers {
			switch wrapper {
			case "zip":
				data = string(fixture.Zip(files{"inner/file": data}))
			case "gzip":
				data = gzipOf(data)
			}
		}
		return data
	}}
}

func drawSpelling(t *rapid.T) func(class string) string {
	form := rapid.SampledFrom([]string{"DOTS", "DOTS", "DOTS.level", "DOTS#run", "SLASHES", "LSLASHES;", "/SLASHES.class"}).Draw(t, "spelling")
	return func(class string) string {
		return strings.NewReplacer("DOTS", class, "SLASHES", strings.ReplaceAll(class, ".", "/")).Replace(form)
	}
}

func drawFrame(t *rapid.T) func(name string) string {
	frame := rapid.SampledFrom([]string{"%", "%\r\n", "key=%\n", "% = é\n", `{"type": "%"}`, "<a>%</a>", "load('%');", "a b; c=%; d"}).Draw(t, "frame")
	return func(name string) string { return strings.Replace(frame, "%", name, 1) }
}

func TestAPlantedNameIsRewrittenKeptOrReported(t *testing.T) {
	outcomes := map[string]int{}
	seeded.Check(t, 300, func(rt *rapid.T) {
		plant := drawPlanting(rt)
		class := rapid.SampledFrom([]string{"lib.Impl", "org.lib.impl.Alpha", "org.lib.Outer$Inner", "com.vendor.mail.text_plain"}).Draw(rt, "class")
		path := strings.ReplaceAll(class, ".", "/") + ".class"
		top, _, _ := strings.Cut(class, ".")
		renames := rapid.Bool().Draw(rt, "renames")

		p := newProject(t).add("sdk.aar", files{"classes.jar!/sdk/Main.class": "", "classes.jar!/" + path: "", plant.entry: plant.write(class)})
		p.Rewrite.Rules = []string{keepSDK}
		if renames {
			p.Rewrite.Rules = []string{"rule " + top + ".** shaded.@0"}
		}
		rep, err := aarmerge.Merge(t.Context(), p.Config)
		if err != nil {
			rt.Fatal(err)
		}
		out := fixture.Read(t, p.outputPath())
		reported := slices.ContainsFunc(rep.Diagnostics, func(d diag.Diagnostic) bool {
			return d.Code == diag.OldName && d.Severity == diag.Warning && d.Places[0].Entry == plant.entry
		})
		switch {
		case !renames && out["classes.jar!/"+path] != "" && !reported:
			outcomes["kept"]++
		case renames && out[plant.entry] == plant.write("shaded."+class) && !reported:
			outcomes["rewritten"]++
		case renames && out[plant.entry] == plant.write(class) && reported:
			outcomes["reported"]++
		default:
			rt.Fatalf("%s holds %.300q; reported: %v", plant.entry, out[plant.entry], rep.Diagnostics)
		}
	})
	if len(outcomes) != 3 {
		t.Errorf("not every outcome came up: %v", outcomes)
	}
}
