package dexcount

import (
	"hash/maphash"
	"math/bits"
)

// A key stands for a text or a reference. With 64 bits, two of a million
// references share one about once in forty million runs, and the count is then one too low.
type key uint64

var seed = maphash.MakeSeed()

func keyOf(text string) key { return key(maphash.String(seed, text)) }

// and returns the key of k followed by next.
func (k key) and(next key) key {
	high, low := bits.Mul64(uint64(k)^0x9e3779b97f4a7c15, uint64(next)^0xd1b54a32d192ed03)
	return key(high^low) + k
}

// with returns the key of k followed by text.
func (k key) with(text string) key { return k.and(keyOf(text)) }
