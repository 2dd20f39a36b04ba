package unity

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/atomicfile"
)

// BackupFolder holds the originals of what prune has changed. Unity does not import it, as it starts with a dot.
const BackupFolder = ".aarmerge-backup"

// Tree maps the paths below a project's root, with forward slashes, to the files that hold their bytes.
type Tree map[string]string

// Listing is the files of a project, before any is read.
type Listing struct {
	Location
	Tree Tree
	// Folders are the folders that were listed, and Backups those that hold a BackupFolder.
	Folders, Backups []string
	// Litter are temporary files that a killed run has left, as absolute paths.
	Litter []string

	// linked has the folders of the packages that lie outside the project, by their paths: Packages/NAME.
	linked map[string]string
	// packages has the folder of each package, by name, and absentPackages those that the project lists but lacks.
	packages       map[string]string
	absentPackages []string
	// folded has each path of the Tree under its lower case.
	folded map[string]string
	// broken says why a path of the Tree has no bytes, and outward which links lead out of the named folder.
	broken  map[string]error
	outward map[string]bool
	// problems are the errors of the files that say which packages there are.
	problems []diag.Diagnostic
}

// Put makes file hold the bytes of the path rel.
func (l *Listing) Put(rel, file string) {
	l.Tree[rel] = file
	l.folded[strings.ToLower(rel)] = rel
}

// List lists the project at a location. Of an editor's project that is Assets, the packages and the settings.
func List(ctx context.Context, at Location) (*Listing, error) {
	l := &Listing{
		Location: at, Tree: Tree{}, packages: map[string]string{},
		linked: map[string]string{}, folded: map[string]string{}, broken: map[string]error{}, outward: map[string]bool{},
	}
	if at.Layout != Editor {
		return l, l.walk(ctx, ".", at.Root, nil)
	}
	children, err := os.ReadDir(at.Root)
	if err != nil {
		return nil, err
	}
	for _, child := range children {
		if isOneOf(child.Name(), "Assets", "Packages", "ProjectSettings", BackupFolder) {
			if err := l.add(ctx, child.Name(), filepath.Join(at.Root, child.Name()), child.Type(), nil); err != nil {
				return nil, err
			}
		}
	}
	return l, l.listPackages(ctx)
}

// InScope reports whether the file at rel may be changed.
func (l *Listing) InScope(rel string) bool {
	for dir := range l.linked {
		if IsBelow(rel, dir) {
			return false
		}
	}
	return l.Location.InScope(rel)
}

// OnDisk returns where the file or folder at rel lies, whatever the Tree has in its place.
func (l *Listing) OnDisk(rel string) string {
	for dir, folder := range l.linked {
		if IsBelow(rel, dir) {
			return filepath.Join(folder, rel[len(dir):])
		}
	}
	return filepath.Join(l.Root, rel)
}

// walk adds the folder dir as rel. It follows symbolic links, as Unity does; parents are the folders that led here.
func (l *Listing) walk(ctx context.Context, rel, dir string, parents []os.FileInfo) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	info, err := os.Stat(dir)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(parents, func(p os.FileInfo) bool { return os.SameFile(p, info) }) {
		return l.refuse(rel, errors.New(rel+" is a link to a folder that holds it"))
	}
	children, err := os.ReadDir(dir)
	if err != nil {
		return l.refuse(rel, fmt.Errorf("cannot list the folder %s: %w", rel, errors.Unwrap(err)))
	}
	l.Folders = append(l.Folders, rel)
	for _, child := range children {
		err := l.add(ctx, path.Join(rel, child.Name()), filepath.Join(dir, child.Name()), child.Type(), append(parents, info))
		if err != nil {
			return err
		}
	}
	return nil
}

func (l *Listing) add(ctx context.Context, rel, file string, mode fs.FileMode, parents []os.FileInfo) error {
	if !mode.IsRegular() && !mode.IsDir() {
		info, err := os.Stat(file)
		if err != nil {
			return l.addBroken(rel, file, danglingError(file, err))
		}
		if err := l.addLink(rel, file); err != nil {
			return err
		}
		mode = info.Mode()
	}
	name := path.Base(rel)
	switch {
	case name == BackupFolder:
		l.Backups = append(l.Backups, path.Dir(rel))
		copies, _ := os.ReadDir(file) // opening the backup reports what is wrong
		for _, f := range copies {
			if atomicfile.IsTemporary(f.Name()) {
				l.Litter = append(l.Litter, filepath.Join(file, f.Name()))
			}
		}
	case atomicfile.IsTemporary(name):
		l.Litter = append(l.Litter, file)
	case mode.IsRegular():
		l.Put(rel, file)
	case !mode.IsDir():
		return l.addBroken(rel, file, errors.New("not a regular file or folder"))
	case isIgnoredName(name) && !l.InScope(rel), l.isBuildOutput(name, file):
	default:
		return l.walk(ctx, rel, file, parents)
	}
	return nil
}

// refuse returns the error of a folder, unless Unity passes over that folder.
func (l *Listing) refuse(rel string, err error) error {
	if l.Layout != Folder && IsIgnored(rel) {
		return nil
	}
	return err
}

func (l *Listing) isBuildOutput(name, dir string) bool {
	isGradleOutput := name == "build" && scriptIn(filepath.Dir(dir), "build") != ""
	return l.Layout == Exported && (isIgnoredName(name) || isGradleOutput)
}

// isIgnoredName reports whether Unity passes over a file or folder of this name.
func isIgnoredName(name string) bool {
	isHidden := strings.HasPrefix(name, ".") || strings.HasSuffix(name, "~")
	return isHidden || isOneOf(name, "cvs") || isOneOf(path.Ext(name), ".tmp")
}

// IsIgnored reports whether Unity passes over the file or folder at rel.
func IsIgnored(rel string) bool {
	return rel != "." && slices.ContainsFunc(strings.Split(rel, "/"), isIgnoredName)
}
