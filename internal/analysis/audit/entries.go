package audit

import (
	"context"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/document"
	"github.com/aarmerge/aarmerge/internal/analysis/jni"
	"github.com/aarmerge/aarmerge/internal/analysis/mention"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/beevik/etree"
)

func (r *auditor) checkEntry(ctx context.Context, e *aar.Entry) error {
	switch {
	case e.Gone():
	case code.Of(e) != nil:
		r.checkClass(code.Of(e))
	case Searches(e), isEditedLibrary(e):
		return r.checkFreeForm(ctx, e)
	case mention.IsCompiledXML(e):
		return r.checkXML(ctx, e)
	}
	return nil
}

// isEditedLibrary reports whether e is a native library that the run has changed or made.
// The others were searched before the rename, which refuses to move what they name.
func isEditedLibrary(e *aar.Entry) bool {
	_, inMemory := e.Content.(archive.Bytes)
	return inMemory && jni.IsLibrary(e)
}

func (r *auditor) checkFreeForm(ctx context.Context, e *aar.Entry) error {
	result, err := r.search.In(ctx, e)
	if err != nil {
		return err
	}
	if len(result.Unopened) > 0 {
		r.Sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.NotSearched, Places: []diag.Place{e.Place()}, Details: result.Unopened,
			Message: "an archive cannot be opened, so only its packed bytes were searched for old names",
		})
	}
	for _, name := range r.search.InText(path.Base(e.Name)) {
		if r.moved(name) {
			r.findings.inEntry(e, name, "in the file's own name")
		}
	}
	hits := slices.DeleteFunc(slices.Concat(result.Hits, result.Files), func(h Hit) bool { return !r.lost(h.Name) })
	if len(hits) == 0 {
		return nil
	}
	var known map[string]bool
	if slices.ContainsFunc(hits, func(h Hit) bool { return !r.moved(h.Name) }) {
		known, err = mentionedIn(ctx, e, r.Inputs)
	}
	for _, hit := range hits {
		switch {
		case known[hit.Name] && !r.moved(hit.Name): // the link check reports it
		case r.StringsStay && hit.Inside == "" && isTextEntry(e) && !r.loadsByName():
		case hit.Inside != "":
			r.findings.inEntry(e, hit.Name, "in "+strings.TrimPrefix(hit.Inside, "!/"))
		default:
			r.findings.inEntry(e, hit.Name, "")
		}
	}
	return err
}

// mentionedIn returns the classes that mention.Walk sees in one entry.
func mentionedIn(ctx context.Context, e *aar.Entry, inputs []*aar.Library) (map[string]bool, error) {
	alone := &aar.Library{}
	alone.Add(e)
	for _, lib := range inputs {
		alone.Inventory = append(alone.Inventory, lib.Inventory...)
	}
	known := map[string]bool{}
	err := mention.Walk(ctx, []*aar.Library{alone}, &diag.Sink{}, func(m mention.Mention) string {
		known[m.Class] = known[m.Class] || m.Kind.Loads()
		return m.Class
	})
	return known, err
}

func isTextEntry(e *aar.Entry) bool {
	data, err := e.Bytes()
	return err == nil && mention.IsText(data)
}

// checkXML looks at the values of a manifest or resource that still hold the name of a class that moved.
func (r *auditor) checkXML(ctx context.Context, e *aar.Entry) error {
	result, err := r.search.In(ctx, e)
	if err != nil || !slices.ContainsFunc(slices.Concat(result.Hits, result.Files), func(h Hit) bool { return r.moved(h.Name) }) {
		return err
	}
	doc := document.Peek(e, &diag.Sink{}) // the merge reports a malformed file
	if doc == nil {
		return nil
	}
	check := func(value string) {
		value = strings.TrimSpace(value)
		for _, name := range r.search.InText(value) {
			// A key that code spells out has stayed on both sides. One that it does not is made from the class's name.
			if r.moved(name) && !names.IsMessage(value) && !r.isLiteral(value) {
				r.findings.inEntry(e, name, "in "+value)
			}
		}
	}
	xmldoc.Walk(doc.Root(), func(el *etree.Element) {
		check(el.Text())
		// Shading leaves the whole name of a class only in an action that other apps know.
		if el.Tag == "action" && r.moved(code.Slashed(xmldoc.Value(el, xmldoc.AndroidNS, "name"))) {
			return
		}
		for _, a := range el.Attr {
			if a.NamespaceURI() != xmldoc.ToolsNS && !mention.IsShown(a.Key) && !namesResource(e, el, a) {
				check(a.Value)
			}
		}
	})
	return nil
}

// namesResource reports whether an attribute gives or refers to the name of a resource, which may have dots.
func namesResource(e *aar.Entry, el *etree.Element, a etree.Attr) bool {
	defines := strings.HasPrefix(e.Name, "res/values") && (a.Key == "name" || el.Tag == "style")
	return defines || strings.HasPrefix(a.Value, "@") || strings.HasPrefix(a.Value, "?")
}

// isLiteral reports whether some class of the program has the text as a constant.
func (r *auditor) isLiteral(text string) bool {
	return r.anyConstant(func(constant string) bool { return constant == text })
}

// isLiteralPart reports whether some constant of the program ends with the path.
func (r *auditor) isLiteralPart(path string) bool {
	return r.anyConstant(func(constant string) bool { return strings.HasSuffix(constant, path) })
}

func (r *auditor) anyConstant(test func(string) bool) bool {
	return slices.ContainsFunc(r.classes, func(c *code.Class) bool {
		return slices.ContainsFunc(c.Pool, func(k classfile.Constant) bool { return test(k.Text) })
	})
}
