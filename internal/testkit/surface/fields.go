package surface

import (
	"cmp"
	"go/ast"
	"go/build"
	"go/parser"
	"go/types"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
)

func (m *module) configKeys() ([]string, error) {
	pkg, err := m.importer.Import(modulePath + "/config")
	if err != nil {
		return nil, err
	}
	return fields("toml", "config ", pkg.Scope().Lookup("Config").Type(), nil), nil
}

// jsonFields lists the fields of each type that a command passes to printJSON, under the name of the command's file.
func (m *module) jsonFields() ([]string, error) {
	dir := filepath.Join(m.root, "cmd", "aarmerge")
	pkg, err := build.ImportDir(dir, 0)
	if err != nil {
		return nil, err
	}
	var files []*ast.File
	for _, name := range pkg.GoFiles {
		file, err := parser.ParseFile(m.files, filepath.Join(dir, name), nil, parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	info := &types.Info{Instances: map[*ast.Ident]types.Instance{}}
	checker := types.Config{Importer: m.importer}
	if _, err := checker.Check("main", m.files, files, info); err != nil {
		return nil, err
	}
	var facts []string
	for call, instance := range info.Instances {
		if call.Name == "printJSON" {
			file := filepath.Base(m.files.Position(call.Pos()).Filename)
			facts = append(facts, fields("json", "json "+file+" ", instance.TypeArgs.At(0), nil)...)
		}
	}
	return facts, nil
}

// fields lists the paths to the values of t as an encoder with the given tag names them.
// Above are the types that hold t, at which a recursive type ends.
func fields(tag, path string, t types.Type, above []types.Type) []string {
	if slices.Contains(above, t) {
		return nil
	}
	above = append(slices.Clip(above), t)
	if method, _, _ := types.LookupFieldOrMethod(t, true, nil, "MarshalText"); method != nil {
		return []string{path + " string"}
	}
	switch under := t.Underlying().(type) {
	case *types.Pointer:
		return fields(tag, path, under.Elem(), above)
	case *types.Slice:
		return fields(tag, path+"[]", under.Elem(), above)
	case *types.Map:
		return fields(tag, path+".*", under.Elem(), above)
	case *types.Struct:
		var facts []string
		for i := range under.NumFields() {
			field := under.Field(i)
			name, _, _ := strings.Cut(reflect.StructTag(under.Tag(i)).Get(tag), ",")
			switch {
			case field.Embedded() && name == "":
				facts = append(facts, fields(tag, path, field.Type(), above)...)
			case field.Exported() && name != "-":
				facts = append(facts, fields(tag, path+"."+cmp.Or(name, field.Name()), field.Type(), above)...)
			}
		}
		return facts
	case *types.Basic:
		if under.Info()&types.IsNumeric != 0 {
			return []string{path + " number"}
		}
	}
	return []string{path + " " + t.Underlying().String()}
}
