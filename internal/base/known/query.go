package known

import (
	"cmp"
	"iter"
	"slices"
	"strings"
	"sync"
)

// Outside says who supplies a class whatever is merged. It is the one answer to what is always outside.
func Outside(class string) Provider { return Of(class).Outside }

// Of returns the family with the longest package that holds a class. If there is none, it returns one without facts.
func Of(class string) *Family {
	if class == "" {
		return &unknown
	}
	for _, p := range packagesByInitial()[class[0]] {
		if strings.HasPrefix(class, p.name) {
			return p.family
		}
		// A string such as "android" may be asked about as a class. It goes with the package of that name, unless
		// the device and libraries share the package.
		if p.family.Outside != Device && class == p.name[:len(p.name)-1] {
			return p.family
		}
	}
	return &unknown
}

var unknown Family

type familyPackage struct {
	name   string
	family *Family
}

// packagesByInitial has the packages of all families by their first bytes, the longest first.
var packagesByInitial = sync.OnceValue(func() *[256][]familyPackage {
	var index [256][]familyPackage
	for f := range All() {
		for _, name := range f.Packages {
			index[name[0]] = append(index[name[0]], familyPackage{name, f})
		}
	}
	for _, packages := range index {
		slices.SortFunc(packages, func(a, b familyPackage) int { return cmp.Compare(len(b.name), len(a.name)) })
	}
	return &index
})

// All yields the families in the order of the table.
func All() iter.Seq[*Family] {
	return func(yield func(*Family) bool) {
		for i := range table {
			if !yield(&table[i]) {
				return
			}
		}
	}
}

// Packages returns the packages, with their final slashes, of the families that are wanted.
func Packages(wanted func(*Family) bool) []string {
	var packages []string
	for f := range All() {
		if wanted(f) {
			packages = append(packages, f.Packages...)
		}
	}
	return packages
}

// column returns a function that gives one field of all rows, joined on its first call.
func column[T string | Successor | Service | Method](field func(*Family) []T) func() []T {
	return sync.OnceValue(func() []T {
		var values []T
		for f := range All() {
			values = append(values, field(f)...)
		}
		return slices.Clip(values)
	})
}

var (
	sharedModules          = column(func(f *Family) []string { return f.SharedModules })
	successors             = column(func(f *Family) []Successor { return f.Successors })
	desktopPackages        = column(func(f *Family) []string { return f.DesktopPackages })
	umbrellas              = column(func(f *Family) []string { return f.Umbrellas })
	sharedManifestPackages = column(func(f *Family) []string { return f.SharedManifestPackages })
	versionedClasses       = column(func(f *Family) []string { return f.VersionedClasses })
	keepAnnotations        = column(func(f *Family) []string { return f.KeepAnnotations })
	internalAnnotations    = column(func(f *Family) []string { return f.InternalAnnotations })
	serialAnnotations      = column(func(f *Family) []string { return f.SerialAnnotations })
	serialMethods          = column(func(f *Family) []string { return f.SerialMethods })
	suffixes               = column(func(f *Family) []string { return f.Suffixes })
	recreated              = column(func(f *Family) []string { return f.Recreated })
	services               = column(func(f *Family) []Service { return f.Services })
	remote                 = column(func(f *Family) []Method { return f.Remote })
	nativeInAddOns         = column(func(f *Family) []string { return f.NativeInAddOns })
	generated              = column(func(f *Family) []string { return f.Generated })
	usedByUnity            = column(func(f *Family) []string { return f.UsedByUnity })
	unityPackagesWithJava  = column(func(f *Family) []string { return f.UnityPackagesWithJava })
	unityEditorPackages    = column(func(f *Family) []string { return f.UnityEditorPackages })
)

// SharedModules returns patterns of the Maven modules that an app has anyway, so that embedding them would give it
// duplicate classes. They stay outside unless an input names them.
func SharedModules() []string { return sharedModules() }

// KeepAnnotations returns the dotted annotations for which every Android app's shrinker has rules.
func KeepAnnotations() []string { return keepAnnotations() }

// InternalAnnotations returns the dotted annotations that mark something public as no part of an API.
func InternalAnnotations() []string { return internalAnnotations() }

// Suffixes returns what libraries add to the name of a class to find the class that was generated for it.
func Suffixes() []string { return suffixes() }

// Recreated returns the dotted classes whose subclasses a library makes by reflection, with no arguments.
func Recreated() []string { return recreated() }

// Services returns the services that a module of their own provides.
func Services() []Service { return services() }

// ReachesOtherProcess reports whether code that uses a method, or a class if the name is empty, talks to another process.
func ReachesOtherProcess(m Method) bool { return slices.Contains(remote(), m) }

// DesktopPackages returns the packages of desktop Java, with their final slashes.
func DesktopPackages() []string { return desktopPackages() }

// IsDesktopJava reports whether a class lies in a package of desktop Java.
func IsDesktopJava(class string) bool { return startsWithOneOf(class, desktopPackages()) }

// IsNativeInAddOn reports whether only an add-on of its library binds the native methods of a class.
func IsNativeInAddOn(class string) bool { return startsWithOneOf(class, nativeInAddOns()) }

// IsUmbrella reports whether many separate libraries lie beneath a package, which has its final slash.
func IsUmbrella(pkg string) bool { return slices.Contains(umbrellas(), pkg) }

// IsSharedManifestPackage reports whether several libraries have a dotted package in their manifests on purpose.
func IsSharedManifestPackage(pkg string) bool { return slices.Contains(sharedManifestPackages(), pkg) }

// IsVersioned reports whether Kotlin's compiler reads a version from the manifest of the JAR that holds a class.
func IsVersioned(class string) bool { return slices.Contains(versionedClasses(), class) }

// IsSerialAnnotation reports whether the strings of an annotation are names in stored or transmitted data.
// It goes by the simple name, as the library may have been renamed.
func IsSerialAnnotation(simpleName string) bool {
	return slices.Contains(serialAnnotations(), simpleName)
}

// IsSerialMethod reports whether a method of that name gives a type its name in data, or reads that name.
func IsSerialMethod(name string) bool { return slices.Contains(serialMethods(), name) }

// IsGenerated reports whether the app's build makes a class for a library.
func IsGenerated(class string) bool { return slices.Contains(generated(), class) }

// UsedByUnity returns the starts of the names of the classes that IsUsedByUnity accepts.
func UsedByUnity() []string { return usedByUnity() }

// IsUsedByUnity reports whether Unity's own Java or native code uses a class, if the app has it.
func IsUsedByUnity(class string) bool { return startsWithOneOf(class, usedByUnity()) }

// UnityPackageMayUseJava reports whether a Unity package may hold plugins or call Java. Few of Unity's own do.
func UnityPackageMayUseJava(name string) bool {
	if strings.HasPrefix(name, "com.unity.") {
		return startsWithOneOf(name, unityPackagesWithJava())
	}
	return !slices.Contains(unityEditorPackages(), name)
}

// Successors returns the modules that Jetifier replaces.
func Successors() []Successor { return successors() }

// SuccessorOf returns what replaces a module, given as GROUP:ARTIFACT. It returns "" if the module stays.
func SuccessorOf(module string) string {
	for _, s := range successors() {
		if s.Module == module {
			return s.Coordinate
		}
	}
	return ""
}

var scanners = sync.OnceValue(func() []*Family {
	return slices.DeleteFunc(slices.Collect(All()), func(f *Family) bool { return len(f.Scans) == 0 })
})

// FinderOf returns the name of the library that finds a class by its package alone, or "".
func FinderOf(class string) string {
	for _, f := range scanners() {
		for _, s := range f.Scans {
			if !strings.HasPrefix(class, s.Prefix) {
				continue
			}
			if pkg := class[:strings.LastIndexByte(class, '/')+1]; strings.HasSuffix(pkg, s.Suffix) {
				return f.Name
			}
		}
	}
	return ""
}

func startsWithOneOf(name string, starts []string) bool {
	return slices.ContainsFunc(starts, func(start string) bool { return strings.HasPrefix(name, start) })
}
