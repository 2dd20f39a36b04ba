// Package known holds the facts about named libraries, in one table with a row for each family of libraries.
//
// To add a library, add a row to table.go. To add a kind of fact, add a field to [Family] and a query to query.go.
// Names of classes and packages have slashes unless a field says otherwise. Callers must not change what a query
// returns, as all of them share it.
package known

// Provider says who supplies a class at run time, whatever is merged. The later a value, the surer the supply.
type Provider uint8

const (
	// Nobody means that the class is there only if some library brings it.
	Nobody Provider = iota
	// App means that nearly every app has the library, so that other libraries leave it to the app.
	App
	// Device means that Android has classes in the package, and that libraries may add others.
	Device
	// DeviceOnly means that only Android can define the class.
	DeviceOnly
)

// Family is a library, or several that come from one maker and behave alike. A row sets only the facts that hold.
type Family struct {
	// Name is what messages call the family.
	Name string

	// Packages, each with its final slash, are what [Of] goes by. They include the packages beneath them, except for
	// those that another row lists. Such a row inherits nothing, so it has to repeat the facts of this group.
	Packages []string
	// Outside says who always supplies the classes in Packages. Ask [Outside] for it.
	Outside Provider
	// InJDK means that both the JDK and Android have the packages, so that a classpath often leaves them out.
	InJDK bool
	// GivenToR8 means that the minifier R8 takes the classes from the installed Java if no classpath has Java's.
	GivenToR8 bool
	// PlatformInDex means that the count of a DEX file's references takes the classes for the platform's.
	PlatformInDex bool
	// HarmlessSupertypes means that a class may extend one of these that is not at hand, and lose nothing by it.
	// That holds without saying for what the device supplies.
	HarmlessSupertypes bool
	// CalledByKotlin means that Kotlin's compiler emits uses of the classes where the source names none.
	CalledByKotlin bool
	// PlainJava means that the family's build knows nothing of Android, so that it reads no Android resources.
	PlainJava bool
	// ReplacesSupport means that classes of the old support library moved here, and kept their simple names.
	ReplacesSupport bool

	// SharedModules are patterns of the Maven modules, as GROUP or GROUP:ARTIFACT, that an app has anyway.
	SharedModules []string
	// Successors are the modules that Jetifier, a step of an app's build, puts in the place of the family's own.
	Successors []Successor
	// BootCopy describes the copy of the library that Android itself has, if there is one.
	BootCopy BootCopy
	// Umbrellas are packages, with their final slashes, beneath which many separate libraries lie.
	Umbrellas []string
	// SharedManifestPackages are the dotted packages that the manifests of several of the libraries have on purpose.
	SharedManifestPackages []string
	// VersionedClasses are classes whose JAR's manifest has to tell Kotlin's compiler the library's version.
	VersionedClasses []string

	// AppRules are the keep rules that apps carry for a library which uses reflection and ships none.
	AppRules AppRules
	// DesktopPackages, with their final slashes, are those of desktop Java that Android has in part or not at all.
	DesktopPackages []string

	// KeepAnnotations mark entry points: every app's shrinker keeps what has one. The names are dotted.
	KeepAnnotations []string
	// InternalAnnotations mark what is public only because it has to be. The names are dotted.
	InternalAnnotations []string
	// SerialAnnotations are the simple names of the annotations whose strings go into stored or transmitted data.
	SerialAnnotations []string
	// SerialMethods are the names of the methods that give a type its name in such data, or read that name.
	SerialMethods []string

	// Suffixes are what the library adds to the name of a class to find the class that was generated for it.
	Suffixes []string
	// Scans are the packages that the library lists when an app is built or starts, to find classes that nothing names.
	Scans []Scan
	// Recreated are the dotted classes whose subclasses the library makes by reflection, with no arguments.
	Recreated []string
	// Services are those of the library that another of its modules provides, which the app has.
	Services []Service
	// Remote are the methods by which code reaches another process. One without a name stands for its class.
	Remote []Method
	// NativeInAddOns are packages, with their final slashes, whose native methods only an add-on binds.
	NativeInAddOns []string
	// Generated are the classes that the library uses and that only the app's build makes.
	Generated []string

	// UsedByUnity are the starts of the class names that Unity's own Java and native code use, if the app has them.
	UsedByUnity []string
	// UnityPackagesWithJava are the starts of the names of Unity's own packages that hold plugins or call Java.
	UnityPackagesWithJava []string
	// UnityEditorPackages are the names of Unity packages that work only in the editor.
	UnityEditorPackages []string
}

// AppRules are keep rules for the library that has Class. They are not needed if its version ships rules.
type AppRules struct {
	Class string
	Rules []string
}

// Successor is a module, as GROUP:ARTIFACT, and what replaces it, as GROUP:ARTIFACT:VERSION.
type Successor struct{ Module, Coordinate string }

// Method is the methods of one name in a class.
type Method struct{ Owner, Name string }

// Service is an interface whose provider a library finds at run time.
type Service struct {
	// Name is the interface, and Provider the class that Module has for it.
	Name, Provider, Module string
	// Gives is what messages call the result, and NeededBy are the methods that fail without it.
	Gives    string
	NeededBy []Method
}

// Scan stands for the packages that start with Prefix and, with their final slashes, end in Suffix.
type Scan struct{ Prefix, Suffix string }

// BootCopy is a library on Android's boot class path that others also ship. Android's copy is the one that loads.
type BootCopy struct {
	// Package has its final slash.
	Package string
	// Landmarks are classes, relative to Package, that every Android has. A copy is told by them: the package alone
	// would also match add-ons such as httpmime, which load as they should.
	Landmarks []string
	// Until is the first API level without the library, or 0 if there is none.
	Until int
}
