package repo

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/maven"
)

// Caches are the folders that keep downloads. An empty one is not used. Only Downloads is written to.
type Caches struct{ Downloads, Maven, Gradle string }

// UserCaches returns the caches of the user who runs the program.
func UserCaches() Caches {
	c := Caches{Downloads: os.Getenv("AARMERGE_CACHE"), Gradle: os.Getenv("GRADLE_USER_HOME")}
	if dir, err := os.UserCacheDir(); err == nil {
		c.Downloads = cmp.Or(c.Downloads, filepath.Join(dir, "aarmerge"))
	}
	if home, err := os.UserHomeDir(); err == nil {
		c.Maven, c.Gradle = mavenRepository(home), cmp.Or(c.Gradle, filepath.Join(home, ".gradle"))
	}
	return c
}

// mavenRepository takes nothing from Maven's settings but where its cache is.
func mavenRepository(home string) string {
	data, _ := os.ReadFile(filepath.Join(home, ".m2", "settings.xml"))
	settings, _ := maven.ParseXML(data, "settings.xml", "settings")
	dir := strings.ReplaceAll(maven.Text(settings, "localRepository"), "${user.home}", home)
	return cmp.Or(dir, filepath.Join(home, ".m2", "repository"))
}

// localCache is the cache of another tool.
type localCache struct{ source }

func (c Caches) sources() []source {
	var list []source
	if c.Maven != "" {
		list = append(list, localCache{folder{dir: c.Maven, name: c.Maven, cache: true}})
	}
	if c.Gradle != "" {
		list = append(list, localCache{gradleCache(filepath.Join(c.Gradle, "caches", "modules-2", "files-2.1"))})
	}
	return list
}

// gradleCache is a folder of group/artifact/version/SHA-1/name.
type gradleCache string

func (g gradleCache) String() string { return string(g) }

// file returns the newest intact copy. There are several of a snapshot.
func (g gradleCache) file(_ context.Context, c maven.Coordinate, aliases []string) (string, error) {
	dir := filepath.Join(string(g), c.Group, c.Artifact, c.Version)
	var (
		found  string
		newest os.FileInfo
	)
	for _, hash := range subfolders(dir) {
		for _, name := range append([]string{c.FileName()}, aliases...) {
			path := filepath.Join(dir, hash, filepath.Base(name))
			info, err := os.Stat(path)
			if err != nil || newest != nil && !info.ModTime().After(newest.ModTime()) {
				continue
			}
			// Gradle leaves out the leading zeros.
			if sum, err := maven.SHA1.OfFile(path); err == nil && strings.TrimLeft(sum, "0") == strings.TrimLeft(hash, "0") {
				found, newest = path, info
			}
		}
	}
	if found == "" {
		return "", ErrNotFound
	}
	return found, nil
}

func (g gradleCache) versions(_ context.Context, m maven.Module) ([]string, error) {
	return subfolders(filepath.Join(string(g), m.Group, m.Artifact)), nil
}
