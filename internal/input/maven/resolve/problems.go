package resolve

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/format/maven/version"
	"github.com/aarmerge/aarmerge/internal/input/maven/repo"
)

// MissingError is the cause of each diagnostic that says that a library, or its POM, is not to be had.
type MissingError struct {
	Library maven.Coordinate
	// NeededBy names the library that asks for it. It is empty for a root.
	NeededBy string
	// Declared is where the root that leads to it is declared.
	Declared diag.Place
	// Err names the library and says what is wrong.
	Err error
}

func (e *MissingError) Error() string { return e.Err.Error() }
func (e *MissingError) Unwrap() error { return e.Err }

// check reports the modules that could not be read, and versions that would surprise.
func (g *Graph) check() {
	for _, n := range g.order {
		switch {
		case n.embedded && n.target().lib.moved:
			g.job.Sink.Add(g.cannotResolve(n, n.String(), errors.New("it is relocated in a circle")))
		case n.embedded && n.err != nil && !errors.Is(n.err, errNoPOM): // Files may yet find one without a POM
			g.job.Sink.Add(g.cannotResolve(n, n.String(), n.err))
		case n.embedded:
			g.checkForbidden(n)
			g.checkVersion(n)
			g.noteJVMVariant(n)
		case n.isPlatform() && n.err != nil:
			g.checkPlatform(n)
		case errors.Is(n.err, repo.ErrDownload), errors.Is(n.err, repo.ErrChecksum):
			d := g.cannotResolve(n, n.String()+", which stays outside", n.err)
			d.Severity = diag.Warning
			g.job.Sink.Add(d)
		}
	}
}

// checkForbidden fails where Gradle would: no version meets both the highest request and a strict one.
func (g *Graph) checkForbidden(n *node) {
	requests := g.versionRequests(n)
	if n.local || !slices.ContainsFunc(requests, func(e *edge) bool { return e.forbids(n.Version) }) {
		return
	}
	d := g.about(n)
	d.Code = diag.MavenVersionClash
	d.Message = "no version of " + n.Module.String() + " meets every request"
	d.Cause = g.missing(n, errors.New(d.Message))
	d.Details = nil
	for _, e := range requests {
		if e.Strict {
			d.Details = append(d.Details, e.by()+" asks strictly for "+e.Version)
		} else if e.Version != "" {
			d.Details = append(d.Details, e.by()+" asks for "+e.Version)
		}
		if e.Rejects != nil {
			d.Details = append(d.Details, e.by()+" rejects "+strings.Join(e.Rejects, ", "))
		}
	}
	d.Fix = "Decide for all of them:\n[maven]\nconstraints = " + text.QuoteList(n.String()+"!!")
	if slices.ContainsFunc(requests, func(e *edge) bool { return e.from == nil && e.Strict }) {
		d.Fix = "Make the config's own requests for it agree."
	}
	g.job.Sink.Add(d)
}

// checkPlatform reports a platform that could not be read. One that only a library outside uses says little about the merge.
func (g *Graph) checkPlatform(n *node) {
	d := g.cannotResolve(n, "the platform "+n.String(), n.err)
	switch {
	case n.in[0].from == nil:
	case slices.ContainsFunc(n.in, func(e *edge) bool { return e.from.embedded }):
		d.Severity = diag.Note
		d.Message += "; the versions that it sets are not applied"
	default:
		return
	}
	g.job.Sink.Add(d)
}

func (g *Graph) noteJVMVariant(n *node) {
	if n.lib.forJVM {
		g.job.Sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.MavenJVMVariant, Places: g.about(n).Places,
			Message: "the JVM variant of " + n.String() + " is embedded, since its Android variant was not found",
			Fix:     "If the output is for Android, add a repository that has that variant to maven.repositories.",
		})
	}
}

func (g *Graph) checkVersion(n *node) {
	for _, e := range n.overruled() {
		d := diag.Diagnostic{Severity: diag.Warning, Code: diag.MavenOtherVersion}
		asked, _ := version.Parse(e.Version) // overruled requests parse
		switch {
		case e.from == nil && !n.local:
			d.Places = g.job.Roots[e.root].places()
			d.Message = fmt.Sprintf("%s is embedded in place of %s", n, e.Version)
			for _, winner := range g.versionRequests(n) {
				if accepts(winner.Version, n.Version) {
					d.Details = append(d.Details, winner.by()+" asks for "+winner.Version)
				}
			}
			d.Fix = "maven = " + text.Quote(n.File(e.Classifier, e.Type).String())
		case e.from != nil && n.local && n.Version != "" && unicode.IsDigit(rune(n.Version[0])) && version.Compare(asked.Floor, n.Version) > 0:
			d.Places = g.job.Roots[n.root].places()
			d.Message = fmt.Sprintf("the file input is %s, but %s asks for %s", n, e.from, e.Version)
			d.Fix = "Use the newer file, or an older " + e.from.Module.String() + "."
		default:
			continue
		}
		g.job.Sink.Add(d)
	}
}

// about starts an error about n, with the chain of libraries that need it.
func (g *Graph) about(n *node) diag.Diagnostic {
	d := diag.Diagnostic{Severity: diag.Error}
	e := n.in[0]
	for ; e.from != nil; e = e.from.in[0] { // a node's first edge comes from the level above
		d.Details = append(d.Details, "needed by "+e.from.String())
	}
	d.Places = g.job.Roots[e.root].places()
	if g.given {
		d.Places = nil // its roots are in no config
	}
	if n.embedded && g.roots[n.root].target() != n.target() {
		d.Fix = "To leave it a dependency:\n[maven]\nexclude = " + text.QuoteList(n.Module.String())
	}
	return d
}

// missing returns the cause of a diagnostic that says that n is not to be had.
func (g *Graph) missing(n *node, err error) *MissingError {
	missing := &MissingError{Library: n.File("", ""), Err: err}
	if from := n.in[0].from; from != nil {
		missing.NeededBy = from.String()
	}
	if places := g.about(n).Places; len(places) > 0 {
		missing.Declared = places[0]
	}
	return missing
}

// cannotResolve returns the error for the failure to get something of n.
func (g *Graph) cannotResolve(n *node, what string, err error) diag.Diagnostic {
	d := g.explain(g.about(n), what, err)
	d.Cause = g.missing(n, fmt.Errorf("%s: %w", what, err))
	return d
}

// places returns the root's line in the config. A root from the command line has none.
func (r Root) places() []diag.Place {
	if r.At.Line == 0 {
		return nil
	}
	return []diag.Place{r.At}
}

// NoteUnchecked reports the downloads that had no checksum to be held against.
func NoteUnchecked(store *repo.Store, sink *diag.Sink) {
	if urls := store.Unchecked(); len(urls) > 0 {
		sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.MavenNoChecksum, Details: text.Examples(urls),
			Message: "no checksum is published for " + text.Count(len(urls), "download"),
		})
	}
}

// explain completes d for the failure to get something.
func (g *Graph) explain(d diag.Diagnostic, what string, err error) diag.Diagnostic {
	d.Severity, d.Code, d.Message = diag.Error, diag.BadInput, fmt.Sprintf("cannot resolve %s: %v", what, err)
	fix := ""
	ambiguous, isAmbiguous := errors.AsType[ambiguousError](err)
	switch {
	case errors.Is(err, repo.ErrNotFound):
		d.Code, fix = diag.MavenNotFound, "Check the name and version, or add its repository:\n[maven]\nrepositories = [\"FOLDER or URL\"]"
		if g.job.Offline && g.job.Store.HasServers() {
			fix = "Run once without --offline, to fill the cache."
		}
		for _, place := range g.job.Store.Places() {
			d.Details = append(d.Details, "looked in "+place)
		}
	case isAmbiguous:
		d.Code, fix = diag.MavenAmbiguousVariant, ambiguous.fix()
	case errors.Is(err, repo.ErrLogin):
		d.Code, fix = diag.MavenAccessDenied, "Check the credentials. The config names the environment variables that hold them:\n"+
			"[[maven.credentials]]\nrepository = \"URL\"\nusername_env = \"REPO_USER\"\npassword_env = \"REPO_PASSWORD\""
	case errors.Is(err, repo.ErrChecksum):
		d.Code, fix = diag.MavenWrongChecksum, "The file or its checksum is damaged in the repository. Have it published again."
	case errors.Is(err, repo.ErrDownload):
		d.Code, fix = diag.MavenDownloadFailed, "Try again, or pass --offline to use only folders and caches."
	}
	if fix != "" && d.Fix != "" {
		fix += "\n"
	}
	d.Fix = fix + d.Fix
	return d
}
