package maven_test

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
)

func TestAMergeFromAServerThatWantsALogin(t *testing.T) {
	w := newWorld(t)
	w.jar("g:a:1", needs("g:b:1"))
	w.jar("g:b:1")
	server := httptest.NewServer(http.HandlerFunc(func(out http.ResponseWriter, r *http.Request) {
		if _, password, _ := r.BasicAuth(); password != "right-secret" {
			http.Error(out, "not "+password, http.StatusUnauthorized)
			return
		}
		http.FileServer(http.Dir(filepath.Join(w.dir, "repo"))).ServeHTTP(out, r)
	}))
	defer server.Close()
	cfg := w.config("g:a:1 +")
	cfg.Maven.Repositories, cfg.Maven.Offline = []string{server.URL}, true
	w.fail(cfg, diag.MavenNotFound, "without --offline")
	cfg.Maven.Offline = false
	w.fail(cfg, diag.MavenAccessDenied, "401", "no credentials were sent", "[[maven.credentials]]")

	cfg.Maven.Credentials = []config.Credentials{{Repository: server.URL + "/", UsernameEnv: "TEST_USER", PasswordEnv: "TEST_PASSWORD"}}
	t.Setenv("TEST_USER", "me")
	t.Setenv("TEST_PASSWORD", "")
	w.fail(cfg, diag.MavenAccessDenied, "TEST_PASSWORD is not set")

	t.Setenv("TEST_PASSWORD", "wrong-secret")
	rep, _ := aarmerge.Merge(t.Context(), cfg)
	w.reported(rep, diag.MavenAccessDenied, "TEST_USER and TEST_PASSWORD were sent")
	if whole, _ := json.Marshal(rep); strings.Contains(string(whole), "secret") {
		t.Errorf("the report shows the password: %s", whole)
	}

	t.Setenv("TEST_PASSWORD", "right-secret")
	w.reported(w.embeds(cfg, "g:a:1@jar", "g:b:1@jar"), diag.MavenNoChecksum, "4 downloads")
	t.Setenv("TEST_PASSWORD", "")
	cfg.Maven.Offline = true
	w.embeds(cfg, "g:a:1@jar", "g:b:1@jar")
}

func TestDownloadsRunTogetherAndShowProgress(t *testing.T) {
	w := newWorld(t)
	w.jar("g:a:1")
	w.jar("g:b:1")
	var (
		asked    atomic.Int32
		together = make(chan struct{})
		shown    sync.Map
	)
	server := httptest.NewServer(http.HandlerFunc(func(out http.ResponseWriter, r *http.Request) {
		if strings.HasSuffix(r.URL.Path, "-1.jar") {
			if asked.Add(1) == 2 {
				close(together)
			}
			select {
			case <-together:
			case <-r.Context().Done():
				t.Error("one JAR was not asked for until the other had been given up on")
			}
		}
		http.FileServer(http.Dir(filepath.Join(w.dir, "repo"))).ServeHTTP(out, r)
	}))
	defer server.Close()
	cfg := w.config("g:a:1", "g:b:1")
	cfg.Maven.Repositories = []string{server.URL}
	cfg.Progress = func(activity string) { shown.Store(strings.Split(activity, ",")[0], true) }
	w.embeds(cfg, "g:a:1@jar", "g:b:1@jar")
	if _, ok := shown.Load("downloading b-1.jar"); !ok {
		t.Error("the download was not shown")
	}
}

func TestAnOutageOnlyWarnsAboutALibraryThatStaysOutside(t *testing.T) {
	w := newWorld(t)
	w.jar("g:a:1", needs("g:x:1"))
	server := httptest.NewServer(http.HandlerFunc(func(out http.ResponseWriter, _ *http.Request) { out.WriteHeader(http.StatusBadRequest) }))
	defer server.Close()
	cfg := w.config("g:a:1")
	cfg.Maven.Repositories, cfg.Publish.Sources = []string{"repo", server.URL}, new(false)
	w.reported(w.merge(cfg), diag.MavenDownloadFailed, "warning", "g:x:1, which stays outside")
	w.lists("g:x:1 compile")

	cfg.Inputs[0].Transitive = true
	w.fail(cfg, diag.MavenDownloadFailed, "error", "400", "--offline")
}

func TestOfflineWithNoServerTheFixIsToAddARepository(t *testing.T) {
	w := newWorld(t)
	cfg := w.config("g:a:1")
	cfg.Maven = config.Maven{Offline: true}
	w.fail(cfg, diag.MavenNotFound, "add its repository")
}
