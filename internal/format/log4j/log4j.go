// Package log4j reads and writes Log4j 2's plugin cache, the binary file in
// which a JAR lists its appenders, layouts and other plugins by class name.
package log4j

import (
	"encoding/binary"
	"errors"
	"path"
	"slices"
	"strings"
)

// IsCache reports whether a JAR's entry is a plugin cache. Its folder moves when Log4j is renamed.
func IsCache(name string) bool { return path.Base(name) == "Log4j2Plugins.dat" }

// Cache is the plugins of one file, by category.
type Cache []Category

// Category is one kind of plugin, such as "core" or "converter".
type Category struct {
	Name    string
	Plugins []Plugin
}

// Plugin is one record. Its strings hold Java's modified UTF-8 as it stands in the file.
type Plugin struct {
	Key string
	// ClassName has dots, as Class.forName takes it.
	ClassName string
	Name      string
	Printable bool
	Defer     bool
}

var errMalformed = errors.New("not a Log4j plugin cache: it is cut short, or has bytes after its last plugin")

// Parse reads a cache.
func Parse(data []byte) (Cache, error) {
	r := &reader{rest: data}
	var cache Cache
	for categories := r.count(); categories > 0 && !r.failed; categories-- {
		category := Category{Name: r.text()}
		for plugins := r.count(); plugins > 0 && !r.failed; plugins-- {
			category.Plugins = append(category.Plugins, Plugin{
				Key: r.text(), ClassName: r.text(), Name: r.text(), Printable: r.flag(), Defer: r.flag(),
			})
		}
		cache = append(cache, category)
	}
	if r.failed || len(r.rest) > 0 {
		return nil, errMalformed
	}
	return cache, nil
}

// reader reads what Java's DataOutput writes. Past the end it gives zeros and sets failed.
type reader struct {
	rest   []byte
	failed bool
}

func (r *reader) take(n int) []byte {
	if n > len(r.rest) {
		r.failed = true
		return make([]byte, n)
	}
	taken := r.rest[:n]
	r.rest = r.rest[n:]
	return taken
}

func (r *reader) count() uint32 { return binary.BigEndian.Uint32(r.take(4)) }
func (r *reader) flag() bool    { return r.take(1)[0] != 0 }
func (r *reader) text() string  { return string(r.take(int(binary.BigEndian.Uint16(r.take(2))))) }

// Bytes writes the cache. No string may be longer than 65,535 bytes, which is a class name's limit too.
func (c Cache) Bytes() []byte {
	out := binary.BigEndian.AppendUint32(nil, uint32(len(c)))
	for _, category := range c {
		out = appendText(out, category.Name)
		out = binary.BigEndian.AppendUint32(out, uint32(len(category.Plugins)))
		for _, p := range category.Plugins {
			out = appendText(out, p.Key)
			out = appendText(out, p.ClassName)
			out = appendText(out, p.Name)
			out = appendFlag(out, p.Printable)
			out = appendFlag(out, p.Defer)
		}
	}
	return out
}

func appendText(out []byte, s string) []byte {
	return append(binary.BigEndian.AppendUint16(out, uint16(len(s))), s...)
}

func appendFlag(out []byte, set bool) []byte {
	if set {
		return append(out, 1)
	}
	return append(out, 0)
}

// Merge joins caches as Log4j does when it finds several on the class path:
// categories ignore case, and the first plugin of a key wins.
func Merge(caches ...Cache) Cache {
	var merged Cache
	position := map[string]int{}
	taken := map[[2]string]bool{}
	for _, category := range slices.Concat(caches...) {
		name := strings.ToLower(category.Name)
		if _, known := position[name]; !known {
			position[name] = len(merged)
			merged = append(merged, Category{Name: category.Name})
		}
		into := &merged[position[name]]
		for _, p := range category.Plugins {
			if key := [2]string{name, p.Key}; !taken[key] {
				taken[key] = true
				into.Plugins = append(into.Plugins, p)
			}
		}
	}
	return merged
}
