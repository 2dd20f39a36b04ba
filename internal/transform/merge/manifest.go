package merge

import (
	"strconv"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/manifest"
)

// mergeManifests merges in library mode. An AAR gets a manifest even if no input has one.
func mergeManifests(j *job, entries []*aar.Entry) ([]*aar.Entry, error) {
	if j.out.Format == aar.JAR {
		// A JAR has no manifest, so they cannot conflict. reduceToJar accounts for them.
		return entries, nil
	}
	result := manifest.Merge(j.inputs, manifestOptions(j.cfg.Manifest, j.out.Package), j.sink)
	j.report.Manifest = result.Elements
	if len(entries) == 0 {
		return []*aar.Entry{aar.NewFile(aar.ManifestName, result.XML)}, nil
	}
	return []*aar.Entry{combine(entries, result.XML)}, nil
}

func manifestOptions(cfg config.Manifest, pkg string) manifest.Options {
	opts := manifest.Options{Package: pkg, Placeholders: cfg.Placeholders, Remove: cfg.Remove}
	if cfg.MinSDK > 0 {
		opts.Properties = map[string]string{"minSdkVersion": strconv.Itoa(cfg.MinSDK)}
	}
	return opts
}
