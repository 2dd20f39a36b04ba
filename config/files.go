package config

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
)

// Output is the [output] table.
type Output struct {
	// Path ends in .aar or .jar and may hold {flavor}.
	Path string `toml:"path"`
	// Package is the package of the output's manifest and R class. Default: the app input's.
	Package string `toml:"package"`
}

func (o Output) validate(v validator) {
	if ext := strings.ToLower(filepath.Ext(o.Path)); o.Path != "" && ext != ".aar" && ext != ".jar" {
		v.fail("output.path", fmt.Sprintf("is %q, which ends in neither .aar nor .jar", o.Path), `path = "build/sdk.aar"`)
	}
	v.javaPackage("output.package", o.Package)
}

// Input is one [[input]] table. It has either Path or Maven.
type Input struct {
	// Path is an AAR, a JAR, a folder, a manifest, or a glob of those.
	Path string `toml:"path"`
	// Maven is group:artifact:version.
	Maven string `toml:"maven"`
	// Transitive embeds the dependencies of a Maven input, or of a file input with a POM.
	Transitive bool `toml:"transitive"`
	// POM is the POM of a file input.
	POM string `toml:"pom"`

	Role aar.Role `toml:"role"`
	// Flavor limits the input to runs of that flavor.
	Flavor string `toml:"flavor"`
	// Package is the input's own package, for a manifest that states none.
	Package string `toml:"package"`
	// Exclude holds globs of entries to leave out. They match inside the input's JARs too.
	Exclude []string `toml:"exclude"`
	// Rules are rewrite rules for this input alone.
	Rules []string `toml:"rules"`
	// Shade set to false keeps [shade] from moving this input, such as a module of one's own.
	// Set to true, it moves the input whatever its role.
	Shade *bool `toml:"shade"`
}

func (in Input) validate(v validator, key string) {
	if (in.Path == "") == (in.Maven == "") {
		v.fail(key, "needs either path or maven, and not both", `path = "libs/library.aar"`)
	}
	v.oneOf(key+".role", string(in.Role), string(aar.Flavor), string(aar.App), string(aar.Dependency))
	v.javaPackage(key+".package", in.Package)
	v.globs(key+".exclude", in.Exclude)
	in.validateMaven(v, key)
}

// Packaging is the [packaging] table: globs over Java resources, assets and
// native libraries, by their path in the AAR or in the app.
type Packaging struct {
	Exclude []string `toml:"exclude"`
	// PickFirst takes the file of the highest input where several differ.
	PickFirst []string `toml:"pick_first"`
	// Merge joins the files of all inputs.
	Merge []string `toml:"merge"`
	// ABIs are the ABIs to keep. Empty keeps all.
	ABIs []string `toml:"abis"`
}

func (p Packaging) validate(v validator) {
	v.globs("packaging.exclude", p.Exclude)
	v.globs("packaging.pick_first", p.PickFirst)
	v.globs("packaging.merge", p.Merge)
	v.abis("packaging.abis", p.ABIs)
}

func (v validator) abis(key string, abis []string) {
	for i, abi := range abis {
		v.oneOf(fmt.Sprintf("%s[%d]", key, i), abi, "arm64-v8a", "armeabi-v7a", "x86", "x86_64", "riscv64", "armeabi", "mips", "mips64")
	}
}
