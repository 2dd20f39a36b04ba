package diag

// Code is the stable name of a kind of Diagnostic. docs/diagnostics.md lists them,
// each with the first sentence of its comment.
type Code string

// Any command.
const (
	// BadConfig: the config, a rules file or the command line is wrong. The exit status is 2.
	BadConfig Code = "bad-config"
	// BadInput: an input or one of its entries is missing, damaged, over a limit or not what its name says.
	BadInput Code = "bad-input"
	// WriteFailed: an output could not be written. What was there before is unchanged.
	WriteFailed Code = "write-failed"
	// Internal: a fault in aarmerge itself. Please report it with the inputs.
	Internal Code = "internal"
	// UnusedAccept: an entry of diagnostics.accept matches no warning of the run. Correct it or delete it.
	UnusedAccept Code = "unused-accept"
)

// Inputs.
const (
	// LegacyEncoding: a text file is not Unicode and declares no encoding, so it was read as Windows-1252. Save it as
	// UTF-8.
	LegacyEncoding Code = "legacy-encoding"
	// MisplacedClass: a class file's path is not its class's name. Android goes by the name, so the file was moved
	// there.
	MisplacedClass Code = "misplaced-class"
	// UnusedPattern: an exclude pattern of an input matches nothing. It may be mistyped.
	UnusedPattern Code = "unused-pattern"
	// NoNativeCodeLeft: packaging.abis leaves an input that had native libraries with none.
	NoNativeCodeLeft Code = "no-native-code-left"
	// SourcesNotCompiled: a folder input holds Java or Kotlin sources, which are left out. Compile them and add the
	// JAR as an input.
	SourcesNotCompiled Code = "sources-not-compiled"
	// RepeatedEntry: an archive holds one name twice with different contents. Inside a JAR it is a warning and both go
	// through the merge rules; elsewhere it is an error.
	RepeatedEntry Code = "repeated-entry"
	// StrayFiles: files of a folder input are left out, as they are no part of a library.
	StrayFiles Code = "stray-files"
)

// Merging.
const (
	// GuessedPackage: no input has a package and output.package is not set, so the output's was made up from its
	// classes.
	GuessedPackage Code = "guessed-package"
	// DuplicateFile: inputs hold different files under one path and no rule says which to take. Name it in
	// packaging.pick_first, merge or exclude.
	DuplicateFile Code = "duplicate-file"
	// Overridden: inputs hold different files under one path, and the higher input's was taken.
	Overridden Code = "overridden"
	// DuplicateClass: two inputs define one class differently, as two versions of a library do. Remove one input,
	// exclude the classes, or rename them in one input.
	DuplicateClass Code = "duplicate-class"
	// RepeatedClass: two archives hold the same class. A merge keeps one copy, but an app that lists both archives
	// does not build. Merge them, or list only one.
	RepeatedClass Code = "repeated-class"
	// LintClash: two inputs' lint.jar files hold different classes of one name. The higher input's are used, so the
	// other's checks may misbehave. The app itself is not affected.
	LintClash Code = "lint-clash"
	// MetadataClash: two inputs' aar-metadata.properties cannot both be met. For forceCompileSdkPreview it is an
	// error; for a key that aarmerge does not know, the higher input wins.
	MetadataClash Code = "metadata-clash"
	// CompiledResources: an input holds res.apk or shared.apk. Compiled resources cannot be merged.
	CompiledResources Code = "compiled-resources"
	// UnevenABIs: an input lacks an ABI that another has. A device of that ABI installs only the other's libraries and
	// cannot load this one's.
	UnevenABIs Code = "uneven-abis"
	// PrefabRenamed: an AAR holds one prefab package, so the modules of several now share the highest input's package
	// name. CMake files that use the others must change.
	PrefabRenamed Code = "prefab-renamed"
	// NotOnlyCode: the output is a JAR, but an input has resources, assets, native libraries or manifest entries,
	// which only an AAR can hold.
	NotOnlyCode Code = "not-only-code"
	// MissingNativeSymbols: packaging.pick_first takes a copy of a native library, such as libc++_shared.so, that lacks
	// symbols which another native library imports, so that one will not load. Exclude the copy from its input.
	MissingNativeSymbols Code = "missing-native-symbols"
	// UnalignedNative: a 64-bit native library is aligned to less than 16 KB, so it will not load on devices with
	// pages of that size. Use a newer build of it, or link it with -Wl,-z,max-page-size=16384.
	UnalignedNative Code = "unaligned-native"
	// UnmergeableFile: packaging.merge names files that cannot be joined without losing or breaking something.
	UnmergeableFile Code = "unmergeable-file"
	// PropertyOverridden: properties files that packaging.merge joins give one key different values.
	PropertyOverridden Code = "property-overridden"
	// JarAttributesDropped: attributes of the highest input's JAR manifest would not be true of the output.
	JarAttributesDropped Code = "jar-attributes-dropped"
)

// Manifests.
const (
	// ManifestConflict: two manifests declare one element in ways that cannot be combined. Add the marker that the
	// message shows to the main or a flavor manifest.
	ManifestConflict Code = "manifest-conflict"
	// ManifestInvalid: a manifest breaks a rule of Android's merger, so an app that uses it would not build. Correct
	// the line that is named.
	ManifestInvalid Code = "manifest-invalid"
	// ManifestDuplicate: one manifest declares an element twice. It is an error if the two differ.
	ManifestDuplicate Code = "manifest-duplicate"
	// ManifestPackage: a manifest has no package, or one that is not allowed or that another input has too.
	ManifestPackage Code = "manifest-package"
	// ManifestPlaceholder: an app's manifest holds a ${placeholder} that has no value. Pass --placeholder NAME=VALUE.
	ManifestPlaceholder Code = "manifest-placeholder"
	// ManifestSDK: the inputs need different Android versions. Set manifest.min_sdk, or name the library in
	// tools:overrideLibrary.
	ManifestSDK Code = "manifest-sdk"
	// ManifestImpliedPermission: Android adds permissions to an app because a library targets an old version.
	ManifestImpliedPermission Code = "manifest-implied-permission"
	// ManifestDiverges: an app's manifest may come out differently with the merged library than with its parts.
	// docs/manifest.md lists the cases.
	ManifestDiverges Code = "manifest-diverges"
	// ManifestUnusedRemove: an entry of manifest.remove matches no element. Correct its name or delete it.
	ManifestUnusedRemove Code = "manifest-unused-remove"
	// ManifestNavigation: a <nav-graph> cannot be turned into intent filters, or includes one graph twice.
	ManifestNavigation Code = "manifest-navigation"
)

// Resources.
const (
	// MissingRField: code reads a field of an embedded library's R class that no input defines or lists in R.txt,
	// which throws NoSuchFieldError. Add the input that has the resource.
	MissingRField Code = "missing-r-field"
	// InlinedResourceID: a library was compiled with final R fields, so its code holds resource ids that are wrong in
	// any other app, merged or not. Build it as a library.
	InlinedResourceID Code = "inlined-resource-id"
	// RemovedResource: XML or code still names a resource that the config excluded. The app must define it, or it
	// fails to link or to run.
	RemovedResource Code = "removed-resource"
	// ResourceOverridden: inputs define one resource differently, and the higher input's was taken. With
	// resources.prefix each library keeps its own.
	ResourceOverridden Code = "resource-overridden"
	// ResourceConflict: inputs define one resource differently, and resources.on_conflict is "error". Set
	// resources.prefix, or allow priority to settle it.
	ResourceConflict Code = "resource-conflict"
	// AttrConflict: the attr that won does not accept every value of the one that lost, so XML written for the loser
	// may not link. Set resources.prefix, or define the attr with both formats in the app input.
	AttrConflict Code = "attr-conflict"
	// DuplicateResource: one input defines a resource twice, differently, which Android's tools refuse. The first was
	// taken; remove the other.
	DuplicateResource Code = "duplicate-resource"
	// DeepLinksNotListed: a navigation graph of a folder input has deep links, but no navigation.json lists them, so a
	// <nav-graph> cannot find them. Build that input as an AAR.
	DeepLinksNotListed Code = "deep-links-not-listed"
	// OnlyInRemovedLocale: a resource has no definition outside the locales that resources.locales leaves out. It is
	// kept if XML or code names it, and else removed.
	OnlyInRemovedLocale Code = "only-in-removed-locale"
	// LookupByName: code finds resources by name at run time, as with getIdentifier, and will miss those that
	// resources.prefix renamed. List them in resources.unprefixed.
	LookupByName Code = "lookup-by-name"
	// LongerPrefix: a prefixed name was taken by another resource, so the library's own word was added to the prefix.
	LongerPrefix Code = "longer-prefix"
	// OverrideEnded: an app or flavor input defines a name that a library defines too. With resources.prefix each
	// keeps its own; to go on overriding it, list it in resources.unprefixed.
	OverrideEnded Code = "override-ended"
	// NotPrefixed: resources keep their names under resources.prefix, because something that cannot be rewritten names
	// them.
	NotPrefixed Code = "not-prefixed"
	// UnusedUnprefixed: a pattern in resources.unprefixed matches no resource.
	UnusedUnprefixed Code = "unused-unprefixed"
	// ValueOverridesFile: an input has a resource as a file, such as color/x.xml, and a lower library has it in a values
	// file. An app gets the value unless it shrinks resources, and then the file. The output can hold only one: the value.
	ValueOverridesFile Code = "value-overrides-file"
)

// Consumer rules.
const (
	// BannedOption: a library's consumer rules set an option for the whole app, which the Android Gradle plugin
	// refuses from a library, so it was removed. Put it in the app's own rules if the app needs it; list it in
	// proguard.drop to say that you know.
	BannedOption Code = "banned-option"
	// BroadRule: a consumer rule keeps far more than its own library, so every app that uses the output will shrink
	// badly. Drop it and append a narrower one.
	BroadRule Code = "broad-rule"
	// StaleRule: consumer rules were left out because all the classes that they name were removed.
	StaleRule Code = "stale-rule"
	// UnusedRuleFilter: an item of proguard.drop or proguard.exclude_inputs matches nothing. It may be mistyped.
	UnusedRuleFilter Code = "unused-rule-filter"
)

// Renaming, zap and keep.
const (
	// UnusedRule: a rule, zap or keep line matched no class, or only classes that an earlier rule had taken. Correct
	// its pattern or delete it.
	UnusedRule Code = "unused-rule"
	// StaleSignature: jarjar process changed a signed JAR and, like jarjar, kept its signature files. Sign the result
	// again, or delete them.
	StaleSignature Code = "stale-signature"
	// RenameClash: the rules give two classes one name, or give a class a name that is not valid. Keep more of the old
	// name in the rule's result.
	RenameClash Code = "rename-clash"
	// RenameNative: a rule renames a class that a native library finds by name, which would fail at run time. Exempt
	// the class with the rule shown.
	RenameNative Code = "rename-native"
	// RenameUnseenNative: a rule renames a class with native methods that no bundled library binds. If one from
	// elsewhere does, exempt the class.
	RenameUnseenNative Code = "rename-unseen-native"
	// RenameDataBinding: a rule renames a class that a library's data binding files name, which would break the app's
	// build. Exempt the class with the rule shown.
	RenameDataBinding Code = "rename-data-binding"
	// RenameAIDL: a rule renames a class that a file under aidl/ declares. The file keeps the old name, so an app's
	// AIDL cannot import it.
	RenameAIDL Code = "rename-aidl"
	// RenameOutside: a rule renames references to classes that no input defines, so the app will not find them. Embed
	// their library, exempt them, or list the new names in check.allow_missing.
	RenameOutside Code = "rename-outside"
	// RenamePlatform: a rule matches classes of Java or Android. The references stay, unless an input or
	// check.allow_missing provides the new names. Narrow the pattern.
	RenamePlatform Code = "rename-platform"
	// RenameKotlin: a rule moves the Kotlin runtime, which Kotlin callers and reflection know by name. Exempt
	// kotlin.** and leave it a dependency.
	RenameKotlin Code = "rename-kotlin"
	// SplitPackage: the rules move classes of one package apart, and one needs package-private access to another. Move
	// or exempt the whole package.
	SplitPackage Code = "split-package"
	// LeftBehind: one input's own rules moved classes that another input still refers to by their old names. Give both
	// inputs the rule, or put it in rewrite.rules.
	LeftBehind Code = "left-behind"
	// SwitchLiteral: a literal names a renamed class, but was left because it is a case of a string switch whose keys
	// cannot be changed. Exempt the class if that branch matters.
	SwitchLiteral Code = "switch-literal"
	// TwoUses: one string in code names a package, a Java resource or a native library that moved, and is also a key, a
	// path on disk or data. It had to follow, so the second use gets the new text too.
	TwoUses Code = "two-uses"
	// PackageLiteral: a literal or a text file still holds a package whose classes have moved. Follow the fix, or accept
	// the warning if no class name is made from the text. It is a note if nothing suggests that one is.
	PackageLiteral Code = "package-literal"
	// ValueClassName: a method's JVM name holds a hash of a renamed Kotlin value class, and could not be given the new
	// one. Kotlin code compiled against the output cannot call it. Exempt the value class.
	ValueClassName Code = "value-class-name"
	// UnreadableMetadata: Kotlin metadata could not be read, so it keeps the old names. Kotlin callers and reflection
	// may not find those declarations.
	UnreadableMetadata Code = "unreadable-metadata"
	// ShippedR: a JAR defines the R class of an Android library that is merged too. It is left alone, so its fixed ids
	// will be wrong in an app. Exclude it.
	ShippedR Code = "shipped-r"
	// RemovedWithClass: a manifest component or a service provider was taken out because its class was removed. Keep
	// the class to get it back.
	RemovedWithClass Code = "removed-with-class"
	// UnknownClass: no input holds the class that `aarmerge why` was asked about, under its original or its new name.
	UnknownClass Code = "unknown-class"
)

// Shading.
const (
	// Clash: two archives have something that an app can hold only once, such as a Java resource or a provider's
	// authority.
	Clash Code = "clash"
	// MayClash: an input was moved aside, but part of it keeps its name, so an app cannot also have the original.
	// It is a warning under [shade], and a note under written rules.
	MayClash Code = "may-clash"
	// ShadeLeak: the SDK's API shows a type that was shaded. Callers must use the shaded name, and cannot pass an
	// object of their own copy of the library.
	ShadeLeak Code = "shade-leak"
	// ShadeAddOn: a shaded library names an add-on beneath its packages, as SLF4J does a binding. It now looks
	// beneath the shade package, and does not use the app's.
	ShadeAddOn Code = "shade-add-on"
	// ShadeMetaData: a shaded library starts with the app and reads meta-data. Its keys now start with the shade
	// package, so that it does not take the settings of the app's own copy.
	ShadeMetaData Code = "shade-meta-data"
	// ShadeAction: code makes an intent action from the name of a class that moves, so it no longer matches the text
	// that a manifest or another app has.
	ShadeAction Code = "shade-action"
	// SharedState: a shaded library and the app's own copy would use the same database, preferences or meta-data.
	// It is a warning for a database, and a note for the others.
	SharedState Code = "shared-state"
	// NothingShaded: [shade] is set, but no input is a library that it could move.
	NothingShaded Code = "nothing-shaded"
	// UnusedExcept: a pattern of shade.except, shade.stay or shade.move matches nothing that it could apply to.
	// It may be mistyped.
	UnusedExcept Code = "unused-except"
	// NativeRenamed: shade.native = "rename" edited native libraries. The details give the new names, which stack
	// traces will show.
	NativeRenamed Code = "native-renamed"
	// NativeRenameRefused: a native library finds a class, or is itself found, in a way that shade.native = "rename"
	// cannot follow.
	NativeRenameRefused Code = "native-rename-refused"
	// NativeDropped: shade.native = "rename" left out libraries for Windows or macOS, as it can edit only ELF files.
	NativeDropped Code = "native-dropped"
)

// Libraries outside.
const (
	// OutsideUnavailable: files of libraries that stay outside could not be had or read, so keep and the checks go
	// without them. Add their repository to maven.repositories, or list the files in check.classpath.
	OutsideUnavailable Code = "outside-unavailable"
	// OutsideUnknown: the inputs build on libraries that are not at hand, so keep goes without their consumer rules and
	// the checks without their classes. List them in check.classpath, or give the inputs their POMs.
	OutsideUnknown Code = "outside-unknown"
	// SharedType: a rule renames a class that the code shares with a library outside, which goes on using the old name.
	// That code fails when it runs. Leave the class's library outside too.
	SharedType Code = "shared-type"
	// ForwardedR: something that cannot be rewritten needs an embedded library's R class, so the output has a class of
	// that name which forwards to its own. It is a warning if the class is too large for that.
	ForwardedR Code = "forwarded-r"
	// OptionalClass: classes are missing, but an input's -dontwarn rules or its POM say that its code can do without
	// them, or they are desktop Java's. The output has -dontwarn rules for them.
	OptionalClass Code = "optional-class"
)

// Old names.
const (
	// OldName: an entry that cannot be rewritten, such as a binary file or an archive, or a literal, still holds the
	// name of a class, file or native library that was renamed or removed. Leave that as it is, or accept the warning
	// if nothing looks the name up.
	OldName Code = "old-name"
	// FoundByPackage: a class that the app's build finds by its package, as Hilt and Glide do, has left that package
	// or lost the annotation that the tool reads. Leave those packages as they are.
	FoundByPackage Code = "found-by-package"
	// NotSearched: a file starts as a zip or gzip archive does but cannot be opened, so what it holds was not searched
	// for old names.
	NotSearched Code = "not-searched"
)

// Minifying.
const (
	// Minified: how much R8 took out of the library.
	Minified Code = "minified"
	// MinifyFailed: R8 could not be started, is too old for the Kotlin metadata, lacks classes that the library uses,
	// or refused a class or a rule.
	MinifyFailed Code = "minify-failed"
	// MinifyBroke: R8 gave back a library whose API or Kotlin metadata has changed, or in which a class names what is
	// gone or out of its reach. Add the rules that the error shows, or use another R8.
	MinifyBroke Code = "minify-broke"
	// MinifyReflection: R8 renamed or removed fields of your own classes whose objects may reach code that lists their
	// fields, such as a JSON library. If they do, add the rules that the note shows.
	MinifyReflection Code = "minify-reflection"
	// R8Warning: R8 warned of something while it minified the library.
	R8Warning Code = "r8-warning"
)

// Processors and api.jar.
const (
	// LostAPI: the output is a JAR, which has no place for an input's api.jar, so callers can compile against all of
	// that input's classes. Name the output .aar, or exclude api.jar.
	LostAPI Code = "lost-api"
	// APIEditFailed: the API.Edit step of a Go program returned an error.
	APIEditFailed Code = "api-edit-failed"
	// UnbackedAPI: API.Edit put a class or member in api.jar that the library's code lacks or keeps to itself, so a
	// call to it compiles and then fails. Make that edit in a processor, which changes both.
	UnbackedAPI Code = "unbacked-api"
	// ExposedType: a visible signature or supertype names a class that api.jar hides, so callers cannot use that
	// member, or inherit from what should be hidden. Hide the member too, or stop hiding the class.
	ExposedType Code = "exposed-type"
	// UnusedHide: an entry of api.hide or api.hide_annotated hides nothing. Correct it or take it out.
	UnusedHide Code = "unused-hide"
	// HiddenAbstract: api.jar hides an abstract method of a type that callers can extend. Their subclasses compile
	// without it, and fail with AbstractMethodError if it is called. Give the method a body, or stop hiding it.
	HiddenAbstract Code = "hidden-abstract"
	// UnreadableKotlin: a class's Kotlin metadata is damaged, as some obfuscators leave it, so api.jar holds the class
	// with its code and its metadata unchanged.
	UnreadableKotlin Code = "unreadable-kotlin"
	// ProcessorFailed: a processor could not be started, ended with an error, or left the library in a state that no
	// app can use. The last lines of a command's output are shown.
	ProcessorFailed Code = "processor-failed"
	// ProcessorOutput: the last lines that a processor's command printed before it succeeded.
	ProcessorOutput Code = "processor-output"
)

// The link check.
const (
	// DanglingReference: something that stays refers to a class, method or field that the config removed, and fails
	// when it gets there. Remove less, remove the referrer too, or list the class in check.allow_missing.
	DanglingReference Code = "dangling-reference"
	// DanglingName: a string in the code is the name of a class that the config removed. That is fine if the code only
	// probes for the class; then list it in check.allow_missing.
	DanglingName Code = "dangling-name"
	// DanglingAnnotation: an annotation's class was removed. The runtime skips such an annotation, so nothing fails.
	DanglingAnnotation Code = "dangling-annotation"
	// UnresolvedReference: neither the library nor check.classpath defines a class, method or field that is used. Add
	// the library that does, in the right version, or list the class in check.allow_missing.
	UnresolvedReference Code = "unresolved-reference"
	// MissingForR8: the libraries refer to classes that none of them defines and no -dontwarn rule covers, so the R8 of
	// an app that lacks them stops. Add the rules that the note shows.
	MissingForR8 Code = "missing-for-r8"
)

// Dex.
const (
	// ClassTooNew: an input has classes compiled for a newer Java than dex.max_java. Use a build of it for an older
	// Java, or raise the maximum.
	ClassTooNew Code = "class-too-new"
	// CoreClass: an input defines classes in java.*, which belongs to the platform. Exclude them, or rename those that
	// Android lacks.
	CoreClass Code = "core-class"
	// ShadowedClass: an input holds a library that Android has an older copy of, and Android's is the one that loads.
	// Rename or exclude it.
	ShadowedClass Code = "shadowed-class"
	// DexLimit: there are more method, field or type references than dex.limit. Remove classes with keep or zap rules,
	// or set dex.multidex, which makes this a note.
	DexLimit Code = "dex-limit"
	// D8Failed: D8 refused the classes, as it would in an app's build, or it is required and could not compile them.
	// Its messages follow.
	D8Failed Code = "d8-failed"
	// D8Fallback: the D8 that was found is too old for the classes, crashes on them or does not start, so the counts
	// are the built-in estimate. Point dex.d8 at a newer one, or set dex.engine to "builtin".
	D8Fallback Code = "d8-fallback"
	// D8MissingClasses: D8 made the files in dex.output without seeing some interfaces or superclasses, so default
	// methods may fail below API 24. List android.jar and the libraries that stay outside in check.classpath.
	D8MissingClasses Code = "d8-missing-classes"
	// D8Warning: D8 compiled the classes but warned of some, as it would in an app's build. Where it cannot compile an
	// instruction for the API level, the method throws when it gets there.
	D8Warning Code = "d8-warning"
)

// Running tests.
const (
	// TestBroken: a test passes on the parts and fails on the result, or the result stops an app's R8.
	TestBroken Code = "test-broken"
	// NoTestRan: no test was found, none passes on the parts, none can run on the result, or the JVM or R8 did not start.
	NoTestRan Code = "no-test-ran"
	// TestNotCounted: a test fails on the parts too, or its outcome changes from run to run.
	TestNotCounted Code = "test-not-counted"
	// TestNotRunnable: a test uses a class or a member that the config has had removed from the result.
	TestNotRunnable Code = "test-not-runnable"
)

// Maven and the Gradle plugin.
const (
	// MavenNotFound: no repository or cache has a Maven input, or a library or POM that it needs. Add its repository
	// to maven.repositories.
	MavenNotFound Code = "maven-not-found"
	// MavenDownloadFailed: a repository could not be reached, or kept failing. Nothing was cached. Try again, or use
	// --offline.
	MavenDownloadFailed Code = "maven-download-failed"
	// MavenAccessDenied: a repository wants credentials, or refuses those that were sent. Name their variables in
	// [[maven.credentials]].
	MavenAccessDenied Code = "maven-access-denied"
	// MavenWrongChecksum: a repository's file does not match its published checksum. It was neither used nor cached.
	MavenWrongChecksum Code = "maven-wrong-checksum"
	// MavenNoPOM: an embedded library has no POM, so what it depends on is neither embedded nor listed in the
	// published POM.
	MavenNoPOM Code = "maven-no-pom"
	// MavenOtherVersion: an input is embedded at another version than the config names, or a file input is older than
	// a library asks for.
	MavenOtherVersion Code = "maven-other-version"
	// MavenNoChecksum: a repository publishes no checksum for some downloads, so they were only checked for being well
	// formed.
	MavenNoChecksum Code = "maven-no-checksum"
	// InputWithoutPOM: file inputs name no POM, so the published POM lists nothing that they need.
	InputWithoutPOM Code = "input-without-pom"
	// ListedAndEmbedded: a file input has the name of a dependency in the published POM, so apps may get its classes
	// twice. Name the input's POM.
	ListedAndEmbedded Code = "listed-and-embedded"
	// MavenPartlyEmbedded: a dependency in the published POM needs a library of which only some classes are embedded
	// under their own names. Embed or rename all of it, or none.
	MavenPartlyEmbedded Code = "maven-partly-embedded"
	// MavenUnknownTree: the POMs of some published dependencies were not found. If one of them needs an embedded
	// library, apps get that library twice.
	MavenUnknownTree Code = "maven-unknown-tree"
	// SourcesLeftOut: the published sources JAR lacks the files of classes that were removed, or is a placeholder
	// because the library is obfuscated.
	SourcesLeftOut Code = "sources-left-out"
	// MavenVersionClash: a library asks strictly for a version, or rejects one, and another request needs what that rules out.
	MavenVersionClash Code = "maven-version-clash"
	// MavenAmbiguousVariant: a library publishes several variants that fit equally well, such as product flavors.
	MavenAmbiguousVariant Code = "maven-ambiguous-variant"
	// MavenJVMVariant: a library's Android variant was not found, so its JVM variant is embedded.
	MavenJVMVariant Code = "maven-jvm-variant"
	// GradleIgnoredKey: the config has a key for something that the Gradle build decides, such as the output's path.
	GradleIgnoredKey Code = "gradle-ignored-key"
	// GradleStaleDependencies: the merge needs other dependencies than Gradle gave the modules that depend on this one.
	// A publication is right all the same.
	GradleStaleDependencies Code = "gradle-stale-dependencies"
	// GradleReadableModules: the variant has minifyEnabled, which does not reach the modules that it embeds.
	GradleReadableModules Code = "gradle-readable-modules"
	// GradleBroughtAlong: the Maven dependencies of an embedded module are embedded too, under their own names.
	GradleBroughtAlong Code = "gradle-brought-along"
)

// Unity projects.
const (
	// DuplicatesRemoved: prune took out classes that the build would have had twice: exact copies, or a BuildConfig
	// that the build generates.
	DuplicatesRemoved Code = "duplicates-removed"
	// TwoVersions: by their file names, two plugins are versions of one library. Delete the older.
	TwoVersions Code = "two-versions"
	// NotApplied: prune passes over part of the config, because it only applies to a merge, or over a plugin that is
	// switched off for Android.
	NotApplied Code = "not-applied"
	// PluginUpdated: a file was replaced, deleted or moved out of the folder after prune had changed it. What took its
	// place counts as the new original. The old copy stays in the backup, and is used only if the pruned file returns.
	PluginUpdated Code = "plugin-updated"
	// NoBackup: there is nothing to restore, because the folder was not pruned in place or has been restored.
	NoBackup Code = "no-backup"
	// ScriptNeedsClass: a script of the Unity project names a class that the config removes or renames, that an earlier
	// prune removed, or that no library has. check.allow_missing applies, and check.dangling to the first case.
	ScriptNeedsClass Code = "script-needs-class"
	// ComputedClassName: a C# script builds a Java class's name at run time, so prune cannot tell which class it
	// needs. Add a keep rule for it.
	ComputedClassName Code = "computed-class-name"
	// StalePlugin: the output folder holds a plugin that the pruned folder does not. prune deletes no file that it
	// does not know; delete it yourself.
	StalePlugin Code = "stale-plugin"
	// WholeProject: the folder lies in a Unity project, so the project's other plugins and its Gradle dependencies
	// are read with it.
	WholeProject Code = "whole-project"
	// DependencyUnresolved: a Gradle dependency of a Unity project was not found, or its declaration was not
	// understood. It is not counted, checked or used as a root. It is a note if the run names a folder of plugins
	// and has no --shrink.
	DependencyUnresolved Code = "dependency-unresolved"
	// FileAndDependency: a Unity project has one library both as a file and as a Gradle dependency. Delete the file.
	FileAndDependency Code = "file-and-dependency"
	// ScriptsUnread: some of a Unity project's code could not be read, such as a package that Unity has not fetched.
	// What only that code uses may be removed.
	ScriptsUnread Code = "scripts-unread"
	// ScriptsNotFollowed: some values in the C# scripts have trails too long to follow, so prune keeps more than it may need to.
	ScriptsNotFollowed Code = "scripts-not-followed"
	// ComputedMemberName: a script calls a member whose name is computed, on an object whose class cannot be told.
	ComputedMemberName Code = "computed-member-name"
	// ManagedPlugin: prune changes a file that the External Dependency Manager replaces when it next resolves.
	ManagedPlugin Code = "managed-plugin"
	// CannotChange: the config asks for a change to a Gradle dependency, or to a plugin outside the pruned folder.
	CannotChange Code = "cannot-change"
	// BuildTooOld: a library needs a newer compileSdk or Android Gradle plugin, or core library desugaring.
	BuildTooOld Code = "build-too-old"
	// TargetABIMissing: the game is built for an ABI for which a plugin has no native code.
	TargetABIMissing Code = "target-abi-missing"
	// ManifestBeforeExport: the manifest of a Unity project lacks what Unity adds when it builds.
	ManifestBeforeExport Code = "manifest-before-export"
)
