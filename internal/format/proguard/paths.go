package proguard

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/text"
)

// takesPaths reports whether an option's argument is a list of patterns for the Java resources or their folders.
func takesPaths(option string) bool {
	return option == "keepdirectories" || option == "adaptresourcefilenames" || option == "adaptresourcefilecontents"
}

// pathItem matches a comment, or an item of such a list: the marks before it, its path and its closing quote.
var pathItem = text.Regexp(`#[^\n]*|([!'"]*)([^\s,'"#!]+)(['"]?)`)

// pathRule adds to a list of paths those that its files move to. The old ones stay, for the files that do not move.
func (n *Renamer) pathRule(r *Rule) []*Rule {
	var edits []edit
	first := len("-") + len(r.Option)
	for _, match := range pathItem().FindAllStringSubmatchIndex(r.Text[first:], -1) {
		if match[2] < 0 {
			continue
		}
		part := func(i int) string { return r.Text[first+match[2*i] : first+match[2*i+1]] }
		var added strings.Builder
		for _, moved := range n.movedPaths(part(2), r.Option == "keepdirectories") {
			added.WriteString(part(1) + moved + part(3) + ",")
		}
		if start := first + match[0]; added.Len() > 0 {
			edits = append(edits, edit{span{start, start}, []string{added.String()}})
		}
	}
	if len(edits) == 0 {
		return []*Rule{r}
	}
	return rewriting{rule: r}.reparse(edits)
}

// movedPaths returns what a pattern becomes where the folder that it starts with has moved, in whole or in part.
func (n *Renamer) movedPaths(filter string, namesFolder bool) []string {
	fixed := strings.IndexAny(filter, "*?")
	folder := filter + "/"
	switch {
	case fixed >= 0:
		folder = filter[:strings.LastIndexByte(filter[:fixed], '/')+1]
	case !namesFolder:
		folder = filter[:strings.LastIndexByte(filter, '/')+1]
	}
	if folder == "" || strings.HasPrefix(folder, "META-INF/") {
		return nil
	}
	// A made-up class finds the new place of a folder that holds only resources.
	samples := []string{folder + "aarmerge0"}
	if strings.Contains(filter, "**") {
		samples = append(samples, n.moved.candidates(compile(folder+"**"))...)
	}
	var moved []string
	for _, old := range samples {
		if start, ok := strings.CutSuffix(n.to(old), "/"+old[len(folder):]); ok && start+"/" != folder {
			moved = append(moved, start+filter[len(folder)-1:])
		}
	}
	slices.Sort(moved)
	return slices.Compact(moved)
}
