package pom

import (
	"cmp"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/maven"
)

// maxValue bounds what a property stands for, so that properties which double each other end early.
const maxValue = 1024

// expander fills in ${name}. What is undefined, circular or too long stays as it is written.
type expander struct {
	model, properties map[string]string
	done              map[string]string
}

func newExpander(f *File, properties map[string]string) *expander {
	return &expander{properties: properties, done: map[string]string{}, model: map[string]string{
		"groupId": f.id.Group, "artifactId": f.id.Artifact, "version": f.id.Version, "packaging": cmp.Or(f.packaging, "jar"),
		"parent.groupId": f.Parent.Group, "parent.artifactId": f.Parent.Artifact, "parent.version": f.Parent.Version,
	}}
}

func (e *expander) expand(s string) string {
	var b strings.Builder
	for {
		before, rest, _ := strings.Cut(s, "${")
		name, after, closed := strings.Cut(rest, "}")
		if !closed {
			return b.String() + s
		}
		b.WriteString(before)
		b.WriteString(e.value(name))
		s = after
	}
}

func (e *expander) value(name string) string {
	if value, ok := e.done[name]; ok {
		return value
	}
	e.done[name] = "${" + name + "}"
	if raw, ok := e.lookup(name); ok {
		if value := e.expand(raw); len(value) <= maxValue {
			e.done[name] = value
		}
	}
	return e.done[name]
}

// lookup goes in Maven's order: project.version, then a property, then the old bare ${version}.
func (e *expander) lookup(name string) (string, bool) {
	for _, prefix := range []string{"project.", "pom."} {
		if field, ok := strings.CutPrefix(name, prefix); ok && e.model[field] != "" {
			return e.model[field], true
		}
	}
	if value, ok := e.properties[name]; ok {
		return value, true
	}
	return e.model[name], e.model[name] != ""
}

func (e *expander) module(m maven.Module) maven.Module {
	return maven.Module{Group: e.expand(m.Group), Artifact: e.expand(m.Artifact)}
}

func (e *expander) coordinate(c maven.Coordinate) maven.Coordinate {
	return maven.Coordinate{Module: e.module(c.Module), Version: e.expand(c.Version), Classifier: e.expand(c.Classifier), Type: e.expand(c.Type)}
}

func (e *expander) declarations(list []declaration) []declaration {
	expanded := make([]declaration, len(list))
	for i, d := range list {
		expanded[i] = declaration{Coordinate: e.coordinate(d.Coordinate), scope: e.expand(d.scope), optional: e.expand(d.optional)}
		for _, m := range d.exclusions {
			expanded[i].exclusions = append(expanded[i].exclusions, e.module(m))
		}
	}
	return expanded
}
