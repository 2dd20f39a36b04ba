package merge

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

const jarManifestName = "META-INF/MANIFEST.MF"

// jarAttribute is one "Name: value" of the main section of a JAR's manifest.
type jarAttribute struct{ name, value string }

func (j *job) readJarManifest(e *aar.Entry) []jarAttribute {
	data, err := e.Bytes()
	if err != nil {
		j.fail(e, err)
	}
	// A continuation may split a character, so the lines are joined before they are decoded.
	unfolded := strings.NewReplacer("\r\n ", "", "\n ", "", "\r ", "").Replace(string(data))
	source, _ := text.Decode([]byte(unfolded), e.Place(), j.sink)
	var attrs []jarAttribute
	for _, line := range text.Lines(source) {
		name, value, ok := strings.Cut(line, ":")
		if !ok {
			break
		}
		attrs = append(attrs, jarAttribute{name, strings.TrimSpace(value)})
	}
	return attrs
}

func formatJarManifest(attrs []jarAttribute) []byte {
	const width = 70 // with the line break, the 72 bytes that the format allows
	var b strings.Builder
	b.WriteString("Manifest-Version: 1.0\r\n")
	seen := map[string]bool{"manifest-version": true}
	for _, a := range attrs {
		if seen[strings.ToLower(a.name)] {
			continue
		}
		seen[strings.ToLower(a.name)] = true
		line := a.name + ": " + a.value
		for ; len(line) > width; line = " " + line[width:] {
			b.WriteString(line[:width] + "\r\n")
		}
		b.WriteString(line + "\r\n")
	}
	return []byte(b.String() + "\r\n")
}

// ownLayout matches the attributes that describe one JAR's packages and neighbours, which a merge makes untrue.
var ownLayout = text.Regexp(`(?i)^(Bundle-.*|.*-Package|.*-Capability|Class-Path|Automatic-Module-Name|Sealed)$`)

// mergeJarManifests keeps what a compiler reads and, for a JAR output, the highest input's main attributes.
func mergeJarManifests(j *job, entries []*aar.Entry) ([]*aar.Entry, error) {
	forCompiler := j.serializationVersions(entries)
	if j.out.Format == aar.AAR && len(forCompiler) > 0 {
		return []*aar.Entry{combine(entries, formatJarManifest(forCompiler))}, nil
	}
	if j.out.Format == aar.AAR {
		return dropAll("Android does not read a JAR's manifest")(j, entries)
	}
	var module []jarAttribute
	if name := j.moduleName(entries); name != "" {
		module = []jarAttribute{{automaticModuleName, name}}
	}
	if len(entries) == 0 && module == nil {
		return nil, nil
	} else if len(entries) == 0 {
		return []*aar.Entry{aar.NewCode(jarManifestName, formatJarManifest(module))}, nil
	}
	attrs := slices.DeleteFunc(j.readJarManifest(entries[0]), func(a jarAttribute) bool { return ownLayout().MatchString(a.name) })
	attrs = append(attrs, module...)
	j.noteDroppedAttributes(entries, attrs)
	for _, e := range entries[1:] {
		for _, a := range j.readJarManifest(e) {
			if strings.EqualFold(a.name, "Multi-Release") && strings.EqualFold(a.value, "true") {
				attrs = slices.Insert(attrs, 0, a)
			}
		}
	}
	return []*aar.Entry{combine(entries, formatJarManifest(append(attrs, forCompiler...)))}, nil
}

// serializationVersions returns the versions of kotlinx.serialization's runtime, if the output holds it
// under its own names. Kotlin's compiler reads them from the manifest of whatever
// JAR has that runtime, and without them refuses every @Serializable class.
func (j *job) serializationVersions(manifests []*aar.Entry) []jarAttribute {
	for _, manifest := range manifests {
		isRuntime := func(e *aar.Entry) bool {
			class, isClass := strings.CutSuffix(e.Name, ".class")
			return isClass && known.IsVersioned(class) && e.Jar == manifest.Jar && e.Dropped == ""
		}
		if manifest.Input == nil || !slices.ContainsFunc(manifest.Input.Code, isRuntime) {
			continue
		}
		return slices.DeleteFunc(j.readJarManifest(manifest), func(a jarAttribute) bool {
			return !strings.EqualFold(a.name, "Implementation-Version") && !strings.EqualFold(a.name, "Require-Kotlin-Version")
		})
	}
	return nil
}
