package archive

// The limits stand far above any real library. They stop a damaged or hostile
// archive before it costs memory or time. docs/inputs.md lists them for users.
const (
	// MaxEntrySize bounds any member. Android's own packager cannot write zip64.
	MaxEntrySize = 1<<32 - 2
	// MaxParsedSize bounds a member that is read into memory: a class, XML or text.
	MaxParsedSize = 64 << 20
	// MaxNestedSize bounds an archive inside an archive, which is held in memory.
	MaxNestedSize = 1 << 30

	// An archive, with those inside it, may expand to maxRatio times its size
	// or to freeExpansion, whichever is more.
	maxRatio      = 100
	freeExpansion = 256 << 20
)
