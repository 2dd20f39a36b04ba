package jni

import (
	"errors"
	"io"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/format/elf"
)

// readStart returns the first n bytes of content, or all if it has fewer.
func readStart(content aar.Content, n int64) ([]byte, error) {
	r, err := content.Open()
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(io.LimitReader(r, n))
	return data, errors.Join(err, r.Close())
}

// readHeader returns the zero Header for a file that is not ELF.
func readHeader(content aar.Content) (elf.Header, error) {
	head, err := readStart(content, elf.HeadSize)
	header, _ := elf.ReadHeader(head)
	return header, err
}

// readLinkage returns what a library tells the dynamic linker. That is nothing for a file that cannot be read as ELF.
func readLinkage(content aar.Content) (*elf.Linkage, error) {
	const largest = 1 << 30
	header, err := readHeader(content)
	if err != nil || header.LoadedSize() > largest {
		return &elf.Linkage{}, err
	}
	data, err := readStart(content, header.LoadedSize())
	file, malformed := elf.Parse(data)
	if err != nil || malformed != nil {
		return &elf.Linkage{}, err
	}
	return file.Linkage(), nil
}
