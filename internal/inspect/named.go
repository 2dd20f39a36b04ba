package inspect

import (
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// namedInCode returns a test of whether code may find an asset, a folder or a resource of one of the names.
// A literal counts unless all its uses are seen, and none could lead to such a thing.
func (s *survey) namedInCode(list []string) (func(name string) bool, error) {
	const shortest = 3 // a start that is shorter would match by chance
	wanted := names.NewSet(list)
	namesIn := func(text string) []string {
		start := flow.Start(classfile.ToUTF8(text))
		last := path.Base(start)
		isOpen := start != text || strings.HasSuffix(text, "_") || strings.HasSuffix(text, "-")
		if isOpen && len(last) >= shortest {
			return wanted.Under(last)
		}
		return slices.DeleteFunc([]string{last, stem(last)}, func(name string) bool { return !wanted.Has(name) })
	}
	traces, err := s.strings.Trace(s.ctx, func(_ *code.Class, text string) bool {
		return len(namesIn(text)) > 0 || len(namesIn(text+flow.Hole)) > 0
	})
	named := map[string]bool{}
	for _, t := range traces {
		if t.HasOnly(flow.Message, flow.Class, flow.Library, flow.Authority, flow.Serial) {
			continue
		}
		text := t.Text
		if slices.ContainsFunc(t.Ends, func(e flow.End) bool { return e.After != "" && e.Kind != flow.Message }) {
			text += flow.Hole
		}
		for _, name := range slices.Concat(namesIn(t.Text), namesIn(text)) {
			named[name] = true
		}
	}
	return func(name string) bool { return named[name] }, err
}

// stem returns a file's name without its extension.
func stem(name string) string { return strings.TrimSuffix(name, path.Ext(name)) }
