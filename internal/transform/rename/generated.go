package rename

import (
	"context"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/glob"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// generated knows the classes that an app's build generates: the R class of
// every library, and the BR class of one with data binding. Their names follow
// from manifests, so no rule can move them. A nil one knows of none.
type generated struct {
	// embedded holds the inputs' packages, and output the one that replaces them, if any.
	embedded map[string]bool
	output   string
	// real holds the classes with such names that an input really defines.
	real map[string]bool
}

// findGenerated also drops the R classes that AARs ship, if the output's takes their place.
func findGenerated(j *job) *generated {
	if j.Jarjar {
		return nil
	}
	g := &generated{embedded: map[string]bool{}, output: code.Slashed(j.RPackage), real: map[string]bool{}}
	for _, lib := range j.inputs {
		if lib.Package != "" {
			g.embedded[code.Slashed(lib.Package)] = true
		}
	}
	for _, lib := range j.inputs {
		var shipped []string
		for _, e := range lib.Code {
			if !code.IsClass(e) || e.Gone() || !hasGeneratedName(className(e)) {
				continue
			}
			name := className(e)
			pkg, _, isR := code.SplitR(name)
			ours := isR && (g.embedded[pkg] || pkg == g.output && pkg != "") && holdsOnlyIDs(code.Of(e))
			switch {
			case ours && lib.Format == aar.JAR:
				shipped = append(shipped, name)
				fallthrough
			case !ours:
				g.real[name] = true
			case g.output != "":
				e.Drop("the app generates the R class")
			}
		}
		if g.output != "" {
			lib.Sweep()
			warnOfShippedR(lib, shipped, j.sink)
		}
	}
	return g
}

func hasGeneratedName(name string) bool {
	_, _, isR := code.SplitR(name)
	return isR || strings.HasSuffix(name, "/BR")
}

// holdsOnlyIDs tells an R class from one that an obfuscator happened to call R.
func holdsOnlyIDs(c *code.Class) bool {
	if c == nil {
		return false
	}
	for _, f := range c.Fields {
		if kind := c.Pool.Utf8(f.Descriptor); kind != "I" && kind != "[I" {
			return false
		}
	}
	for _, method := range c.Methods {
		if !strings.HasPrefix(c.Pool.Utf8(method.Name), "<") {
			return false
		}
	}
	return true
}

func warnOfShippedR(lib *aar.Library, names []string, sink *diag.Sink) {
	if len(names) == 0 {
		return
	}
	folder := glob.Quote(code.PackageOf(names[0]))
	sink.Add(diag.Diagnostic{
		Severity: diag.Warning, Code: diag.ShippedR, Places: []diag.Place{{Input: lib.Name}}, Details: examples(names),
		Message: lib.Name + " defines the R class of a merged library; its fixed ids will not be the app's",
		Fix:     "In that [[input]]:\nexclude = " + text.QuoteList(folder+"/R.class", folder+"/R$*.class"),
	})
}

// holds reports whether the app generates the class.
func (g *generated) holds(name string) bool {
	return g != nil && hasGeneratedName(name) && !g.real[name]
}

// retargets reports whether target changes any name.
func (g *generated) retargets() bool {
	return g != nil && g.output != "" && (len(g.embedded) > 1 || len(g.embedded) == 1 && !g.embedded[g.output])
}

// target points an embedded library's R class at the output package, and leaves any other name.
func (g *generated) target(name string) string {
	if g == nil || g.output == "" {
		return name
	}
	if pkg, _, isR := code.SplitR(name); isR && g.embedded[pkg] && !g.real[name] {
		return g.output + name[len(pkg):]
	}
	return name
}

// users returns the classes that may name an R class which target changes. It spares a merge without rules most others.
func (g *generated) users(ctx context.Context, classes []*code.Class) ([]*code.Class, error) {
	ways, err := code.Naming(ctx, classes, classfile.AnyWay, func(name string) bool { return g.target(name) != name })
	if err != nil {
		return nil, err
	}
	var users []*code.Class
	for i, c := range classes {
		spellsR := func(index uint16) bool { return mayNameR(c.Pool.Utf8(index)) }
		if ways[i] != 0 || slices.ContainsFunc(c.Facts().Literals, spellsR) || slices.ContainsFunc(c.Facts().Notes, spellsR) {
			users = append(users, c)
		}
	}
	return users, nil
}

// mayNameR reports whether a text could name an R class.
func mayNameR(s string) bool {
	for len(s) > 1 {
		at := strings.IndexByte(s[1:], 'R') + 1
		if at == 0 {
			break
		}
		if (s[at-1] == '/' || s[at-1] == '.') && (at+1 == len(s) || s[at+1] == '$' || s[at+1] == ';') {
			return true
		}
		s = s[at:]
	}
	return false
}
