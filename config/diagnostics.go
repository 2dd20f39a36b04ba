package config

import (
	"fmt"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/glob"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// Diagnostics is the [diagnostics] table.
type Diagnostics struct {
	// Accept names the warnings that become notes: by code, or as code:subject, where the subject is a glob.
	Accept []string `toml:"accept"`
}

var diagnosticCode = text.Regexp(`^[a-z][a-z0-9-]*$`)

func (d Diagnostics) validate(v validator) {
	for i, entry := range d.Accept {
		key := fmt.Sprintf("diagnostics.accept[%d]", i)
		code, subject, hasSubject := strings.Cut(entry, ":")
		switch {
		case !diagnosticCode().MatchString(code), hasSubject && subject == "":
			v.fail(key, fmt.Sprintf("holds %q, which is neither a code nor code:subject", entry),
				`accept = ["unused-rule", "lookup-by-name:com.example.**"]`)
		case hasSubject && !glob.Valid(subject):
			v.fail(key, fmt.Sprintf("holds the malformed glob %q", subject), "Close every [ and {, or write [[] for a literal [.")
		}
	}
}
