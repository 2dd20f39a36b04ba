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
