package nativerename

import (
	"bytes"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
)

// An app holds one file of each name for each ABI, so the files need new names as well.

// renameFiles gives the shaded libraries new file names where it sees what loads them, and changes the names there too.
func (p *Plan) renameFiles(libraries []*library) {
	loaders, search := findLoaders(code.All(p.Inputs...))
	// A literal is matched as it was, since the names of several files may start with it.
	literals := make([]map[uint16]string, len(loaders))
	for i, l := range loaders {
		literals[i] = l.literals()
	}
	for _, file := range p.fileNamesOf(libraries) {
		name := strings.TrimSuffix(strings.TrimPrefix(file, "lib"), ".so")
		newFile := "lib" + disguise(name, p.Seed) + ".so"
		users := p.usersOf(file, libraries)

		literal := longestStart(name, func(start string) bool {
			return slices.ContainsFunc(literals, func(found map[uint16]string) bool { return holdsName(found, start) })
		})
		isNeeded := slices.ContainsFunc(libraries, func(l *library) bool { return users(l.entry.Input) && l.names(file) })
		if literal == "" && !isNeeded || p.manifestNames(name) {
			p.keepName(file, name, libraries)
			continue
		}
		for i, l := range loaders {
			if literal != "" && users(l.Entry.Input) {
				p.renameLiterals(search, l, literals[i], literal)
			}
		}
		for _, l := range libraries {
			if users(l.entry.Input) {
				l.renameFile(file, newFile)
			}
			if l.base == file && p.isShaded(l.entry.Input) {
				l.entry.Name = strings.TrimSuffix(l.entry.Name, file) + newFile
			}
		}
	}
}

// fileNamesOf returns the names, without their folders, of the shaded libraries that Java can load by name.
func (p *Plan) fileNamesOf(libraries []*library) []string {
	var files []string
	for _, l := range libraries {
		if p.isShaded(l.entry.Input) && strings.HasPrefix(l.base, "lib") && path.Ext(l.base) == ".so" {
			files = append(files, l.base)
		}
	}
	slices.Sort(files)
	return slices.Compact(files)
}

// usersOf returns a test of whether an input means the shaded copy of a file. All do, unless an input that stays has a copy too.
func (p *Plan) usersOf(file string, libraries []*library) func(*aar.Library) bool {
	alsoStays := slices.ContainsFunc(libraries, func(l *library) bool { return l.base == file && !p.isShaded(l.entry.Input) })
	return func(lib *aar.Library) bool { return !alsoStays || p.isShaded(lib) }
}

// names reports whether the library loads another by that file name.
func (l *library) names(file string) bool { return l.base != file && len(l.files[file]) > 0 }

// longestStart returns name or, failing that, its longest run of first parts for which found holds; or "".
// Code often adds the platform to a name, as in "codec" + "-linux-x64".
func longestStart(name string, found func(string) bool) string {
	for end := len(name); end > 0; end = strings.LastIndexAny(name[:end], "-_.") {
		start := name[:end]
		// A shorter start would be disguised otherwise than the whole.
		if start != name && !strings.HasPrefix(disguise(name, ""), disguise(start, "")) {
			break
		}
		if found(start) {
			return start
		}
	}
	return ""
}

func holdsName(literals map[uint16]string, name string) bool {
	for _, literal := range literals {
		if indexOfName(literal, name) >= 0 {
			return true
		}
	}
	return false
}

// manifestNames reports whether a manifest has the name as a value, as that of a NativeActivity's library is.
func (p *Plan) manifestNames(name string) bool {
	return slices.ContainsFunc(p.Inputs, func(lib *aar.Library) bool {
		manifest := lib.File(aar.ManifestName)
		if manifest == nil {
			return false
		}
		data, _ := manifest.Bytes() // the merge reports a manifest that cannot be read
		return bytes.Contains(data, []byte(`value="`+name+`"`))
	})
}

func (p *Plan) renameLiterals(search *loaderSearch, l *loader, literals map[uint16]string, name string) {
	for _, index := range slices.Sorted(maps.Keys(literals)) {
		literal := literals[index]
		at := indexOfName(literal, name)
		if at < 0 {
			continue
		}
		if !search.setLiteral(l, index, literal[:at]+disguise(name, p.Seed)+literal[at+len(name):]) {
			p.refuse(l.Entry, fmt.Sprintf("%s uses %q both to load a library and for something else, and is too large to part the two", code.Dotted(graph.OriginalName(l.Entry)), literal),
				nil, "If the class is yours, load the library in a small class of its own.")
		}
	}
}

// keepName refuses a library that has changed but must keep its name. In an app, it would take the original's place.
func (p *Plan) keepName(file, name string, libraries []*library) {
	i := slices.IndexFunc(libraries, func(l *library) bool {
		return l.base == file && l.changed && p.isShaded(l.entry.Input) && strings.HasPrefix(l.entry.Name, "jni/")
	})
	if i >= 0 {
		p.refuse(libraries[i].entry, file+" cannot get a new name, as no code in the merge is seen to load it",
			nil, fmt.Sprintf("Load it in your own code, with System.loadLibrary(%q).", name))
	}
}
