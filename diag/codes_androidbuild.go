package diag

// What the Android build and its tools would make of the output.
const (
	// MissingNativeSymbols: packaging.pick_first takes a copy of a native library, such as libc++_shared.so, that lacks
	// symbols which another native library imports, so that one will not load. Exclude the copy from its input.
	MissingNativeSymbols Code = "missing-native-symbols"
	// ValueOverridesFile: an input has a resource as a file, such as color/x.xml, and a lower library has it in a values
	// file. An app gets the value unless it shrinks resources, and then the file. The output can hold only one: the value.
	ValueOverridesFile Code = "value-overrides-file"
	// D8Warning: D8 compiled the classes but warned of some, as it would in an app's build. Where it cannot compile an
	// instruction for the API level, the method throws when it gets there.
	D8Warning Code = "d8-warning"
)
