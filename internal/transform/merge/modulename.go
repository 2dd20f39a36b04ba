package merge

import (
	"encoding/binary"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

const automaticModuleName = "Automatic-Module-Name"

// moduleName returns the name by which Java modules require the highest input, for a JAR output to keep.
// If all of that input's classes have moved, the name is left to the original, which may be in the same program.
func (j *job) moduleName(manifests []*aar.Entry) string {
	own := j.inputs[0]
	keptItsName := func(e *aar.Entry) bool { return code.IsClass(e) && e.Name == e.OriginalName() }
	if !slices.ContainsFunc(own.Code, keptItsName) {
		return ""
	}
	for _, e := range own.Code {
		if isModuleInfo(e) {
			return declaredModuleName(e)
		}
	}
	for _, a := range j.ownAttributes(manifests) {
		if strings.EqualFold(a.name, automaticModuleName) {
			return a.value
		}
	}
	return ""
}

// declaredModuleName returns the name in a module descriptor, or "" if it is malformed.
func declaredModuleName(descriptor *aar.Entry) string {
	data, _ := descriptor.Bytes()
	c, err := classfile.Parse(data)
	if err != nil {
		return ""
	}
	module := c.Attribute(c.Attributes, "Module")
	if len(module) < 2 {
		return ""
	}
	return classfile.ToUTF8(c.Pool.Utf8(c.Pool.At(binary.BigEndian.Uint16(module)).A))
}

// ownAttributes returns the main attributes of the highest input, if it has a manifest.
func (j *job) ownAttributes(manifests []*aar.Entry) []jarAttribute {
	if len(manifests) == 0 || manifests[0].Input != j.inputs[0] {
		return nil
	}
	return j.readJarManifest(manifests[0])
}

// noteDroppedAttributes lists the attributes of the highest input that are not among the kept ones.
func (j *job) noteDroppedAttributes(manifests []*aar.Entry, kept []jarAttribute) {
	var dropped []string
	for _, a := range j.ownAttributes(manifests) {
		if !slices.ContainsFunc(kept, func(k jarAttribute) bool { return strings.EqualFold(k.name, a.name) }) {
			dropped = append(dropped, a.name)
		}
	}
	if len(dropped) > 0 {
		j.sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.JarAttributesDropped, Places: []diag.Place{manifests[0].Place()}, Details: text.Examples(dropped),
			Message: "the output's manifest leaves out " + text.Count(len(dropped), "attribute") + " that would not be true of the merged JAR",
		})
	}
}
