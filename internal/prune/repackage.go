package prune

import (
	"cmp"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/components"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/aarmerge/aarmerge/internal/input/unity"
	"github.com/aarmerge/aarmerge/internal/pipeline"
	"github.com/beevik/etree"
)

// repackage gives each plugin the package of its [[input]] table. Its classes stay where they are.
func (j *job) repackage(r *pipeline.Run) error {
	for _, lib := range changeable(r) {
		plugin, e := r.Unity.Plugins[lib], lib.File(aar.ManifestName)
		if r.Settings[lib].Path == "" || e == nil {
			continue
		}
		doc := xmldoc.Read(e, r.Sink)
		if doc == nil {
			continue
		}
		stated := doc.Root().SelectAttrValue("package", "")
		old := cmp.Or(plugin.Package, stated)
		if old == "" || old == lib.Package {
			continue
		}
		hasBindings := slices.ContainsFunc(lib.Files, func(e *aar.Entry) bool { return strings.HasPrefix(e.Name, "data-binding") })
		if plugin.HasSources() || hasBindings || plugin.OfApp {
			return failure(diag.CannotChange, lib.Name,
				"the plugin cannot get a new package: it is the app's own, or has sources or data binding that name the old one",
				"Give the other plugin a new package.")
		}
		if stated != "" {
			doc.Root().CreateAttr("package", lib.Package)
		}
		expandClassNames(doc, old)
		if !plugin.LacksManifest() {
			e.SetBytes(doc.Bytes())
		}
		if err := followGenerated(lib, code.Slashed(old)); err != nil {
			return err
		}
		if plugin.Package != "" {
			j.setNamespace(plugin, lib.Package)
		}
	}
	return nil
}

// expandClassNames writes out the names that are short for a class of the old package.
func expandClassNames(doc *xmldoc.Doc, old string) {
	xmldoc.Walk(doc.Root(), func(el *etree.Element) {
		for _, attribute := range components.Of(el.Tag) {
			a := xmldoc.Attr(el, xmldoc.AndroidNS, attribute.Name)
			if a != nil && attribute.Expanded && !strings.HasPrefix(a.Value, "${") {
				a.Value = components.FullName(old, a.Value)
			}
		}
	})
}

// followGenerated points the library's code to the classes that the build now generates in its new package.
func followGenerated(lib *aar.Library, old string) error {
	classes := code.Program(lib)
	isGenerated := func(name string) bool {
		pkg, _, isR := code.SplitR(name)
		isConfig := name == old+"/BuildConfig" && lib.Format == aar.Folder
		isShipped := func(c *code.Class) bool { return c.Name() == name }
		return ((isR && pkg == old) || isConfig) && !slices.ContainsFunc(classes, isShipped)
	}
	for _, c := range classes {
		changed, err := c.Retext(func(site classfile.Site, name string) string {
			switch {
			case site.Use == classfile.UseClass && isGenerated(name):
				return code.Slashed(lib.Package) + name[len(old):]
			case site.Use == classfile.UseLiteral && !strings.Contains(name, "/") && isGenerated(code.Slashed(name)):
				return lib.Package + name[len(old):]
			}
			return name
		})
		if err != nil {
			return &aar.EntryError{Entry: c.Entry, Err: err}
		}
		if changed {
			c.Edited()
		}
	}
	return nil
}

// setNamespace adds a line to a module's build script, which overrides the one that is there.
func (j *job) setNamespace(plugin unity.Plugin, pkg string) {
	j.changes[plugin.Script] = func(w io.Writer) error {
		data, err := os.ReadFile(j.project.Tree[plugin.Script])
		if err != nil {
			return err
		}
		newline := unity.NewlineOf(string(data))
		_, err = io.WriteString(w, string(data)+newline+`android { namespace = "`+pkg+`" }`+newline)
		return err
	}
}
