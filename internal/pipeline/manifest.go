package pipeline

import (
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/mention"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/internal/transform/rename"
)

// followRemovals makes the entries of manifest.remove name the components that
// scopes have just renamed, so that the config can use the original names throughout.
func (r *Run) followRemovals(scopes []rename.Scope) {
	if len(r.Config.Manifest.Remove) == 0 || r.Output == nil || !scopes[0].Rules.Has(jarjarrules.Rename) {
		return
	}
	declared := mention.ElementNames(r.Inputs)
	var followed []config.ManifestElement
	for _, entry := range r.Config.Manifest.Remove {
		moved := false
		for _, scope := range scopes {
			to, _ := scope.Rules.Rename(code.Slashed(entry.Name))
			to = code.Dotted(to)
			if to != entry.Name && declared[to] {
				moved, followed = true, append(followed, config.ManifestElement{Element: entry.Element, Name: to})
			}
		}
		if !moved || declared[entry.Name] {
			followed = append(followed, entry)
		}
	}
	r.Config.Manifest.Remove = followed
}
