package endtoend_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"hash/crc32"
	"io"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

type member struct{ name, content string }

// members returns the top-level entries of fixture.Zip(content).
func members(t *testing.T, content files) []member {
	t.Helper()
	data := fixture.Zip(content)
	r, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	must(t, err)
	var list []member
	for _, f := range r.File {
		rc, err := f.Open()
		must(t, err)
		content, err := io.ReadAll(rc)
		must(t, err)
		list = append(list, member{f.Name, string(content)})
	}
	return list
}

// stored builds an archive whose headers edit may change after the sizes and checksum are set.
func stored(t *testing.T, list []member, edit func(*zip.FileHeader)) []byte {
	t.Helper()
	var buf bytes.Buffer
	w := zip.NewWriter(&buf)
	for _, m := range list {
		size := uint64(len(m.content))
		header := &zip.FileHeader{Name: m.name, CRC32: crc32.ChecksumIEEE([]byte(m.content)), CompressedSize64: size, UncompressedSize64: size}
		if edit != nil {
			edit(header)
		}
		f, err := w.CreateRaw(header)
		must(t, err)
		if size > 0 {
			_, err = io.WriteString(f, m.content)
			must(t, err)
		}
	}
	must(t, w.Close())
	return buf.Bytes()
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestOddArchivesEqualCleanOnes(t *testing.T) {
	content := sampleLibrary("a")
	content["assets/café.txt"] = "x"
	clean := members(t, content)
	want, _ := newProject(t).addBytes("a.aar", fixture.Zip(content)).merge()

	rename := func(to func(string) string) func(*zip.FileHeader) {
		return func(h *zip.FileHeader) { h.Name = to(h.Name) }
	}
	litter := []member{{"__MACOSX/res/._layout", "x"}, {"res/.DS_Store", "x"}, {"assets/Thumbs.db", "x"}, {"res/", ""}, {"./", ""}}
	for name, data := range map[string][]byte{
		"finder litter":   stored(t, slices.Concat(clean, litter), nil),
		"backslashes":     stored(t, clean, rename(func(s string) string { return strings.ReplaceAll(s, "/", `\`) })),
		"dot slash":       stored(t, clean, rename(func(s string) string { return "./" + s })),
		"DOS code page":   stored(t, clean, rename(func(s string) string { return strings.ReplaceAll(s, "é", "\x82") })),
		"data descriptor": stored(t, clean, func(h *zip.FileHeader) { h.Flags |= 8 }),
		"prepended bytes": append([]byte("#!/bin/sh\nexit\n"), stored(t, clean, nil)...),
		"equal repeats":   stored(t, slices.Concat(clean, clean), nil),
		"wrapping folder": stored(t, append(slices.Clone(clean), litter[0]), rename(func(s string) string {
			if strings.HasPrefix(s, "__MACOSX") {
				return s
			}
			return "my lib/" + s
		})),
	} {
		t.Run(name, func(t *testing.T) {
			p := newProject(t).addBytes("a.aar", data)
			p.Strict = true
			got, _ := p.merge()
			equal(t, got, want)
		})
	}
}

func TestOddPaths(t *testing.T) {
	p := newProject(t).addBytes("Mes Bibliothèques/日本 [1].AAR", fixture.Zip(sampleLibrary("a"))).add("other/B.JAR", files{"b/B.class": ""})
	p.Inputs = []config.Input{{Path: `Mes Bibliothèques\日本 [1].AAR`}, {Path: `other\*.jar`}}
	p.Output.Path = `out dir\SDK.AAR`
	out, rep := p.merge()
	equal(t, []string{rep.Inputs[0].Format, rep.Inputs[1].Format}, []string{string(aar.AAR), string(aar.JAR)})
	equal(t, rep.Output.Classes, 2)
	equal(t, out["jni/x86/liba.so"], "native")
}

func TestWrappedAndMisplacedClasses(t *testing.T) {
	p := newProject(t).add("a.jar", files{"classes/a/A.class": "class a/A", "classes/a/data.txt": "x"}).add("b.jar", files{"Wrong.class": "class b/B", "x": ""})
	p.Output.Path = "out.jar"
	out, rep := p.merge()
	equal(t, out.Names(), []string{"a/A.class", "a/data.txt", "b/B.class", "x"})
	equal(t, only(t, rep, diag.MisplacedClass).Details, []string{"Wrong.class holds b.B"})
}

func TestZip64WithManyEntries(t *testing.T) {
	list := make([]member, 70_000)
	for i := range list {
		list[i] = member{fmt.Sprintf("data/%d", i), fmt.Sprint(i)}
	}
	out, _ := newProject(t).addBytes("many.jar", stored(t, list, nil)).merge()
	data := under(out, "classes.jar!/data/")
	equal(t, len(data), len(list))
	equal(t, data["69999"], "69999")
}

func TestDifferingRepeatsAreReported(t *testing.T) {
	const service = "META-INF/services/p.S"
	out, rep := newProject(t).addBytes("fat.jar", stored(t, []member{{service, "a.A\n"}, {service, "b.B\n"}}, nil)).merge()
	equal(t, out["classes.jar!/"+service], "a.A\nb.B\n")
	equal(t, only(t, rep, diag.RepeatedEntry).Places[0].Entry, service)

	twice := append(members(t, sampleLibrary("a")), member{"assets/shared.txt", "other"})
	equal(t, newProject(t).addBytes("a.aar", stored(t, twice, nil)).fail(diag.RepeatedEntry).Places[0].Entry, "assets/shared.txt")
}

func TestOddTextEqualsCleanText(t *testing.T) {
	encode := func(enc encoding.Encoding) func(string) string {
		return func(s string) string {
			encoded, err := enc.NewEncoder().String(s)
			must(t, err)
			return encoded
		}
	}
	merge := func(t *testing.T, save func(string) string) (files, int) {
		t.Helper()
		p := newProject(t)
		for _, pkg := range []string{"a", "b"} {
			content := sampleLibrary(pkg)
			for name, s := range content {
				if !strings.Contains(name, "/") || strings.Contains(name, "values") || strings.Contains(name, "services") || path.Ext(name) == ".properties" {
					content[name] = save(s)
				}
			}
			p.add(pkg+".aar", content)
		}
		fixture.WriteFile(t, p.Dir, "rules.txt", save("# café\nrule b.** shaded.@0\n"))
		loaded, err := config.Load(fixture.WriteFile(t, p.Dir, "aarmerge.toml", save(
			"# café\n[output]\npath = \"out.aar\"\n[[input]]\npath = \"?.aar\"\n[rewrite]\nrules_file = \"rules.txt\"\n[dex]\nengine = \"builtin\"\n")))
		must(t, err)
		p.Config = loaded
		out, rep := p.merge()
		guesses := 0
		for _, d := range rep.Diagnostics {
			if d.Code == diag.LegacyEncoding {
				guesses++
			}
		}
		return out, guesses
	}
	want, _ := merge(t, func(s string) string { return s })
	for name, save := range map[string]func(string) string{
		"byte-order mark":     encode(unicode.UTF8BOM),
		"UTF-16":              encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16 big, no mark": encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"Windows-1252":        encode(charmap.Windows1252),
		"CRLF":                func(s string) string { return strings.ReplaceAll(s, "\n", "\r\n") },
		"trailing blanks":     func(s string) string { return strings.ReplaceAll(s, "\n", " \t\n") + "\n\n" },
		"no final newline":    func(s string) string { return strings.TrimSuffix(s, "\n") },
	} {
		t.Run(name, func(t *testing.T) {
			got, guesses := merge(t, save)
			equal(t, got, want)
			equal(t, guesses > 0, name == "Windows-1252")
		})
	}
}
