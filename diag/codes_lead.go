package diag

// Renaming native libraries.
const (
	// NativeRenamed: shade.native = "rename" edited native libraries. The details give the new names, which stack
	// traces will show.
	NativeRenamed Code = "native-renamed"
	// NativeRenameRefused: a native library finds a class, or is itself found, in a way that shade.native = "rename"
	// cannot follow.
	NativeRenameRefused Code = "native-rename-refused"
	// NativeDropped: shade.native = "rename" left out libraries for Windows or macOS, as it can edit only ELF files.
	NativeDropped Code = "native-dropped"
)

// Minifying.
const (
	// Minified: how much R8 took out of the library.
	Minified Code = "minified"
	// MinifyFailed: R8 could not be started, lacks classes that the library uses, or refused a class or a rule.
	MinifyFailed Code = "minify-failed"
)
