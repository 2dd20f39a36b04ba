package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/input/maven/repo"
	"github.com/aarmerge/aarmerge/internal/input/maven/resolve"
	"github.com/aarmerge/aarmerge/internal/transform/publish"
	"github.com/aarmerge/aarmerge/report"
)

type mavenState struct {
	// graph is nil if no input has a coordinate or a POM.
	graph *resolve.Graph
	// fetched are the files from repositories, by path, and described the modules of file inputs, by their pom key.
	fetched   map[string]resolve.File
	described map[string]maven.Module

	gradleState
}

// resolveMaven turns the Maven inputs into files. Each keeps its place in the
// config, and the dependencies that are embedded follow all other inputs.
func resolveMaven(ctx context.Context, r *Run) error {
	if r.build != nil {
		return addBuildInputs(ctx, r)
	}
	if _, err := r.publishedAs(); err != nil {
		return err
	}
	roots, tables := r.mavenRoots()
	if roots == nil {
		return nil
	}
	r.progress("resolving Maven inputs")
	store := r.openStore()
	defer resolve.NoteUnchecked(store, r.Sink)
	job := resolve.Job{
		Store: store, Roots: slices.Concat(roots, r.platformRoots()),
		KeepOut:     slices.Concat(known.SharedModules(), r.Config.Maven.Exclude),
		Constraints: r.constraints(), Flavor: r.Config.Flavor,
		Offline: r.Config.Maven.Offline, Sink: r.Sink,
	}
	graph, err := job.Run(ctx)
	if err != nil {
		return err
	}
	files, err := graph.Files(ctx)
	if err != nil {
		return err
	}
	r.graph, r.fetched, r.described = graph, map[string]resolve.File{}, map[string]maven.Module{}
	for i, table := range tables {
		if pom := r.Config.Inputs[table].POM; pom != "" {
			r.described[pom] = graph.Module(i)
		}
	}
	r.addInputs(files, tables)
	r.reportGraph(files)
	return nil
}

// mavenRoots returns the inputs that have a coordinate or a POM, and the index of each one's table.
func (r *Run) mavenRoots() (roots []resolve.Root, tables []int) {
	for i, in := range r.Config.Inputs {
		if in.Maven == "" && in.POM == "" || in.Flavor != "" && in.Flavor != r.Config.Flavor {
			continue
		}
		root := resolve.Root{POM: r.Config.Path(in.POM), Transitive: in.Transitive, At: r.Config.Where(fmt.Sprintf("input[%d].pom", i))}
		if in.Maven != "" {
			root.Coordinate, _ = maven.Parse(in.Maven) // the config is valid
			root.At = r.Config.Where(fmt.Sprintf("input[%d].maven", i))
		}
		roots, tables = append(roots, root), append(tables, i)
	}
	return roots, tables
}

func (r *Run) platformRoots() []resolve.Root {
	var roots []resolve.Root
	for i, platform := range r.Config.Maven.Platforms {
		c, _ := maven.Parse(platform) // the config is valid
		roots = append(roots, resolve.Root{Coordinate: c, Platform: true, At: r.Config.Where(fmt.Sprintf("maven.platforms[%d]", i))})
	}
	return roots
}

func (r *Run) constraints() []maven.Dependency {
	var list []maven.Dependency
	for _, constraint := range r.Config.Maven.Constraints {
		coordinate, strict := strings.CutSuffix(constraint, "!!")
		c, _ := maven.Parse(coordinate) // the config is valid
		list = append(list, maven.Dependency{Coordinate: c, Strict: strict})
	}
	return list
}

// moduleOf returns the module that an input is, if it has a coordinate or a POM.
func (r *Run) moduleOf(lib *aar.Library) (maven.Module, bool) {
	if f, ok := r.fetched[r.Settings[lib].Path]; ok {
		return f.Module, true
	}
	m, ok := r.described[r.Settings[lib].POM]
	return m, ok
}

// embeddedClasses counts what the output has of each module.
func (r *Run) embeddedClasses() map[maven.Module]publish.Classes {
	embedded := map[maven.Module]publish.Classes{}
	for _, lib := range r.Inputs {
		if m, ok := r.moduleOf(lib); ok {
			classes := embedded[m]
			classes.Add(lib)
			embedded[m] = classes
		}
	}
	return embedded
}

func (r *Run) openStore(projectFolders ...string) *repo.Store {
	cfg := r.Config.Maven
	logins := map[string]repo.Login{}
	for _, c := range cfg.Credentials {
		logins[r.location(c.Repository).String()] = repo.Login{UsernameEnv: c.UsernameEnv, PasswordEnv: c.PasswordEnv, TokenEnv: c.TokenEnv}
	}
	options := repo.Options{ProjectFolders: projectFolders, Caches: repo.UserCaches(), Offline: cfg.Offline, Progress: r.progress}
	for _, repository := range cfg.Repositories {
		at := r.location(repository)
		options.Repositories = append(options.Repositories, repo.Repository{Location: at, Login: logins[at.String()]})
	}
	store := repo.New(options)
	r.Defer(store.Close)
	return store
}

// location reads a repository of a valid config.
func (r *Run) location(repository string) maven.Location {
	at, _ := maven.ParseLocation(repository)
	at.Folder = r.Config.Path(at.Folder)
	return at
}

// addInputs makes a file input of each file. A dependency takes the rules and the exclude patterns of its input.
func (r *Run) addInputs(files []resolve.File, tables []int) {
	inputs := slices.Clone(r.Config.Inputs) // the caller's config stays as it is
	for _, f := range files {
		r.fetched[f.Path] = f
		table := tables[f.Root]
		in := r.Config.Inputs[table]
		if f.Transitive || inputs[table].Path != "" {
			inputs = append(inputs, config.Input{Path: f.Path, Role: aar.Dependency, Exclude: in.Exclude, Rules: in.Rules, Shade: in.Shade})
		} else {
			in.Path, in.Maven, in.Transitive = f.Path, "", false
			inputs[table] = in
		}
	}
	r.Config.Inputs = inputs
}

func (r *Run) reportGraph(files []resolve.File) {
	rep := r.mavenReport()
	for _, f := range files {
		if name := f.String(); !slices.Contains(rep.Embedded, name) {
			rep.Embedded = append(rep.Embedded, name)
		}
	}
	for _, o := range r.graph.Outside() {
		rep.Dependencies = append(rep.Dependencies, reportDependency(o.Dependency))
	}
	for _, c := range r.graph.Conflicts() {
		row := report.VersionConflict{Module: c.Module.String(), Chosen: c.Version}
		for _, request := range c.Overruled {
			row.Overruled = append(row.Overruled, report.VersionRequest{Version: request.Version, By: cmp.Or(request.By, "config")})
		}
		rep.Versions = append(rep.Versions, row)
	}
}

func (r *Run) mavenReport() *report.Maven {
	if r.Report.Maven == nil {
		r.Report.Maven = &report.Maven{Embedded: []string{}, Dependencies: []report.MavenDependency{}, Versions: []report.VersionConflict{}}
	}
	return r.Report.Maven
}

func reportDependency(d maven.Dependency) report.MavenDependency {
	row := report.MavenDependency{Coordinate: d.InUse().String(), Scope: string(d.Scope)}
	for _, m := range d.Exclusions {
		row.Exclusions = append(row.Exclusions, m.String())
	}
	return row
}
