package merge

import (
	"encoding/json"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

const prefabName = "prefab/prefab.json"

// prefabPackage is prefab.json.
type prefabPackage struct {
	Schema       int      `json:"schema_version"`
	Name         string   `json:"name"`
	Version      string   `json:"version,omitempty"`
	Dependencies []string `json:"dependencies"`
}

func mergePrefab(j *job, entries []*aar.Entry) ([]*aar.Entry, error) {
	descriptors, err := collapse(slices.DeleteFunc(slices.Clone(entries), func(e *aar.Entry) bool { return e.Name != prefabName }))
	if err != nil {
		return nil, err
	}
	modules := slices.DeleteFunc(entries, named(prefabName))
	if len(descriptors) > 1 {
		descriptors = []*aar.Entry{j.unitePrefab(descriptors, modules)}
	}
	modules, err = mustAgree(j, modules)
	return append(descriptors, modules...), err
}

// unitePrefab returns one prefab.json for all, and edits the modules' files to suit it.
func (j *job) unitePrefab(descriptors, modules []*aar.Entry) *aar.Entry {
	packages := make([]prefabPackage, len(descriptors))
	schemas := map[*aar.Library]int{}
	var names, dependencies []string
	for i, e := range descriptors {
		readJSON(j, e, &packages[i])
		names, dependencies = append(names, packages[i].Name), append(dependencies, packages[i].Dependencies...)
		schemas[e.Input] = packages[i].Schema
	}
	united := packages[0]
	slices.Sort(dependencies)
	united.Dependencies = append([]string{}, slices.DeleteFunc(slices.Compact(dependencies), func(d string) bool { return slices.Contains(names, d) })...)
	for i, p := range packages {
		united.Schema = max(united.Schema, p.Schema)
		if p.Name != united.Name {
			j.sink.Add(diag.Diagnostic{
				Severity: diag.Warning, Code: diag.PrefabRenamed, Places: []diag.Place{descriptors[i].Place()},
				Message: fmt.Sprintf("the modules of the CMake package %s are now in the package %s", p.Name, united.Name),
				Fix: fmt.Sprintf("Consumers write find_package(%s) and %s::MODULE. If none needs them, add to that [[input]]:\nexclude = [\"prefab/**\"]",
					united.Name, united.Name),
			})
		}
	}
	static := map[string]bool{}
	for _, e := range modules {
		static[path.Dir(e.Name)] = static[path.Dir(e.Name)] || path.Ext(e.Name) == ".a"
	}
	for _, e := range modules {
		switch base := path.Base(e.Name); {
		case base == "module.json":
			j.localiseExports(e, names)
		case base == "abi.json" && schemas[e.Input] == 1 && united.Schema > 1 && static[path.Dir(e.Name)]:
			// Schema 1 tells a static library by its file name; later ones must be told.
			abi := map[string]json.RawMessage{}
			if readJSON(j, e, &abi) && abi != nil {
				abi["static"] = json.RawMessage("true")
				e.SetBytes(formatJSON(abi))
			}
		}
	}
	return combine(descriptors, formatJSON(united))
}

// localiseExports turns "//package:module" into ":module" for the packages that are now one.
func (j *job) localiseExports(e *aar.Entry, packages []string) {
	source, _ := text.Read(e, j.sink)
	edited := source
	for _, name := range packages {
		edited = strings.ReplaceAll(edited, `"//`+name+`:`, `":`)
	}
	if edited != source {
		e.SetBytes([]byte(edited))
	}
}

type prefabFile interface {
	prefabPackage | map[string]json.RawMessage
}

func readJSON[T prefabFile](j *job, e *aar.Entry, into *T) bool {
	source, ok := text.Read(e, j.sink)
	if !ok {
		return false
	}
	err := json.Unmarshal([]byte(source), into)
	if err != nil {
		j.fail(e, fmt.Errorf("malformed JSON: %w", err))
	}
	return err == nil
}

func formatJSON[T prefabFile](value T) []byte {
	data, _ := json.MarshalIndent(value, "", "  ") // these types always marshal
	return append(data, '\n')
}
