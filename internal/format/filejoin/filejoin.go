// Package filejoin joins several files of one name into one that is valid in
// their format and says all that they said, or explains why there is none.
package filejoin

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/log4j"
	"github.com/aarmerge/aarmerge/internal/format/properties"
)

const byteOrderMark = "\ufeff"

// Join takes the files in priority order. Overridden are the keys of a
// properties file whose values differ; the first file's value is taken.
func Join(name string, files [][]byte) (joined []byte, overridden []string, err error) {
	files = slices.DeleteFunc(slices.Clone(files), func(data []byte) bool { return len(data) == 0 })
	if len(files) < 2 {
		return slices.Concat(files...), nil, nil
	}
	switch ext := strings.ToLower(path.Ext(name)); {
	case log4j.IsCache(name):
		joined, err = joinPluginCaches(files)
	case ext == ".xml" || slices.ContainsFunc(files, declaresXML):
		joined, err = joinXML(files)
	case slices.ContainsFunc(files, isBinary):
		err = errors.New("they are binary, or text in UTF-16")
	case ext == ".json" || ext != ".jsonl" && ext != ".ndjson" && !slices.ContainsFunc(files, isNotJSON):
		joined, err = joinJSON(files)
	case ext == ".properties":
		joined, overridden = joinProperties(files)
	case ext == ".factories":
		joined = joinListProperties(files)
	case ext == ".yml" || ext == ".yaml":
		joined, err = joinYAML(files)
	case slices.Contains([]string{".toml", ".html", ".htm", ".svg", ".mf", ".proto"}, ext):
		err = fmt.Errorf("two %s files do not make one", ext)
	default:
		joined = Lines(files)
	}
	return joined, overridden, err
}

// Lines puts text files one after another, with a line break after any that lacks one.
func Lines(files [][]byte) []byte {
	var joined []byte
	for _, data := range files {
		if len(joined) > 0 {
			data = withoutMark(data)
			if !bytes.HasSuffix(joined, []byte("\n")) {
				joined = append(joined, '\n')
			}
		}
		joined = append(joined, data...)
	}
	return joined
}

func withoutMark(data []byte) []byte { return bytes.TrimPrefix(data, []byte(byteOrderMark)) }

func declaresXML(data []byte) bool { return bytes.HasPrefix(withoutMark(data), []byte("<?xml")) }

// isBinary looks for control characters other than blanks, line ends and the escape of coloured text.
func isBinary(data []byte) bool {
	return slices.ContainsFunc(data, func(b byte) bool { return b < '\t' || '\r' < b && b < ' ' && b != 0x1b })
}

func isNotJSON(data []byte) bool {
	data = bytes.TrimSpace(withoutMark(data))
	return len(data) == 0 || data[0] != '{' && data[0] != '[' || !json.Valid(data)
}

func joinPluginCaches(files [][]byte) ([]byte, error) {
	var caches []log4j.Cache
	for _, data := range files {
		cache, err := log4j.Parse(data)
		if err != nil {
			return nil, err
		}
		caches = append(caches, cache)
	}
	return log4j.Merge(caches...).Bytes(), nil
}

// joinProperties leaves out the keys that an earlier file has, since a reader would take the last value.
func joinProperties(files [][]byte) (joined []byte, overridden []string) {
	var kept []string
	earlier := map[string]string{}
	for _, data := range files {
		lines := properties.Parse(string(withoutMark(data)))
		for _, line := range lines {
			if _, taken := earlier[line.Key]; !taken || !line.IsProperty {
				kept = append(kept, line.Text)
			}
		}
		for key, value := range properties.Values(lines) {
			if have, taken := earlier[key]; !taken {
				earlier[key] = value
			} else if have != value {
				overridden = append(overridden, key)
			}
		}
	}
	slices.Sort(overridden)
	return text.Join(kept), slices.Compact(overridden)
}

// joinListProperties is for spring.factories, in which each value is a list of classes.
func joinListProperties(files [][]byte) []byte {
	lists := map[string][]string{}
	for _, data := range files {
		for key, value := range properties.Values(properties.Parse(string(withoutMark(data)))) {
			for item := range strings.SplitSeq(value, ",") {
				item = strings.TrimSpace(item)
				if item != "" && !slices.Contains(lists[key], item) {
					lists[key] = append(lists[key], item)
				}
			}
		}
	}
	var lines []string
	for key, items := range lists {
		lines = append(lines, key+"="+strings.Join(items, ","))
	}
	slices.Sort(lines)
	return text.Join(lines)
}

var yamlKey = text.Regexp(`^["']?([\w.$/-]+)["']? *:(\s|$)`)

// joinYAML appends files that are mappings with no key in common.
func joinYAML(files [][]byte) ([]byte, error) {
	seen := map[string]bool{}
	for _, data := range files {
		for line := range strings.Lines(string(withoutMark(data))) {
			isItem := strings.HasPrefix(line, "- ") // of the key above
			if isItem || strings.ContainsAny(line[:1], " \t\r\n#") {
				continue
			}
			key := yamlKey().FindStringSubmatch(line)
			if key == nil {
				return nil, errors.New("they are not plain YAML mappings")
			}
			if seen[key[1]] {
				return nil, fmt.Errorf("several have the key %s", key[1])
			}
			seen[key[1]] = true
		}
		if startsInsideAKey().Match(withoutMark(data)) {
			return nil, errors.New("they are not plain YAML mappings")
		}
	}
	return Lines(files), nil
}

// startsInsideAKey matches a file whose first line would continue the last key of the file before.
var startsInsideAKey = text.Regexp(`^([ \t]*(#.*)?\r?\n)*(- |[ \t]+[^\s#])`)
