package archive

import (
	"fmt"
	"sync/atomic"
)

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

	// Parsing multiplies the size again, most of all for text that repeats a short tag or line.
	// What is parsed from an archive may take maxParsedRatio times its size, or freeParsed if that is more.
	maxParsedRatio = 1000
	freeParsed     = 128 << 20
)

// budget is what is left, in bytes, for an archive and those inside it.
type budget struct{ expanded, parsed atomic.Int64 }

func newBudget(archiveSize int64) *budget {
	b := &budget{}
	b.expanded.Store(max(freeExpansion, archiveSize*maxRatio))
	b.parsed.Store(max(freeParsed, archiveSize*maxParsedRatio))
	return b
}

// Reserve takes the memory that parsing the member will need from its archive's budget.
// A member pays once, however often it is read.
func (m *Member) Reserve(cost int64) error {
	if cost == 0 || m.reserved.Swap(true) {
		return nil
	}
	left := &m.archive.budget.parsed
	if left.Add(-cost) >= 0 {
		return nil
	}
	left.Add(cost)
	m.reserved.Store(false)
	return fmt.Errorf("parsing the archive would take over %d times its size in memory and over %d MiB, which is the limit",
		maxParsedRatio, freeParsed>>20)
}
