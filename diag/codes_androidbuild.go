package diag

// What the Android build and its tools would make of the output.
const (
	// MissingNativeSymbols: packaging.pick_first takes a copy of a native library, such as libc++_shared.so, that lacks
	// symbols which another native library imports, so that one will not load. Exclude the copy from its input.
	MissingNativeSymbols Code = "missing-native-symbols"
)
