package jni

import (
	"cmp"
	"context"
	"path"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// pageSize is the largest size of a memory page on Android's 64-bit devices.
const pageSize = 16 << 10

// Misalignment returns the alignment of a 64-bit library if that is less than 16 KB, and otherwise 0.
func Misalignment(e *aar.Entry) (int64, error) {
	header, err := readHeader(e.Content)
	if err != nil {
		return 0, &aar.EntryError{Entry: e, Err: err}
	}
	if alignment, ok := header.PageAlignment(); ok && alignment < pageSize {
		return max(1, int64(alignment)), nil // 0 and 1 both mean that there is none
	}
	return 0, nil
}

// CheckAlignment gives one note for each library of an input that is misaligned for any ABI.
func CheckAlignment(ctx context.Context, libraries []*aar.Entry, sink *diag.Sink) error {
	notes := map[[2]string]diag.Diagnostic{}
	for _, e := range libraries {
		alignment, err := Misalignment(e)
		if err := cmp.Or(ctx.Err(), err); err != nil {
			return err
		}
		if alignment == 0 {
			continue
		}
		input, file := e.Place().Input, path.Base(e.Name)
		key := [2]string{input, file}
		notes[key] = diag.Diagnostic{
			Severity: diag.Note, Code: diag.UnalignedNative, Places: []diag.Place{{Input: input}}, Subjects: []string{file},
			Message: file + " will not load on devices with 16 KB pages",
			Details: append(notes[key].Details, e.Name+" is aligned to "+text.Size(alignment)),
		}
	}
	for _, note := range notes { // the sink sorts
		sink.Add(note)
	}
	return nil
}
