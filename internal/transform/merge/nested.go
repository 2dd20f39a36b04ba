package merge

import (
	"bytes"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/format/archive"
)

// mergeArchives merges entries that are zip files: inner merges what they hold.
// A lone archive, or several equal ones, is carried as it is.
func (j *job) mergeArchives(entries []*aar.Entry, inner rule) ([]*aar.Entry, error) {
	archives, err := collapse(entries)
	if err != nil || len(archives) < 2 {
		return archives, err
	}
	var contents []*aar.Entry
	for _, e := range archives {
		zip, err := archive.Read(e.Content)
		if err != nil {
			j.fail(e, err)
			continue
		}
		for _, m := range zip.Members {
			if !strings.HasSuffix(m.Name, "/") {
				contents = append(contents, &aar.Entry{Name: m.Name, Jar: e.Name, Content: m, Input: e.Input, Source: e.Source + "!/" + m.Name})
			}
		}
	}
	merged, err := inner(j, contents)
	if err != nil {
		return nil, err
	}
	var packed bytes.Buffer
	jar := aar.Library{Format: aar.JAR, Code: merged}
	if err := jar.Write(j.ctx, &packed); err != nil {
		return nil, err
	}
	return []*aar.Entry{combine(archives, packed.Bytes())}, nil
}
