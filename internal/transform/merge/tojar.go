package merge

import (
	"fmt"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/document"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/transform/consumerrules"
	"github.com/beevik/etree"
)

// reduceToJar empties the output's Files. What an app would miss is an error.
func (j *job) reduceToJar() error {
	for _, lib := range j.inputs {
		var needed []string
		for _, e := range lib.Files {
			if e.Dropped == "" && j.needsAAR(e) {
				needed = append(needed, e.Name)
			}
		}
		if len(needed) > 0 {
			j.sink.Add(diag.Diagnostic{
				Severity: diag.Error, Code: diag.NotOnlyCode, Places: []diag.Place{{Input: lib.Name}}, Details: text.Examples(needed),
				Message: fmt.Sprintf("%s has %s that a JAR cannot hold", lib.Name, text.Count(len(needed), "entry")),
				Fix:     "Name the output .aar, or leave them out in that [[input]]:\nexclude = " + text.QuoteList(topLevel(needed)...),
			})
		}
	}
	taken := map[string]bool{}
	for _, e := range j.out.Code {
		taken[e.Name] = true
	}
	for _, e := range j.out.Files {
		switch {
		case e.Name == consumerrules.FileName:
			e.Name = consumerrules.NameInJar(j.out)
		case isLicence(e):
			if err := placeLicence(e, taken); err != nil {
				return err
			}
		default:
			e.Drop("a JAR has no place for it")
		}
		if e.Dropped == "" {
			taken[e.Name] = true
			e.Jar = aar.ClassesJar
			j.out.Add(e)
		}
	}
	j.out.Files = nil
	return nil
}

// placeLicence gives a licence text from an AAR's root a free name that stays out of the app, as the text did before.
func placeLicence(e *aar.Entry, taken map[string]bool) error {
	name := unpackagedName(e.Name)
	if taken[name] {
		var err error
		name, err = unpackagedNameByContent(e)
		if err != nil {
			return err
		}
	}
	if taken[name] {
		e.Drop("the JAR has this text already")
		return nil
	}
	e.Name = name
	return nil
}

func (j *job) needsAAR(e *aar.Entry) bool {
	switch e.Name {
	case aar.ManifestName:
		doc := document.Peek(e, j.sink)
		return doc != nil && slices.ContainsFunc(doc.Root().ChildElements(), func(el *etree.Element) bool {
			return el.Tag != "uses-sdk" && (el.Tag != "application" || len(el.Attr) > 0 || len(el.ChildElements()) > 0)
		})
	case "R.txt":
		return e.Content.Size() > 0
	}
	return under("res/", "assets/", "jni/", "prefab/", "data-binding/")(e)
}

// topLevel returns patterns for the top-level files and folders of names.
func topLevel(names []string) []string {
	patterns := make([]string, len(names))
	for i, name := range names {
		if top, _, inFolder := strings.Cut(name, "/"); inFolder {
			name = top + "/**"
		}
		patterns[i] = name
	}
	slices.Sort(patterns)
	return slices.Compact(patterns)
}
