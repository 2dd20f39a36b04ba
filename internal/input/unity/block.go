package unity

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/text"
)

// Block is the two lines around what prune writes into a file of the user's.
type Block struct{ Begin, End string }

var (
	// KeepRules is the block of --keep-rules, which is there to stay.
	KeepRules = Block{"# BEGIN aarmerge keep rules", "# END aarmerge keep rules"}
	// GradleRules is the block of rules that --gradle writes and --restore takes out.
	GradleRules = Block{"# BEGIN aarmerge keep rules (--gradle)", "# END aarmerge keep rules (--gradle)"}
	// GradleSettings is its block in a build script.
	GradleSettings = Block{"// BEGIN aarmerge settings (--gradle)", "// END aarmerge settings (--gradle)"}
)

var anyLine = text.Regexp(`[^\r\n]*(?:\r\n?|\n|$)`)

// Find returns where the block's lines lie in a file. With no such block, start and end are the file's length.
// It is not ok if the marks are not one pair.
func (b Block) Find(file string) (start, end int, ok bool) {
	var starts, ends []int
	at := 0
	for _, line := range anyLine().FindAllString(file, -1) {
		switch content := strings.TrimPrefix(line, "\ufeff"); strings.TrimSpace(content) {
		case b.Begin:
			starts = append(starts, at+len(line)-len(content))
		case b.End:
			ends = append(ends, at+len(line))
		}
		at += len(line)
	}
	if len(starts) == 1 && len(ends) == 1 && starts[0] < ends[0] {
		return starts[0], ends[0], true
	}
	return len(file), len(file), len(starts)+len(ends) == 0
}

// Put returns a file with the given lines in the block. All else stays byte for byte.
func (b Block) Put(file string, lines []string) string {
	newline := NewlineOf(file)
	block := strings.Join(slices.Concat([]string{b.Begin}, lines, []string{b.End}), newline)
	start, end, _ := b.Find(file)
	switch {
	case end < len(file) || !lacksLastNewline(file):
		return file[:start] + block + newline + file[end:]
	case start == end: // the file still ends without a line end, by which Remove knows that this one is ours
		return file + newline + block
	}
	return file[:start] + block
}

// Remove undoes Put.
func (b Block) Remove(file string) string {
	start, end, _ := b.Find(file)
	if start < end && end == len(file) && lacksLastNewline(file) {
		return strings.TrimSuffix(file[:start], NewlineOf(file))
	}
	return file[:start] + file[end:]
}

// blank empties the block's lines, so that the others keep their numbers.
func (b Block) blank(file string) string {
	start, end, _ := b.Find(file)
	return file[:start] + strings.Repeat("\n", strings.Count(file[start:end], "\n")) + file[end:]
}

// NewlineOf returns the line end that a file uses.
func NewlineOf(file string) string {
	switch {
	case strings.Contains(file, "\r\n"):
		return "\r\n"
	case strings.Contains(file, "\r") && !strings.Contains(file, "\n"):
		return "\r"
	}
	return "\n"
}

func lacksLastNewline(file string) bool {
	return strings.TrimPrefix(file, "\ufeff") != "" && !strings.HasSuffix(file, "\n") && !strings.HasSuffix(file, "\r")
}
