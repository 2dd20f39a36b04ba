package log4j

import (
	"testing"

	"github.com/google/go-cmp/cmp"
)

const onePlugin = "\x00\x00\x00\x01" + "\x00\x04core" + "\x00\x00\x00\x01" + "\x00\x03out" + "\x00\x05a.Out" + "\x00\x03Out" + "\x01\x00"

func TestReadsAndWritesTheSameBytes(t *testing.T) {
	cache, err := Parse([]byte(onePlugin))
	want := Cache{{Name: "core", Plugins: []Plugin{{Key: "out", ClassName: "a.Out", Name: "Out", Printable: true}}}}
	if diff := cmp.Diff(want, cache); err != nil || diff != "" {
		t.Fatal(err, diff)
	}
	if got := string(cache.Bytes()); got != onePlugin {
		t.Errorf("wrote %q", got)
	}
}

func TestRefusesACutOrJoinedFile(t *testing.T) {
	for end := range len(onePlugin) {
		if _, err := Parse([]byte(onePlugin[:end])); err == nil {
			t.Errorf("accepted the first %d bytes", end)
		}
	}
	for _, data := range []string{onePlugin + onePlugin, "\xff\xff\xff\xff"} {
		if _, err := Parse([]byte(data)); err == nil {
			t.Errorf("accepted %q", data)
		}
	}
}

func TestMergeKeepsTheFirstPluginOfAKey(t *testing.T) {
	got := Merge(
		Cache{{Name: "core", Plugins: []Plugin{{Key: "out", ClassName: "a.Out"}}}},
		Cache{{Name: "lookup"}, {Name: "Core", Plugins: []Plugin{{Key: "out", ClassName: "b.Out"}, {Key: "file", ClassName: "b.File"}}}},
	)
	want := Cache{{Name: "core", Plugins: []Plugin{{Key: "out", ClassName: "a.Out"}, {Key: "file", ClassName: "b.File"}}}, {Name: "lookup"}}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}
