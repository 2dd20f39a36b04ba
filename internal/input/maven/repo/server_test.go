package repo

import (
	"context"
	"crypto/sha1"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"path"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

var (
	lib = maven.Coordinate{Module: maven.Module{Group: "g", Artifact: "a"}, Version: "1", Type: "jar"}
	jar = string(fixture.Zip(fixture.Files{"file": "content"}))
)

func send(content string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, content) }
}

func status(code int) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(code) }
}

func cut(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Content-Length", strconv.Itoa(len(jar)))
	_, _ = io.WriteString(w, jar[:20])
}

// host answers for JARs with file, and publishes the SHA-1 of the right one if summed.
func host(summed bool, file http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		switch ext := path.Ext(r.URL.Path); {
		case ext == ".jar":
			file(w, r)
		case ext == ".sha1" && summed:
			_, _ = fmt.Fprintf(w, "%X  a-1.jar\n", sha1.Sum([]byte(jar)))
		default:
			http.NotFound(w, r)
		}
	}
}

func serve(t *testing.T, handler http.HandlerFunc) Repository {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	at, err := maven.ParseLocation(server.URL + "/repo/")
	if err != nil {
		t.Fatal(err)
	}
	return Repository{Location: at}
}

func open(t *testing.T, cache string, repositories ...Repository) *Store {
	s := New(Options{Repositories: repositories, Caches: Caches{Downloads: cache}})
	s.client.pause = time.Millisecond
	t.Cleanup(s.Close)
	return s
}

// mustGet requires the store to deliver the right JAR, and returns its path.
func mustGet(t *testing.T, s *Store, c maven.Coordinate) string {
	t.Helper()
	path, err := s.File(t.Context(), c)
	if err != nil {
		t.Fatal(err)
	}
	if data, _ := os.ReadFile(path); string(data) != jar {
		t.Fatalf("got %q", data)
	}
	return path
}

func TestFaultsAreRetriedOrReportedAndNeverCached(t *testing.T) {
	for name, c := range map[string]struct {
		fault    http.HandlerFunc
		unsummed bool
		tries    int32
		is       error
		says     string
	}{
		"404":                 {fault: status(404), tries: 1, is: ErrNotFound},
		"401":                 {fault: status(401), tries: 1, is: ErrLogin, says: "401 Unauthorized; no credentials were sent"},
		"403":                 {fault: status(403), tries: 1, is: ErrLogin, says: "403 Forbidden"},
		"400":                 {fault: status(400), tries: 1, is: ErrDownload, says: "400 Bad Request"},
		"429":                 {fault: status(429), tries: attempts, is: ErrDownload, says: "429"},
		"500":                 {fault: status(500), tries: attempts, is: ErrDownload, says: "/repo/g/a/1/a-1.jar: the server answered 500"},
		"cut":                 {fault: cut, tries: attempts, is: ErrDownload, says: "cut after 20"},
		"wrong checksum":      {fault: send(jar + "x"), tries: attempts, is: ErrChecksum, says: ".sha1"},
		"cut, no checksum":    {fault: send(jar[:40]), unsummed: true, tries: attempts, is: ErrDownload, says: "cut short"},
		"a page in its place": {fault: send("<html>Log in</html>"), unsummed: true, tries: attempts, is: ErrDownload, says: "not a .jar"},
	} {
		t.Run(name, func(t *testing.T) {
			var requests, faults atomic.Int32
			r := serve(t, host(!c.unsummed, func(w http.ResponseWriter, r *http.Request) {
				requests.Add(1)
				if faults.Add(-1) >= 0 {
					c.fault(w, r)
				} else {
					send(jar)(w, r)
				}
			}))
			cache := t.TempDir()
			faults.Store(100)
			_, err := open(t, cache, r).File(t.Context(), lib)
			if !errors.Is(err, c.is) || !strings.Contains(err.Error(), c.says) || requests.Load() != c.tries {
				t.Errorf("after %d requests: %v", requests.Load(), err)
			}
			if left, _ := fs.Glob(os.DirFS(cache), "*"); left != nil {
				t.Errorf("the cache holds %q", left)
			}

			// A fault that passes before the last try does no harm, and then the cache serves.
			faults.Store(c.tries - 1)
			mustGet(t, open(t, cache, r), lib)
			faults.Store(100)
			mustGet(t, open(t, cache, r), lib)
		})
	}
}

func TestASilentServerIsGivenUpOn(t *testing.T) {
	s := open(t, "", serve(t, func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }))
	s.client.stall = 10 * time.Millisecond
	if _, err := s.File(t.Context(), lib); !errors.Is(err, errStalled) {
		t.Error(err)
	}
}

func TestCancellingEndsTheRetries(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	s := open(t, "", serve(t, func(w http.ResponseWriter, r *http.Request) { cancel(); status(503)(w, r) }))
	s.client.pause = time.Hour
	if _, err := s.File(ctx, lib); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestOnlyAMissingFileIsSoughtInTheNextRepository(t *testing.T) {
	good := serve(t, host(true, send(jar)))
	mustGet(t, open(t, t.TempDir(), serve(t, status(404)), good), lib)
	if _, err := open(t, t.TempDir(), serve(t, status(500)), good).File(t.Context(), lib); !errors.Is(err, ErrDownload) {
		t.Error(err)
	}
}

func TestADamagedCacheIsFilledAgainAndADamagedFolderIsAnError(t *testing.T) {
	cache, r := t.TempDir(), serve(t, host(true, send(jar)))
	if err := os.Truncate(mustGet(t, open(t, cache, r), lib), 10); err != nil {
		t.Fatal(err)
	}
	mustGet(t, open(t, cache, r), lib)

	dir := t.TempDir()
	fixture.WriteFile(t, dir, "g/a/1/a-1.jar", jar)
	fixture.WriteFile(t, dir, "g/a/1/a-1.jar.md5", "0")
	if _, err := open(t, "", Repository{Location: maven.Location{Folder: dir}}).File(t.Context(), lib); !errors.Is(err, ErrChecksum) {
		t.Error(err)
	}
}

func TestCredentialsGoOnlyToTheirOwnRepository(t *testing.T) {
	t.Setenv("TEST_TOKEN", "secret")
	other := func(next http.HandlerFunc) Repository {
		return serve(t, func(w http.ResponseWriter, r *http.Request) {
			if r.Header.Get("Authorization") != "" {
				t.Errorf("%s got the token", r.URL)
			}
			next(w, r)
		})
	}
	storage := other(host(true, send(jar)))
	private := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("Authorization") != "Bearer secret" {
			status(401)(w, r)
			return
		}
		http.Redirect(w, r, storage.String()+r.URL.Path, http.StatusFound)
	})
	private.Login.TokenEnv = "TEST_TOKEN"
	mustGet(t, open(t, t.TempDir(), other(status(404)), private), lib)
}

func TestASnapshotFollowsItsMetadata(t *testing.T) {
	var build atomic.Int32
	r := serve(t, func(w http.ResponseWriter, r *http.Request) {
		switch path.Base(r.URL.Path) {
		case maven.MetadataName:
			_, _ = fmt.Fprintf(w, "<metadata><versioning><snapshot><timestamp>2.3</timestamp><buildNumber>%d</buildNumber></snapshot></versioning></metadata>", build.Add(1))
		case fmt.Sprintf("a-1-2.3-%d.jar", build.Load()):
			send(jar)(w, r)
		default:
			http.NotFound(w, r)
		}
	})
	snapshot, cache := lib, t.TempDir()
	snapshot.Version = "1-SNAPSHOT"
	for _, c := range []struct {
		store *Store
		want  string
	}{
		{open(t, cache, r), "a-1-2.3-1.jar"},
		{open(t, cache, r), "a-1-2.3-2.jar"},
		{New(Options{Repositories: []Repository{r}, Caches: Caches{Downloads: cache}, Offline: true}), "a-1-2.3-2.jar"},
	} {
		if got := mustGet(t, c.store, snapshot); !strings.HasSuffix(got, c.want) {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}
