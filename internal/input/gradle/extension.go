package gradle

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
)

// Extension is the aarmerge { } block of the build file. A nil field is not set there.
type Extension struct {
	ShadePackage   *string
	ResourcePrefix *string
	Minify         *bool
	EmbedSources   *bool
}

// setting is a property of the extension that stands for a key of the config.
type setting struct {
	property, key, example string
	// apply sets the key, and reports whether it had a value.
	apply func(*config.Config) bool
}

// settings returns those that the build file sets.
func (e Extension) settings() []setting {
	var list []setting
	if e.ShadePackage != nil {
		apply := func(cfg *config.Config) bool { return replace(&cfg.Shade.Package, *e.ShadePackage) }
		list = append(list, setting{"shadePackage", "shade.package", `"com.example.sdk.shaded"`, apply})
	}
	if e.ResourcePrefix != nil {
		apply := func(cfg *config.Config) bool { return replace(&cfg.Resources.Prefix, *e.ResourcePrefix) }
		list = append(list, setting{"resourcePrefix", "resources.prefix", `"sdk_"`, apply})
	}
	if e.Minify != nil {
		apply := func(cfg *config.Config) bool { return replace(&cfg.Minify.Enabled, *e.Minify) }
		list = append(list, setting{"minify", "minify.enabled", "true", apply})
	}
	return list
}

func replace[T comparable](field *T, value T) (hadValue bool) {
	var zero T
	hadValue = *field != zero
	*field = value
	return hadValue
}

// hasLine reports whether the file has the key, as it may have one with the default value.
func hasLine(cfg *config.Config, key string) bool {
	table, _, _ := strings.Cut(key, ".")
	return cfg.Where(key) != cfg.Where(table)
}

// Config reads the module's config file, which need not exist, and adds the extension to it. Its error is a
// diag.Failure.
func (e Extension) Config(path string) (config.Config, error) {
	var sink diag.Sink
	add := func(cfg *config.Config) {
		for _, s := range e.settings() {
			if s.apply(cfg) || hasLine(cfg, s.key) {
				sink.Add(diag.Diagnostic{
					Severity: diag.Error, Code: diag.BadConfig, Places: []diag.Place{cfg.Where(s.key)},
					Message: s.key + " is set here, and as " + s.property + " in the build file's aarmerge { }",
					Fix:     "Remove one of the two.",
				})
			}
		}
	}
	cfg := config.Config{Dir: filepath.Dir(path)}
	if err := e.validate(); err != nil {
		return cfg, err
	}
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		add(&cfg)
		return cfg, nil
	}
	cfg, err := config.LoadWith(path, add)
	if err != nil {
		return cfg, err
	}
	return cfg, sink.Err(false)
}

// validate reports a wrong value in the build file's words.
func (e Extension) validate() error {
	var sink diag.Sink
	for _, s := range e.settings() {
		var alone config.Config
		var found diag.Sink
		s.apply(&alone)
		alone.Validate(&found)
		for _, d := range found.List() {
			d.Places = []diag.Place{{Input: "the build file's aarmerge { }"}}
			d.Message = strings.Replace(d.Message, s.key, s.property, 1)
			d.Fix = s.property + " = " + s.example
			sink.Add(d)
		}
	}
	return sink.Err(false)
}

// DecidesMinify reports whether the build file or the config says if the merged library is minified.
func (b *Build) DecidesMinify(cfg *config.Config) bool {
	return cfg.Minify.Enabled || b.Graph.Extension.Minify != nil || hasLine(cfg, "minify.enabled")
}

// EmbedsSources reports whether the sources JAR gets the embedded sources. By default, they do not give away what R8
// hides.
func (b *Build) EmbedsSources(obfuscated bool) bool {
	if wanted := b.Graph.Extension.EmbedSources; wanted != nil {
		return *wanted
	}
	return !obfuscated && !b.Android.MinifyEnabled
}
