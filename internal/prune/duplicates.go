package prune

import (
	"context"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/input/unity"
	"github.com/aarmerge/aarmerge/internal/pipeline"
)

// dropDuplicates takes out the classes that the app would have twice and that nothing misses.
func (j *job) dropDuplicates(_ context.Context, r *pipeline.Run) error {
	// The build generates a BuildConfig for the app and for each library project.
	generated := map[string]bool{}
	for _, p := range j.plugins {
		if p.Kind != unity.Archive && p.lib.Package != "" {
			generated[code.Slashed(p.lib.Package)+"/BuildConfig"] = true
		}
	}
	first := map[string]*aar.Entry{}
	for _, p := range j.plugins {
		dropped := map[string][]string{}
		for _, c := range code.Program(p.lib) {
			other, reason := first[c.Name()], ""
			if generated[c.Name()] && p.lib.Format != aar.AAR {
				reason = "the build generates it"
			} else if other == nil {
				first[c.Name()] = c.Entry
			} else if same, err := archive.Equal(other.Content, c.Entry.Content); err != nil {
				return &aar.EntryError{Entry: c.Entry, Err: err}
			} else if same {
				reason = other.Input.Name + " has the same"
			}
			if reason != "" {
				c.Entry.Drop(reason)
				dropped[reason] = append(dropped[reason], code.Dotted(c.Name()))
			}
		}
		for reason, classes := range dropped {
			r.Sink.Add(diag.Diagnostic{
				Severity: diag.Note, Code: diag.DuplicatesRemoved, Details: text.Examples(classes),
				Message: fmt.Sprintf("%s removed from %s: %s", text.Count(len(classes), "class"), p.Path, reason),
			})
		}
		p.lib.Sweep()
	}
	return nil
}

// checkVersions finds two versions of a library whose classes do not clash, so that no error names them.
func (j *job) checkVersions(_ context.Context, r *pipeline.Run) error {
	clashing := slices.DeleteFunc(r.Sink.List(), func(d diag.Diagnostic) bool { return d.Code != diag.DuplicateClass })
	versioned := regexp.MustCompile(`^(.+?)[-_]v?(\d+(?:\.\d+)+.*)\.(?i:aar|jar)$`)
	type release struct{ path, version string }
	seen := map[string]release{}
	for _, p := range j.plugins {
		match := versioned.FindStringSubmatch(path.Base(p.Path))
		if match == nil {
			continue
		}
		name := strings.ToLower(match[1]) + " " + p.lib.Package
		other, again := seen[name]
		places := []diag.Place{{Input: other.path}, {Input: p.Path}}
		if !again {
			seen[name] = release{p.Path, match[2]}
		} else if other.version != match[2] && !slices.ContainsFunc(clashing, func(d diag.Diagnostic) bool { return slices.Equal(d.Places, places) }) {
			r.Sink.Add(diag.Diagnostic{
				Severity: diag.Warning, Code: diag.TwoVersions, Places: places, Fix: "Delete the older one and its .meta file.",
				Message: fmt.Sprintf("%s is here in two versions, %s and %s", match[1], other.version, match[2]),
			})
		}
	}
	return nil
}
