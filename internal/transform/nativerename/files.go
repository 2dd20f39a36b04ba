package nativerename

import (
	"bytes"
	"context"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
)

// An app holds one file of each name for each ABI, so the files need new names as well.

// renameFiles gives the shaded libraries new file names where it sees what loads them, and changes the names there too.
func (p *Plan) renameFiles(ctx context.Context, libraries []*library) error {
	files := p.fileNamesOf(libraries)
	all, err := p.traceNames(ctx, files)
	if err != nil {
		return err
	}
	edits := flow.Edits{}
	for _, file := range files {
		name := nameOf(file)
		newFile := "lib" + disguise(name, p.Seed) + ".so"
		users := p.usersOf(file, libraries)
		traces := slices.DeleteFunc(slices.Clone(all), func(t flow.Trace) bool { return !users(t.In.Entry.Input) })
		literal := longestStart(name, func(start string) bool {
			return slices.ContainsFunc(traces, func(t flow.Trace) bool { return loads(t, start) })
		})
		isNeeded := slices.ContainsFunc(libraries, func(l *library) bool { return users(l.entry.Input) && l.names(file) })
		if literal == "" && !isNeeded || p.manifestNames(name) {
			p.keepName(file, name, libraries)
			continue
		}
		if literal != "" {
			p.renameLiterals(traces, literal, edits)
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
	return edits.Apply()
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
