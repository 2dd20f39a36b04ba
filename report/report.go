// Package report is what a run found and did, as data. Its JSON form is what
// --json prints; fields are added to it but never renamed or removed.
package report

import "github.com/aarmerge/aarmerge/diag"

// Version is the "version" of every JSON object that aarmerge prints.
const Version = 1

// Report is the result of a merge. After a failure it holds what was known by then.
type Report struct {
	Version int     `json:"version"`
	Output  Output  `json:"output"`
	Inputs  []Input `json:"inputs"`
	// Entries accounts for every file of every input.
	Entries   []Entry    `json:"entries"`
	Conflicts []Conflict `json:"conflicts"`

	Manifest []ManifestElement `json:"manifest,omitempty"`
	Rules    *Rules            `json:"consumer_rules,omitempty"`
	Roots    []Root            `json:"roots,omitempty"`
	Outside  []OutsidePackage  `json:"outside,omitempty"`
	Broken   []BrokenLink      `json:"broken_links,omitempty"`
	Dex      *Dex              `json:"dex,omitempty"`
	Maven    *Maven            `json:"maven,omitempty"`
	Shade    *Shade            `json:"shade,omitempty"`

	Processors []Processor `json:"processors,omitempty"`

	Diagnostics []diag.Diagnostic `json:"diagnostics"`
}

// Output describes the merged library.
type Output struct {
	Path    string `json:"path"`
	Package string `json:"package,omitempty"`
	Classes int    `json:"classes"`
	Bytes   int64  `json:"bytes"`
	// Written is false after a dry run or a failure.
	Written bool `json:"written"`
}

// Input describes one input. Inputs are listed from the highest priority down.
type Input struct {
	Name    string `json:"name"`
	Path    string `json:"path"`
	Format  string `json:"format"`
	Role    string `json:"role"`
	Package string `json:"package,omitempty"`
	Classes int    `json:"classes"`
}

// Fate is what became of an input's entry.
type Fate string

// An entry is Kept under its name, Moved to another, Merged into an entry
// that several inputs make up, or Dropped for a reason.
const (
	Kept    Fate = "kept"
	Moved   Fate = "moved"
	Merged  Fate = "merged"
	Dropped Fate = "dropped"
)

// Entry says what became of one file of an input.
type Entry struct {
	Input string `json:"input"`
	// Name is the path in the input, with "!/" after the name of a JAR inside it.
	Name string `json:"name"`
	Fate Fate   `json:"fate"`
	// To is the path in the output, in the same form. A dropped entry has a Reason in its place.
	To     string `json:"to,omitempty"`
	Reason string `json:"reason,omitempty"`
}

// Conflict is something that inputs define differently, and who won.
type Conflict struct {
	// Kind is "resource", "asset", "native library" or "file".
	Kind   string   `json:"kind"`
	Name   string   `json:"name"`
	Winner string   `json:"winner"`
	Losers []string `json:"losers"`
}
