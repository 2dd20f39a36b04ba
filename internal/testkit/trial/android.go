package main

import (
	"context"
	"io"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/base/atomicfile"
)

// writeUsedAndroid writes a JAR of those classes of android.jar that some libraries name, with their supertypes.
// R8 parses every class that it is given, and would spend most of its time on the others.
func writeUsedAndroid(ctx context.Context, androidJar string, libraries []string, to string) error {
	android, err := aar.Open(androidJar)
	if err != nil {
		return err
	}
	defer func() { _ = android.Close() }()
	unused := map[string]*aar.Entry{}
	for _, e := range android.Code {
		unused[strings.TrimSuffix(e.Name, ".class")] = e
	}
	used := &aar.Library{Format: aar.JAR}
	var use func(name string)
	use = func(name string) {
		e := unused[name]
		if e == nil {
			return
		}
		delete(unused, name)
		used.Add(e)
		if c, err := code.Load(e); err == nil {
			use(c.Pool.ClassName(c.Super))
			for _, i := range c.Interfaces {
				use(c.Pool.ClassName(i))
			}
		}
	}
	use("android/app/Activity") // it marks the JAR as the platform
	named := map[string]bool{}
	for _, path := range libraries {
		lib, err := aar.Open(path)
		if err != nil {
			return err
		}
		err = code.Parse(ctx, []*aar.Library{lib}, &diag.Sink{}) // the merge reports what is malformed
		for _, c := range code.Program(lib) {
			_ = graph.Names(c.Class, func(name string) { named[name] = true })
		}
		_ = lib.Close()
		if err != nil {
			return err
		}
	}
	for name := range named {
		use(name)
	}
	// R8 also asks for the types in the signatures of those classes.
	for _, c := range code.Program(used) {
		_ = graph.References(c.Class, func(ref graph.Reference) {
			if ref.Kind == graph.Descriptor && strings.Contains(ref.From.Descriptor, ref.To.Owner) {
				use(ref.To.Owner)
			}
		})
	}
	return atomicfile.Write(to, func(w io.Writer) error { return used.Write(ctx, w) })
}
