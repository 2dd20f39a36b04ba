package unityapp

import (
	"slices"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/analysis/scripts"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/internal/input/unity"
)

// ScriptFiles returns a project's code as the search for its uses takes it.
func ScriptFiles(found unity.Code) []scripts.File {
	files := make([]scripts.File, len(found.Scripts))
	for i, s := range found.Scripts {
		files[i] = scripts.File{Name: s.Name, Path: s.File, ForEditor: s.ForEditor}
	}
	return files
}

// MayBeMissing reports whether check.allow_missing has a class.
func MayBeMissing(cfg *config.Config, class string) bool {
	return slices.ContainsFunc(cfg.Check.AllowMissing, func(source string) bool {
		pattern, err := jarjarrules.Compile(source)
		return err == nil && pattern.Match(class) // Validate has reported any other
	})
}
