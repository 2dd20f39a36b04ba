package aar

import (
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/glob"
	"github.com/aarmerge/aarmerge/internal/format/archive"
)

// NotCompiled is Entry.Dropped for a Java or Kotlin source file in a folder input.
const NotCompiled = "source code, which aarmerge does not compile"

const (
	buildFile   = "a build or editor file"
	buildOutput = "build output"
	mainSources = "src/main/"
)

// folderLayout says where the files of a project folder go in an AAR. The
// first row that matches counts, and a file that matches none keeps its path.
var folderLayout = []struct {
	match    string
	from, to string // a prefix to replace
	code     bool
	drop     string
}{
	{match: "**/*.meta", drop: "Unity's import settings"},
	{match: "{assets,res}/**"},
	{match: "resources/**", from: "resources/", code: true},
	{match: "jniLibs/**", from: "jniLibs/", to: "jni/"},
	{match: "libs/*/*.so", from: "libs/", to: "jni/"},
	{match: "bin/*.jar", from: "bin/", to: "libs/bin/"},
	{match: "bin/R.txt", from: "bin/"},
	{match: "{bin,gen,build,obj}/**", drop: buildOutput},
	{match: "src/{test,androidTest}/**", drop: "test code"},
	{match: "src/**/*.aidl", from: "src/", to: "aidl/"},
	{match: "{src,java,kotlin}/**/*.{java,kt}", drop: NotCompiled},
	{match: "{src,java,kotlin}/**", drop: "in a source folder"},
	{match: "{cpp/**,jni/**/*.{c,cc,cpp,h,hpp,mk,txt}}", drop: "native source code"},
	{match: "consumer-rules.pro", from: "consumer-rules.pro", to: "proguard.txt"},
	{match: "{.*,.*/**,*.iml,*.gradle,*.gradle.kts,build.xml,lint.xml,pom.xml}", drop: buildFile},
	{match: "{project,local,default,ant,gradle}.properties", drop: buildFile},
	{match: "{proguard-project.txt,proguard-rules.pro,proguard.cfg}", drop: "rules for the project's own build, which its consumers never see"},
}

// androidParts matches what only an Android library folder has.
const androidParts = "{AndroidManifest.xml,classes.jar,R.txt,{res,assets,jni,jniLibs,aidl,libs,java,kotlin,resources}/**}"

func (l *Library) listFolder() error {
	if err := l.walk("", nil); err != nil {
		return err
	}
	if l.holds(mainSources + ManifestName) { // a Gradle module, as newer Unity plugins are
		for _, e := range l.Inventory {
			e.Name = strings.TrimPrefix(e.Name, mainSources)
		}
	}
	matches := func(pattern string) bool {
		return slices.ContainsFunc(l.Inventory, func(e *Entry) bool { return glob.Match(pattern, e.Name) })
	}
	switch {
	case !l.holds(ManifestName) && matches("**/*.class"):
		l.markCode()
		return nil
	case !matches(androidParts):
		return errors.New("the folder is no library: it has no manifest, res, assets or classes; to merge the archives in it, use a glob such as " +
			path.Join(l.Name, "*.aar"))
	}
	l.Format = Folder
	for _, e := range l.Inventory {
		if err := place(e); err != nil {
			return &EntryError{Entry: e, Err: err}
		}
	}
	return nil
}

func place(e *Entry) error {
	if e.Gone() {
		return nil
	}
	if strings.HasPrefix(e.Name, "libs/") && hasExt(e.Name, ".aar") {
		return errors.New("an AAR cannot lie inside another: move it out of the folder and list it as an input of its own")
	}
	for _, row := range folderLayout {
		if glob.Match(row.match, e.Name) {
			e.Name, e.Dropped = row.to+strings.TrimPrefix(e.Name, row.from), row.drop
			if row.code {
				e.Jar = ClassesJar
			}
			break
		}
	}
	return nil
}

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
