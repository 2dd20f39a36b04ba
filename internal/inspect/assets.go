package inspect

import (
	"errors"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
)

// unnamedAssets finds the assets for which no class has a constant, and whose
// file names are in no resource, manifest, text asset or native library.
func (s *survey) unnamedAssets() ([]Finding, error) {
	assets := s.entries(func(item Item) bool { return item.Kind == Asset })
	if len(assets) == 0 {
		return nil, nil
	}
	var parts []string
	for _, e := range assets {
		parts = append(parts, partsOf(e)...)
	}
	inCode, err := s.namedInCode(parts)
	assets = slices.DeleteFunc(assets, func(e *aar.Entry) bool { return slices.ContainsFunc(partsOf(e), inCode) })
	if len(assets) == 0 || err != nil {
		return nil, err
	}
	wanted := map[string]bool{}
	for _, e := range assets {
		wanted[lastWord(e.Name)] = true
	}
	sources := s.entries(func(item Item) bool {
		name := item.Entry.Name
		return item.Kind == NativeLibrary || name == aar.ManifestName || item.Kind != BuildFile && isText(name)
	})
	mentions, err := readEach(s.ctx, sources, func(r io.Reader) (map[string]bool, error) { return findWords(r, wanted) })
	if err != nil {
		return nil, err
	}
	named := map[string]bool{}
	for i, words := range mentions {
		for word := range words {
			named[word] = named[word] || word != lastWord(sources[i].Name) // a file's header may give its own name
		}
	}
	var found []Finding
	for _, e := range assets {
		if !named[lastWord(e.Name)] {
			found = append(found, Finding{Name: e.Name, Bytes: e.Content.Size(), Places: []diag.Place{placeOf(e)}})
		}
	}
	return found, nil
}

// partsOf returns the names by which code could find an asset: its own, or that of a folder around it that code may list.
func partsOf(asset *aar.Entry) []string {
	return append(strings.Split(asset.Name, "/")[1:], stem(path.Base(asset.Name)))
}

// isText reports whether a file is of a kind that refers to other files.
func isText(name string) bool {
	switch strings.ToLower(path.Ext(name)) {
	case ".xml", ".json", ".html", ".htm", ".css", ".js", ".mjs", ".bundle", ".svg", ".txt", ".properties",
		".yaml", ".yml", ".toml", ".ini", ".cfg", ".conf", ".lua", ".gltf", ".atlas", ".fnt":
		return true
	}
	return false
}

// splitsWords reports whether c ends a word. A word is as much of a file's name as can be told from the text around it.
func splitsWords(c byte) bool {
	return c < 0x80 && c != '.' && c != '_' && c != '-' && (c < '0' || c > '9') && (c|0x20 < 'a' || c|0x20 > 'z')
}

// lastWord returns the word that a path ends with.
func lastWord(name string) string {
	start := len(name)
	for start > 0 && !splitsWords(name[start-1]) {
		start--
	}
	return name[start:]
}

// findWords returns those of the wanted words that r holds.
func findWords(r io.Reader, wanted map[string]bool) (map[string]bool, error) {
	const longest = 1 << 10
	found := map[string]bool{}
	note := func(word []byte) {
		if len(word) > 0 && wanted[string(word)] {
			found[string(word)] = true
		}
	}
	buf := make([]byte, 32<<10)
	for carried := 0; ; {
		n, err := r.Read(buf[carried:])
		data, start := buf[:carried+n], 0
		for i, c := range data {
			if splitsWords(c) {
				note(data[start:i])
				start = i + 1
			}
		}
		if errors.Is(err, io.EOF) {
			note(data[start:])
			return found, nil
		} else if err != nil {
			return nil, err
		}
		carried = copy(buf, data[max(start, len(data)-longest):])
	}
}
