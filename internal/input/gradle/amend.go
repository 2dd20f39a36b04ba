package gradle

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"reflect"
	"slices"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/atomicfile"
	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/format/maven/pom"
	"github.com/aarmerge/aarmerge/internal/format/maven/variant"
)

// correction is what a merge came to, beside what Gradle was told before it.
type correction struct {
	Outcome
	planned []Dependency
}

func (c correction) isNeeded() bool {
	return c.Capabilities != nil || c.enforced() != nil || !reflect.DeepEqual(c.planned, c.Actual)
}

// AmendFile corrects a POM or a .module file that Gradle wrote from the plans, where the merges came to something else.
// Gradle fixes a publication's dependencies before any task runs, and only a merge can tell what shading leaves outside.
// The plans are by the variants' names.
func AmendFile(path string, outcomeFiles []string, plans map[string]Plan) error {
	corrections := make([]correction, len(outcomeFiles))
	for i, file := range outcomeFiles {
		data, err := os.ReadFile(file)
		if err != nil {
			return err
		}
		c := &corrections[i]
		if err := json.Unmarshal(data, &c.Outcome); err != nil {
			return fmt.Errorf("%s: %w", file, err)
		}
		c.planned = plans[c.Variant].Dependencies
	}
	data, err := maven.ReadFile(path)
	if err != nil {
		return err
	}
	isPOM := bytes.HasPrefix(bytes.TrimSpace(data), []byte("<"))
	if !isPOM {
		if err := checkVariants(data, corrections); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
	}
	if !slices.ContainsFunc(corrections, correction.isNeeded) {
		return nil
	}
	amend := amendModule
	if isPOM {
		amend = amendPOM
	}
	amended, err := amend(data, path, corrections)
	if err != nil {
		return err
	}
	return atomicfile.WriteBytes(path, amended)
}

// checkVariants requires that a .module file has each merged library in a variant whose dependencies the plugin has
// set. The plugin finds those by their names, which another plugin may choose otherwise.
func checkVariants(data []byte, corrections []correction) error {
	var file struct{ Variants []struct{ Name string } }
	if err := json.Unmarshal(data, &file); err != nil {
		return err
	}
	written := map[string]bool{}
	for _, v := range file.Variants {
		written[v.Name] = true
	}
	for _, c := range corrections {
		if len(written) > 0 && !slices.ContainsFunc(c.Published, func(name string) bool { return written[name] }) {
			return diag.Failure{{
				Severity: diag.Error, Code: diag.BadConfig,
				Message: "the publication has the merged library of " + c.Variant +
					" beside the dependencies of an unknown component",
				Fix: "Publish the component that the Android, Kotlin or Java plugin makes:\nfrom(components[\"" +
					c.Variant + "\"])",
			}}
		}
	}
	return nil
}

// amendPOM takes all variants together, as a POM does.
func amendPOM(data []byte, name string, corrections []correction) ([]byte, error) {
	var planned, actual []Dependency
	for _, c := range corrections {
		planned = append(planned, c.planned...)
		actual = append(actual, c.Actual...)
	}
	return pom.Amend(data, name, changes(planned, actual))
}

func amendModule(data []byte, name string, corrections []correction) ([]byte, error) {
	byVariant := map[string]variant.Amendment{}
	for _, c := range corrections {
		for _, published := range c.Published {
			byVariant[published] = variant.Amendment{
				Changes: changes(c.planned, c.Actual), Enforced: c.enforced(), Capabilities: c.Capabilities,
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
		// The plan came from a copy of the class path, in which another version may have asked for something else.
		if told, ok := find(planned, d.Module); ok && !reflect.DeepEqual(told.Request, d.Request) {
			outdated := change
			outdated.Drop = true
			list = append(list, outdated)
		}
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
