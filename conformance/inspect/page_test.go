package inspect_test

import (
	"encoding/json"
	"math"
	"path/filepath"
	"testing"

	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/inspect"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

const (
	here       = "#trail [aria-current]"
	noOverflow = "document.documentElement.scrollWidth <= innerWidth"
)

func TestPageOf50000Classes(t *testing.T) {
	file := filepath.Join(t.TempDir(), "page.html")
	files := append(oracle.Corpus(t), oracle.Files(t, "kotlin-compiler.jar", "bundletool.jar", "kotlin-reflect.jar", "kotlin-stdlib.jar")...)
	var result inspect.Result
	out := oracle.Run(t, oracle.Binary(t), append([]string{"inspect", "--json", "--quiet", "--html", file}, files...)...)
	if err := json.Unmarshal([]byte(out), &result); err != nil {
		t.Fatalf("%v: %.500s", err, out)
	}
	heaviest, classes := result.Inputs[0], 0
	for _, part := range result.Inputs {
		if part.Methods > heaviest.Methods {
			heaviest = part
		}
	}
	for _, part := range result.Packages {
		classes += part.Entries
	}
	if classes < 50000 {
		t.Fatalf("the inputs have only %d classes", classes)
	}

	b := open(t, file)
	b.awaitText("#budget .over", text.Number(result.Total.Methods))
	for _, scheme := range []string{"dark", "light"} {
		b.prefer(scheme)
		b.screenshot(scheme, chromedp.CaptureScreenshot())
	}
	if n := evaluate[int](b, "document.querySelectorAll('*').length"); n > 5000 {
		t.Errorf("the document has %d elements", n)
	}

	// A tile's area is its share, and a click on its heading zooms.
	b.awaitText(".tile", heaviest.Name)
	share := evaluate[float64](b, "(([m, t]) => t.offsetWidth * t.offsetHeight / (m.offsetWidth * m.offsetHeight))(document.querySelectorAll('#map, .tile'))")
	if want := float64(heaviest.Methods) / float64(result.Total.Methods); math.Abs(share-want) > 0.01 {
		t.Errorf("%s has %.3f of the map and %.3f of the methods", heaviest.Name, share, want)
	}
	b.click(".tile.top .clip")
	b.awaitText("#trail", heaviest.Name)
	b.screenshot("zoomed", chromedp.CaptureScreenshot())
	b.click("#trail button")
	b.awaitText(here, "All")

	b.click("[value=bytes]")
	b.awaitText(".tile", result.Inputs[0].Name+text.Size(result.Inputs[0].Bytes))
	b.click("[value=package]")
	b.awaitText("#list", "jni")
	b.screenshot("bytes", chromedp.CaptureScreenshot())
	b.click("[value=methods]")
	b.click("[value=input]")

	// The keyboard alone searches, goes to the list, zooms in and comes back.
	b.search("okhttp3/internal/HTTP2")
	b.awaitText(here, "okhttp3.internal.http2")
	b.awaitText(".entry", "Http2Connection")
	b.awaitText("#findings", "Nothing matches.")
	b.press("\b\b\b\b\b" + kb.ArrowDown + kb.ArrowDown)
	b.awaitText("#list", "connection")
	second := evaluate[string](b, "document.querySelectorAll('.entry')[1].title")
	b.press(kb.Enter)
	b.awaitText(here, second)
	b.press(kb.Escape)
	b.awaitText(".entry:focus", second)

	b.search("camera")
	b.awaitText("#findings", "android.permission.CAMERA")
	b.screenshot("search", chromedp.FullScreenshot(100))
	b.search("no such name")
	b.awaitText("#map", "No class or file matches.")
	b.search("")
	b.awaitText(here, "All")

	b.do(chromedp.EmulateViewport(360, 800))
	b.await(noOverflow + " && [...document.querySelectorAll('.tile')].every((t) => t.getBoundingClientRect().right <= 360)")
	b.screenshot("narrow", chromedp.FullScreenshot(100))
}

func TestPageOfAMergeKeepsNamesAsText(t *testing.T) {
	const markup = `<b id=injected>"'&amp;<!--<script>`
	dir := t.TempDir()
	manifest := func(pkg, body string) string {
		return fixture.Manifest(pkg, `<uses-sdk android:minSdkVersion="21"/>`+body)
	}
	fixture.Write(t, dir, "main.aar", fixture.Files{
		"AndroidManifest.xml": manifest("main", ""), "assets/" + markup: "main's", "assets/</script>/x": "x",
		"classes.jar!/main/Main.class": "method run ()V", "classes.jar!/__proto__/constructor.class": "method run ()V",
	})
	fixture.Write(t, dir, markup+".aar", fixture.Files{
		"AndroidManifest.xml": manifest("lib", `<uses-permission android:name="&lt;b id=injected>"/>`), "assets/" + markup: "lib's",
		"classes.jar!/lib/ads/Banner.class": "method show ()V", "proguard.txt": "-dontobfuscate\n",
	})
	config := fixture.WriteFile(t, dir, "aarmerge.toml", `output.path = "out.aar"
		input = [{ path = "main.aar" }, { path = "*.aar" }]
		rewrite.rules = ["zap lib.ads.**"]`)
	file := filepath.Join(dir, "page.html")
	oracle.Run(t, oracle.Binary(t), "merge", "-c", config, "--report", file)

	b := open(t, file)
	b.awaitText("#conflicts summary", "main.aar wins")
	b.awaitText("#conflicts .row", "assets/"+markup)
	b.awaitText("#conflicts .row", "over "+markup+".aar")
	b.awaitText("#removed details", "zap lib.ads.**")
	b.awaitText("#removed details", "lib/ads/Banner.class")
	b.awaitText("#removed", "-dontobfuscate")
	b.awaitText("#findings", "<b id=injected>")
	b.awaitText("#list", "__proto__")
	b.prefer("light")
	b.click("#theme")
	b.await("getComputedStyle(document.body).colorScheme === 'dark'")
	b.screenshot("merge", chromedp.FullScreenshot(100))

	b.click("[value=bytes]")
	b.search("assets")
	b.awaitText("#map", markup)
	b.search("banner")
	b.awaitText("#conflicts", "Nothing matches.")
	b.awaitText("#removed h2", "Removed 1")
	b.search("")
	b.do(chromedp.EmulateViewport(360, 800))
	b.awaitText("#conflicts", markup)
	b.await(noOverflow + " && !document.getElementById('injected') && document.scripts.length === 2")
}
