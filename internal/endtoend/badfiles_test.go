package endtoend_test

import (
	"archive/zip"
	"context"
	"errors"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

// untouched requires the project's folder to hold the old output and nothing but the named files beside it.
func (p *project) untouched(others ...string) {
	p.t.Helper()
	data, err := os.ReadFile(p.outputPath())
	must(p.t, err)
	equal(p.t, string(data), "old output")
	left, err := os.ReadDir(p.Dir)
	must(p.t, err)
	for _, f := range left {
		if f.Name() != p.Output.Path && !slices.Contains(others, f.Name()) {
			p.t.Errorf("%s was left behind", f.Name())
		}
	}
}

func TestBadFilesAreNamed(t *testing.T) {
	good := fixture.Zip(sampleLibrary("a"))
	with := func(name, content string) []byte {
		lib := sampleLibrary("a")
		lib[name] = content
		return fixture.Zip(lib)
	}
	edited := func(name string, edit func(*zip.FileHeader)) []byte {
		return stored(t, members(t, sampleLibrary("a")), func(h *zip.FileHeader) {
			if h.Name == name {
				edit(h)
			}
		})
	}
	wrongCRC := func(h *zip.FileHeader) { h.CRC32++ }
	jar := func(data []byte) []byte {
		return fixture.Zip(files{"AndroidManifest.xml": fixture.Manifest("a", ""), "classes.jar": string(data)})
	}
	class := string(fixture.Class("class a/B | ldc x"))
	const laughs = `<!DOCTYPE r [<!ENTITY a "aaaaaaaaaaaaaaaa"><!ENTITY b "&a;&a;&a;&a;&a;&a;&a;&a;&a;&a;&a;&a;&a;&a;&a;&a;">` +
		`<!ENTITY c "&b;&b;&b;&b;&b;&b;&b;&b;&b;&b;&b;&b;&b;&b;&b;&b;"><!ENTITY d "&c;&c;&c;&c;&c;&c;&c;&c;&c;&c;&c;&c;&c;&c;&c;&c;">` +
		`<!ENTITY e "&d;&d;&d;&d;&d;&d;&d;&d;&d;&d;&d;&d;&d;&d;&d;&d;"><!ENTITY f "&e;&e;&e;&e;&e;&e;&e;&e;&e;&e;&e;&e;&e;&e;&e;&e;">]>` +
		`<resources><string name="x">&f;&f;&f;&f;&f;&f;&f;&f;</string></resources>`
	for _, c := range []struct {
		name string
		data []byte
		want []string
	}{
		{"empty file", nil, []string{"empty"}},
		{"empty archive", fixture.Zip(nil), []string{"empty"}},
		{"truncated", good[:len(good)/2], []string{"truncated"}},
		{"HTML page", []byte("<!DOCTYPE html><html><title>404</title></html>"), []string{"HTML page"}},
		{"LFS pointer", []byte("version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n"), []string{"git lfs pull"}},
		{"APK", fixture.Zip(files{"AndroidManifest.xml": "\x03\x00\x08\x00", "classes.dex": "dex\n"}), []string{"APK"}},
		{"no manifest", fixture.Zip(files{"classes.jar!/a/B.class": ""}), []string{"no AndroidManifest.xml"}},
		{"CRC of a raw copy", edited("jni/x86/liba.so", wrongCRC), []string{"jni/x86/liba.so", "CRC"}},
		{"CRC of a large raw copy", stored(t, append(members(t, sampleLibrary("a")), member{"assets/large", strings.Repeat("x", 1<<20)}), func(h *zip.FileHeader) {
			if h.Name == "assets/large" {
				wrongCRC(h)
			}
		}), []string{"assets/large", "CRC"}},
		{"CRC of a parsed entry", edited("proguard.txt", wrongCRC), []string{"proguard.txt", "CRC"}},
		{"CRC of classes.jar", edited("classes.jar", wrongCRC), []string{"classes.jar", "CRC"}},
		{"CRC inside classes.jar", jar(stored(t, []member{{"a/data.bin", "x"}}, wrongCRC)), []string{"classes.jar!/a/data.bin", "CRC"}},
		{"understated size", edited("assets/shared.txt", func(h *zip.FileHeader) { h.UncompressedSize64 = 0 }), []string{"assets/shared.txt", "damaged"}},
		{"bad deflate data", edited("jni/x86/liba.so", func(h *zip.FileHeader) { h.Method = zip.Deflate }), []string{"liba.so", "damaged"}},
		{"other compression", edited("R.txt", func(h *zip.FileHeader) { h.Method = 14 }), []string{"R.txt", "method 14"}},
		{"encrypted", edited("R.txt", func(h *zip.FileHeader) { h.Flags |= 1 }), []string{"R.txt", "encrypted"}},
		{"classes.jar is no zip", jar([]byte("text")), []string{"classes.jar", "not a zip"}},
		{"truncated class", with("classes.jar!/a/B.class", class[:len(class)-9]), []string{"classes.jar!/a/B.class", "truncated"}},
		{"malformed manifest", with("AndroidManifest.xml", "<manifest>\n<application>\n</manifest>"), []string{"AndroidManifest.xml:3", "malformed XML"}},
		{"malformed values", with("res/values/bad.xml", "<resources>\n<string name=x/>"), []string{"res/values/bad.xml:2", "malformed XML"}},
		{"name with ..", with("assets/../../evil", "x"), []string{"assets/../../evil", "escapes"}},
		{"name with backslashes", with(`..\evil`, "x"), []string{"evil", "escapes"}},
		{"absolute name", with("classes.jar!//etc/evil", "x"), []string{"/etc/evil", "escapes"}},
		{"drive letter", with(`C:\evil`, "x"), []string{"evil", "escapes"}},
		{"entry size limit", edited("R.txt", func(h *zip.FileHeader) { h.UncompressedSize64 = 5 << 30 }), []string{"R.txt", "limit of 4 GiB"}},
		{"expansion limit", edited("assets/shared.txt", func(h *zip.FileHeader) { h.UncompressedSize64 = 300 << 20 }), []string{"shared.txt", "expands"}},
		{"nested expansion limit", jar(stored(t, []member{{"a", "x"}, {"b", "x"}}, func(h *zip.FileHeader) { h.UncompressedSize64 = 200 << 20 })), []string{"expands"}},
		{"parsed size limit", edited("AndroidManifest.xml", func(h *zip.FileHeader) { h.UncompressedSize64 = 100 << 20 }), []string{"limit of 64 MiB"}},
		{"XML depth limit", with("res/values/deep.xml", strings.Repeat("<a>", 100_000)), []string{"deep.xml", "deeper than the limit"}},
		{"XML entity limit", with("res/values/laughs.xml", laughs), []string{"laughs.xml", "limit"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := newProject(t).addBytes("bad.aar", c.data)
			fixture.WriteFile(t, p.Dir, p.Output.Path, "old output")
			before := allocated()
			contains(t, p.fail(diag.BadInput).String(), append(c.want, "bad.aar")...)
			if spent := allocated() - before; spent > 64<<20 {
				t.Errorf("it took %d MiB to refuse the file", spent>>20)
			}
			p.untouched("bad.aar")
		})
	}
}

// allocated returns how many bytes the process has ever allocated.
func allocated() uint64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.TotalAlloc
}

func TestArchivesAreOpenedOneLevelDeep(t *testing.T) {
	out, _ := newProject(t).add("a.aar", files{"classes.jar!/libs/inner.bin": string(fixture.Zip(files{"../x": ""}))}).merge()
	equal(t, out["classes.jar!/libs/inner.bin"], string(fixture.Zip(files{"../x": ""})))
}

func TestAllBadInputsAreShownTogether(t *testing.T) {
	p := newProject(t).addBytes("a.aar", nil).addBytes("b.jar", []byte("x")).add("c.jar", files{"c/C.class": "\xca\xfe"})
	_, err := aarmerge.Merge(t.Context(), p.Config)
	failure, _ := errors.AsType[diag.Failure](err)
	equal(t, len(failure), 3)
}

func TestOutputIsNeverAnInput(t *testing.T) {
	p := newProject(t).add("a.aar", files{"classes.jar!/a/A.class": "", "assets/x": ""})
	p.Inputs = []config.Input{{Path: "*.aar"}}
	first, _ := p.merge()
	again, rep := p.merge()
	equal(t, len(rep.Inputs), 1)
	equal(t, again, first)

	fixture.WriteFile(t, p.Dir, p.Output.Path, "old output")
	p.Inputs = []config.Input{{Path: "a.aar"}, {Path: "./out.aar"}}
	contains(t, p.fail(diag.BadInput).Message, "both an input and the output")
	p.untouched("a.aar")
}

func TestOutputInsideAFolderInputIsLeftOut(t *testing.T) {
	p := newProject(t)
	fixture.WriteFile(t, p.Dir, "AndroidManifest.xml", fixture.Manifest("a", ""))
	p.Inputs = []config.Input{{Path: "."}}
	first, _ := p.merge()
	again, _ := p.merge()
	equal(t, again, first)
}

func TestUnwritableOutput(t *testing.T) {
	p := newProject(t).add("a.aar", files{})
	p.Output.Path = "a.aar/out.aar"
	equal(t, p.fail(diag.WriteFailed).Places[0].Input, p.outputPath())
}

func TestStrictFailureWritesNothing(t *testing.T) {
	p := newProject(t).add("a.aar", files{})
	p.Inputs[0].Exclude, p.Strict = []string{"nothing"}, true
	fixture.WriteFile(t, p.Dir, p.Output.Path, "old output")
	if rep, err := aarmerge.Merge(t.Context(), p.Config); err == nil || rep.Output.Written {
		t.Error("a warning did not fail a strict merge")
	}
	p.untouched("a.aar")
}

func TestCancelAndPanicLeaveNothing(t *testing.T) {
	p := newProject(t).add("a.aar", sampleLibrary("a"))
	fixture.WriteFile(t, p.Dir, p.Output.Path, "old output")
	whenWriting := func(do func()) func(string) {
		return func(activity string) {
			if strings.HasPrefix(activity, "writing out.aar") {
				do()
			}
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	p.Progress = whenWriting(cancel)
	if _, err := aarmerge.Merge(ctx, p.Config); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
	p.untouched("a.aar")

	p.Progress = whenWriting(func() { panic("boom") })
	contains(t, p.fail(diag.Internal).Message, "boom")
	p.untouched("a.aar")
}
