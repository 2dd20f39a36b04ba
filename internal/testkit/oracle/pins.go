// Package oracle gives the conformance tests published libraries and the real
// tools that judge our output. Every download is pinned by version and checksum
// in pins/*.tsv, is fetched with npm or Maven, and is cached outside the checkout.
package oracle

import (
	"embed"
	"fmt"
	"io/fs"
	"strings"
	"sync"
)

//go:embed pins/*.tsv
var pinFiles embed.FS

// Pin is one row of a pins file: name, source and SHA-256, separated by tabs.
type Pin struct {
	// Name is the file's name in the cache.
	Name string
	// Source is "mvn:GROUP:ARTIFACT:VERSION:TYPE[:CLASSIFIER]", "npm:PACKAGE@VERSION!PATH",
	// or "zip:NAME!PATH" for an entry of another pin.
	Source string
	SHA256 string
	// Set is the name of the pins file, without its extension.
	Set string
}

// Pins returns all pins, by set and then in file order.
var Pins = sync.OnceValue(func() []Pin {
	var pins []Pin
	names, _ := fs.Glob(pinFiles, "pins/*.tsv") // the pattern is valid and the files are embedded
	for _, name := range names {
		data, _ := pinFiles.ReadFile(name)
		for line := range strings.Lines(string(data)) {
			if fields := strings.Fields(line); len(fields) > 0 && fields[0][0] != '#' {
				pins = append(pins, Pin{fields[0], fields[1], fields[2], strings.TrimSuffix(name[len("pins/"):], ".tsv")})
			}
		}
	}
	return pins
})

// PinsOf returns the pins of one pins file.
func PinsOf(set string) []Pin {
	var pins []Pin
	for _, p := range Pins() {
		if p.Set == set {
			pins = append(pins, p)
		}
	}
	return pins
}

// Lookup returns the pin with the given name.
func Lookup(name string) (Pin, error) {
	for _, p := range Pins() {
		if p.Name == name {
			return p, nil
		}
	}
	return Pin{}, fmt.Errorf("no pin is named %s", name)
}
