package shade

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
)

// placeFolders decides which packages and folders move as such.
func (p *Plan) placeFolders() {
	p.folders, p.shared = map[string]bool{}, map[string]bool{}
	share := func(name string) {
		for pkg := code.PackageOf(name); pkg != "" && !p.shared[pkg]; pkg = code.PackageOf(pkg) {
			p.shared[pkg] = true
		}
	}
	for name := range p.foreign {
		share(name)
	}
	for pkg, classes := range p.byPackage {
		staying := slices.DeleteFunc(slices.Clone(classes), p.changesPackage)
		if len(staying) > 0 {
			share(staying[0])
		}
		p.folders[pkg] = pkg != "" && 2*len(staying) < len(classes)
		// In a package that is split, the files go with the classes that open them.
		if len(staying) > 0 && len(staying) < len(classes) && pkg != "" {
			if readers := p.readersIn(pkg); len(readers) > 0 {
				p.folders[pkg] = p.changesPackage(readers[0])
			}
		}
	}
	// A folder without classes goes with the nearest package above it.
	for _, lib := range p.shaded() {
		for _, e := range lib.Code {
			if !code.IsClass(e) && !e.Gone() {
				_, name := code.SplitVersion(e.Name)
				folder := code.PackageOf(name)
				p.folders[folder] = p.folders[p.packageAbove(folder)]
			}
		}
	}
}

func (p *Plan) changesPackage(name string) bool {
	return code.PackageOf(p.names[name]) != code.PackageOf(name)
}

// readersIn returns the classes of a package that open Java resources, if it has any files. Their paths may be relative to the package.
func (p *Plan) readersIn(pkg string) []string {
	if p.withFiles == nil {
		p.withFiles = map[string]bool{}
		for _, lib := range p.Inputs {
			for _, e := range lib.Code {
				if !strings.HasSuffix(e.Name, ".class") && !strings.HasPrefix(e.Name, metaInf) {
					p.withFiles[p.packageAbove(code.PackageOf(e.Name))] = true
				}
			}
		}
	}
	if !p.withFiles[pkg] || pkg == "" {
		return nil
	}
	var classes []*code.Class
	for _, name := range p.byPackage[pkg] {
		classes = append(classes, p.defined[name])
	}
	var readers []string
	for _, end := range flow.New(classes).Uses(flow.JavaResource, flow.Bundle) {
		readers = append(readers, end.In.Name())
	}
	return names.NewSet(readers)
}

// packageAbove returns the nearest folder at or above the given one that holds classes, or "".
func (p *Plan) packageAbove(folder string) string {
	for folder != "" && p.byPackage[folder] == nil {
		folder = code.PackageOf(folder)
	}
	return folder
}

// Rename returns the new name of a class. For a name that no class has, it tells where the
// folder goes, which is how Java resources and the wildcards of consumer rules are placed.
func (p *Plan) Rename(name string) string {
	if to, ok := p.names[name]; ok {
		return to
	}
	if p.movesAsAddOn(name) {
		return p.withPackageAbove(name)
	}
	if p.foreign[name] {
		return name
	}
	folder := code.PackageOf(name)
	moves, known := p.folders[folder]
	if !known {
		above := p.packageAbove(folder)
		// A file that MoveRest has put beneath the shade package is where it belongs.
		moves = p.folders[above] && !p.shared[above] && !isWithin(name, p.home)
	}
	if !moves {
		return name
	}
	return p.withPackageAbove(name)
}

// withPackageAbove returns what a name becomes if it goes with the nearest package that has classes.
func (p *Plan) withPackageAbove(name string) string {
	folder := code.PackageOf(name)
	if above := p.packageAbove(folder); above != folder && above != "" {
		return p.target(above+"/") + name[len(above)+1:]
	}
	return p.target(name)
}
