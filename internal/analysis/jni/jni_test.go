package jni

import (
	"encoding/binary"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/format/archive"
)

func TestDemangle(t *testing.T) {
	for symbol, want := range map[string]string{
		"Java_a_b_C_run":                       "a/b/C run",
		"Java_C_run":                           "C run",
		"Java_my_1pkg_C_00024Inner_do_1it":     "my_pkg/C$Inner do_it",
		"Java_a_C_run__":                       "a/C run",
		"Java_a_C_run__ILjava_lang_String_2":   "a/C run",
		"Java_a_C_run___3I":                    "a/C run",
		"Java_a_C__1run":                       "a/C _run",
		"Java_a__000c9t_000e9__00024run__J":    "a/Été $run",
		"Java_a__0d801_0dc00_run":              "a/𐐀 run",
		"Java_run":                             "",
		"Java_a_C_":                            "",
		"Java_a_C_run_00":                      "",
		"Java_a_C_run_0zzzz":                   "",
		"JavaCritical_without_the_usual_start": "",
	} {
		class, method, _, _ := demangle(symbol)
		if got := strings.TrimSpace(class + " " + method); got != want {
			t.Errorf("demangle(%s) = %q, want %q", symbol, got, want)
		}
	}
}

func TestMangleIsTheInverseOfDemangle(t *testing.T) {
	for _, want := range []string{"a/b/C", "my_pkg/C$Inner", "a/Été", "a/𐐀"} {
		if class, _, _, _ := demangle("Java_" + Mangle(want) + "_run"); class != want {
			t.Errorf("%s is mangled to %s, which reads as %s", want, Mangle(want), class)
		}
	}
}

// elfFile returns a 64-bit library with one loaded segment, followed by debug.
func elfFile(loaded, debug string) []byte {
	b := make([]byte, 64+56)
	copy(b, "\x7fELF\x02\x01")
	le := binary.LittleEndian
	le.PutUint64(b[32:], 64)
	le.PutUint16(b[54:], 56)
	le.PutUint16(b[56:], 1)
	le.PutUint32(b[64:], 1)
	le.PutUint64(b[64+32:], uint64(len(b)+len(loaded)))
	return append(b, loaded+debug...)
}

var known = newVocabulary([]string{"a", "a/b", "com/acme/Native", "com/acme/Other"})

// chunkSize is that of package find.
const chunkSize = 256 << 10

func TestScanFindsNamesInLoadedStrings(t *testing.T) {
	for name, c := range map[string]struct {
		file []byte
		want []string
	}{
		"FindClass":               {elfFile("com/acme/Native\x00", ""), []string{"com/acme/Native"}},
		"loadClass":               {elfFile("com.acme.Native\x00", ""), []string{"com/acme/Native"}},
		"descriptor":              {elfFile("(IJLa/b;[Lcom/acme/Other;)V\x00", ""), []string{"a/b", "com/acme/Other"}},
		"after other data":        {elfFile("\xf3Xcom/acme/Native\x00", ""), []string{"com/acme/Native"}},
		"longer names":            {elfFile("com/acme/Native2\x00x/com/acme/Other\x00data/b\x00com/acme/Native.c\x00a\x00", ""), nil},
		"debug information":       {elfFile("\x00", "com/acme/Native\x00"), nil},
		"across chunks":           {elfFile(strings.Repeat("\x00", chunkSize-125)+"com/acme/Native\x00", ""), []string{"com/acme/Native"}},
		"after a long word":       {elfFile(strings.Repeat("x", 3*chunkSize)+"\x00a/b\x00", ""), []string{"a/b"}},
		"an overload's parameter": {elfFile("Java_a_b_run__I_3Lcom_acme_Other_2J\x00", ""), []string{"a/b", "com/acme/Other"}},
		"packed":                  {elfFile("src/lib.rscom/acme/Nativecannot find it.com/acme/Other/rustc/", ""), []string{"com/acme/Native", "com/acme/Other"}},
		"packed with dots":        {elfFile("\x00com.acme.Nativenot found", ""), []string{"com/acme/Native"}},
		"messages and keys":       {elfFile("\x00com.acme.Native: failed\x00com.acme.Other.LEVEL\x00com.acme.\x00", ""), nil},
		"a prefix":                {elfFile("\x00com/acme/%s\x00", ""), []string{"com/acme/Native", "com/acme/Other"}},
		"a packed prefix":         {elfFile("lib.rscom/acme/cannot find", ""), []string{"com/acme/Native", "com/acme/Other"}},
		"classes from elsewhere":  {elfFile("\x00com/acme/Absent\x00(Lcom/acme/x/Y;)V\x00github.com/acme/ ", ""), nil},
		"not ELF":                 {[]byte("MZ\x00_Java_a_b_run"), []string{"a/b"}},
		"empty":                   {nil, nil},
	} {
		found, err := known.scan(t.Context(), archive.Bytes(c.file))
		if got := slices.Sorted(maps.Keys(found)); err != nil || !slices.Equal(got, c.want) {
			t.Errorf("%s: found %v, %v; want %v", name, got, err, c.want)
		}
	}
}

func TestScanUsesOriginalNamesAndSkipsRemovedLibraries(t *testing.T) {
	class := &aar.Entry{Name: "moved/b.class", Jar: aar.ClassesJar, Source: "classes.jar!/a/b.class"}
	so := aar.NewFile("jni/x86/libx.so", elfFile("a/b\x00Java_a_b_stop\x00Java_a_b_go__I\x00Java_a_b_go__J\x00", ""))
	removed := aar.NewFile("jni/mips/libx.so", elfFile("a/b\x00", ""))
	removed.Remove("not wanted")
	index, err := Scan(t.Context(), []*aar.Library{{Files: []*aar.Entry{so, removed}, Inventory: []*aar.Entry{class}}})
	want := Index{"a/b": {{Library: so, Text: "Java_a_b_stop", Methods: []string{"go", "stop"}, Named: true}}}
	if diff := cmp.Diff(want, index); err != nil || diff != "" {
		t.Error(err, diff)
	}
}

func FuzzScan(f *testing.F) {
	f.Add(elfFile("Java_a_b_run__I\x00(La/b;)V\x00", "debug"))
	f.Add([]byte("\x7fELF\x01\x02" + strings.Repeat("\xff", 80)))
	f.Fuzz(func(t *testing.T, data []byte) {
		found, err := known.scan(t.Context(), archive.Bytes(data))
		if err != nil {
			t.Fatal(err)
		}
		for class := range found {
			if !known.classes.Has(class) {
				t.Errorf("found the unknown class %q", class)
			}
		}
	})
}
