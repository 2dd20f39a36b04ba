package apijar

import (
	"context"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// Edit runs a step over the stubs of lib, and warns of what it makes them promise that lib does not keep.
func Edit(ctx context.Context, stubs, lib *aar.Library, step aar.Processor, sink *diag.Sink) error {
	if err := code.Parse(ctx, []*aar.Library{stubs}, sink); err != nil {
		return err
	}
	backed := offers(stubs, lib)
	if err := step.Process(ctx, stubs, sink); err != nil {
		return diag.Failure{{Severity: diag.Error, Code: diag.APIEditFailed, Message: "cannot edit api.jar: " + err.Error(), Cause: err}}
	}
	if err := code.Parse(ctx, []*aar.Library{stubs}, sink); err != nil {
		return err
	}
	var unbacked []string
	for o := range offers(stubs) {
		switch {
		case backed[o]:
		case o.Name == "":
			unbacked = append(unbacked, display(o.Owner))
		case backed[offer{Ref: classfile.Ref{Owner: o.Owner}}]:
			unbacked = append(unbacked, display(o.Owner)+"#"+classfile.ToUTF8(o.Name))
		}
	}
	slices.Sort(unbacked)
	unbacked = slices.Compact(unbacked)
	if len(unbacked) > 0 {
		sink.Add(diag.Diagnostic{
			Severity: diag.Warning, Code: diag.UnbackedAPI, Details: text.Examples(unbacked),
			Message: "api.jar offers " + text.Count(len(unbacked), "declaration") + " that callers will not find at run time",
			Fix:     "Run that edit from Config.Processors, where it changes the code and api.jar follows.",
		})
	}
	return nil
}

// offer is a member, or without a name a class, that subclasses or everyone may link to.
type offer struct {
	classfile.Ref
	toEveryone bool
}

// offers leaves out annotations and constants, which a caller needs only to compile.
func offers(libs ...*aar.Library) map[offer]bool {
	all := map[offer]bool{}
	add := func(ref classfile.Ref, access uint16) {
		if access&accVisible != 0 {
			all[offer{ref, false}], all[offer{ref, access&classfile.AccPublic != 0}] = true, true
		}
	}
	for _, c := range code.Program(libs...) {
		if c.Access&classfile.AccAnnotation != 0 {
			continue
		}
		add(classfile.Ref{Owner: c.Name()}, c.Access)
		for _, m := range slices.Concat(c.Fields, c.Methods) {
			if c.Attribute(m.Attributes, "ConstantValue") == nil {
				add(classfile.Ref{Owner: c.Name(), Name: c.Pool.Utf8(m.Name), Descriptor: c.Pool.Utf8(m.Descriptor)}, m.Access)
			}
		}
	}
	return all
}
