package rename

import (
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
)

// Exempt words the config that keeps a rule from moving the classes of some dotted patterns. The rule may be nil.
func Exempt(rule *jarjarrules.Rule, patterns []string) string {
	const lead = "To leave them where they are"
	if rule.Computed() {
		return lead + ":\n[shade]\nexcept = " + text.QuoteList(patterns...)
	}
	lines := make([]string, len(patterns))
	for i, pattern := range patterns {
		lines[i] = text.Quote("rule "+pattern+" @0") + ","
	}
	if rule == nil {
		return lead + ", put this first in rewrite.rules:\n" + strings.Join(lines, "\n")
	}
	return lead + ", put this before " + text.Quote(rule.Text) + ":\n" + strings.Join(lines, "\n")
}
