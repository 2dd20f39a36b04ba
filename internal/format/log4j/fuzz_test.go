package log4j

import (
	"bytes"
	"reflect"
	"testing"
)

func FuzzParse(f *testing.F) {
	plugin := Plugin{Key: "console", ClassName: "a.Console", Name: "Console", Printable: true}
	f.Add(Cache{{Name: "core", Plugins: []Plugin{plugin, plugin}}, {Name: "Core"}}.Bytes())
	f.Add([]byte{0xff, 0xff, 0xff, 0xff})
	f.Fuzz(func(t *testing.T, data []byte) {
		cache, err := Parse(data)
		if err != nil {
			return
		}
		written := cache.Bytes()
		if again, err := Parse(written); err != nil || len(written) != len(data) || !reflect.DeepEqual(again, cache) {
			t.Fatalf("%v was written as %v: %v", cache, again, err)
		}
		if !bytes.Equal(Merge(cache, cache).Bytes(), Merge(cache).Bytes()) {
			t.Fatalf("a second copy changes the merge of %v", cache)
		}
	})
}
