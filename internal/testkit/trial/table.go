package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"
)

// The words of the table.
const (
	firstTry, onePaste           = "first try", "one paste"
	realWarning, harmlessWarning = "real", "harmless"
	same, notRun                 = "same", ""
	silent, warned               = "**silent**", "warned"
	leftOut                      = "not tried"
	asUnmerged                   = "as unmerged"
)

// row is one library's line of the table.
type row struct {
	name, strict, warnings        string
	shaded, beside, app, olderApp string
	shrunk, minified, suite       string
}

func (r *row) cells() []*string {
	return []*string{&r.name, &r.strict, &r.warnings, &r.shaded, &r.beside, &r.app, &r.olderApp, &r.shrunk, &r.minified, &r.suite}
}

func (r row) String() string {
	var cells []string
	for _, cell := range r.cells() {
		cells = append(cells, strings.TrimRight(" "+*cell, " "))
	}
	return "|" + strings.Join(cells, " |") + " |"
}

const header = `| Library | ` + "`--strict`" + ` | Warnings | Shaded | Beside the originals | R8 9.5 | R8 8.13 | With keep | Minified | Own suite |
|---|---|---|---|---|---|---|---|---|---|
`

// table returns the rows in Markdown, and their totals.
func table(rows []row) string {
	var b strings.Builder
	b.WriteString(header)
	for _, r := range rows {
		b.WriteString(r.String() + "\n")
	}
	count := func(has func(row) bool) int {
		return len(slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return !has(r) }))
	}
	differ := func(word string) int {
		return count(func(r row) bool { return strings.Contains(r.String(), word) })
	}
	fmt.Fprintf(&b, "\nOf %d libraries, %d pass `--strict` at the first try and %d after one paste. %d have a real warning, and %d a harmless one.\n",
		len(rows), count(func(r row) bool { return r.strict == firstTry }), count(func(r row) bool { return strings.HasPrefix(r.strict, onePaste) }),
		count(func(r row) bool { return strings.Contains(r.warnings, ": "+realWarning) }),
		count(func(r row) bool { return strings.Contains(r.warnings, ": "+harmlessWarning) }))
	fmt.Fprintf(&b, "Of the %d with a program, %d differ silently in some setting, %d differ with a warning, and %d are refused at some step.\n",
		count(func(r row) bool { return r.shaded != notRun }), differ(silent), differ(warned), differ("refused"))
	return b.String()
}

// The table stands in page between two marks.
const (
	page               = "docs/contributing/verification.md"
	startMark, endMark = "<!-- scripts/trial -update writes this table. -->\n\n", "\n<!-- End of the trial's table. -->"
)

func readPage() (before string, rows []row, after string, err error) {
	data, err := os.ReadFile(page)
	if err != nil {
		return "", nil, "", err
	}
	before, rest, _ := strings.Cut(string(data), startMark)
	recorded, after, found := strings.Cut(rest, endMark)
	if !found {
		return "", nil, "", errors.New(page + " lacks the marks around the trial's table")
	}
	for line := range strings.Lines(strings.TrimPrefix(recorded, header)) {
		var r row
		if cells := strings.Split(line, "|"); len(cells) == len(r.cells())+2 {
			for i, cell := range r.cells() {
				*cell = strings.TrimSpace(cells[i+1])
			}
			rows = append(rows, r)
		}
	}
	return before, rows, after, nil
}

// completedFrom returns r with the recorded cells in place of those that were left out.
func (r row) completedFrom(recorded []row) row {
	at := slices.IndexFunc(recorded, func(old row) bool { return old.name == r.name })
	for i, cell := range r.cells() {
		if *cell == leftOut && at >= 0 {
			*cell = *recorded[at].cells()[i]
		}
	}
	return r
}

var pageLock sync.Mutex

// updatePage replaces or adds the row of one library.
func updatePage(tried row) error {
	pageLock.Lock()
	defer pageLock.Unlock()
	before, rows, after, err := readPage()
	if err != nil {
		return err
	}
	rows = slices.Insert(rows, 0, tried.completedFrom(rows))
	slices.SortStableFunc(rows, func(a, b row) int { return strings.Compare(a.name, b.name) })
	rows = slices.CompactFunc(rows, func(a, b row) bool { return a.name == b.name })
	return os.WriteFile(page, []byte(before+startMark+table(rows)+endMark+after), 0o666)
}

func checkPage(tried []row) error {
	_, rows, _, err := readPage()
	problems := []error{err}
	for _, r := range tried {
		if !slices.Contains(rows, r.completedFrom(rows)) {
			problems = append(problems, fmt.Errorf("%s has another row for %s; if this one is right, run scripts/trial -update %[2]s", page, r.name))
		}
	}
	return errors.Join(problems...)
}
