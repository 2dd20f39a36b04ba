package text

import (
	"fmt"
	"strconv"
	"strings"
)

// Number formats n with thousands separators.
func Number[N int | int64](n N) string {
	s := strconv.FormatInt(int64(n), 10)
	for i := len(s) - 3; i > 0 && s[i-1] != '-'; i -= 3 {
		s = s[:i] + "," + s[i:]
	}
	return s
}

// Count gives "1 class" or "2,000 classes".
func Count(n int, noun string) string {
	switch {
	case n == 1:
	case strings.HasSuffix(noun, "s"), strings.HasSuffix(noun, "sh"):
		noun += "es"
	case strings.HasSuffix(noun, "y") && !strings.HasSuffix(noun, "ey"):
		noun = strings.TrimSuffix(noun, "y") + "ies"
	default:
		noun += "s"
	}
	return Number(n) + " " + noun
}

// Size gives a number of bytes in the unit that suits it.
func Size(n int64) string {
	size, unit := float64(n), 0
	for ; max(size, -size) >= 1024 && unit < 3; unit++ {
		size /= 1024
	}
	if unit == 0 {
		return fmt.Sprintf("%d B", n)
	}
	return fmt.Sprintf("%.1f %ciB", size, " KMG"[unit])
}

// Examples returns the first few items and a line that counts the rest.
func Examples(items []string) []string {
	return ExamplesOf(items, func(item string) string { return item })
}

// ExamplesOf is Examples for items that have to be put in words. It words only those that it shows.
func ExamplesOf[T any](items []T, word func(T) string) []string {
	const most = 5
	var lines []string
	for i, item := range items {
		if i == most && len(items) > most+1 {
			return append(lines, "and "+Number(len(items)-most)+" more")
		}
		lines = append(lines, word(item))
	}
	return lines
}

// Quote gives s as a TOML string, for a fix that shows a config line.
func Quote(s string) string {
	var b strings.Builder
	b.WriteByte('"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			b.WriteString(`\` + string(r))
		case r < ' ' || r == 0x7f:
			fmt.Fprintf(&b, `\u%04x`, r)
		default:
			b.WriteRune(r)
		}
	}
	return b.String() + `"`
}

// QuoteList gives items as a TOML array.
func QuoteList(items ...string) string {
	quoted := make([]string, len(items))
	for i, s := range items {
		quoted[i] = Quote(s)
	}
	return "[" + strings.Join(quoted, ", ") + "]"
}

// Nearest returns the candidate that takes the fewest edits to reach from word.
func Nearest(word string, candidates []string) string {
	best, least := "", -1
	for _, c := range candidates {
		if d := distance(strings.ToLower(word), strings.ToLower(c)); least < 0 || d < least {
			best, least = c, d
		}
	}
	return best
}

func distance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0] = i + 1
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
