package api

import (
	"bytes"
	"context"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/jni"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/internal/format/kotlinmeta"
	"github.com/aarmerge/aarmerge/internal/transform/apijar"
	"github.com/aarmerge/aarmerge/internal/transform/rename"
)

// finish makes, in one pass each, the changes that reach beyond the edited classes.
func (s *Classes) finish(ctx context.Context, sink *diag.Sink) error {
	all := s.All()
	if err := s.renameMembers(all); err != nil {
		return err
	}
	for _, c := range all {
		for _, f := range c.files {
			s.updateNesting(f)
			if f.touched {
				if err := f.save(); err != nil {
					return &aar.EntryError{Entry: f.Entry, Err: err}
				}
			}
		}
	}
	if err := s.pruneModules(); err != nil {
		return err
	}
	for _, jar := range s.given {
		var packed bytes.Buffer
		if err := jar.contents.Write(ctx, &packed); err != nil {
			return &aar.EntryError{Entry: jar.entry, Err: err}
		}
		jar.entry.SetBytes(packed.Bytes())
	}
	return s.renameClasses(ctx, all, sink)
}

func (s *Classes) isRemoved(name string) bool { return s.byName[name] != nil && s.byName[name].removed }

// updateNesting brings up to date what f says of other classes that were removed or changed their visibility.
func (s *Classes) updateNesting(f *file) {
	old := f.InnerClasses()
	var list []classfile.InnerClass
	for _, in := range old {
		if inner := s.byName[f.Pool.ClassName(in.Inner)]; inner != nil && inner.removed {
			continue
		} else if inner != nil && inner.accessChanged {
			in.Access = inner.Visibility().in(in.Access)
		}
		list = append(list, in)
	}
	if !slices.Equal(old, list) {
		f.SetInnerClasses(list)
		f.touched = true
	}
	for _, table := range [...]string{"NestMembers", "PermittedSubclasses"} {
		f.touched = f.PruneClasses(table, s.isRemoved) || f.touched
	}
	if s.anyRemoved && f.kotlin() != nil {
		f.touched = f.kotlin().Forget(f.Name(), s.isRemoved) || f.touched
	}
}

func (f *file) save() error {
	f.Edited()
	if f.metadata != nil {
		if err := f.metadata.Write(f.Class.Class); err != nil {
			return err
		}
	}
	// What only removed members referred to must not count in the link check.
	return f.Compact()
}

func (s *Classes) pruneModules() error {
	for _, lib := range s.libraries() {
		for _, e := range lib.Code {
			if !s.anyRemoved || e.Gone() || !kotlinmeta.IsModule(e.Name) {
				continue
			}
			data, err := e.Bytes()
			if err != nil {
				return &aar.EntryError{Entry: e, Err: err}
			}
			if pruned, _ := kotlinmeta.PruneModule(data, s.isRemoved); pruned != nil { // an unreadable one misleads no compiler
				e.SetBytes(pruned)
			}
		}
	}
	return nil
}

func (s *Classes) renameClasses(ctx context.Context, all []*Class, sink *diag.Sink) error {
	var list []*jarjarrules.Rule
	for _, c := range slices.Backward(all) { // a nested class's rule must come before its outer class's
		if c.newName != "" {
			list = append(list, jarjarrules.Parse("rule "+c.Name()+" "+externalName(c.newName), jarjarrules.Config, diag.Place{Input: "api.Editor"}, sink)...)
		}
	}
	if len(list) == 0 {
		return nil
	}
	given := &aar.Library{Name: apijar.FileName}
	for _, jar := range s.given {
		if jar.entry != apijar.Given(s.lib) {
			given.Add(jar.entry)
		}
	}
	libs := []*aar.Library{s.lib, given}
	native, err := jni.Scan(ctx, libs)
	if err != nil {
		return err
	}
	return rename.Apply(ctx, libs, []rename.Scope{{Rules: jarjarrules.NewSet(list), Libraries: libs}}, rename.Options{Native: native}, sink)
}
