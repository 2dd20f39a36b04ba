package unity

import (
	"context"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/known"
)

// readPackageFile fills value from one of the package manager's files. What is wrong with it is kept for Read
// to report: a restore needs the listing alone.
func readPackageFile[T any](l *Listing, rel string, value *T) {
	if err := readJSON(l, rel, value); err != nil {
		l.problems = append(l.problems, l.problem(rel, err))
	}
}

// listPackages adds the packages that are not embedded: those in the cache, and those in a folder elsewhere.
func (l *Listing) listPackages(ctx context.Context) error {
	for _, dir := range l.Folders {
		if isOneOf(path.Dir(dir), "Packages") && !isIgnoredName(path.Base(dir)) {
			embedded := struct{ Name string }{path.Base(dir)}
			readPackageFile(l, dir+"/package.json", &embedded)
			l.packages[embedded.Name] = dir
		}
	}
	wanted, complete := l.wantedPackages()
	for _, name := range slices.Sorted(maps.Keys(wanted)) {
		if dir := l.localPackage(wanted[name]); dir != "" && l.packages[name] == "" {
			if err := l.linkPackage(ctx, name, dir); err != nil {
				return err
			}
		}
	}
	cached, err := l.cachedPackages(wanted)
	if err != nil {
		return err
	}
	for _, folder := range cached {
		name, _, _ := strings.Cut(path.Base(folder), "@")
		_, listed := wanted[name]
		if l.packages[name] != "" || (complete && !listed) {
			continue
		}
		l.packages[name] = folder
		if err := l.walk(ctx, l.packages[name], filepath.Join(l.Root, l.packages[name]), nil); err != nil {
			return err
		}
	}
	for _, name := range slices.Sorted(maps.Keys(wanted)) {
		if l.packages[name] == "" && known.UnityPackageMayUseJava(name) {
			l.absentPackages = append(l.absentPackages, name)
		}
	}
	return nil
}

// wantedPackages returns the version or source of each package, and whether those that others need are among them.
func (l *Listing) wantedPackages() (wanted map[string]string, complete bool) {
	var lock struct {
		Dependencies map[string]struct{ Version string }
	}
	var manifest struct{ Dependencies map[string]string }
	readPackageFile(l, "Packages/packages-lock.json", &lock)
	readPackageFile(l, "Packages/manifest.json", &manifest)
	wanted = map[string]string{}
	maps.Copy(wanted, manifest.Dependencies)
	for name, locked := range lock.Dependencies {
		if !strings.HasPrefix(wanted[name], "file:") {
			wanted[name] = locked.Version
		}
	}
	return wanted, len(lock.Dependencies) > 0
}

// localPackage returns the folder that a source such as file:../sdk names, or "".
func (l *Listing) localPackage(source string) string {
	dir, local := strings.CutPrefix(strings.ReplaceAll(strings.TrimSpace(source), `\`, "/"), "file:")
	if !local || isShare(dir) {
		return ""
	}
	if !filepath.IsAbs(dir) {
		dir = filepath.Join(l.Root, l.Spelled(path.Join("Packages", dir)))
	}
	if !holds(dir, "package.json") {
		return ""
	}
	return dir
}

// isShare reports whether a path names another machine, which Windows would contact at a mere look.
func isShare(name string) bool {
	name = strings.ReplaceAll(name, `\`, "/")
	return strings.HasPrefix(name, "//") && !strings.HasPrefix(name, "///")
}

func (l *Listing) linkPackage(ctx context.Context, name, dir string) error {
	rel, err := filepath.Rel(l.Root, dir) // it fails for another drive
	rel = filepath.ToSlash(rel)
	if err == nil && l.has(rel+"/package.json") { // it lies where the listing has been
		l.packages[name] = rel
		return nil
	}
	l.packages[name] = "Packages/" + name
	l.linked[l.packages[name]] = dir
	return l.walk(ctx, l.packages[name], dir, nil)
}

// cachedPackages returns the folders of the cache. Of two for one package, the wanted version or else the newer comes first.
func (l *Listing) cachedPackages(wanted map[string]string) ([]string, error) {
	cache := spelled(l.Root, packageCache)
	if cache == "" { // a fresh checkout has none
		return nil, nil
	}
	entries, err := os.ReadDir(filepath.Join(l.Root, cache))
	if err != nil {
		return nil, err
	}
	var folders []os.FileInfo
	for _, e := range entries {
		// A link that leads nowhere leaves its package absent, which is reported.
		info, err := os.Stat(filepath.Join(l.Root, cache, e.Name()))
		if err == nil && info.IsDir() && !isIgnoredName(e.Name()) {
			folders = append(folders, info)
		}
	}
	slices.SortStableFunc(folders, func(a, b os.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	var exact, others []string
	for _, folder := range folders {
		name, version, _ := strings.Cut(folder.Name(), "@")
		if wanted[name] == version {
			exact = append(exact, cache+"/"+folder.Name())
		} else {
			others = append(others, cache+"/"+folder.Name())
		}
	}
	return append(exact, others...), nil
}
