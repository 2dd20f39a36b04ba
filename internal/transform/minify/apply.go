package minify

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/mention"
	"github.com/aarmerge/aarmerge/internal/format/kotlinmeta"
	"github.com/aarmerge/aarmerge/internal/transform/consumerrules"
)

// Apply puts R8's class files, given by path, in the place of the library's, and makes the other files follow
// the mapping.
func (j *Job) Apply(ctx context.Context, files map[string][]byte, mapping []byte) error {
	moved := parseMapping(mapping)
	// newNames has the classes that are left.
	newNames := map[string]string{}
	for _, c := range j.classes {
		name, listed := moved[c.Name()]
		if !listed { // the mapping may pass over a class in which nothing has a new name
			name = c.Name()
		}
		if files[name+".class"] != nil {
			newNames[c.Name()] = name
		}
	}
	for old, name := range moved { // a class that is gone may have left its name to another
		if old != name && newNames[name] == name {
			delete(newNames, name)
		}
	}
	j.newNames = newNames
	rename := func(class string) string {
		if name, left := newNames[class]; left {
			return name
		}
		return class
	}
	// The other files come first, as reading some takes the classes' old names.
	libs := []*aar.Library{j.Library}
	if err := consumerrules.Rename(ctx, libs, slices.Collect(maps.Keys(newNames)), false, rename); err != nil {
		return err
	}
	if err := consumerrules.Append(j.Library, j.rulesForModels(rename)); err != nil {
		return err
	}
	err := mention.Walk(ctx, libs, j.Sink, func(m mention.Mention) string {
		if _, left := newNames[m.Class]; !left && j.byName[m.Class] != nil && m.Kind.Removable() {
			return ""
		}
		return rename(m.Class)
	})
	if err != nil {
		return err
	}
	if err := j.pruneKotlinModules(); err != nil {
		return err
	}
	j.replaceClasses(files, newNames)
	return code.Parse(ctx, []*aar.Library{j.Library}, j.Sink)
}

// parseMapping returns the new internal name of each class that a mapping file lists.
func parseMapping(mapping []byte) map[string]string {
	moved := map[string]string{}
	for line := range strings.Lines(string(mapping)) {
		line, isClass := strings.CutSuffix(strings.TrimRight(line, "\r\n"), ":")
		if old, name, found := strings.Cut(line, " -> "); found && isClass && line[0] != ' ' && line[0] != '#' {
			moved[code.Slashed(old)] = code.Slashed(name)
		}
	}
	return moved
}

// pruneKotlinModules leaves in the module files, through which kotlinc finds top-level declarations, only the
// API's classes. R8 takes the metadata of the others away.
func (j *Job) pruneKotlinModules() error {
	for _, e := range j.Library.Code {
		if !kotlinmeta.IsModule(e.Name) {
			continue
		}
		data, err := e.Bytes()
		if err == nil {
			data, err = kotlinmeta.PruneModule(data, func(class string) bool { return !j.api[class] })
		}
		if err != nil {
			return &aar.EntryError{Entry: e, Err: fmt.Errorf("cannot take the minified classes out: %w", err)}
		}
		if data != nil {
			e.SetBytes(data)
		}
	}
	return nil
}

func (j *Job) replaceClasses(files map[string][]byte, newNames map[string]string) {
	made := maps.Clone(files)
	for _, e := range j.Library.Code {
		version, _ := code.SplitVersion(e.Name)
		switch {
		case code.IsModuleInfo(e.Name), version != "" && code.IsClass(e):
			e.Drop("R8 does not minify module descriptors, or classes for later versions of Java")
		case code.Of(e) == nil:
		case newNames[code.Of(e).Name()] == "":
			// It is not marked as removed: nothing refers to it now, and another class may have its name.
			e.Drop("R8 found it unused, or merged it into another class")
		default:
			e.Name = newNames[code.Of(e).Name()] + ".class"
			e.SetBytes(files[e.Name])
			delete(made, e.Name)
		}
	}
	j.Library.Sweep()
	for _, name := range slices.Sorted(maps.Keys(made)) {
		j.Library.Add(aar.NewCode(name, made[name]))
	}
}
