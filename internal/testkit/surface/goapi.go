package surface

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"strings"
)

const modulePath = "github.com/aarmerge/aarmerge"

// module is the compiled packages of a checkout.
type module struct {
	root     string
	files    *token.FileSet
	importer types.Importer
	// public are the import paths that another module can import.
	public []string
}

func load(root string) (*module, error) {
	list := exec.Command("go", "list", "-export", "-deps", "-f", "{{.ImportPath}} {{.Name}} {{.Export}}", "./...")
	list.Dir = root
	list.Stderr = os.Stderr
	out, err := list.Output()
	if err != nil {
		return nil, fmt.Errorf("go list in %s: %w", root, err)
	}
	m := &module{root: root, files: token.NewFileSet()}
	compiled := map[string]string{}
	for line := range strings.Lines(string(out)) {
		words := strings.SplitN(strings.TrimRight(line, "\r\n"), " ", 3)
		path, name, file := words[0], words[1], words[2]
		compiled[path] = file
		if strings.HasPrefix(path, modulePath) && !strings.Contains(path, "/internal/") && name != "main" && file != "" {
			m.public = append(m.public, path)
		}
	}
	m.importer = importer.ForCompiler(m.files, "gc", func(path string) (io.ReadCloser, error) { return os.Open(compiled[path]) })
	return m, nil
}

func (m *module) exportedNames() ([]string, error) {
	var facts []string
	for _, path := range m.public {
		pkg, err := m.importer.Import(path)
		if err != nil {
			return nil, err
		}
		for _, name := range pkg.Scope().Names() {
			if !token.IsExported(name) {
				continue
			}
			for _, fact := range describe(pkg.Scope().Lookup(name)) {
				facts = append(facts, "go "+pkg.Name()+"."+name+fact)
			}
		}
	}
	return facts, nil
}

// describe returns the facts about one name, each in the form that follows the name.
func describe(object types.Object) []string {
	switch object := object.(type) {
	case *types.Const:
		return []string{" const " + typeText(object.Type()) + " = " + object.Val().ExactString()}
	case *types.Var:
		return []string{" var " + typeText(object.Type())}
	case *types.TypeName:
		return describeType(object.Type())
	}
	return []string{" " + typeText(object.Type())}
}

func describeType(t types.Type) []string {
	var facts []string
	if types.Comparable(t) {
		facts = append(facts, " comparable")
	}
	switch under := t.Underlying().(type) {
	case *types.Struct:
		facts = append(facts, " struct")
		for field := range under.Fields() {
			if field.Exported() {
				facts = append(facts, "."+field.Name()+" "+typeText(field.Type()))
			}
		}
	case *types.Interface:
		// One fact for all the methods, since a new one breaks those who implement the interface.
		var methods []string
		for method := range under.Methods() {
			methods = append(methods, method.Name()+" "+typeText(method.Type()))
		}
		return append(facts, " interface { "+strings.Join(methods, "; ")+" }")
	default:
		facts = append(facts, " is "+typeText(under))
	}
	for label, receiver := range map[string]types.Type{" method ": t, " pointer method ": types.NewPointer(t)} {
		for method := range types.NewMethodSet(receiver).Methods() {
			if method.Obj().Exported() {
				facts = append(facts, label+method.Obj().Name()+" "+typeText(method.Type()))
			}
		}
	}
	return facts
}

// typeText writes a type. It leaves out the names of a function's parameters, which are no promise.
func typeText(t types.Type) string {
	if f, ok := t.(*types.Signature); ok {
		t = types.NewSignatureType(nil, nil, nil, unnamed(f.Params()), unnamed(f.Results()), f.Variadic())
	}
	return types.TypeString(t, (*types.Package).Name)
}

func unnamed(list *types.Tuple) *types.Tuple {
	var params []*types.Var
	for param := range list.Variables() {
		params = append(params, types.NewParam(token.NoPos, nil, "", param.Type()))
	}
	return types.NewTuple(params...)
}
