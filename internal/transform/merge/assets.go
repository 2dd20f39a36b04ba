package merge

import (
	"path"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
)

func mergeAssets(j *job, entries []*aar.Entry) ([]*aar.Entry, error) {
	return j.byPath(entries, "asset", j.cfg.Resources.OnConflict == "error")
}

// nameInApp returns the name by which e clashes with other files. An app's
// build unpacks the asset NAME.gz to NAME, and fails if one library has both.
func nameInApp(e *aar.Entry) string {
	if e.Jar != "" || !strings.HasPrefix(e.Name, "assets/") {
		return e.Name
	}
	if ext := path.Ext(e.Name); strings.EqualFold(ext, ".gz") {
		return strings.TrimSuffix(e.Name, ext)
	}
	return e.Name
}
