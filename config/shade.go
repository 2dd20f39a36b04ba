package config

import (
	"fmt"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
)

// Shade is the [shade] table.
type Shade struct {
	// Package is where all that the library inputs define moves to. If it is empty, nothing is shaded.
	Package string `toml:"package"`
	// Except holds patterns of classes that keep their names.
	Except []string `toml:"except"`
	// Stay holds patterns of Java resources and assets that keep their paths.
	Stay []string `toml:"stay"`
	// Move holds patterns of Java resources, assets and classes whose literals follow them although their use is in doubt.
	Move []string `toml:"move"`
	// Native says what becomes of the classes that native code binds by name: "stay" (the default) or "rename".
	Native string `toml:"native"`
}

func (s Shade) validate(v validator) {
	const example = `package = "com.example.sdk.shaded"`
	top, _, _ := strings.Cut(s.Package, ".")
	switch {
	case s.Package == "" && (len(s.Except)+len(s.Stay)+len(s.Move) > 0 || s.Native != ""):
		v.fail("shade", "needs a package to move the libraries to", example)
	case s.Package != "" && !packageName().MatchString(s.Package):
		v.fail("shade.package", fmt.Sprintf("is %q, which is not a Java package name", s.Package), example)
	case slices.ContainsFunc(strings.Split(s.Package, "."), classfile.IsKeyword):
		v.fail("shade.package", fmt.Sprintf("is %q, which holds a word that Java reserves", s.Package), example)
	case top == "java" || top == "android" || top == "kotlin":
		v.fail("shade.package", fmt.Sprintf("is %q, but the package %s is reserved", s.Package, top), example)
	}
	v.globs("shade.stay", s.Stay)
	v.globs("shade.move", s.Move)
	v.oneOf("shade.native", s.Native, "stay", "rename")
	for i, pattern := range s.Except {
		if _, err := jarjarrules.Compile(pattern); err != nil {
			v.fail(fmt.Sprintf("shade.except[%d]", i), "is wrong: "+err.Error(), `except = ["okhttp3.HttpUrl", "okio.**"]`)
		}
	}
}
