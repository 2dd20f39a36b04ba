package resolve

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/format/maven/pom"
	"github.com/aarmerge/aarmerge/internal/format/maven/variant"
	"github.com/aarmerge/aarmerge/internal/format/maven/version"
	"github.com/aarmerge/aarmerge/internal/input/maven/repo"
)

// ambiguousError is a variant.AmbiguousError with the library that it is about.
type ambiguousError struct {
	*variant.AmbiguousError
	of maven.Coordinate
}

func (e ambiguousError) fix() string {
	for _, f := range e.Files {
		if c, ok := f.Coordinate(e.of); ok && c.Classifier != "" {
			return "Name the one to embed by its classifier:\n[[input]]\nmaven = " + text.Quote(c.String())
		}
	}
	return "Give the file of the one to embed as an input:\n[[input]]\npath = \"libs/library.aar\"\npom = \"libs/library.pom\""
}

// refine replaces what the POM says with what the .module file does.
func (l *libraries) refine(ctx context.Context, asked maven.Coordinate, fromPOM *library) (*library, error) {
	c := asked.File("", "")
	path, err := l.store.File(ctx, c.File("", "module"))
	if errors.Is(err, repo.ErrNotFound) {
		return l.withoutModule(ctx, c, fromPOM)
	} else if err != nil {
		return nil, err
	}
	data, err := maven.ReadFile(path)
	if err != nil {
		return nil, err
	}
	v, err := variant.Choose(data, c.Module, variant.Wish{Classifier: asked.Classifier, Flavor: l.flavor})
	if several, ok := errors.AsType[*variant.AmbiguousError](err); ok {
		return nil, ambiguousError{several, c}
	} else if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if v == nil {
		return asPlatform(fromPOM, data), nil
	}
	forJVM := false
	if v.ForAndroid {
		other, _ := variant.Choose(data, c.Module, variant.Wish{JVM: true}) // there need not be one
		if other != nil && l.lacks(ctx, c, v) && !l.lacks(ctx, c, other) {
			v = other
			forJVM = true
		}
	}
	lib := fromVariant(v, fromPOM)
	lib.forJVM = forJVM
	return lib, nil
}

// lacks reports whether no repository or cache has the variant of c, as when Gradle fetched another for a JVM project.
func (l *libraries) lacks(ctx context.Context, c maven.Coordinate, v *variant.Variant) bool {
	var err error
	if v.AvailableAt != nil {
		_, err = l.pom(ctx, *v.AvailableAt)
	} else if len(v.Files) > 0 {
		file, _ := v.Files[0].Coordinate(c) // fetching reports a faulty name
		_, err = l.store.File(ctx, file, v.Files[0].Name)
	}
	return errors.Is(err, repo.ErrNotFound)
}

func fromVariant(v *variant.Variant, fromPOM *library) *library {
	if v.AvailableAt != nil {
		return movedTo(*v.AvailableAt)
	}
	// The platform that gives a dependency its version may not be found. The POM, which imports it, then knows.
	for i, d := range v.Dependencies {
		at := slices.IndexFunc(fromPOM.dependencies, func(p maven.Dependency) bool { return p.Module == d.Module || targetOf(p.Module, d.Module) })
		if d.Version == "" && d.Prefers == "" && at >= 0 {
			v.Dependencies[i].Version = fromPOM.dependencies[at].Version
		}
	}
	lib := *fromPOM
	lib.dependencies = v.Dependencies
	lib.constraints = v.Constraints
	lib.capabilities = v.Capabilities
	lib.byGradle = true
	lib.variant = v
	return &lib
}

// successor returns the JVM target that has taken the place of n at version v, or nil.
//
// A library that goes multiplatform moves its classes from NAME to NAME-jvm. A .module file asks for
// NAME, so that the higher version wins. A POM asks for NAME-jvm, which would give the classes twice.
func (g *Graph) successor(ctx context.Context, n *node, v string) *node {
	target := g.nodes[maven.Module{Group: n.Group, Artifact: n.Artifact + "-jvm"}]
	if target == nil || n.local || v == "" || version.Compare(target.Version, v) <= 0 {
		return nil
	}
	byGradle := target.lib.lacksModule || target.lib.variant != nil
	if !byGradle || !slices.ContainsFunc(target.in, func(e *edge) bool { return e.from != n }) {
		return nil
	}
	if old, err := g.libs.get(ctx, maven.Coordinate{Module: n.Module, Version: v}); err == nil && old.moved {
		return nil
	}
	return target
}

// asPlatform gives a BOM the strict, preferred and rejected versions that a POM cannot state.
func asPlatform(lib *library, module []byte) *library {
	exact, _ := variant.PlatformConstraints(module) // Choose has parsed it
	lib.managed = slices.DeleteFunc(lib.managed, func(d maven.Dependency) bool {
		return slices.ContainsFunc(exact, func(e maven.Dependency) bool { return e.Module == d.Module })
	})
	lib.managed = append(lib.managed, exact...)
	return lib
}

// addOwn adds what the POM of a file input says. Unlike in a published library's, its dependency
// management counts for the whole graph: that is how Gradle writes constraints and platforms.
func (lib *library) addOwn(project *pom.Project, pomPath, flavor string) {
	own := &library{dependencies: project.Dependencies, constraints: project.Managed}
	for _, bom := range project.Imports {
		own.dependencies = append(own.dependencies, maven.Dependency{Coordinate: bom, Platform: true})
	}
	if v := variantBeside(project, pomPath, flavor); v != nil {
		own = fromVariant(v, own)
	}
	lib.about = lib.about.Or(project.About)
	lib.optional = append(lib.optional, project.Optional...)
	lib.dependencies = append(lib.dependencies, own.dependencies...)
	lib.constraints = append(lib.constraints, own.constraints...)
	lib.capabilities = append(lib.capabilities, own.capabilities...)
	lib.byGradle = lib.byGradle || own.byGradle
}

// variantBeside reads the .module file that Gradle wrote with a POM, which alone has strict
// versions. It returns nil if there is none that says which variant the input is.
func variantBeside(project *pom.Project, pomPath, flavor string) *variant.Variant {
	path := strings.TrimSuffix(pomPath, ".pom") + ".module"
	if filepath.Base(pomPath) == "pom-default.xml" {
		path = filepath.Join(filepath.Dir(pomPath), "module.json")
	}
	data, err := maven.ReadFile(path)
	if err != nil {
		return nil
	}
	v, err := variant.Choose(data, project.Module, variant.Wish{Flavor: flavor})
	if err != nil || v == nil || v.AvailableAt != nil {
		return nil
	}
	// Gradle writes the two files in separate tasks, so this one may be left from an earlier build.
	for _, d := range project.Dependencies {
		current := slices.ContainsFunc(v.Dependencies, func(m maven.Dependency) bool {
			// A POM spells a range in its own way, and may have the version that Gradle chose for it.
			sameVersion := m.Version == d.Version || m.Version == "" || isDynamic(m.Version)
			return (m.Module == d.Module || targetOf(d.Module, m.Module)) && sameVersion
		})
		if !current {
			return nil
		}
	}
	return v
}
