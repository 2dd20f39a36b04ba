package scripts

import (
	"errors"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// failure is the error for a file that cannot be read. To take it as empty would lose what it uses.
func (f File) failure(err error) error {
	return diag.Failure{{
		Severity: diag.Error, Code: diag.BadInput, Places: []diag.Place{{Input: f.Name}}, Message: err.Error(),
	}}
}

// text returns the file as UTF-8 with "\n" line ends.
func (f File) text() (string, error) {
	source, err := text.ReadSource(f.Path)
	// Compilers take a stray NUL in a comment or a string.
	hasStrayNUL := errors.Is(err, text.ErrBinary) && isMostlyText(source)
	if err != nil && !hasStrayNUL {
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
