package aar

import (
	"io"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/archive"
)

// Content is a way to get an entry's bytes.
type Content interface {
	// Size is the uncompressed size in bytes.
	Size() int64
	Open() (io.ReadCloser, error)
}

// Entry is one file of a library. A stage edits it in place: it sets Name to
// move it, calls SetBytes to change it, and Drop or MergeInto to end it.
type Entry struct {
	// Name is the path in the AAR or, if Jar is set, in that JAR.
	Name string
	// Jar is classes.jar or libs/NAME.jar for an entry of Library.Code, else empty.
	Jar     string
	Content Content

	// Input is the library that the entry was read from; nil if the run made it.
	Input *Library
	// Source is the entry's path in Input, with "!/" after the name of a JAR inside it.
	Source string

	// MergedInto is the entry that took this one's content in, if any.
	MergedInto *Entry
	// Dropped is why the entry is left out, if it is.
	Dropped string
	// Removed means that it was dropped because the config or a processor asked.
	Removed bool
}

// NewFile returns a new entry for Library.Files.
func NewFile(name string, data []byte) *Entry {
	return &Entry{Name: name, Content: archive.Bytes(data)}
}

// NewCode returns a new entry for Library.Code.
func NewCode(name string, data []byte) *Entry {
	return &Entry{Name: name, Jar: ClassesJar, Content: archive.Bytes(data)}
}

// Bytes returns the entry's bytes, which the caller must not change. It is for
// files of up to 64 MiB; stream larger ones from Content.
func (e *Entry) Bytes() ([]byte, error) {
	data, err := archive.ReadAll(e.Content)
	if member, ok := e.Content.(*archive.Member); ok && err == nil {
		err = member.Reserve(e.parsingCost(data))
	}
	return data, err
}

// SetBytes replaces the entry's bytes.
func (e *Entry) SetBytes(data []byte) { e.Content = archive.Bytes(data) }

// Drop leaves the entry out, for a reason that follows from the format or the merge rules.
func (e *Entry) Drop(reason string) { e.Dropped = reason }

// Remove leaves the entry out at the user's wish. What still refers to it is a dangling reference.
func (e *Entry) Remove(reason string) { e.Dropped, e.Removed = reason, true }

// MergeInto records that target now holds what this entry held.
func (e *Entry) MergeInto(target *Entry) {
	if e != target {
		e.MergedInto = target
	}
}

// Gone reports whether the entry was dropped, removed or merged into another.
func (e *Entry) Gone() bool { return e.Dropped != "" || e.MergedInto != nil }

// OriginalName returns the entry's path in the JAR or input that it was read from.
func (e *Entry) OriginalName() string {
	if _, inner, nested := strings.Cut(e.Source, "!/"); nested && e.Jar != "" {
		return inner
	}
	return e.Source
}

// Place says where the entry came from.
func (e *Entry) Place() diag.Place {
	if e.Input == nil {
		return diag.Place{Input: "output", Entry: e.Name}
	}
	return diag.Place{Input: e.Input.Name, Entry: e.Source}
}

// EntryError is a failure to read one entry.
type EntryError struct {
	Entry *Entry
	Err   error
}

func (e *EntryError) Error() string { return e.Entry.Place().String() + ": " + e.Err.Error() }
func (e *EntryError) Unwrap() error { return e.Err }
