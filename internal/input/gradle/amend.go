package gradle

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"reflect"
	"slices"

	"github.com/aarmerge/aarmerge/internal/base/atomicfile"
	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/format/maven/pom"
	"github.com/aarmerge/aarmerge/internal/format/maven/variant"
)

// AmendFile corrects a POM or a .module file that Gradle wrote from the plans, where the merges came to something else.
// Gradle fixes a publication's dependencies before any task runs, and only a merge can tell what shading leaves outside.
func AmendFile(path string, outcomeFiles []string) error {
	outcomes := make([]Outcome, len(outcomeFiles))
	for i, file := range outcomeFiles {
		data, err := os.ReadFile(file)
		if err != nil {
			return err
		}
		if err := json.Unmarshal(data, &outcomes[i]); err != nil {
			return fmt.Errorf("%s: %w", file, err)
		}
	}
	differs := func(o Outcome) bool {
		return o.Capabilities != nil || o.enforced() != nil || !reflect.DeepEqual(o.Planned, o.Actual)
	}
	if !slices.ContainsFunc(outcomes, differs) {
		return nil
	}
	data, err := maven.ReadFile(path)
	if err != nil {
		return err
	}
	amended, err := amend(data, path, outcomes)
	if err != nil {
		return err
	}
	return atomicfile.WriteBytes(path, amended)
}

func amend(data []byte, name string, outcomes []Outcome) ([]byte, error) {
	if bytes.HasPrefix(bytes.TrimSpace(data), []byte("<")) {
		var planned, actual []Dependency // a POM lists those of all variants together
		for _, o := range outcomes {
			planned = append(planned, o.Planned...)
			actual = append(actual, o.Actual...)
		}
		return pom.Amend(data, name, changes(planned, actual))
	}
	byVariant := map[string]variant.Amendment{}
	for _, o := range outcomes {
		for _, published := range o.Published {
			byVariant[published] = variant.Amendment{
				Changes: changes(o.Planned, o.Actual), Enforced: o.enforced(), Capabilities: o.Capabilities,
			}
		}
	}
	amended, err := variant.Amend(data, byVariant)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return amended, nil
}

// enforced returns the enforced platforms, which the plugin has published as plain ones.
func (o Outcome) enforced() []maven.Module {
	var platforms []maven.Module
	for _, d := range o.Actual {
		if d.Request.Enforced {
			platforms = append(platforms, d.maven())
		}
	}
	return platforms
}

func changes(planned, actual []Dependency) []maven.Change {
	var list []maven.Change
	done := map[Module]bool{}
	for _, d := range slices.Concat(actual, planned) {
		if done[d.Module] || d.Request.Platform { // the platforms stay as planned
			continue
		}
		done[d.Module] = true
		_, needed := find(actual, d.Module)
		change := maven.Change{Declared: d.Declared, Drop: !needed, Unexclude: excludes(planned, d.Module)}
		change.Dependency = d.Request.on(d.Module, d.API)
		change.Resolved = cmp.Or(d.Version, "unspecified")
		if change.Version == "" && change.Prefers == "" {
			change.Version = change.Resolved
		}
		change.Exclusions = excludes(actual, d.Module)
		list = append(list, change)
	}
	return list
}

func excludes(list []Dependency, of Module) maven.Exclusions {
	var all maven.Exclusions
	for _, d := range list {
		for _, m := range d.Excludes {
			if d.Module == of {
				all = append(all, m.maven())
			}
		}
	}
	return all.Union(nil)
}
