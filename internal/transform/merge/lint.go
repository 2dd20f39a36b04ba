package merge

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

const lintServices = "META-INF/services/com.android.tools.lint.client.api.IssueRegistry"

var lintKinds = []kind{
	{code.IsClass, mergeLintClasses},
	{anyOf(isModuleInfo, isSignature), dropAll("it does not hold for the merged JAR")},
	{named(jarManifestName, lintServices), mergeRegistries},
	{isService, unionLines},
	{anyOf(isKotlinModule, isLicence), keepEach},
	{anything, highestWins},
}

func mergeLint(j *job, entries []*aar.Entry) ([]*aar.Entry, error) {
	return j.mergeArchives(entries, func(j *job, contents []*aar.Entry) ([]*aar.Entry, error) {
		return j.apply(lintKinds, contents)
	})
}

func mergeLintClasses(j *job, entries []*aar.Entry) ([]*aar.Entry, error) {
	merged, differing, err := j.firstOfEach(entries)
	for _, c := range differing {
		j.sink.Add(diag.Diagnostic{
			Severity: diag.Warning, Code: diag.LintClash, Places: c.places(), Details: text.Examples(c.names),
			Message: "the lint.jar files differ in " + text.Count(len(c.names), "class") + "; those of " + c.winner.Name + " are used",
			Fix:     "To leave out the checks of " + c.loser.Name + ", add to its [[input]]:\nexclude = [\"lint.jar\"]",
		})
	}
	return merged, err
}

// mergeRegistries lists every registry in the services file. A manifest key can
// name only one, and lint then ignores the services file, so the keys go.
func mergeRegistries(j *job, entries []*aar.Entry) ([]*aar.Entry, error) {
	var registries []string
	for _, lib := range j.inputs {
		var keyed, legacy, listed []string
		for _, e := range entries {
			if e.Input != lib {
				continue
			} else if e.Name == lintServices {
				source, _ := text.Read(e, j.sink)
				listed = text.Lines(source)
				continue
			}
			for _, a := range j.readJarManifest(e) {
				if strings.EqualFold(a.name, "Lint-Registry-v2") {
					keyed = []string{a.value}
				} else if strings.EqualFold(a.name, "Lint-Registry") {
					legacy = []string{a.value}
				}
			}
		}
		if keyed == nil {
			keyed = legacy
		}
		for _, name := range slices.Concat(keyed, listed) {
			if name != "" && !slices.Contains(registries, name) {
				registries = append(registries, name)
			}
		}
	}
	return []*aar.Entry{aar.NewCode(jarManifestName, formatJarManifest(nil)), aar.NewCode(lintServices, text.Join(registries))}, nil
}
