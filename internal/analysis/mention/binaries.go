package mention

import (
	"cmp"
	"slices"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/kotlinmeta"
	"github.com/aarmerge/aarmerge/internal/format/log4j"
)

// plugins walks Log4j's plugin cache. One that cannot be read is left to the audit, like any binary.
func (f file) plugins() error {
	cache, err := log4j.Parse(f.bytes())
	if err != nil {
		return f.freeForm()
	}
	changed := false
	for i, category := range cache {
		for j, plugin := range category.Plugins {
			renamed := code.Dotted(f.at(Plugin, 0).ask(code.Slashed(plugin.ClassName), false))
			changed = changed || renamed != plugin.ClassName
			category.Plugins[j].ClassName = renamed
		}
		cache[i].Plugins = slices.DeleteFunc(category.Plugins, func(p log4j.Plugin) bool { return p.ClassName == "" })
	}
	if changed {
		f.entry.SetBytes(cache.Bytes())
	}
	return nil
}

// storedClass walks a class file that has another extension, which code defines at run time.
func (f file) storedClass() {
	class, err := classfile.Parse(f.bytes())
	if err != nil {
		return // Mach-O files start with the same bytes
	}
	s := f.at(StoredClass, 0)
	rename := func(name string) string { return cmp.Or(s.ask(name, false), name) }
	changed, err := kotlinmeta.Retext(class, rename, func(site classfile.Site, text string) string {
		switch site.Use {
		case classfile.UseClass:
			return classfile.MapClassName(text, rename)
		case classfile.UseDescriptor:
			return classfile.MapDescriptor(text, rename)
		case classfile.UseSignature:
			return classfile.MapSignature(text, rename)
		}
		return text
	})
	if err != nil || !changed {
		return // the audit reports the names that a malformed class keeps
	}
	data, err := class.Bytes()
	if err != nil {
		f.sink.Fail(diag.BadInput, f.entry.Place(), err)
		return
	}
	f.entry.SetBytes(data)
}
