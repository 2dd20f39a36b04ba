package pipeline

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/format/maven/pom"
)

// about returns the name, licences and the like of the published library: the
// config's, or else those in the POM of the user's own input. A third party's would be wrong.
func (r *Run) about() pom.About {
	var about pom.About
	if cfg := r.Config.Publish.POM; cfg != nil {
		about = pom.About{Name: cfg.Name, Description: cfg.Description, URL: cfg.URL, SCM: pom.SCM(cfg.SCM)}
		for _, license := range cfg.Licenses {
			about.Licenses = append(about.Licenses, pom.License(license))
		}
		for _, developer := range cfg.Developers {
			about.Developers = append(about.Developers, pom.Developer(developer))
		}
	}
	if own := r.ownInput(); own != nil {
		if m, ok := r.moduleOf(own); ok {
			about = about.Or(r.graph.About(m))
		}
	}
	return about
}

// ownInput returns the input whose role is app or, if the config names none, the first that is a file. It may be nil.
func (r *Run) ownInput() *aar.Library {
	var first *aar.Library
	for _, lib := range r.Inputs {
		settings := r.Settings[lib]
		if settings.Role == aar.App {
			return lib
		}
		_, published := r.fetched[settings.Path]
		if first == nil && !published && settings.Role == "" {
			first = lib
		}
	}
	return first
}

// javadoc returns publish.javadoc, or else the JAR that lies beside the user's own input, or nil.
func (r *Run) javadoc() archive.Content {
	path := r.Config.Path(strings.ReplaceAll(r.Config.Publish.Javadoc, flavorMark, r.Config.Flavor))
	if own := r.ownInput(); path == "" && own != nil {
		beside := strings.TrimSuffix(own.Path, filepath.Ext(own.Path)) + "-javadoc.jar"
		if _, err := os.Stat(beside); err == nil {
			path = beside
		}
	}
	if path == "" {
		return nil
	}
	info, err := os.Stat(path)
	if err == nil {
		var jar *archive.Archive
		jar, err = archive.Open(path)
		if err == nil {
			_ = jar.Close() // it is copied as it is
			return archive.DiskFile{Path: path, Length: info.Size()}
		}
	}
	r.Sink.Fail(diag.BadInput, diag.Place{Input: path}, fmt.Errorf("cannot read the javadoc JAR: %w", err))
	return nil
}
