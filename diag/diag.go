// Package diag holds the errors, warnings and notes of a run. Stages add them
// to a Sink and carry on, so that one run shows every problem it can find.
package diag

import (
	"fmt"
	"strconv"
	"strings"
)

// Severity says what a Diagnostic means for the run.
type Severity string

// An Error fails the run, a Warning fails it under --strict, a Note never does.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
	Note    Severity = "note"
)

// Place is a position in an input or a config file. Entry and Line are optional.
type Place struct {
	Input string `json:"input"`
	Entry string `json:"entry,omitempty"`
	Line  int    `json:"line,omitempty"`
}

// String gives the place as input!/entry:line.
func (p Place) String() string {
	s := p.Input
	if p.Entry != "" {
		s += "!/" + p.Entry
	}
	if p.Line > 0 {
		s += ":" + strconv.Itoa(p.Line)
	}
	return s
}

// AtLine returns the same place with its line set.
func (p Place) AtLine(line int) Place {
	p.Line = line
	return p
}

// Diagnostic is one finding.
type Diagnostic struct {
	Severity Severity `json:"severity"`
	Code     Code     `json:"code"`
	// Message is one line that says what is wrong.
	Message string  `json:"message"`
	Places  []Place `json:"places,omitempty"`
	// Subjects are what diagnostics.accept can name the finding by: classes with dots, entries, resources or lines
	// of the config. It is accepted once all of them are. By default they are the file names of its inputs.
	Subjects []string `json:"subjects,omitempty"`
	// Details are further lines: examples, or a tool's output.
	Details []string `json:"details,omitempty"`
	// Fix says what resolves it, as config lines where there are any.
	Fix string `json:"fix,omitempty"`
	// Cause is the error behind the finding, if there is one. errors.Is and errors.As find it in a Failure.
	Cause error `json:"-"`
}

// String gives the diagnostic on one line, without its details and fix.
func (d Diagnostic) String() string {
	places := make([]string, len(d.Places))
	for i, p := range d.Places {
		places[i] = p.String()
	}
	s := fmt.Sprintf("%s[%s]: %s", d.Severity, d.Code, d.Message)
	if len(places) > 0 {
		s += " (" + strings.Join(places, ", ") + ")"
	}
	return s
}

// Failure is the error of a failed run: the diagnostics that failed it.
type Failure []Diagnostic

// Error lists the diagnostics, one a line.
func (f Failure) Error() string {
	lines := make([]string, len(f))
	for i, d := range f {
		lines[i] = d.String()
	}
	return strings.Join(lines, "\n")
}

// Unwrap returns the causes of the diagnostics.
func (f Failure) Unwrap() []error {
	var causes []error
	for _, d := range f {
		if d.Cause != nil {
			causes = append(causes, d.Cause)
		}
	}
	return causes
}
