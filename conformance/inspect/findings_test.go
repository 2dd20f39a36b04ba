package inspect_test

import (
	"archive/zip"
	"bytes"
	"debug/elf"
	"encoding/json"
	"io/fs"
	"path/filepath"
	"slices"
	"testing"

	"github.com/aarmerge/aarmerge/internal/inspect"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/google/go-cmp/cmp"
)

func TestUnalignedLibrariesAreThoseOfAnELFReader(t *testing.T) {
	files := oracle.Files(t, "hermes-engine.aar", "react-native.aar", "expo-sqlite.aar", "android-gif-drawable.aar")
	var result inspect.Result
	if err := json.Unmarshal([]byte(oracle.Run(t, oracle.Binary(t), append([]string{"inspect", "--json", "--quiet"}, files...)...)), &result); err != nil {
		t.Fatal(err)
	}
	got := map[string]bool{}
	for _, group := range result.Findings {
		for _, f := range group.Items {
			for _, at := range f.Places {
				if group.Code == "unaligned-native" {
					got[at.String()] = true
				}
			}
		}
	}

	want, aligned := map[string]bool{}, 0
	for _, file := range files {
		archive, err := zip.OpenReader(file)
		if err != nil {
			t.Fatal(err)
		}
		defer func() { _ = archive.Close() }()
		names, _ := fs.Glob(archive, "jni/*/*.so")
		for _, name := range names {
			data, _ := fs.ReadFile(archive, name)
			library, err := elf.NewFile(bytes.NewReader(data))
			switch {
			case err != nil:
				t.Fatal(name, err)
			case library.Class != elf.ELFCLASS64:
			case slices.ContainsFunc(library.Progs, func(p *elf.Prog) bool { return p.Type == elf.PT_LOAD && p.Align < 16384 }):
				want[filepath.Base(file)+"!/"+name] = true
			default:
				aligned++
			}
		}
	}
	if diff := cmp.Diff(want, got); diff != "" || aligned == 0 || len(want) == 0 {
		t.Errorf("of %d aligned and %d unaligned libraries (-want +got):\n%s", aligned, len(want), diff)
	}
}
