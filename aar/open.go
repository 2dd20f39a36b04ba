package aar

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/archive"
)

// Open reads the list of entries of an AAR, a JAR, a folder or a bare manifest.
// It tells them apart by what they hold, and reads the package from the
// manifest. The caller closes the library.
func Open(name string) (*Library, error) {
	lib := &Library{Name: filepath.Base(name), Path: name, Role: Dependency}
	err := lib.list()
	if err == nil {
		err = lib.openJars()
	}
	if err != nil {
		_ = lib.Close()
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok && pathErr.Path == name {
			err = pathErr.Err
		}
		return nil, err
	}
	for _, e := range lib.Inventory {
		if !e.Gone() {
			lib.Add(e)
		}
	}
	lib.Package = lib.readPackage()
	return lib, nil
}

// list fills Inventory with the files of the input, named as they would be in an AAR.
func (l *Library) list() error {
	info, err := os.Stat(l.Path)
	switch {
	case err != nil:
		return err
	case info.IsDir():
		return l.listFolder()
	case !info.Mode().IsRegular():
		return errors.New("not a regular file or folder")
	case hasExt(l.Path, ".xml"):
		l.Format = Folder
		l.Inventory = []*Entry{{Name: ManifestName, Input: l, Content: archive.DiskFile{Path: l.Path, Length: info.Size()}}}
		return nil
	}
	return l.listArchive()
}

func (l *Library) listArchive() error {
	zip, err := archive.Open(l.Path)
	if err != nil {
		return err
	}
	l.source = zip
	l.addMembers(zip, "", "")
	if !hasExt(l.Path, ".jar") {
		l.unwrap()
	}
	hasManifest, hasClasses := l.holds(ManifestName), l.holds(ClassesJar)
	switch {
	case hasManifest && l.holds("classes.dex"), hasManifest && l.holds("resources.arsc") && !hasExt(l.Path, ".jar"):
		return errors.New("this is an APK, not a library: its code and resources are compiled and cannot be merged")
	case l.holds("BundleConfig.pb"):
		return errors.New("this is an app bundle, not a library: its code and resources are compiled and cannot be merged")
	case hasManifest && (hasClasses || !hasExt(l.Path, ".jar")):
		l.Format = AAR
	case !hasExt(l.Path, ".aar") && (hasExt(l.Path, ".jar") || !hasClasses):
		l.markCode()
	case len(l.Inventory) == 0:
		return errors.New("the archive is empty")
	default:
		return errors.New("not an AAR: it has no " + ManifestName + " at its root; if it is a JAR, name it .jar")
	}
	return nil
}

// addMembers adds the files of zip, which is the input itself or the JAR at source in it.
func (l *Library) addMembers(zip *archive.Archive, jar, source string) {
	entries := make([]Entry, len(zip.Members))
	l.Inventory = slices.Grow(l.Inventory, len(entries))
	for i, m := range zip.Members {
		if !strings.HasSuffix(m.Name, "/") {
			entries[i] = Entry{Name: m.Name, Jar: jar, Content: m, Input: l, Source: source + m.Name, Dropped: litter(m.Name)}
			l.Inventory = append(l.Inventory, &entries[i])
		}
	}
}

// litter says why name is no part of any library, or returns "".
func litter(name string) string {
	base := path.Base(name)
	if strings.HasPrefix(name, "__MACOSX/") || strings.HasPrefix(base, "._") ||
		base == ".DS_Store" || base == "Thumbs.db" || base == "desktop.ini" {
		return "left by a file manager"
	}
	return ""
}

// unwrap strips the one folder that wraps an AAR when its folder was zipped, not its contents.
func (l *Library) unwrap() {
	var wrapper string
	for _, e := range l.Inventory {
		top, _, inFolder := strings.Cut(e.Name, "/")
		if e.Gone() {
			continue
		} else if !inFolder || wrapper != "" && top+"/" != wrapper {
			return
		}
		wrapper = top + "/"
	}
	if l.holds(wrapper + ManifestName) {
		for _, e := range l.Inventory {
			e.Name = strings.TrimPrefix(e.Name, wrapper)
		}
	}
}

func (l *Library) holds(name string) bool {
	return slices.ContainsFunc(l.Inventory, func(e *Entry) bool { return e.Name == name && !e.Gone() })
}

// markCode makes the input a JAR.
func (l *Library) markCode() {
	l.Format = JAR
	for _, e := range l.Inventory {
		e.Jar = ClassesJar
	}
}

// openJars replaces classes.jar and libs/*.jar by their entries.
func (l *Library) openJars() error {
	for _, e := range l.Inventory {
		if e.Gone() || e.Jar != "" || e.Name != ClassesJar && (!strings.HasPrefix(e.Name, "libs/") || !hasExt(e.Name, ".jar")) {
			continue
		}
		e.MergeInto(&Entry{Name: ClassesJar})
		if e.Content.Size() == 0 { // some build scripts stand an empty file in for "no classes"
			continue
		}
		zip, err := archive.Read(e.Content)
		if err != nil {
			return &EntryError{Entry: e, Err: err}
		}
		l.addMembers(zip, e.Name, e.Source+"!/")
	}
	return nil
}

func hasExt(name, ext string) bool { return strings.EqualFold(filepath.Ext(name), ext) }
