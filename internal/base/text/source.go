package text

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"
)

// What may lie in the place of a project's text file.
var (
	// ErrLFSPointer is the few lines that a checkout has for a file that Git LFS has not fetched.
	ErrLFSPointer = errors.New("this is a Git LFS pointer, not the file itself; run `git lfs pull`")
	// ErrConflict is a file with both sides of a merge in it.
	ErrConflict = errors.New("the marks of a merge conflict")
	// ErrBinary is a file that is not text.
	ErrBinary = errors.New("not a text file: it holds NUL bytes")
	// ErrWiped is a file whose content was lost.
	ErrWiped = errors.New("not a text file: it holds only NUL bytes, as after a crash; restore it")
)

const lfsPointer = "version https://git-lfs"

// IsLFSPointer reports whether data, or the start of it, is a Git LFS pointer.
func IsLFSPointer(data []byte) bool { return bytes.HasPrefix(data, []byte(lfsPointer)) }

// Source returns a file of a user's project, such as a script or a settings file, as UTF-8 with "\n" line
// ends. Only names matter in such a file, so text that is not Unicode is read as Windows-1252 without a word.
// With ErrConflict and ErrBinary it still returns the text, for a caller that can make use of it.
func Source(data []byte) (string, error) {
	if !utf8.Valid(data) && bytes.IndexByte(data, 0) < 0 {
		data = bytes.Clone(data)
		hideTrailingBackslashes(data)
	}
	// A crash may leave a file with its length and none of its bytes, and those would pass for padding.
	if len(data) > 0 && len(bytes.TrimLeft(data, "\x00")) == 0 {
		return "", ErrWiped
	}
	s, _, err := decode(data)
	if err != nil {
		return s, err
	}
	if line := conflictLine(s); line > 0 {
		return s, fmt.Errorf("line %d has %w; resolve it", line, ErrConflict)
	}
	return s, nil
}

// ReadSource is Source for a file on disk. Its error leaves it to the caller to name the file.
func ReadSource(path string) (string, error) {
	data, err := ReadBytes(path)
	if err != nil {
		return "", err
	}
	return Source(data)
}

// ReadBytes is os.ReadFile with an error that leaves it to the caller to name the file.
func ReadBytes(path string) ([]byte, error) {
	data, err := os.ReadFile(path)
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("cannot read the file: %w", failed.Err)
	}
	return data, err
}

// conflictLine returns the line at which the first merge conflict starts, or 0.
// It takes all three marks, as a row of one character is also a common ornament.
func conflictLine(s string) int {
	if !strings.Contains(s, "\n=======") {
		return 0
	}
	start, divided := 0, false
	for i, line := range strings.Split(s, "\n") {
		switch mark, _, _ := strings.Cut(line, " "); {
		case mark == "<<<<<<<":
			start = i + 1
		case mark == "=======":
			divided = start > 0
		case mark == ">>>>>>>" && divided:
			return start
		}
	}
	return 0
}

// hideTrailingBackslashes is for Shift JIS, GBK and Big5, where the second byte of a character may be that of a
// backslash. At the end of a string, it would escape the quote. It is one if no other quote on the
// line ends the string.
func hideTrailingBackslashes(data []byte) {
	for line := range bytes.Lines(data) {
		for i := len(line) - 2; i > 0; i-- {
			if line[i] != '\\' || line[i+1] != '"' || line[i-1] < utf8.RuneSelf {
				continue
			}
			rest := line[i+2:]
			if quotes := bytes.Count(rest, []byte(`"`)) - bytes.Count(rest, []byte(`\"`)); quotes%2 == 0 {
				line[i] = '?'
			}
		}
	}
}
