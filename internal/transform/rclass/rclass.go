// Package rclass keeps the R classes of embedded libraries loadable where something needs them by name.
//
// An app's build generates one R class for each AAR, in that AAR's package, with the ids of the resources.
// After a merge there is only the output's, and the merged code is rewritten to read that one. For what
// cannot be rewritten, the output gets a class of the old name that copies its fields from the output's.
package rclass

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/analysis/restable"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/input/outside"
)

// Job is the search for what needs an R class. It runs before the resources and the classes are renamed.
type Job struct {
	Inputs []*aar.Library
	// Package is the output's, with dots.
	Package string
	// Outside returns the libraries outside that may depend on an input. It is called only if an R class is at stake.
	Outside func(context.Context) ([]*outside.Library, error)
	// Rename gives the name that a class of the inputs will have.
	Rename func(class string) string
	// KeepsLiterals means that the renaming will leave even a string that is a whole class name.
	KeepsLiterals bool
	Sink          *diag.Sink
}

// Plan is the R classes to forward. A nil Plan holds none.
type Plan struct {
	classes []*forwarder
	output  string
	sink    *diag.Sink
}

// forwarder is the R class of one embedded package.
type forwarder struct {
	// lib is the highest input with that package.
	lib *aar.Library
	// pkg is the library's package, and home the one that its classes will be in. Both have slashes.
	pkg, home string
	// needs says, in words, what needs the class.
	needs []string
	// byName means that it is found by reflection, so that any field may be asked for.
	byName bool
	// literals are the strings in the inputs that spell its package.
	literals []flow.Place
	// fields gives for each field the name of the one in the output's R class.
	fields map[restable.Name]string
}

func (f *forwarder) needByName(who string) {
	f.byName = true
	f.needs = append(f.needs, who)
}

// Plan finds the R classes that are needed. The error is ctx's, or that of an entry which cannot be read.
func (j Job) Plan(ctx context.Context) (*Plan, error) {
	s := &search{Job: j, byPackage: map[string]*forwarder{}}
	for _, lib := range j.Inputs {
		pkg := code.Slashed(lib.Package)
		if pkg != "" && lib.Package != j.Package && s.byPackage[pkg] == nil && hasResources(lib) {
			s.byPackage[pkg] = &forwarder{lib: lib, pkg: pkg, home: j.homeOf(lib), fields: map[restable.Name]string{}}
		}
	}
	if j.Package == "" || len(s.byPackage) == 0 {
		return nil, nil
	}
	if err := s.run(ctx); err != nil {
		return nil, err
	}
	p := &Plan{output: code.Slashed(j.Package), sink: j.Sink}
	edits := flow.Edits{}
	for _, pkg := range slices.Sorted(maps.Keys(s.byPackage)) {
		if f := s.byPackage[pkg]; len(f.needs) > 0 && f.home != p.output && !s.isGenerated(f.home) {
			f.followHome(edits)
			p.classes = append(p.classes, f)
		}
	}
	if err := edits.Apply(); err != nil {
		return nil, err
	}
	return p, p.addAllFields(ctx, j.Inputs)
}

func hasResources(lib *aar.Library) bool {
	return slices.ContainsFunc(lib.Files, func(e *aar.Entry) bool {
		return strings.HasPrefix(e.Name, "res/") || e.Name == restable.SymbolsName && e.Content.Size() > 0
	})
}

// homeOf returns the package to which a library's own package moves. Its class with the shortest name tells.
func (j Job) homeOf(lib *aar.Library) string {
	pkg := code.Slashed(lib.Package)
	var nearest *code.Class
	rest := ""
	for _, c := range code.Program(lib) {
		below, ok := strings.CutPrefix(graph.OriginalName(c.Entry), pkg+"/")
		if ok && (nearest == nil || strings.Count(below, "/") < strings.Count(rest, "/")) {
			nearest = c
			rest = below
		}
	}
	if nearest == nil {
		return pkg
	}
	if home, ok := strings.CutSuffix(j.Rename(nearest.Name()), "/"+rest); ok {
		return home
	}
	return pkg
}

// addAllFields gives the classes that are found by name each field of theirs that an input defines. An R.txt also
// lists the resources of outside libraries. The app's versions of those may lack one, and the class would not load.
func (p *Plan) addAllFields(ctx context.Context, inputs []*aar.Library) error {
	if !slices.ContainsFunc(p.classes, func(f *forwarder) bool { return f.byName }) {
		return nil
	}
	sets, err := restable.Load(ctx, inputs, &diag.Sink{}) // the merge reports what is malformed
	if err != nil {
		return err
	}
	defined := restable.NewSymbols()
	for _, set := range sets {
		defined.AddAll(set.Derived())
	}
	definedFields := defined.Fields()
	for _, f := range p.classes {
		for _, set := range sets {
			if !f.byName || set.Library.Package != f.lib.Package {
				continue
			}
			own := restable.NewSymbols()
			own.AddAll(set.Derived())
			if set.Listed != nil {
				own.AddAll(set.Listed)
			}
			for field := range own.Fields() {
				if definedFields[field] {
					f.fields[field] = field.Name
				}
			}
		}
	}
	return nil
}

// Follow calls rename, which renames resources in the inputs' code, and learns the new names of the fields.
// For that time each library holds one more class, which reads them all.
func (p *Plan) Follow(rename func() error) error {
	if p == nil {
		return rename()
	}
	for _, f := range p.classes {
		for fields := range slices.Chunk(restable.Sorted(f.fields), mostFields/2) {
			reader, indexes := f.reader(fields)
			f.lib.Add(reader.Entry)
			defer func() {
				f.lib.Code = slices.DeleteFunc(f.lib.Code, func(e *aar.Entry) bool { return e == reader.Entry })
				for i, field := range fields {
					f.fields[field] = classfile.ToUTF8(reader.Pool.Ref(indexes[i]).Name)
				}
			}()
		}
	}
	return rename()
}

// reader returns a class that refers to the given fields, and the index of each reference in its pool.
func (f *forwarder) reader(fields []restable.Name) (*code.Class, []uint16) {
	b := newBuilder(f.pkg + "/ReaderOfR")
	indexes := make([]uint16, len(fields))
	for i, field := range fields {
		indexes[i] = b.fieldref(f.pkg+"/R$"+field.Type, field.Name, "I")
	}
	e := aar.NewCode(b.class.Name()+".class", nil)
	e.Input = f.lib
	return code.Attach(e, b.class), indexes
}
