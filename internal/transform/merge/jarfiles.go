package merge

import (
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

const jarManifestName = "META-INF/MANIFEST.MF"

var (
	licence = text.Regexp(`(?i)(^|[-_.])(licen[cs]es?|notices?|copying|copyright|dependencies|asl2\.0|al2\.0|lgpl2\.1)($|[-_.])`)
	// unpackaged matches what the Android Gradle plugin leaves out of an app by default.
	unpackaged = text.Regexp(`^META-INF/maven/|(^|/)[._]|(^|/)(CVS|SCCS)/|~$|\.kotlin_metadata$|(^|/)(protobuf\.meta|(about|package|overview)\.html)$`)
)

func isModuleInfo(e *aar.Entry) bool   { return code.IsModuleInfo(e.Name) }
func isSignature(e *aar.Entry) bool    { return code.IsSignature(e.Name) }
func isService(e *aar.Entry) bool      { return path.Dir(e.Name) == "META-INF/services" }
func isKotlinModule(e *aar.Entry) bool { return path.Ext(e.Name) == ".kotlin_module" }

// isUnpackaged reports whether e cannot clash in an app, so that it need not here.
func isUnpackaged(e *aar.Entry) bool { return unpackaged().MatchString(e.Name) }

// isLicence matches licence and notice texts. One inside a package is not, as code may load it by name.
func isLicence(e *aar.Entry) bool {
	dir, base := path.Split(e.Name)
	return licence().MatchString(base) && (dir == "" || strings.HasPrefix(dir, "META-INF/")) ||
		strings.HasPrefix(strings.ToLower(dir), "meta-inf/license")
}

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

// mergeJarManifests keeps the highest input's main attributes for a JAR output.
func mergeJarManifests(j *job, entries []*aar.Entry) ([]*aar.Entry, error) {
	if j.out.Format != aar.JAR || len(entries) == 0 {
		return dropAll("Android does not read a JAR's manifest")(j, entries)
	}
	attrs := slices.DeleteFunc(j.readJarManifest(entries[0]), func(a jarAttribute) bool { return ownLayout().MatchString(a.name) })
	for _, e := range entries[1:] {
		for _, a := range j.readJarManifest(e) {
			if strings.EqualFold(a.name, "Multi-Release") && strings.EqualFold(a.value, "true") {
				attrs = slices.Insert(attrs, 0, a)
			}
		}
	}
	return []*aar.Entry{combine(entries, formatJarManifest(attrs))}, nil
}
