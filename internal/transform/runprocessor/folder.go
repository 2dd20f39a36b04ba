package runprocessor

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/format/archive"
)

// Folder is a library on disk, as unzipping it would leave it. The classes of
// an AAR stay in classes.jar, where names that differ only in case are safe.
type Folder struct {
	lib *aar.Library
	dir string
}

// Unpack writes lib into dir, which is empty.
func Unpack(ctx context.Context, lib *aar.Library, dir string) (*Folder, error) {
	f := &Folder{lib, dir}
	files := lib.Code
	if lib.Format != aar.JAR {
		files = lib.Files
		jar := &aar.Library{Format: aar.JAR, Code: lib.Code}
		if err := f.create(aar.ClassesJar, func(w io.Writer) error { return jar.Write(ctx, w) }); err != nil {
			return nil, err
		}
	}
	return f, parallel.Each(ctx, files, func(e *aar.Entry) error {
		if e.Gone() {
			return nil
		}
		return f.create(e.Name, func(w io.Writer) error {
			err := archive.Copy(w, e.Content)
			if _, ours := errors.AsType[*fs.PathError](err); err != nil && !ours {
				return &aar.EntryError{Entry: e, Err: err}
			}
			return err
		})
	})
}

func (f *Folder) create(name string, write func(io.Writer) error) error {
	local := filepath.FromSlash(name)
	if !filepath.IsLocal(local) {
		return fmt.Errorf("cannot unpack %s: no file can have that name here", name)
	}
	local = filepath.Join(f.dir, local)
	err := os.MkdirAll(filepath.Dir(local), 0o777)
	var file *os.File
	if err == nil {
		file, err = os.OpenFile(local, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	}
	if errors.Is(err, fs.ErrExist) {
		return &Error{
			Err: fmt.Errorf("cannot unpack %s: this file system cannot tell it from another entry", name),
			Fix: "Set TMPDIR to a folder on a case-sensitive file system, or exclude one of the two.",
		}
	} else if err != nil {
		return fmt.Errorf("cannot unpack %s: %w", name, errors.Unwrap(err))
	}
	return errors.Join(write(file), file.Close())
}

// ReadBack makes the library what the folder now holds. An entry whose bytes
// are the same is not touched, and no entry needs the folder afterwards.
func (f *Folder) ReadBack(ctx context.Context) error {
	found, err := f.list()
	if err != nil {
		return err
	}
	old := map[string]*aar.Entry{}
	for _, e := range f.lib.Entries() {
		if !e.Gone() {
			old[pathOf(f.lib, e)] = e
		}
	}
	// Where a second JAR repeats a name, its entry stays a new one, for checkNames to find.
	entries := make([]*aar.Entry, len(found))
	for i, e := range found {
		name := pathOf(f.lib, e)
		entries[i] = old[name]
		delete(old, name)
	}
	err = parallel.For(ctx, len(found), func(i int) error {
		if entries[i] == nil {
			entries[i] = found[i]
		} else if same, err := archive.Equal(entries[i].Content, found[i].Content); same && err == nil {
			return nil
		}
		data, err := readAll(found[i].Content)
		if err != nil {
			return fmt.Errorf("cannot read back %s: %w", pathOf(f.lib, found[i]), err)
		}
		entries[i].SetBytes(data)
		return nil
	})
	if err != nil {
		return err
	}
	f.lib.Files, f.lib.Code = nil, nil
	for _, e := range entries {
		f.lib.Add(e)
	}
	return nil
}

// readAll has no limit on size, since a command may well change a large native library.
func readAll(c aar.Content) ([]byte, error) {
	r, err := c.Open()
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(r)
	return data, errors.Join(err, r.Close())
}

// list returns the files in the folder, with the entries of its JARs in place of those.
func (f *Folder) list() ([]*aar.Entry, error) {
	var found []*aar.Entry
	hasClasses := f.lib.Format == aar.JAR
	err := fs.WalkDir(os.DirFS(f.dir), ".", func(name string, d fs.DirEntry, err error) error {
		if name == "." && errors.Is(err, fs.ErrNotExist) {
			return errors.New("it removed the folder")
		} else if err != nil || d.IsDir() {
			return err
		}
		local := filepath.Join(f.dir, name)
		info, err := os.Stat(local)
		if err != nil || !info.Mode().IsRegular() {
			return fmt.Errorf("it left %s, which is neither a file nor a link to one", name)
		}
		content := archive.DiskFile{Path: local, Length: info.Size()}
		switch {
		case f.lib.Format == aar.JAR:
			found = append(found, &aar.Entry{Name: name, Jar: aar.ClassesJar, Content: content})
		case isCodeJar(name):
			members, err := membersIn(content, name)
			found, hasClasses = append(found, members...), hasClasses || name == aar.ClassesJar
			return err
		default:
			found = append(found, &aar.Entry{Name: name, Content: content})
		}
		return nil
	})
	if err == nil && !hasClasses {
		err = errors.New("it removed " + aar.ClassesJar)
	}
	return found, err
}

func membersIn(jar aar.Content, name string) ([]*aar.Entry, error) {
	zip, err := archive.Read(jar)
	if err != nil {
		return nil, fmt.Errorf("it left %s malformed: %w", name, err)
	}
	var entries []*aar.Entry
	for _, m := range zip.Members {
		// An added JAR's own manifest and signature do not describe the merged code.
		own := name != aar.ClassesJar && (m.Name == "META-INF/MANIFEST.MF" || code.IsSignature(m.Name) || code.IsModuleInfo(m.Name))
		if !strings.HasSuffix(m.Name, "/") && !own {
			entries = append(entries, &aar.Entry{Name: m.Name, Jar: aar.ClassesJar, Content: m})
		}
	}
	return entries, nil
}
