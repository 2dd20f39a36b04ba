package jni

import (
	"bytes"
	"debug/elf"
	"io"
	"os"
	"path/filepath"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/base/scratch"
	"github.com/aarmerge/aarmerge/internal/format/archive"
)

// dynamicTable is what a native library tells the dynamic linker. It is empty for a file that cannot be read as ELF.
type dynamicTable struct {
	// needed names the libraries that are loaded with this one.
	needed []string
	// imports leaves out weak symbols, which may stay undefined.
	imports []string
	exports map[string]bool
}

func readDynamicTable(content aar.Content) (*dynamicTable, error) {
	if content.Size() <= archive.MaxParsedSize {
		data, err := archive.ReadAll(content)
		if err != nil {
			return nil, err
		}
		return parseDynamicTable(bytes.NewReader(data)), nil
	}
	// debug/elf seeks, which a zip entry cannot, and this one is too large to hold in memory.
	dir, err := scratch.Dir()
	if err != nil {
		return nil, err
	}
	defer scratch.Remove(dir)
	file, err := os.Create(filepath.Join(dir, "library.so"))
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	if err := archive.Copy(file, content); err != nil {
		return nil, err
	}
	return parseDynamicTable(file), nil
}

func parseDynamicTable(r io.ReaderAt) (table *dynamicTable) {
	defer func() {
		if recover() != nil { // debug/elf says that it may panic on a malformed file
			table = &dynamicTable{}
		}
	}()
	table = &dynamicTable{exports: map[string]bool{}}
	file, err := elf.NewFile(r)
	if err != nil {
		return table
	}
	table.needed, _ = file.ImportedLibraries()
	symbols, _ := file.DynamicSymbols()
	for _, symbol := range symbols {
		binding := elf.ST_BIND(symbol.Info)
		switch {
		case symbol.Section != elf.SHN_UNDEF && binding != elf.STB_LOCAL:
			table.exports[symbol.Name] = true
		case symbol.Section == elf.SHN_UNDEF && binding == elf.STB_GLOBAL:
			table.imports = append(table.imports, symbol.Name)
		}
	}
	return table
}
