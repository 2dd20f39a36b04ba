// Package shade works out where everything of the embedded libraries goes, so
// that an app can hold the output beside its own copies of them.
//
// A Plan names the classes, and package rename applies it as the last rule. The
// Java resources in their packages follow them there. All else that an app can
// hold only once is moved here.
package shade

import (
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/internal/input/outside"
)

// Job is what to shade. Its class names and packages have slashes, unless a field says otherwise.
type Job struct {
	// Package is shade.package, with dots.
	Package string
	// Inputs are all libraries of the run, with their classes parsed. Shaded holds those that move.
	Inputs []*aar.Library
	Shaded map[*aar.Library]bool
	// Except matches the classes that the user wants left as they are.
	Except []*jarjarrules.Pattern
	// Stay and Move are shade.stay and shade.move.
	Stay, Move *Patterns
	// Left gets the literals that have the text of a file that may move, and keep it.
	Left flow.Left
	// Rules are the written rules, which go first.
	Rules *jarjarrules.Set
	// Outside is the libraries that stay outside, as far as they are at hand.
	Outside *outside.Set
	// HasPOM reports whether all that an input depends on is known, and so is an input or in Outside.
	HasPOM func(*aar.Library) bool
}

// shaded returns the inputs that move, in priority order.
func (j *Job) shaded() []*aar.Library {
	var libs []*aar.Library
	for _, lib := range j.Inputs {
		if j.Shaded[lib] {
			libs = append(libs, lib)
		}
	}
	return libs
}

// under returns a class name or a path with the folder of the shade package before it.
func (j *Job) under(name string) string { return code.Slashed(j.Package) + "/" + name }

// ResourcePrefix returns the prefix that follows from a shade package: com.acme.sdk.shaded gives com_acme_sdk_shaded_.
// It takes the whole package, since two SDKs that differ anywhere in theirs can meet in one app.
func ResourcePrefix(pkg string) string {
	prefix := strings.Map(func(r rune) rune {
		if r >= 'a' && r <= 'z' || r >= '0' && r <= '9' {
			return r
		}
		return '_'
	}, strings.ToLower(pkg))
	if prefix[0] == '_' {
		prefix = "x" + prefix // a resource's name starts with a letter
	}
	return prefix + "_"
}

// isWithin reports whether a class, package or path is pkg or lies beneath it.
func isWithin(name, pkg string) bool {
	rest, ok := strings.CutPrefix(name, pkg)
	return ok && (rest == "" || rest[0] == '/')
}

// IsOwn reports whether lib lies beside the shade package, as com.acme.sdk.Sdk does beside com.acme.sdk.shaded.
func IsOwn(lib *aar.Library, shadePackage string) bool {
	parent := code.PackageOf(code.Slashed(shadePackage))
	switch parent {
	case "", "com", "org", "net", "io", "dev":
		return false
	}
	if lib.Package != "" {
		return isWithin(code.Slashed(lib.Package), parent)
	}
	classes := code.Program(lib)
	within := 0
	for _, c := range classes {
		if isWithin(c.Name(), parent) {
			within++
		}
	}
	return 2*within > len(classes)
}
