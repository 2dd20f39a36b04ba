package aar

import (
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/format/projectlayout"
)

// NotCompiled is Entry.Dropped for a Java or Kotlin source file in a folder input.
const NotCompiled = projectlayout.NotCompiled

func (l *Library) listFolder() error {
	if err := l.walk("", nil); err != nil {
		return err
	}
	var names []string
	for _, e := range l.Inventory {
		if !e.Gone() {
			names = append(names, e.Name)
		}
	}
	folder := projectlayout.Recognize(l.Name, names, buildScript(l.Path))
	switch folder.Kind {
	case projectlayout.Classes:
		l.markCode()
		return nil
	case projectlayout.JavaModule:
		return errors.New("the folder is a module of sources, which aarmerge does not compile: build it, and name its JAR or AAR")
	case projectlayout.Unknown:
		return errors.New("the folder is no library: it has no manifest, res, assets or classes; to merge the archives in it, use a glob such as " +
			path.Join(l.Name, "*.aar"))
	}
	l.Format = Folder
	for _, e := range l.Inventory {
		if e.Gone() {
			continue
		}
		place := folder.Place(e.Name)
		if strings.HasPrefix(place.Name, "libs/") && hasExt(place.Name, ".aar") {
			return &EntryError{Entry: e, Err: errNestedAAR}
		}
		e.Name = place.Name
		e.Dropped = place.Dropped
		if place.InJar {
			e.Jar = ClassesJar
		}
	}
	return nil
}

var errNestedAAR = errors.New("an AAR cannot lie inside another: move it out of the folder and list it as an input of its own")

// walk adds the files below dir in name order. It follows symbolic links;
// parents are the folders that led here, which tells a loop.
func (l *Library) walk(dir string, parents []os.FileInfo) error {
	children, err := os.ReadDir(filepath.Join(l.Path, dir))
	if err != nil {
		return err
	}
	for _, child := range children {
		name := path.Join(dir, child.Name())
		full := filepath.Join(l.Path, name)
		info, err := os.Stat(full)
		switch {
		case err != nil:
			return err
		case info.Mode().IsRegular():
			l.Inventory = append(l.Inventory, &Entry{
				Name: name, Source: name, Input: l, Dropped: litter(name),
				Content: archive.DiskFile{Path: full, Length: info.Size()},
			})
		case !info.IsDir():
			return fmt.Errorf("%s is not a regular file or folder", name)
		case slices.ContainsFunc(parents, func(p os.FileInfo) bool { return os.SameFile(p, info) }):
			return fmt.Errorf("%s is a link to a folder that holds it", name)
		case child.Name() != ".git" && child.Name() != ".svn":
			if err := l.walk(name, append(parents, info)); err != nil {
				return err
			}
		}
	}
	return nil
}
