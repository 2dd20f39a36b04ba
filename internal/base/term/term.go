// Package term prints diagnostics and progress for a person to read.
package term

import (
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"golang.org/x/term"
)

// perCode is how many diagnostics of one code are shown before the rest are counted.
const perCode = 10

var colours = map[diag.Severity]string{diag.Error: "1;31", diag.Warning: "1;33", diag.Note: "1;36"}

// IsTerminal reports whether w is a terminal that understands escape sequences.
func IsTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb" && enableEscapes(f)
}

// Diagnostics prints list, in colour if w is a terminal and NO_COLOR is not set.
func Diagnostics(w io.Writer, list []diag.Diagnostic) {
	colour := IsTerminal(w) && os.Getenv("NO_COLOR") == ""
	paint := func(style, s string) string {
		if colour {
			return "\x1b[" + style + "m" + s + "\x1b[0m"
		}
		return s
	}
	var b strings.Builder
	run := 0
	for i, d := range list {
		run++
		if run <= perCode {
			format(&b, d, paint)
		}
		if i+1 == len(list) || list[i+1].Code != d.Code || list[i+1].Severity != d.Severity {
			if run > perCode {
				fmt.Fprintf(&b, "%s: and %s more like these; --json lists all\n", heading(d, paint), text.Number(run-perCode))
			}
			run = 0
		}
	}
	_, _ = io.WriteString(w, b.String())
}

func heading(d diag.Diagnostic, paint func(style, s string) string) string {
	return paint(colours[d.Severity], fmt.Sprintf("%s[%s]", d.Severity, d.Code))
}

func format(b *strings.Builder, d diag.Diagnostic, paint func(style, s string) string) {
	fmt.Fprintf(b, "%s: %s\n", heading(d, paint), text.Printable(d.Message))
	for _, p := range d.Places {
		fmt.Fprintf(b, "  %s %s\n", paint("2", "in"), text.Printable(p.String()))
	}
	for _, detail := range d.Details {
		fmt.Fprintf(b, "    %s\n", text.Printable(strings.ReplaceAll(detail, "\t", "  ")))
	}
	label := paint("1;32", "fix:")
	for line := range strings.Lines(d.Fix) {
		fmt.Fprintf(b, "  %s %s\n", label, text.Printable(strings.TrimSuffix(line, "\n")))
		label = "    "
	}
}
