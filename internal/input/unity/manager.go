package unity

import (
	"fmt"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/beevik/etree"
)

var versionedName = text.Regexp(`^(.+?)[-_]v?(\d+(?:\.\d+)+.*|\d+)$`)

// readManager reads the files of Google's External Dependency Manager. The manager either
// writes the dependencies into mainTemplate.gradle or copies their files into the plugin folder.
func (p *Project) readManager() {
	p.readManagerSettings()
	copied := p.readManagerState()
	for _, rel := range p.paths {
		if strings.HasSuffix(rel, "Dependencies.xml") && inFolderNamed(rel, "Editor") {
			p.readDeclarations(rel, copied)
		}
		// An SDK that moved into a package still names its repository as Assets/...
		if before, inside, found := strings.Cut(rel, "m2repository/"); found && before != "" {
			folder := p.Tree[rel][:len(p.Tree[rel])-len(inside)-1]
			if !strings.Contains(p.Tree[rel], BackupFolder) {
				p.Gradle.Folders = addNew(p.Gradle.Folders, folder)
			}
		}
	}
}

// readXML calls visit for each element of a file, if the project has it.
func (p *Project) readXML(rel string, visit func(*etree.Element, diag.Place)) error {
	rel = p.find(rel)
	if _, err := p.text(rel); err != nil || rel == "" {
		return err
	}
	data, err := os.ReadFile(p.Tree[rel]) // the parser needs the bytes, as XML may declare its encoding
	if err != nil {
		return err
	}
	var problems diag.Sink
	doc := xmldoc.Parse(data, diag.Place{Input: rel}, &problems)
	if doc == nil {
		all := problems.List()
		failure := all[len(all)-1]
		return fmt.Errorf("line %d: %s", max(1, failure.Places[0].Line), failure.Message)
	}
	xmldoc.Walk(doc.Root(), func(el *etree.Element) { visit(el, doc.Place(el)) })
	return nil
}

// readDependencyXML is readXML for a file that names dependencies. The manager passes over a malformed one,
// so the build may well go on without them.
func (p *Project) readDependencyXML(rel string, visit func(*etree.Element, diag.Place)) {
	if err := p.readXML(rel, visit); err != nil {
		p.Gradle.Incomplete = true
		p.doubt(rel, err, p.DependencySeverity())
	}
}

// attribute returns an attribute's value without the blanks around it.
func attribute(el *etree.Element, name string) string {
	return strings.TrimSpace(el.SelectAttrValue(name, ""))
}

func (p *Project) readManagerSettings() {
	off := map[string]bool{}
	const file = "ProjectSettings/GvhProjectSettings.xml"
	err := p.readXML(file, func(el *etree.Element, _ diag.Place) {
		off[attribute(el, "name")] = isOneOf(attribute(el, "value"), "False")
	})
	if err != nil { // the file decides only how urgent a piece of advice is
		p.note(file, err)
	}
	p.AutoResolves = !off["GooglePlayServices.AutoResolverEnabled"] || !off["GooglePlayServices.AutoResolveOnBuild"]
}

// readManagerState marks the plugins that the manager has copied. It returns the modules that they stand for.
func (p *Project) readManagerState() map[string]bool {
	modules := map[string]bool{}
	files := map[string]bool{}
	p.readDependencyXML("ProjectSettings/AndroidResolverDependencies.xml", func(el *etree.Element, _ diag.Place) {
		switch value := strings.TrimSpace(el.Text()); {
		case el.Tag == "file":
			files[p.find(strings.ReplaceAll(value, `\`, "/"))] = true
		case el.Tag == "package":
			group, rest, _ := strings.Cut(value, ":")
			artifact, _, _ := strings.Cut(rest, ":")
			modules[group+":"+artifact] = true
		case attribute(el, "name") == "useJetifier" && isOneOf(attribute(el, "value"), "True"):
			p.Gradle.Jetifier = true
		}
	})
	anyCopied := false
	for i := range p.Plugins {
		plugin := &p.Plugins[i]
		plugin.Managed = plugin.Managed || files[plugin.Path]
		anyCopied = anyCopied || files[plugin.Path]
	}
	if !anyCopied { // it patches the template, or its files are not checked in
		clear(modules)
	}
	return modules
}

func (p *Project) readDeclarations(rel string, copied map[string]bool) {
	p.readDependencyXML(rel, func(el *etree.Element, at diag.Place) {
		if el.Tag == "repository" {
			p.addRepository(el.Text(), ".")
		}
		if el.Tag != "androidPackage" {
			return
		}
		spec := attribute(el, "spec")
		c, err := maven.Parse(strings.Replace(spec, ":LATEST", ":+", 1))
		if err != nil {
			p.Gradle.Unread = append(p.Gradle.Unread, fmt.Sprintf("%s (%s)", spec, at))
			return
		}
		p.Gradle.DeclaredBy[c.Module] = addNew(p.Gradle.DeclaredBy[c.Module], rel)
		inTemplate := slices.ContainsFunc(p.Gradle.Dependencies, func(d Dependency) bool { return d.Coordinate == c })
		d := Dependency{Dependency: maven.Dependency{Coordinate: c}, At: at, Pending: true}
		if !inTemplate && !p.WillReplace(d) && !copied[c.Module.String()] {
			p.Gradle.Dependencies = append(p.Gradle.Dependencies, d)
		}
	})
}

var declarer = text.Regexp(`(?:Assets|Packages)/[^,:]*Dependencies\.xml`)

// noteDeclarers takes in the comment that the manager puts after a dependency's line. It outlasts an export.
func (p *Project) noteDeclarers(m maven.Module, line string) {
	p.Gradle.DeclaredBy[m] = addNew(p.Gradle.DeclaredBy[m], declarer().FindAllString(line, -1)...)
}

// IsNamedAfter reports whether the plugin's file name is that of a module, with or without its group.
func (p Plugin) IsNamedAfter(m maven.Module) bool {
	name, _ := p.Release()
	return name != "" && (strings.EqualFold(name, m.Group+"."+m.Artifact) || strings.EqualFold(name, m.Artifact))
}

// Release splits the file name of an archive into the library's name and its version, which may be empty.
func (p Plugin) Release() (name, version string) {
	if p.Kind != Archive {
		return "", ""
	}
	stem := strings.TrimSuffix(path.Base(p.Path), path.Ext(p.Path))
	if match := versionedName().FindStringSubmatch(stem); match != nil {
		return match[1], match[2]
	}
	return stem, ""
}
