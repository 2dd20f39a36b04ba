package elf

import (
	"cmp"
	"debug/elf"
	"slices"
)

// The tags of Android's packed relocations.
const (
	dtAndroidRel  elf.DynTag = 0x6000000f
	dtAndroidRela elf.DynTag = 0x60000011
)

// gnuTable is the table of DT_GNU_HASH: a header, a Bloom filter, the buckets, and a hash
// for each symbol from first on. The symbols of one bucket must be neighbours.
type gnuTable struct {
	header, filter     []byte
	bucketCount, first int
	shift              uint32
	// buckets is the address of the buckets, which the hashes follow.
	buckets uint64
}

func (f *File) gnuHash() gnuTable {
	address := f.value(elf.DT_GNU_HASH)
	header := f.table(address, 4, 4)
	if header == nil {
		return gnuTable{}
	}
	t := gnuTable{
		header:      header,
		bucketCount: int(f.order.Uint32(header)),
		first:       int(f.order.Uint32(header[4:])),
		filter:      f.table(address+uint64(len(header)), int(f.order.Uint32(header[8:])), f.wordSize),
		shift:       f.order.Uint32(header[12:]),
	}
	t.buckets = address + uint64(len(header)+len(t.filter))
	if t.bucketCount == 0 || len(t.filter) == 0 {
		f.damaged = true
	}
	return t
}

// gnuSymbolCount follows the last bucket to its end, which is the end of the symbol table.
func (f *File) gnuSymbolCount() int {
	t := f.gnuHash()
	buckets := f.table(t.buckets, t.bucketCount, 4)
	last := 0
	for bucket := range slices.Chunk(buckets, 4) {
		last = max(last, int(f.order.Uint32(bucket)))
	}
	if last < t.first {
		return t.first
	}
	for !f.damaged {
		hash := f.table(t.buckets+uint64(len(buckets)+4*(last-t.first)), 1, 4)
		if hash != nil && f.order.Uint32(hash)&1 != 0 {
			return last + 1
		}
		last++
	}
	return 0
}

// rehashGNU writes the table anew, and returns the names in the order that the symbols then have.
func (f *File) rehashGNU(names []string) []string {
	t := f.gnuHash()
	if f.damaged || t.first >= len(names) {
		return names
	}
	if f.has(dtAndroidRel) || f.has(dtAndroidRela) {
		// Packed relocations hold symbol numbers of varying length, so the symbols
		// cannot be renumbered in place. With one bucket, every order is right.
		t.bucketCount = 1
		f.order.PutUint32(t.header, 1)
	}
	bucketOf := func(name string) int { return int(gnuHashOf(name) % uint32(t.bucketCount)) }

	oldNumbers := make([]int, len(names))
	for i := range oldNumbers {
		oldNumbers[i] = i
	}
	slices.SortStableFunc(oldNumbers[t.first:], func(a, b int) int { return cmp.Compare(bucketOf(names[a]), bucketOf(names[b])) })
	f.renumber(oldNumbers)
	sorted := make([]string, len(names))
	for i, old := range oldNumbers {
		sorted[i] = names[old]
	}

	entries := f.table(t.buckets, t.bucketCount+len(names)-t.first, 4)
	if entries == nil {
		return sorted
	}
	clear(entries)
	clear(t.filter)
	for i := t.first; i < len(sorted); i++ {
		hash := gnuHashOf(sorted[i])
		f.addToFilter(t, hash)
		bucket := bucketOf(sorted[i])
		if i == t.first || bucketOf(sorted[i-1]) != bucket {
			f.order.PutUint32(entries[4*bucket:], uint32(i))
		}
		hash &^= 1
		if i+1 == len(sorted) || bucketOf(sorted[i+1]) != bucket {
			hash |= 1 // the bucket ends here
		}
		f.order.PutUint32(entries[4*(t.bucketCount+i-t.first):], hash)
	}
	return sorted
}

func (f *File) addToFilter(t gnuTable, hash uint32) {
	bits := uint32(8 * f.wordSize)
	words := uint32(len(t.filter) / f.wordSize)
	word := t.filter[int(hash/bits%words)*f.wordSize:]
	f.putWord(word, f.word(word)|1<<(hash%bits)|1<<(hash>>t.shift%bits))
}

func gnuHashOf(name string) uint32 {
	h := uint32(5381)
	for i := range len(name) {
		h = h*33 + uint32(name[i])
	}
	return h
}

// renumber makes symbol oldNumbers[i] symbol i, in every table that holds or names symbols by number.
func (f *File) renumber(oldNumbers []int) {
	f.reorder(f.value(elf.DT_SYMTAB), f.symbolSize(), oldNumbers)
	if f.has(elf.DT_VERSYM) {
		f.reorder(f.value(elf.DT_VERSYM), 2, oldNumbers)
	}
	newNumbers := make([]uint64, len(oldNumbers))
	for i, old := range oldNumbers {
		newNumbers[old] = uint64(i)
	}
	// Some linkers count the relocations of the procedure linkage table among the others too.
	done := map[uint64]bool{}
	renumberRelocations := func(start, size elf.DynTag, withAddend bool) {
		if f.value(size) > 0 {
			f.renumberRelocations(f.value(start), f.value(size), withAddend, newNumbers, done)
		}
	}
	renumberRelocations(elf.DT_REL, elf.DT_RELSZ, false)
	renumberRelocations(elf.DT_RELA, elf.DT_RELASZ, true)
	renumberRelocations(elf.DT_JMPREL, elf.DT_PLTRELSZ, elf.DynTag(f.value(elf.DT_PLTREL)) == elf.DT_RELA)
}

func (f *File) reorder(address uint64, size int, oldNumbers []int) {
	table := f.table(address, len(oldNumbers), size)
	if table == nil {
		return
	}
	before := slices.Clone(table)
	for i, old := range oldNumbers {
		copy(table[i*size:], before[old*size:][:size])
	}
}

func (f *File) renumberRelocations(address, size uint64, withAddend bool, newNumbers []uint64, done map[uint64]bool) {
	itemSize := 2 * f.wordSize
	if withAddend {
		itemSize += f.wordSize
	}
	typeBits := 8 // r_info has the symbol's number above the relocation's type
	if f.wordSize == 8 {
		typeBits = 32
	}
	for item := range slices.Chunk(f.table(address, int(size/uint64(itemSize)), itemSize), itemSize) {
		info := f.word(item[f.wordSize:])
		symbol := info >> typeBits
		switch {
		case symbol >= uint64(len(newNumbers)):
			f.damaged = true
		case symbol != 0 && !done[address]:
			done[address] = true
			f.putWord(item[f.wordSize:], newNumbers[symbol]<<typeBits|info&(1<<typeBits-1))
		}
		address += uint64(itemSize)
	}
}
