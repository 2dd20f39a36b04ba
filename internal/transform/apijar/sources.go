package apijar

import (
	"bytes"
	"context"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/format/kotlinmeta"
)

// Given returns the api.jar entry of lib, or nil.
func Given(lib *aar.Library) *aar.Entry {
	if e := lib.File(FileName); e != nil && !e.Gone() {
		return e
	}
	return nil
}

// Unpack returns what an api.jar entry holds.
func Unpack(jar *aar.Entry) (*aar.Library, error) {
	lib := &aar.Library{Name: FileName, Format: aar.JAR}
	if jar.Content.Size() == 0 { // as for classes.jar, an empty file stands for no classes
		return lib, nil
	}
	zip, err := archive.Read(jar.Content)
	if err != nil {
		return nil, &aar.EntryError{Entry: jar, Err: err}
	}
	for _, m := range zip.Members {
		if !strings.HasSuffix(m.Name, "/") {
			lib.Add(&aar.Entry{Name: m.Name, Jar: aar.ClassesJar, Content: m, Input: jar.Input, Source: jar.Source + "!/" + m.Name})
		}
	}
	return lib, nil
}

// Pack is the reverse of Unpack.
func Pack(ctx context.Context, contents *aar.Library) aar.Content {
	var files []archive.File
	for _, e := range contents.Code {
		if !e.Gone() {
			files = append(files, archive.File{Name: e.Name, Content: e.Content})
		}
	}
	slices.SortStableFunc(files, func(a, b archive.File) int { return strings.Compare(a.Name, b.Name) })
	files = slices.CompactFunc(files, func(a, b archive.File) bool { return a.Name == b.Name })
	return archive.Nested(ctx, files)
}

// gather finds the classes and files that the API is made from.
func (j *job) gather(ctx context.Context, lib *aar.Library, inputs []*aar.Library) error {
	if err := code.Parse(ctx, []*aar.Library{lib}, j.sink); err != nil {
		return err
	}
	shipped := map[string]*code.Class{}
	for _, c := range code.Program(lib) {
		shipped[c.Name()] = c
		if was, ok := strings.CutSuffix(c.Entry.OriginalName(), ".class"); ok && was != c.Name() {
			j.originals[c.Name()] = was
		}
	}
	removed := removedClasses(inputs)
	isRemoved := func(name string) bool { return removed[name] && shipped[name] == nil }
	if own := Given(lib); own != nil {
		return j.addGiven(ctx, own, shipped, isRemoved)
	}
	covered := coveredEntries(inputs)
	for _, e := range lib.Code {
		if c := code.Of(e); e.Gone() || covered[e] {
			continue
		} else if c != nil && shipped[c.Name()] == c {
			j.add(&class{Class: c, whole: j.whole})
		} else if isForCompiler(e.Name) {
			j.files = append(j.files, e)
		}
	}
	for _, in := range inputs {
		if jar := Given(in); jar != nil {
			if err := j.addGiven(ctx, jar, shipped, isRemoved); err != nil {
				return err
			}
		}
	}
	return nil
}

// isForCompiler reports whether Kotlin's compiler reads the file. A merge leaves an AAR's JAR a manifest only if it does.
func isForCompiler(name string) bool {
	return kotlinmeta.IsModule(name) || path.Ext(name) == ".kotlin_builtins" || name == "META-INF/MANIFEST.MF"
}

func (j *job) add(c *class) {
	c.name = c.Name()
	if j.byName[c.name] == nil {
		j.classes, j.byName[c.name] = append(j.classes, c), c
	}
}

// addGiven adds the contents of an api.jar, less what has since been removed from the library.
func (j *job) addGiven(ctx context.Context, jar *aar.Entry, shipped map[string]*code.Class, isRemoved func(string) bool) error {
	contents, err := Unpack(jar)
	if err != nil {
		return err
	}
	if err := code.Parse(ctx, []*aar.Library{contents}, j.sink); err != nil {
		return err
	}
	for _, c := range code.Program(contents) {
		if actual := shipped[c.Name()]; actual != nil {
			c.RemovedMembers = actual.RemovedMembers
		}
		if !isRemoved(c.Name()) {
			j.add(&class{Class: c, whole: true})
		}
	}
	for _, e := range contents.Code {
		if !strings.HasSuffix(e.Name, ".class") {
			j.files = append(j.files, e)
		}
	}
	return nil
}

func removedClasses(inputs []*aar.Library) map[string]bool {
	removed := map[string]bool{}
	for _, in := range inputs {
		for _, e := range in.Inventory {
			if code.IsClass(e) && survivor(e).Removed {
				removed[strings.TrimSuffix(e.Name, ".class")] = true
			}
		}
	}
	return removed
}

// coveredEntries returns the merged entries that only inputs with an api.jar have.
func coveredEntries(inputs []*aar.Library) map[*aar.Entry]bool {
	covered := map[*aar.Entry]bool{}
	for _, withJar := range [...]bool{true, false} {
		for _, in := range inputs {
			if (Given(in) != nil) == withJar && (withJar || len(covered) > 0) {
				for _, e := range in.Inventory {
					covered[survivor(e)] = withJar
				}
			}
		}
	}
	return covered
}

// survivor returns the entry that holds what e held.
func survivor(e *aar.Entry) *aar.Entry {
	for e.MergedInto != nil {
		e = e.MergedInto
	}
	return e
}

// otherFiles returns api.jar's entries that are not classes. Of several with one
// name the first counts, but every Kotlin module file is needed and any name will do.
func (j *job) otherFiles() ([]*aar.Entry, error) {
	var files []*aar.Entry
	taken := map[string][]byte{}
	for _, e := range j.files {
		data, err := e.Bytes()
		if err != nil {
			return nil, &aar.EntryError{Entry: e, Err: err}
		}
		name := e.Name
		if kotlinmeta.IsModule(name) {
			// One that cannot be read is as much use to the compiler here as it is among the classes.
			if pruned, _ := kotlinmeta.PruneModule(data, j.leftOut); pruned != nil {
				data = pruned
			}
			for n := 2; taken[name] != nil && !bytes.Equal(taken[name], data); n++ {
				name = strings.TrimSuffix(e.Name, path.Ext(e.Name)) + "-" + strconv.Itoa(n) + path.Ext(e.Name)
			}
		}
		if _, repeated := taken[name]; !repeated {
			files, taken[name] = append(files, aar.NewCode(name, data)), data
		}
	}
	return files, nil
}
