package main

import (
	_ "embed"
	"fmt"
	"maps"
	"slices"

	"github.com/BurntSushi/toml"
	"github.com/aarmerge/aarmerge/internal/testkit/sdks"
)

//go:embed libraries.toml
var librariesFile string

// library is one table of libraries.toml.
type library struct {
	name string
	// Maven holds what a vendor asks for. It is embedded with its dependencies.
	Maven []string `toml:"maven"`
	// Modules are optional modules that a customer may have.
	Modules []string `toml:"modules"`
	// Robolectric means that the program needs Android, and has a method run(Context) that throws if anything is wrong.
	Robolectric bool `toml:"robolectric"`
	// Loads is a native library that an SDK has to load itself.
	Loads string `toml:"loads"`
	// Suite matches the classes to run of the tests that the first coordinate publishes. None of them may use the network.
	Suite      []string `toml:"suite"`
	SuiteNeeds []string `toml:"suite_needs"`
	// Real says for the code of each warning whether an app could really go wrong. The verdicts are model-labelled.
	Real map[string]bool `toml:"real"`
}

// program returns the source of the SDK's class. It is empty for a library that needs a device or an app's resources.
func (l library) program() string { return sdks.SDK{Name: l.name}.Source() }

func (l library) runsOnJVM() bool { return l.program() != "" && !l.Robolectric }

func (l library) suiteCoordinate() string { return l.Maven[0] + ":tests" }

// chooseLibraries returns the libraries with the given names, or all.
func chooseLibraries(names []string) ([]library, error) {
	var byName map[string]library
	meta, err := toml.Decode(librariesFile, &byName)
	if err != nil || len(meta.Undecoded()) > 0 {
		return nil, fmt.Errorf("libraries.toml has an error or unknown keys: %w %v", err, meta.Undecoded())
	}
	all := slices.Sorted(maps.Keys(byName))
	if len(names) == 0 {
		names = all
	}
	var chosen []library
	for _, name := range names {
		l, ok := byName[name]
		if !ok {
			return nil, fmt.Errorf("no library is named %s; there are %v", name, all)
		}
		l.name = name
		chosen = append(chosen, l)
	}
	return chosen, nil
}
