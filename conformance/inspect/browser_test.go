package inspect_test

import (
	"context"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// tab is a page in headless Chromium.
type tab struct {
	t   *testing.T
	ctx context.Context
}

// open loads a file. The test fails if the page ever asks for anything else, throws or breaks its policy.
func open(t *testing.T, file string) *tab {
	t.Helper()
	program, err := exec.LookPath("chromium")
	if err != nil {
		t.Fatalf("%v; run scripts/install-tools", err)
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(program), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	ctx, stop := context.WithTimeout(context.WithoutCancel(t.Context()), 5*time.Minute)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)
	t.Cleanup(stop)

	address := (&url.URL{Scheme: "file", Path: filepath.ToSlash(file)}).String()
	var (
		mu     sync.Mutex
		faults []string
		loads  int
	)
	err = chromedp.Listen(ctx, func(event any) {
		mu.Lock()
		defer mu.Unlock()
		switch e := event.(type) {
		case *network.EventRequestWillBeSent:
			if e.Request.URL == address {
				loads++
			} else {
				faults = append(faults, "a request for "+e.Request.URL)
			}
		case *runtime.EventExceptionThrown:
			faults = append(faults, "an exception: "+e.ExceptionDetails.Exception.Description)
		case *log.EventEntryAdded:
			faults = append(faults, "a message: "+e.Entry.Text)
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		mu.Lock()
		defer mu.Unlock()
		if len(faults) > 0 || loads != 1 {
			t.Errorf("the page was loaded %d times and caused %q", loads, faults)
		}
	})
	b := &tab{t, ctx}
	b.do(chromedp.EmulateViewport(1280, 800), chromedp.Navigate(address))
	return b
}

func (b *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.t.Fatal(err)
	}
}

func (b *tab) click(selector string) {
	b.t.Helper()
	b.do(chromedp.Click(chromedp.CSS(selector)))
}

func (b *tab) press(keys string) {
	b.t.Helper()
	b.do(chromedp.KeyEvent(keys))
}

func evaluate[T any](b *tab, expression string) T {
	b.t.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](expression))
	if err != nil {
		b.t.Fatal(expression, ": ", err)
	}
	return value
}

// await waits until a condition holds.
func (b *tab) await(condition string) {
	b.t.Helper()
	if _, err := chromedp.Run(b.ctx, chromedp.Poll[bool](condition)); err != nil {
		b.t.Fatalf("%s: %v; the page says:\n%.3000s", condition, err, evaluate[string](b, "document.body.innerText"))
	}
}

// awaitText waits until the first element that matches selector holds the text.
func (b *tab) awaitText(selector, text string) {
	b.t.Helper()
	b.await("document.querySelector(" + strconv.Quote(selector) + ")?.textContent.includes(" + strconv.Quote(text) + ")")
}

// prefer sets the system's colour scheme, "light" or "dark", and waits for the page to follow.
func (b *tab) prefer(scheme string) {
	b.t.Helper()
	media := emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}}
	if _, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, media); err != nil {
		b.t.Fatal(err)
	}
	b.await("getComputedStyle(document.body).colorScheme === " + strconv.Quote(scheme))
}

// screenshot saves NAME.png in the folder $AARMERGE_SCREENSHOTS, if that is set.
func (b *tab) screenshot(name string, capture chromedp.Action[[]byte]) {
	b.t.Helper()
	if dir := os.Getenv("AARMERGE_SCREENSHOTS"); dir != "" {
		image, err := chromedp.Run(b.ctx, capture)
		if err == nil {
			err = os.WriteFile(filepath.Join(dir, name+".png"), image, 0o666)
		}
		if err != nil {
			b.t.Fatal(err)
		}
	}
}

// search reaches the search box by its key and types over what is there.
func (b *tab) search(query string) {
	b.t.Helper()
	evaluate[chromedp.Void](b, "document.activeElement.blur()")
	b.press("/")
	b.await("document.activeElement.id === 'search'")
	// chromedp sends the character even though the page has consumed its key.
	evaluate[chromedp.Void](b, "document.activeElement.select()")
	b.press("\b" + query)
}
