package aar

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/archive"
)

// Write writes the library as a JAR if that is its Format, and as an AAR if
// not. A JAR holds Files and Code alike. The same entries always give the same
// bytes. A failure to read an entry is an *EntryError.
func (l *Library) Write(ctx context.Context, w io.Writer) error {
	files, err := l.layout(ctx)
	if err != nil {
		return err
	}
	err = archive.Write(ctx, w, files)
	if failed, ok := errors.AsType[*archive.FileError](err); ok {
		for _, e := range l.Entries() {
			if e.Name == failed.Name {
				return &EntryError{Entry: e, Err: failed.Err}
			}
		}
	}
	return err
}

func (l *Library) layout(ctx context.Context) ([]archive.File, error) {
	if l.Format == JAR {
		return sorted(withFolders(filesOf(l.Entries())))
	}
	jars := map[string][]*Entry{ClassesJar: nil}
	for _, e := range l.Code {
		jar := cmp.Or(e.Jar, ClassesJar)
		jars[jar] = append(jars[jar], e)
	}
	files := filesOf(l.Files)
	for name, entries := range jars {
		inner, err := sorted(filesOf(entries))
		if err != nil {
			return nil, err
		}
		files = append(files, archive.File{Name: name, Content: archive.Nested(ctx, inner)})
	}
	return sorted(files)
}

func filesOf(entries []*Entry) []archive.File {
	files := make([]archive.File, 0, len(entries))
	for _, e := range entries {
		if !e.Gone() {
			files = append(files, archive.File{Name: e.Name, Content: e.Content})
		}
	}
	return files
}

// withFolders adds an entry for each folder, which class-path scanners on the JVM look for.
func withFolders(files []archive.File) []archive.File {
	seen := map[string]bool{}
	for _, f := range files {
		for dir := f.Name; ; {
			end := strings.LastIndexByte(strings.TrimSuffix(dir, "/"), '/')
			dir = dir[:end+1]
			if dir == "" || seen[dir] {
				break
			}
			seen[dir] = true
			files = append(files, archive.File{Name: dir})
		}
	}
	return files
}

// sorted orders files by name, with a JAR's manifest first, where JarInputStream looks for it.
func sorted(files []archive.File) ([]archive.File, error) {
	key := func(name string) string {
		switch name {
		case "META-INF/":
			return ""
		case "META-INF/MANIFEST.MF":
			return "\x00"
		}
		return name
	}
	slices.SortFunc(files, func(a, b archive.File) int { return strings.Compare(key(a.Name), key(b.Name)) })
	for i := 1; i < len(files); i++ {
		if files[i].Name == files[i-1].Name {
			return nil, fmt.Errorf("two entries are named %s", files[i].Name)
		}
	}
	return files, nil
}
