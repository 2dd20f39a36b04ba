package scripts

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// failure is the error for a file that cannot be read. To take it as empty would lose what it uses.
func (f File) failure(err error) error {
	return diag.Failure{{
		Severity: diag.Error, Code: diag.BadInput, Places: []diag.Place{{Input: f.Name}}, Message: err.Error(),
	}}
}

func (f File) bytes() ([]byte, error) {
	data, err := os.ReadFile(f.Path)
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		err = failed.Err // the place names the file
	}
	if err != nil {
		return nil, f.failure(fmt.Errorf("cannot read the file: %w", err))
	}
	return data, nil
}

// text returns the file as UTF-8 with "\n" line ends.
func (f File) text() (string, error) {
	data, err := f.bytes()
	if err != nil {
		return "", err
	}
	if !utf8.Valid(data) && bytes.IndexByte(data, 0) < 0 {
		hideTrailingBackslashes(data)
	}
	source, err := text.Source(data)
	// Compilers take a stray NUL in a comment or a string. Of a file that a crash has wiped, there is nothing else.
	switch nuls := bytes.Count(data, []byte{0}); {
	case errors.Is(err, text.ErrBinary) && isMostlyText(source):
		err = nil
	case nuls > 0 && nuls == len(data):
		err = text.ErrBinary
	}
	if err != nil {
		return "", f.failure(err)
	}
	return source, nil
}

// isMostlyText reports whether a source has only a few control characters.
func isMostlyText(source string) bool {
	const fewest, onePer = 2, 1000
	controls := 0
	for _, r := range source {
		if r < ' ' && !strings.ContainsRune("\t\n\f", r) {
			controls++
		}
	}
	return controls <= fewest+len(source)/onePer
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
