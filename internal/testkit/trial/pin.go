package main

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"log"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/internal/base/atomicfile"
	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/input/maven/repo"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// pin writes pins.tsv anew. Maven's own resolving reads other files than Gradle's, which aarmerge follows.
// So aarmerge resolves against Maven's local repository, and Maven fetches what was missing, until nothing is.
func pin(ctx context.Context, libraries []library, file string) error {
	home, err := os.UserHomeDir()
	if err != nil {
		return err
	}
	asked := map[string]bool{}
	for {
		r := &recorder{dir: filepath.Join(home, ".m2", "repository"), sums: map[string]string{}}
		problems := r.resolveAll(ctx, libraries)
		var missing, lines []string
		for _, source := range slices.Sorted(maps.Keys(r.sums)) {
			switch {
			case r.sums[source] != "":
				lines = append(lines, source+"\t"+r.sums[source]+"\n")
			case !asked[source]:
				asked[source] = true
				missing = append(missing, source)
			}
		}
		if len(missing) == 0 {
			header := "# Written by scripts/trial -pin.\n"
			return errors.Join(problems, os.WriteFile(file, []byte(header+strings.Join(lines, "")), 0o666))
		}
		log.Printf("%d files are there; fetching %d more", len(lines), len(missing))
		if err := fetch(ctx, missing); err != nil {
			return err
		}
	}
}

// recorder serves a folder as a repository, and keeps the checksum of each file that is asked for, or "" if it is missing.
type recorder struct {
	dir  string
	mu   sync.Mutex
	sums map[string]string
}

func (r *recorder) resolveAll(ctx context.Context, libraries []library) error {
	server := httptest.NewServer(r)
	defer server.Close()
	downloads, err := os.MkdirTemp("", "aarmerge-trial")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(downloads) }()
	at, err := maven.ParseLocation(server.URL)
	if err != nil {
		return err
	}
	store := repo.New(repo.Options{Repositories: []repo.Repository{{Location: at}}, Caches: repo.Caches{Downloads: downloads}})
	defer store.Close()
	var problems []error
	for _, l := range libraries {
		lists := [][]string{l.Maven, l.Modules, slices.Concat(l.Maven, l.Modules), l.SuiteNeeds}
		if l.Suite != nil {
			lists = append(lists, []string{l.suiteCoordinate()})
		}
		for _, coordinates := range lists {
			_, err := filesOf(ctx, store, coordinates)
			problems = append(problems, err)
		}
	}
	return errors.Join(problems...)
}

func (r *recorder) ServeHTTP(w http.ResponseWriter, request *http.Request) {
	source, ok := sourceOf(request.URL.Path)
	if !ok {
		http.NotFound(w, request)
		return
	}
	c, _ := oracle.Pin{Source: source}.Coordinate()
	data, err := os.ReadFile(filepath.Join(r.dir, c.Path()))
	r.mu.Lock()
	defer r.mu.Unlock()
	if err != nil {
		r.sums[source] = ""
		http.NotFound(w, request)
		return
	}
	r.sums[source] = fmt.Sprintf("%x", sha256.Sum256(data))
	_, _ = w.Write(data) // the client reports a broken download
}

// sourceOf returns the pin's source for a path such as /org/x/lib/1.0/lib-1.0-tests.jar.
func sourceOf(path string) (string, bool) {
	parts := strings.Split(strings.Trim(path, "/"), "/")
	n := len(parts)
	if n < 4 {
		return "", false
	}
	rest, named := strings.CutPrefix(parts[n-1], parts[n-3]+"-"+parts[n-2])
	classifier, kind, _ := strings.Cut(strings.TrimPrefix(rest, "-"), ".")
	fields := []string{"mvn", strings.Join(parts[:n-3], "."), parts[n-3], parts[n-2], kind, classifier}
	return strings.TrimSuffix(strings.Join(fields, ":"), ":"), named && slices.Contains([]string{"pom", "module", "jar", "aar"}, kind)
}

const (
	project  = "<project><modelVersion>4.0.0</modelVersion><groupId>local</groupId><artifactId>%s</artifactId><version>1</version>%s</project>"
	copyFile = `<build><plugins><plugin><artifactId>maven-dependency-plugin</artifactId><version>3.6.1</version>
<executions><execution><phase>validate</phase><goals><goal>copy</goal></goals></execution></executions>
<configuration><artifactItems><artifactItem>
<groupId>%s</groupId><artifactId>%s</artifactId><version>%s</version><type>%s</type><classifier>%s</classifier>
</artifactItem></artifactItems></configuration></plugin></plugins></build>`
)

// fetch has Maven put files into its local repository. Each is a module of its own, so that one which does not exist stops no other.
func fetch(ctx context.Context, sources []string) error {
	dir, err := os.MkdirTemp("", "aarmerge-trial")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	var modules strings.Builder
	for i, source := range sources {
		c, _ := oracle.Pin{Source: source}.Coordinate()
		name := "file" + strconv.Itoa(i)
		fmt.Fprintf(&modules, "<module>%s</module>", name)
		body := fmt.Sprintf(copyFile, c.Group, c.Artifact, c.Version, c.Type, c.Classifier)
		if err := atomicfile.WriteBytes(filepath.Join(dir, name, "pom.xml"), fmt.Appendf(nil, project, name, body)); err != nil {
			return err
		}
	}
	body := "<packaging>pom</packaging><modules>" + modules.String() + "</modules>"
	if err := os.WriteFile(filepath.Join(dir, "pom.xml"), fmt.Appendf(nil, project, "all", body), 0o666); err != nil {
		return err
	}
	cmd := exec.CommandContext(ctx, "mvn", "-q", "-B", "--fail-never", "-T", "16", "validate")
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "MAVEN_OPTS="+os.Getenv("MAVEN_OPTS")+" -XX:TieredStopAtLevel=1 -XX:+UseSerialGC")
	cmd.Stdout = os.Stderr
	cmd.Stderr = os.Stderr
	return cmd.Run()
}
