package restable

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
)

// Graph is one element of navigation.json: the deep links of a navigation resource.
type Graph struct {
	Name string `json:"name"`
	// Includes are the graphs that this one includes.
	Includes []string `json:"navigationXmlIds"`

	members map[string]json.RawMessage
}

// ParseGraphs reads the text of a navigation.json. If it is malformed, sink has the error.
func ParseGraphs(source string, at diag.Place, sink *diag.Sink) []Graph {
	if strings.TrimSpace(source) == "" {
		return nil
	}
	var graphs []Graph
	var members []map[string]json.RawMessage
	if err := errors.Join(json.Unmarshal([]byte(source), &graphs), json.Unmarshal([]byte(source), &members)); err != nil {
		problem := errors.New("not an array of navigation graphs")
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			at = at.AtLine(1 + strings.Count(source[:min(len(source), int(syntax.Offset))], "\n"))
			problem = fmt.Errorf("malformed JSON: %w", syntax)
		}
		sink.Fail(diag.BadInput, at, problem)
		return nil
	}
	for i := range graphs {
		graphs[i].members = members[i]
	}
	return graphs
}

// GraphBytes returns the text of a navigation.json. Members that Graph has no field for are as they were read.
func GraphBytes(graphs []Graph) []byte {
	objects := make([]map[string]json.RawMessage, len(graphs))
	for i, g := range graphs {
		objects[i] = map[string]json.RawMessage{}
		maps.Copy(objects[i], g.members)
		if g.Name != "" {
			objects[i]["name"], _ = json.Marshal(g.Name) // strings always encode
		}
		if g.Includes != nil {
			objects[i]["navigationXmlIds"], _ = json.Marshal(g.Includes)
		}
	}
	var b strings.Builder
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	_ = encoder.Encode(objects) // every member is valid JSON
	return []byte(b.String())
}
