package merge

import (
	"strconv"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/aarmerge/aarmerge/manifest"
	"github.com/beevik/etree"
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

// ManifestValues returns the attribute values that the merged manifest of inputs
// will declare, with class names in full. A class that an input's manifest names
// and that is not among them was removed by a marker or by the config. Faults
// are left for the merge to report.
func ManifestValues(inputs []*aar.Library, cfg config.Manifest, pkg string) map[string]bool {
	values, quiet := map[string]bool{}, &diag.Sink{}
	var collect func(el *etree.Element)
	collect = func(el *etree.Element) {
		node := xmldoc.Value(el, xmldoc.ToolsNS, "node")
		if node == "remove" && xmldoc.Attr(el, xmldoc.ToolsNS, "selector") == nil {
			return
		}
		for _, a := range el.Attr {
			if !values[a.Value] && (strings.HasPrefix(a.Value, ".") || a.Key == "manageSpaceActivity" || el.Tag == "instrumentation") {
				// The merge leaves some class names short, as Android's merger does.
				for _, lib := range inputs {
					values[lib.Package+"."+strings.TrimPrefix(a.Value, ".")] = true
				}
			}
			values[a.Value] = true
		}
		for _, child := range el.ChildElements() {
			collect(child)
		}
	}
	if doc := xmldoc.Parse(manifest.Merge(inputs, manifestOptions(cfg, pkg), quiet).XML, diag.Place{}, quiet); doc != nil {
		collect(doc.Root())
	}
	return values
}
