package merge

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

const metadataName = "META-INF/com/android/build/gradle/aar-metadata.properties"

// metadataRules gives, for each known key, the value that meets the demands of both a and b.
var metadataRules = map[string]func(a, b string) string{
	"aarFormatVersion":              highest,
	"aarMetadataVersion":            highest,
	"minCompileSdk":                 highest,
	"minCompileSdkExtension":        highest,
	"minAndroidGradlePluginVersion": highest,
	"coreLibraryDesugaringEnabled":  func(a, b string) string { return strconv.FormatBool(a == "true" || b == "true") },
	"desugarJdkLib":                 widestDesugaring,
}

var metadataNumber = text.Regexp(`^\d+(\.\d+)*(-\w+)?$`)

func mergeMetadata(j *job, entries []*aar.Entry) ([]*aar.Entry, error) {
	if len(entries) == 0 {
		return nil, nil
	}
	values := map[string]string{"aarFormatVersion": "1.0", "aarMetadataVersion": "1.0"}
	setBy := map[string]*aar.Entry{}
	for _, e := range entries {
		for key, value := range j.readMetadata(e) {
			have, ok := values[key]
			switch rule := metadataRules[key]; {
			case !ok:
				values[key], setBy[key] = value, e
			case rule != nil:
				values[key] = rule(have, value)
			case have != value:
				d := diag.Diagnostic{
					Severity: diag.Warning, Code: diag.MetadataClash, Places: []diag.Place{setBy[key].Place(), e.Place()},
					Message: fmt.Sprintf("%s is %s in %s but %s in %s", key, have, setBy[key].Input.Name, value, e.Input.Name),
				}
				if key == "forceCompileSdkPreview" {
					d.Severity, d.Fix = diag.Error, "No app can compile against two previews. Use builds of both that need the same one, or none."
				}
				j.sink.Add(d)
			}
		}
	}
	if major, minor, ok := strings.Cut(values["minCompileSdk"], "."); ok {
		values["minCompileSdk"], values["minCompileMinorSdk"] = major, minor
	}
	var lines []string
	for _, key := range slices.Sorted(maps.Keys(values)) {
		lines = append(lines, key+"="+values[key])
	}
	return []*aar.Entry{combine(entries, text.Join(lines))}, nil
}

var property = text.Regexp(`^([^\s=:]+)\s*[=:\s]\s*(.*)$`)

// readMetadata leaves values escaped as they are. It joins the minor SDK to minCompileSdk, since they count as a pair.
func (j *job) readMetadata(e *aar.Entry) map[string]string {
	source, _ := text.Read(e, j.sink)
	values := map[string]string{}
	for i, line := range text.Lines(source) {
		if line == "" || line[0] == '#' || line[0] == '!' {
			continue
		}
		match := property().FindStringSubmatch(line)
		if match == nil || strings.HasPrefix(match[1], "min") && metadataRules[match[1]] != nil && !metadataNumber().MatchString(match[2]) {
			j.sink.Fail(diag.BadInput, e.Place().AtLine(i+1), fmt.Errorf("%q is not a key with a valid value", line))
			continue
		}
		values[match[1]] = match[2]
	}
	if minor, ok := values["minCompileMinorSdk"]; ok && values["minCompileSdk"] != "" {
		values["minCompileSdk"] += "." + minor
		delete(values, "minCompileMinorSdk")
	}
	return values
}

// highest returns the later of two versions such as 34, 8.1.0 and 8.1.0-alpha02.
func highest(a, b string) string {
	parse := func(version string) ([]int, string) {
		release, preview, _ := strings.Cut(version, "-")
		var numbers []int
		for part := range strings.SplitSeq(release, ".") {
			n, _ := strconv.Atoi(part)
			numbers = append(numbers, n)
		}
		return numbers, cmp.Or(preview, "~") // a release follows its previews
	}
	aNumbers, aPreview := parse(a)
	bNumbers, bPreview := parse(b)
	if cmp.Or(slices.Compare(aNumbers, bNumbers), strings.Compare(aPreview, bPreview)) < 0 {
		return b
	}
	return a
}

// widestDesugaring merges two coordinates such as com.android.tools:desugar_jdk_libs_nio:2.0.4.
func widestDesugaring(a, b string) string {
	width := func(artifact string) int {
		switch {
		case strings.Contains(artifact, "_minimal"):
			return 0
		case strings.Contains(artifact, "_nio"):
			return 2
		}
		return 1
	}
	i, k := strings.LastIndexByte(a, ':')+1, strings.LastIndexByte(b, ':')+1
	artifact := a[:i]
	if width(b[:k]) > width(artifact) || artifact == "" {
		artifact = b[:k]
	}
	return artifact + highest(a[i:], b[k:])
}

func refuseCompiled(j *job, entries []*aar.Entry) ([]*aar.Entry, error) {
	for _, e := range entries {
		j.sink.Add(diag.Diagnostic{
			Severity: diag.Error, Code: diag.CompiledResources, Places: []diag.Place{e.Place()},
			Message: "compiled resources cannot be merged",
			Fix:     "Use a build of this library with a res folder, or keep it outside the merge. If it has both, add to its [[input]]:\nexclude = " + text.QuoteList(e.Name),
		})
	}
	return dropAll("compiled resources cannot be merged")(j, entries)
}
