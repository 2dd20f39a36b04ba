package rclass

import (
	"context"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/analysis/restable"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// inCode records the R classes whose names code puts together at run time.
func (s *search) inCode(ctx context.Context) error {
	traces, err := flow.New(code.Program(s.Inputs...)).Trace(ctx, func(_ *code.Class, text string) bool {
		_, _, holdsR := cutR(text)
		return holdsR || s.byPackage[code.Slashed(strings.TrimRight(text, "./"))] != nil
	})
	for _, t := range traces {
		pkg, rest, holdsR := cutR(t.Text)
		f := s.byPackage[code.Slashed(pkg)]
		switch {
		case !holdsR:
			s.inPackage(t)
		case f == nil && flow.Start(pkg) == "":
			s.inComputedPackage(t)
		case f == nil:
		case s.KeepsLiterals || t.Kind == classfile.Joined || (rest != "" && !restable.IsType(strings.TrimPrefix(rest, "$"))):
			f.neededBy(t.In, t.Place) // the renaming points only a whole name at the output's class
		}
	}
	return err
}

// cutR splits a literal or a pattern around the .R or /R that it holds as a whole word.
func cutR(text string) (before, after string, found bool) {
	for at := 1; at < len(text); at++ {
		if text[at] != 'R' || (text[at-1] != '.' && text[at-1] != '/') {
			continue
		}
		after = text[at+1:]
		if flow.Start(after) == "" || after[0] == '$' {
			return text[:at-1], after, !strings.Contains(text, " ")
		}
	}
	return "", "", false
}

// inPackage handles a literal that is the name of an embedded package.
func (s *search) inPackage(t flow.Trace) {
	for _, e := range t.Ends {
		pkg, _, holdsR := cutR(e.Text + e.After)
		if f := s.byPackage[code.Slashed(pkg)]; holdsR && f != nil && e.Kind != flow.Message {
			f.neededBy(e.In, t.Place)
			return
		}
	}
}

// inComputedPackage handles a literal that adds ".R$" to a package. One that is not seen is taken for its library's.
func (s *search) inComputedPackage(t flow.Trace) {
	packages := []string{flow.Hole}
	if len(t.Ends) > 0 {
		packages = nil
	}
	for _, e := range t.Ends {
		if pkg, _, holdsR := cutR(e.Whole()); holdsR && e.Kind != flow.Message {
			packages = append(packages, pkg)
		}
	}
	for _, pkg := range packages {
		if lib := t.In.Entry.Input; lib != nil && (pkg == "" || strings.Contains(pkg, flow.Hole)) {
			pkg = lib.Package
		}
		if f := s.byPackage[code.Slashed(pkg)]; f != nil {
			f.neededBy(t.In)
		}
	}
}

func (f *forwarder) neededBy(c *code.Class, spellings ...flow.Place) {
	f.needByName(code.Dotted(c.Name()) + " builds its name")
	f.literals = append(f.literals, spellings...)
}

// followHome makes the literals name the package that the forwarder is in. Under
// the old name it would clash with the R class of the app's own copy of the library.
func (f *forwarder) followHome(edits flow.Edits) {
	for _, l := range f.literals {
		home := f.home
		if !strings.Contains(l.Text, "/") {
			home = code.Dotted(home)
		}
		if f.home != f.pkg {
			edits[l] = home + l.Text[len(f.pkg):]
		}
	}
}
