package document

import (
	"cmp"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
)

// LoadManifest parses the manifest of a library that has just been opened, for all later stages, and returns it as
// Manifest does. A file on disk stays one, as the checks of where the output may go must find it.
func LoadManifest(lib *aar.Library, sink *diag.Sink) *xmldoc.Doc {
	if e := lib.File(aar.ManifestName); e != nil {
		if _, isMember := e.Content.(*archive.Member); isMember {
			return Read(e, sink)
		}
	}
	return Manifest(lib, sink)
}

// Manifest returns that of lib, or nil if it has none or that is left out. If it is malformed, the result is nil and
// sink has the error. A nil sink is for a stage that leaves that report to the loading.
//
// A caller that edits the tree must then give the entry its bytes. The later stages read those, with their new lines.
func Manifest(lib *aar.Library, sink *diag.Sink) *xmldoc.Doc {
	e := lib.File(aar.ManifestName)
	if e == nil || e.Dropped != "" {
		return nil
	}
	return Peek(e, cmp.Or(sink, &diag.Sink{}))
}

// Peek is Read, but attaches nothing to e, so several goroutines may call it for one entry.
func Peek(e *aar.Entry, sink *diag.Sink) *xmldoc.Doc {
	if c, ok := e.Content.(*content); ok {
		return c.doc
	}
	return xmldoc.Read(e, sink)
}
