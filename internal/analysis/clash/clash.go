// Package clash finds what an app can hold only once and two libraries both have. It leaves
// classes of one name to its callers, which have more to say about them.
package clash

import (
	"cmp"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// Kind is a sort of thing that an app holds once, in words for a message.
type Kind string

// The kinds.
const (
	Class         Kind = "class"
	JavaResource  Kind = "Java resource"
	NativeLibrary Kind = "native library"
	Asset         Kind = "asset"
	Resource      Kind = "resource"
	Authority     Kind = "authority"
	Alias         Kind = "activity alias"
	MetaData      Kind = "meta-data"
	// Setting is an attribute of the manifest's application element, or of an element that both libraries declare.
	Setting Kind = "manifest attribute"
	// Package is the package of a library's manifest, which names its R class.
	Package Kind = "manifest package"
)

// Effect says what becomes of an app that has two of the kind.
func (k Kind) Effect() string {
	switch k {
	case Asset, Resource:
		return "the app gets one of the two, without a word"
	case Authority:
		return "the app does not install, or gets one of the two providers"
	case Package:
		return "the app's build warns or fails"
	}
	return "the app does not build"
}

// Item is one thing that an app holds once.
type Item struct {
	Kind Kind
	Name string
}

func (i Item) String() string { return string(i.Kind) + " " + i.Name }

// Sort orders items by kind and name, and removes repeats.
func Sort(items []Item) []Item {
	slices.SortFunc(items, func(a, b Item) int { return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Name, b.Name)) })
	return slices.Compact(items)
}

// ItemOf returns what an entry stands for under the given name, if an app can hold only one such.
func ItemOf(e *aar.Entry, name string) (Item, bool) {
	switch {
	case e.Jar != "" && strings.HasSuffix(name, ".class"):
		loaded := !strings.HasPrefix(name, "META-INF/") && !code.IsModuleInfo(name)
		return Item{Class, code.Dotted(strings.TrimSuffix(name, ".class"))}, loaded
	case e.Jar != "":
		return Item{JavaResource, name}, IsHeldOnce(name)
	case strings.HasPrefix(name, "jni/"):
		return Item{NativeLibrary, name}, strings.HasSuffix(name, ".so")
	case strings.HasPrefix(name, "assets/"):
		return Item{Asset, name}, true
	}
	return Item{}, false
}

// consumedOrJoined matches the Java resources that an app's build reads and leaves out, or joins.
var consumedOrJoined = text.Regexp(`^META-INF/((proguard|com\.android\.tools|services)/|MANIFEST\.MF$|[^/]*\.kotlin_module$)|^jacoco-agent\.properties$`)

// IsHeldOnce reports whether an app's build fails if two libraries have a Java resource of that name, alike or not.
func IsHeldOnce(name string) bool {
	isSignature := code.IsSignature(name) && name != "META-INF/INDEX.LIST"
	return !code.IsUnpackaged(name) && !isSignature && !consumedOrJoined().MatchString(name)
}
