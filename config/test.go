package config

import (
	"fmt"
	"slices"

	"github.com/aarmerge/aarmerge/internal/base/text"
)

// Test is the [test] table. Only `aarmerge test` reads it.
type Test struct {
	// Classes are the SDK's compiled tests, built against the unmerged libraries: JARs, folders or globs.
	Classes []string `toml:"classes"`
	// Classpath holds what they need besides, and optional modules: paths, globs or group:artifact:version.
	Classpath []string `toml:"classpath"`
	// Main is a class to run in place of JUnit. What it prints is compared.
	Main string `toml:"main"`
	// JVMArgs are options for the JVM that runs the tests.
	JVMArgs []string `toml:"jvm_args"`
	// Timeout is the number of seconds after which a test is stopped. Default: 120.
	Timeout int `toml:"timeout"`
}

var className = text.Regexp(`^[\pL_$][\pL\pN_$]*(\.[\pL_$][\pL\pN_$]*)*$`)

func (t Test) validate(v validator) {
	if i := slices.Index(t.Classes, ""); i >= 0 {
		v.fail(fmt.Sprintf("test.classes[%d]", i), "holds an empty path", "")
	}
	if i := slices.Index(t.Classpath, ""); i >= 0 {
		v.fail(fmt.Sprintf("test.classpath[%d]", i), "holds an empty path", "")
	}
	if t.Main != "" && !className().MatchString(t.Main) {
		v.fail("test.main", fmt.Sprintf("is %q, which is not a class name", t.Main), `main = "com.example.Demo"`)
	}
	for i, option := range t.JVMArgs {
		if option == "" {
			v.fail(fmt.Sprintf("test.jvm_args[%d]", i), "holds an empty option", "")
		}
	}
	if t.Timeout < 0 {
		v.fail("test.timeout", "is negative", "timeout = 120")
	}
}
