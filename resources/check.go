package resources

import (
	"context"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/restable"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// rClasses tells the R classes that the app's build makes from the output's R.txt from all others.
type rClasses struct {
	packages map[string]bool
	// real holds the R classes that plain JARs define.
	real map[string]bool
}

func findRClasses(sets []*restable.Set, pkg string) rClasses {
	r := rClasses{packages: map[string]bool{pkg: true}, real: map[string]bool{}}
	for _, s := range sets {
		r.packages[s.Library.Package] = true
		if s.Library.Format != aar.JAR {
			continue
		}
		for _, c := range code.Program(s.Library) {
			if _, _, ok := code.SplitR(c.Name()); ok {
				r.real[c.Name()] = true
			}
		}
	}
	delete(r.packages, "")
	return r
}

// reads lists the fields of generated R classes that c refers to.
func (r rClasses) reads(c *code.Class) []restable.FieldRead {
	return slices.DeleteFunc(restable.FieldReads(c), func(read restable.FieldRead) bool { return !r.packages[read.Package] || r.real[read.Owner()] })
}

// checkCode reports code that will not find its resources through the R class that the app makes from symbols.
func checkCode(ctx context.Context, sets []*restable.Set, pkg string, symbols *restable.Symbols, sink *diag.Sink) error {
	if !slices.ContainsFunc(sets, func(s *restable.Set) bool { return s.Library.Format != aar.JAR }) {
		return nil
	}
	generated, fields := findRClasses(sets, pkg), symbols.Fields()
	return parallel.Each(ctx, sets, func(s *restable.Set) error {
		var missing []string
		classes := code.Program(s.Library)
		for _, c := range classes {
			for _, read := range generated.reads(c) {
				if !fields[read.Name] {
					missing = append(missing, fmt.Sprintf("%s reads R.%s.%s", code.Dotted(c.Name()), read.Type, read.Name.Name))
				}
			}
		}
		if len(missing) > 0 {
			sink.Add(diag.Diagnostic{
				Severity: diag.Warning, Code: diag.MissingRField, Places: []diag.Place{{Input: s.Library.Name}}, Details: text.Examples(missing),
				Message: fmt.Sprintf("%s has %s of R fields that no input defines or lists in R.txt", s.Library.Name, text.Count(len(missing), "read")),
				Fix:     "Add the input that has these resources. If they come from a library that stays outside, list them in this input's R.txt.",
			})
		}
		checkInlined(s, classes, sink)
		return nil
	})
}

// checkInlined looks in classes for the numbers that the library's R.txt gives its resources.
func checkInlined(s *restable.Set, classes []*code.Class, sink *diag.Sink) {
	const appPackage = 0x7f
	ids := map[string]restable.Name{}
	for n, id := range s.Listed.Names {
		// The first id of a type is too round a number to tell from a mask or a float's bits.
		if key := string(binary.BigEndian.AppendUint32(nil, id)); id>>24 == appPackage && uint16(id) != 0 && n.Compare(ids[key]) > 0 {
			ids[key] = n
		}
	}
	if len(ids) == 0 {
		return
	}
	var inlined []string
	for _, c := range classes {
		if _, _, isR := code.SplitR(c.Name()); isR {
			continue
		}
		for _, k := range c.Pool {
			if k.Tag != classfile.TagInteger {
				continue
			}
			if n, ok := ids[k.Text]; ok {
				inlined = append(inlined, fmt.Sprintf("%s holds 0x%x, which was %s", code.Dotted(c.Name()), k.Text, n))
			}
		}
	}
	if len(inlined) > 0 {
		sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.InlinedResourceID, Places: []diag.Place{{Input: s.Library.Name}}, Details: text.Examples(inlined),
			Message: s.Library.Name + " seems to have resource ids compiled in; an app assigns other ids, with or without this merge",
			Fix:     "Build it as a library, whose R fields are not final.",
		})
	}
}

// checkRemoved reports what still names a resource whose every definition the config excluded.
func checkRemoved(sets []*restable.Set, sink *diag.Sink) {
	removed := removedNames(sets)
	if len(removed) == 0 {
		return
	}
	for _, s := range sets {
		for n := range s.Derived().Names {
			delete(removed, n)
		}
	}
	for _, s := range sets {
		var details []string
		for _, use := range s.Uses(sink) {
			if removed[use.Name] && use.Entry.Dropped == "" {
				details = append(details, use.Entry.Source+" names "+use.String())
			}
		}
		if len(details) > 0 {
			sink.Add(diag.Diagnostic{
				Severity: diag.Warning, Code: diag.RemovedResource, Places: []diag.Place{{Input: s.Library.Name}}, Details: text.Examples(details),
				Message: fmt.Sprintf("%s has %s to resources that were excluded", s.Library.Name, text.Count(len(details), "reference")),
				Fix:     "Narrow the exclude, or define these resources in the app input.",
			})
		}
	}
}

// removedNames returns the field names of what the excluded files define. Translations do not count.
func removedNames(sets []*restable.Set) map[restable.Name]bool {
	var removed restable.Set
	for _, s := range sets {
		for _, e := range s.Library.Inventory {
			if !e.Removed || e.Jar != "" {
				continue
			}
			if path, ok := restable.ParsePath(e.Name); ok && path.Locale() == "" {
				f := &restable.File{Entry: e, Path: path}
				f.Read(&diag.Sink{}) // it may have been excluded for being malformed
				removed.Files = append(removed.Files, f)
			}
		}
	}
	names := map[restable.Name]bool{}
	for n := range removed.Defined() {
		names[n.Field()] = true
	}
	return names
}
