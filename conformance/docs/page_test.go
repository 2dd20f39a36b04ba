package docs

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// pages returns the paths of the README and of every page under docs.
func pages() []string {
	forUsers, _ := filepath.Glob("../../docs/*.md")
	forContributors, _ := filepath.Glob("../../docs/contributing/*.md")
	return slices.Concat([]string{"../../README.md"}, forUsers, forContributors)
}

func read(t *testing.T, path string) string {
	source, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(source)
}

// block is a fenced block of a page.
type block struct {
	language, source string
	// shown is the text block that follows with no prose between the two, which is this block's output.
	shown string
}

var fenced = regexp.MustCompile("(?ms)^ *```(\\w+)\n(.*?)^ *```(?:\n\n```text\n(.*?)^```)?")

func blocks(t *testing.T, page string) []block {
	var found []block
	for _, match := range fenced.FindAllStringSubmatch(read(t, page), -1) {
		found = append(found, block{language: match[1], source: match[2], shown: match[3]})
	}
	return found
}

// result is what a block printed to both streams, and why it failed.
type result struct {
	output string
	err    error
}

// judge requires the output that the page shows. A block must fail if that has an error, and else succeed.
func (b block) judge(t *testing.T, got result) {
	t.Helper()
	mustFail := strings.Contains(b.shown, "error[")
	if failed := got.err != nil; failed != mustFail {
		t.Errorf("%sended with %v:\n%s", b.source, got.err, got.output)
	} else if b.shown != "" && !matches(b.shown, got.output) {
		t.Errorf("%sprinted:\n%sbut the page shows:\n%s", b.source, got.output, b.shown)
	}
}

var (
	elidedLines = regexp.MustCompile(`(?m)^ *\\\.\\\.\\\.\n`)
	// The size of a written file depends on the Go version's compressor.
	writtenSize = regexp.MustCompile(`\([\d.]+ ([KM]iB)\)`)
)

// matches compares whole texts. In shown, "..." stands for any lines if it is alone, and else for a part of its line.
func matches(shown, output string) bool {
	pattern := regexp.QuoteMeta(writtenSize.ReplaceAllString(shown, "($1)"))
	pattern = elidedLines.ReplaceAllString(pattern, `(?:.*\n)*`)
	pattern = strings.ReplaceAll(pattern, `\.\.\.`, `.*`)
	return regexp.MustCompile(`\A` + pattern + `\z`).MatchString(writtenSize.ReplaceAllString(output, "($1)"))
}

func TestOnlyDotsStandForOtherOutput(t *testing.T) {
	const output = "merged 3 inputs\n  stays: sdk.aar\nwrote a.aar (4.2 KiB)\n"
	for shown, want := range map[string]bool{
		output:                            true,
		"...\nwrote a.aar (4.3 KiB)\n":    true,
		"merged ... inputs\n  ...\n":      true,
		"merged 4 inputs\n...\n":          false,
		"merged 3 inputs\n":               false,
		"merged ... (4.2 KiB)\n":          false,
		"...\nwrote ...\n...\nmerged ...": false,
	} {
		if matches(shown, output) != want {
			t.Errorf("%q: want %v", shown, want)
		}
	}
}

var (
	link        = regexp.MustCompile(`\]\(([^)#:]*)(?:#([^)]*))?\)`)
	heading     = regexp.MustCompile(`(?m)^#+ (.*)`)
	punctuation = regexp.MustCompile(`[^\w -]`)
)

// anchors returns the names that GitHub gives to the headings of a page.
func anchors(source string) []string {
	var names []string
	for _, match := range heading.FindAllStringSubmatch(fenced.ReplaceAllString(source, ""), -1) {
		names = append(names, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-"))
	}
	return names
}

func TestLinksLeadSomewhere(t *testing.T) {
	for _, page := range append(pages(), "../../CONTRIBUTING.md") {
		for _, match := range link.FindAllStringSubmatch(fenced.ReplaceAllString(read(t, page), ""), -1) {
			target, anchor := page, match[2]
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(page), match[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if anchor != "" && !slices.Contains(anchors(read(t, target)), anchor) {
				t.Errorf("%s: %s has no heading #%s", page, target, anchor)
			}
		}
	}
}
