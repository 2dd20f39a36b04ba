package elf

import "debug/elf"

// Rehash makes the hash tables and the hashes of version names fit the names that the file now holds.
func (f *File) Rehash() error {
	names, err := f.symbols()
	if err != nil {
		return err
	}
	if f.has(elf.DT_GNU_HASH) {
		names = f.rehashGNU(names) // first, as it may reorder the symbols
	}
	if f.has(elf.DT_HASH) {
		f.rehashSysV(names)
	}
	f.rehashVersions()
	if f.damaged {
		return ErrDamaged
	}
	return nil
}

// sysvTable is the table of DT_HASH: two counts, the buckets, and a link for each symbol.
type sysvTable struct {
	bucketCount, symbolCount int
	entrySize                int
	// entries are the buckets followed by the links.
	entries []byte
}

func (f *File) sysvHash() sysvTable {
	t := sysvTable{entrySize: 4}
	if f.machine == elf.EM_S390 && f.wordSize == 8 { // the one ABI in use with wide entries
		t.entrySize = 8
	}
	address := f.value(elf.DT_HASH)
	header := f.table(address, 2, t.entrySize)
	if header == nil {
		return sysvTable{}
	}
	t.bucketCount = int(f.order.Uint32(t.entry(header, 0)))
	t.symbolCount = int(f.order.Uint32(t.entry(header, 1)))
	t.entries = f.table(address+uint64(len(header)), t.bucketCount+t.symbolCount, t.entrySize)
	if t.entries == nil || t.bucketCount == 0 {
		f.damaged = true
		return sysvTable{}
	}
	return t
}

// entry returns the low four bytes of an entry. Wide entries are big-endian, so those are the last.
func (t sysvTable) entry(entries []byte, i int) []byte {
	end := (i + 1) * t.entrySize
	return entries[end-4 : end]
}

func (f *File) rehashSysV(names []string) {
	t := f.sysvHash()
	if f.damaged {
		return
	}
	clear(t.entries)
	for i := 1; i < len(names); i++ { // symbol 0 ends a chain
		bucket := t.entry(t.entries, int(sysvHashOf(names[i])%uint32(t.bucketCount)))
		copy(t.entry(t.entries, t.bucketCount+i), bucket)
		f.order.PutUint32(bucket, uint32(i))
	}
}

func sysvHashOf(name string) uint32 {
	var h uint32
	for i := range len(name) {
		h = h<<4 + uint32(name[i])
		high := h & 0xf0000000
		h ^= high >> 24
		h &^= high
	}
	return h
}

// rehashVersions mends the hashes of version names, of which the first is the library's own name.
func (f *File) rehashVersions() {
	const verdefSize, verdauxSize, verneedSize, vernauxSize = 20, 8, 16, 16
	f.eachRecord(f.value(elf.DT_VERDEF), f.value(elf.DT_VERDEFNUM), verdefSize, func(address uint64, verdef []byte) {
		if verdaux := f.table(address+uint64(f.order.Uint32(verdef[12:])), 1, verdauxSize); verdaux != nil {
			f.putNameHash(verdef[8:], verdaux) // vd_hash, of vda_name
		}
	})
	f.eachRecord(f.value(elf.DT_VERNEED), f.value(elf.DT_VERNEEDNUM), verneedSize, func(address uint64, verneed []byte) {
		first := address + uint64(f.order.Uint32(verneed[8:]))
		f.eachRecord(first, uint64(f.order.Uint16(verneed[2:])), vernauxSize, func(_ uint64, vernaux []byte) {
			f.putNameHash(vernaux, vernaux[8:]) // vna_hash, of vna_name
		})
	})
}

func (f *File) putNameHash(hash, nameOffset []byte) {
	f.order.PutUint32(hash, sysvHashOf(f.text(uint64(f.order.Uint32(nameOffset)))))
}

// eachRecord walks a list of version records, each of which ends with the distance to the next.
func (f *File) eachRecord(address, count uint64, size int, visit func(address uint64, record []byte)) {
	for ; count > 0; count-- {
		record := f.table(address, 1, size)
		if record == nil {
			return
		}
		visit(address, record)
		next := f.order.Uint32(record[size-4:])
		if next == 0 {
			return
		}
		address += uint64(next)
	}
}
