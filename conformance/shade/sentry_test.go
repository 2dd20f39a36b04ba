//go:build release

package shade

import (
	"compress/gzip"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/testkit/androidbuild"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/aarmerge/aarmerge/internal/testkit/robolectric"
	"github.com/aarmerge/aarmerge/internal/testkit/sdks"
)

// collector is a server on the loopback interface that takes Sentry's events.
type collector struct {
	server   *httptest.Server
	mu       sync.Mutex
	messages []string
}

var eventMessage = regexp.MustCompile(`"formatted":"([^"]*)"`)

func newCollector(t *testing.T) *collector {
	t.Helper()
	c := &collector{}
	c.server = httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		body, err := gzip.NewReader(r.Body)
		if err != nil {
			t.Error(err)
			return
		}
		envelope, err := io.ReadAll(body)
		if err != nil {
			t.Error(err)
		}
		c.mu.Lock()
		defer c.mu.Unlock()
		for _, match := range eventMessage.FindAllSubmatch(envelope, -1) {
			c.messages = append(c.messages, string(match[1]))
		}
	}))
	t.Cleanup(c.server.Close)
	return c
}

// settings returns the application element that points Sentry at the collector.
func (c *collector) settings() string {
	dsn := "http://key@" + c.server.Listener.Addr().String() + "/1"
	return `<application><meta-data android:name="io.sentry.dsn" android:value="` + dsn + `"/>
		<meta-data android:name="io.sentry.anr.enable" android:value="false"/></application>`
}

func (c *collector) require(t *testing.T, message string) {
	t.Helper()
	c.mu.Lock()
	defer c.mu.Unlock()
	if !slices.Equal(c.messages, []string{message}) {
		t.Errorf("the server for %q got %q", message, c.messages)
	}
}

// neededBySentry matches the part of AndroidX that Sentry uses, with what that depends on.
var neededBySentry = regexp.MustCompile(`^(core-(common-|runtime-|viewtree-)?\d|lifecycle-(common-jvm|process|runtime-android)-|` +
	`startup-|tracing-\d|collection-jvm-|annotation-|versionedparcelable-|kotlin-stdlib-\d|kotlinx-coroutines-)`)

func TestEachCopyOfSentrySendsToItsOwnServer(t *testing.T) {
	oracle.Require(t)
	ofApp, ofSDK := newCollector(t), newCollector(t)
	sentry := sdks.SDK{Name: "sentry", Own: []string{"sentry-android-core-8.64.0.aar", "sentry-8.64.0.jar", "epitaph-0.2.0.jar"}}
	own := fixture.Write(t, t.TempDir(), "sdk.aar", fixture.Files{"AndroidManifest.xml": fixture.Manifest("com.acme.sentry", ofSDK.settings())})
	shaded := shade(t, sentry, ".aar", config.Input{Path: own, Role: aar.App})
	for name := range fixture.Read(t, shaded) {
		if strings.HasSuffix(name, ".class") && !strings.Contains(name, "!/com/acme/sentry/") {
			t.Fatalf("%s has not moved", name)
		}
	}

	probe, err := os.ReadFile("testdata/Sentries.java")
	if err != nil {
		t.Fatal(err)
	}
	androidX := slices.DeleteFunc(oracle.Set(t, "ui"), func(path string) bool { return !neededBySentry.MatchString(filepath.Base(path)) })
	app := androidbuild.BuildApps(t, androidbuild.App{
		Name: "both", Libraries: slices.Concat([]string{shaded}, sentry.OwnFiles(t), androidX), IgnoreAarMetadata: true, SkipDex: true,
		Files: fixture.Files{
			"java/probe/Sentries.java": string(probe),
			"AndroidManifest.xml":      `<manifest xmlns:android="http://schemas.android.com/apk/res/android">` + ofApp.settings() + `</manifest>`,
		},
	})["both"]
	robolectric.Run(t, app, robolectric.Call("probe.Sentries"))
	ofApp.require(t, "from the app")
	ofSDK.require(t, "from the SDK")
}
