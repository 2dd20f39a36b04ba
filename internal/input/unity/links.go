package unity

import (
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/text"
)

// LeadsOutside reports whether the way to rel has a link to a place outside the named folder. Other
// projects may use what lies there.
func (l *Listing) LeadsOutside(rel string) bool {
	for ; rel != "." && rel != l.Scope; rel = path.Dir(rel) {
		if l.outward[rel] {
			return true
		}
	}
	return false
}

// IsBroken reports whether rel is a link that leads nowhere, or something else that has no bytes.
func (l *Listing) IsBroken(rel string) bool { return l.broken[rel] != nil }

// addLink notes where the link at rel leads.
func (l *Listing) addLink(rel, file string) error {
	target, err := os.Readlink(file)
	if err != nil {
		return nil //nolint:nilerr // it is no link: Windows calls a file in a cloud drive irregular too
	}
	if !filepath.IsAbs(target) { // it is not joined, as that would take ".." without regard to links
		target = filepath.Dir(file) + string(filepath.Separator) + target
	}
	target, err = filepath.EvalSymlinks(target)
	if err != nil {
		return err
	}
	named, err := filepath.EvalSymlinks(filepath.Join(l.Root, l.Scope))
	if err != nil {
		return err
	}
	inside, err := filepath.Rel(named, target)
	l.outward[rel] = err != nil || !filepath.IsLocal(inside)
	return nil
}

// danglingError says why the link at file cannot be followed.
func danglingError(file string, cause error) error {
	if target, err := os.Readlink(file); err == nil {
		return fmt.Errorf("the link to %s cannot be followed: %w; repair it or delete it", target, errors.Unwrap(cause))
	}
	return cause
}

// addBroken lists what has no bytes. It is an error once it is read, so a broken link among the textures
// fails nothing. One that may have been a folder is an error at once.
func (l *Listing) addBroken(rel, file string, cause error) error {
	if l.Layout == Folder || (!IsIgnored(rel) && mayBeFolder(rel, file)) {
		return fmt.Errorf("%s: %w", rel, cause)
	}
	l.Put(rel, file)
	l.broken[rel] = cause
	return nil
}

var fileExtension = text.Regexp(`^\.(?:\d?[a-z][a-z\d]*|[A-Z][A-Z\d]*)$`)

func mayBeFolder(rel, file string) bool {
	ext := extension(rel)
	if ext == ".androidlib" || ext == ".plugin" || (isOneOf(path.Dir(rel), "Packages") && ext != ".json") {
		return true
	}
	if meta, err := text.ReadSource(file + ".meta"); err == nil {
		return strings.Contains(meta, "folderAsset: yes") || ext == ""
	}
	isPackageName := strings.HasPrefix(path.Base(rel), "com.") && !IsArchive(rel) && ext != ".meta"
	return isPackageName || !fileExtension().MatchString(path.Ext(rel))
}
