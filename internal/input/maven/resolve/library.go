package resolve

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/memo"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/format/maven/pom"
	"github.com/aarmerge/aarmerge/internal/format/maven/variant"
	"github.com/aarmerge/aarmerge/internal/input/maven/repo"
)

// errNoPOM is the repo.ErrNotFound of a library's own POM, rather than a parent's.
var errNoPOM = fmt.Errorf("%w", repo.ErrNotFound)

// library is what the metadata says of one version of a module.
type library struct {
	packaging    string
	dependencies []maven.Dependency
	// optional are the dependencies that do not reach its users.
	optional []maven.Coordinate
	// constraints count when the module is a library, and managed when it is a platform.
	constraints, managed []maven.Dependency
	// byGradle means that all this is from Gradle's metadata. Only there do a library's constraints and platforms
	// reach its users, and only there has it capabilities.
	byGradle     bool
	capabilities []maven.Coordinate
	// files are those that a build tool handed over.
	files []File
	// forJVM means that the variant for Android could not be had.
	forJVM bool
	about  pom.About
	// moved means that the module only points to its one dependency: it was
	// relocated, or it is the root module of a multiplatform library.
	moved bool
	// variant is set if a .module file lists the files.
	variant *variant.Variant
	// lacksModule means that the POM speaks of a .module file that was not found.
	lacksModule bool
	// fromGradle means that Gradle built the library, as it does every AAR.
	fromGradle bool
}

func movedTo(c maven.Coordinate) *library {
	return &library{moved: true, dependencies: []maven.Dependency{{Coordinate: c, Scope: maven.Compile}}}
}

// libraries reads metadata, each file once.
type libraries struct {
	store  *repo.Store
	flavor string
	poms   memo.Map[maven.Coordinate, *pom.File]
	known  memo.Map[maven.Coordinate, *library]
}

func (l *libraries) pom(ctx context.Context, c maven.Coordinate) (*pom.File, error) {
	return l.poms.Get(c, func() (*pom.File, error) {
		path, err := l.store.File(ctx, c.File("", "pom"))
		if err != nil {
			return nil, err
		}
		return readPOM(path)
	})
}

func readPOM(path string) (*pom.File, error) {
	data, err := maven.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return pom.Parse(data, path)
}

// local reads the POM of a file input. Its parents may lie in its source tree.
func (l *libraries) local(ctx context.Context, path string) (*pom.Project, error) {
	file, err := readPOM(path)
	if err != nil {
		return nil, err
	}
	inTree := file
	return pom.Build(file, func(child *pom.File, c maven.Coordinate) (*pom.File, error) {
		if child == inTree {
			path := filepath.Join(filepath.Dir(child.Name), child.ParentPath)
			if info, err := os.Stat(path); err == nil && info.IsDir() {
				path = filepath.Join(path, "pom.xml")
			}
			if parent, err := readPOM(path); err == nil && parent.Module() == c.Module {
				inTree = parent
				return parent, nil
			}
		}
		return l.pom(ctx, c)
	})
}

// get returns a published library. A classifier picks among its variants.
func (l *libraries) get(ctx context.Context, asked maven.Coordinate) (*library, error) {
	return l.known.Get(asked, func() (*library, error) {
		c := asked.File("", "")
		file, err := l.pom(ctx, c)
		if errors.Is(err, repo.ErrNotFound) {
			return nil, errNoPOM
		} else if err != nil {
			return nil, err
		}
		project, err := pom.Build(file, func(_ *pom.File, c maven.Coordinate) (*pom.File, error) { return l.pom(ctx, c) })
		if err != nil {
			return nil, err
		}
		if to := project.MovedTo; to != nil && to.Module != c.Module {
			return movedTo(*to), nil
		}
		lib := &library{packaging: project.Packaging, dependencies: project.Dependencies, managed: project.Managed, about: project.About}
		lib.optional = project.Optional
		lib.fromGradle = file.IsFromGradle || project.Packaging == "aar"
		if !file.HasGradleModule {
			return lib, nil
		}
		return l.refine(ctx, asked, lib)
	})
}

// withoutModule is for a folder that Maven filled, which has no .module files.
// There the root of a multiplatform library shows by its JAR, and its POM may name the target.
func (l *libraries) withoutModule(ctx context.Context, c maven.Coordinate, lib *library) (*library, error) {
	lib.lacksModule = true
	at := slices.IndexFunc(lib.dependencies, func(d maven.Dependency) bool { return targetOf(d.Module, c.Module) })
	if at < 0 {
		return lib, nil
	}
	path, err := l.store.File(ctx, c.File("", "jar"))
	if err != nil && !errors.Is(err, repo.ErrNotFound) {
		return nil, err
	} else if err != nil && lib.packaging == "pom" || err == nil && onlyKotlinMetadata(path) {
		return movedTo(lib.dependencies[at].Coordinate), nil
	}
	return lib, nil
}

// targetOf reports whether m has the name of the JVM or Android target of the multiplatform library root.
func targetOf(m, root maven.Module) bool {
	return m.Group == root.Group && (m.Artifact == root.Artifact+"-jvm" || m.Artifact == root.Artifact+"-android")
}

// onlyKotlinMetadata reports whether path is the JAR of a multiplatform library's root, which has no classes.
func onlyKotlinMetadata(path string) bool {
	jar, err := archive.Open(path)
	if err != nil {
		return false // loading it as an input says what is wrong
	}
	defer func() { _ = jar.Close() }()
	has := func(suffix string) bool {
		return slices.ContainsFunc(jar.Members, func(m *archive.Member) bool { return strings.HasSuffix(m.Name, suffix) })
	}
	return (has("META-INF/kotlin-project-structure-metadata.json") || has(".kotlin_metadata")) && !has(".class")
}
