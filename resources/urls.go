package resources

import (
	"bytes"
	"context"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/audit"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/find"
	"github.com/aarmerge/aarmerge/internal/analysis/mention"
	"github.com/aarmerge/aarmerge/internal/analysis/restable"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// The marks of the two kinds of URL that name a resource: a WebView's and a content resolver's.
const webViewMark, resolverMark = "android_res", "android.resource:"

// resourceURL matches such a URL up to the resource's name. In JSON a slash may have a backslash before it.
var resourceURL = text.Regexp(`(?:android_res|android\.resource:\\?/\\?/[^/\s]*)\\?/([a-z]+)\\?/(\w+)`)

// urlsIn returns the resources that the URLs in data name.
func urlsIn(data []byte) []restable.Name {
	if !bytes.Contains(data, []byte(webViewMark)) && !bytes.Contains(data, []byte(resolverMark)) {
		return nil
	}
	var names []restable.Name
	for _, match := range resourceURL().FindAllSubmatch(data, -1) {
		names = append(names, restable.Name{Type: string(match[1]), Name: string(match[2])})
	}
	return names
}

// keepURLs keeps the resources that a URL names, in any entry and any encoding.
func (k *exemptions) keepURLs(ctx context.Context, sink *diag.Sink) error {
	if len(k.all) == 0 {
		return nil
	}
	type file struct {
		scope *scope
		entry *aar.Entry
		names []restable.Name
	}
	var files []file
	for _, s := range k.scopes {
		for _, e := range s.Library.Entries() {
			if !e.Gone() && (code.Of(e) != nil || mention.IsCompiledXML(e) || audit.Searches(e)) {
				files = append(files, file{scope: s, entry: e})
			}
		}
	}
	err := parallel.For(ctx, len(files), func(i int) error {
		f := &files[i]
		if c := code.Of(f.entry); c != nil {
			f.names = urlsInClass(c)
			return nil
		}
		collect := func(chunk find.Chunk) { f.names = slices.Concat(f.names, urlsIn(chunk.Data)) }
		if err := (find.Stream{Chunk: collect}).Read(ctx, f.entry.Content); err != nil && ctx.Err() == nil {
			sink.Fail(diag.BadInput, f.entry.Place(), err)
		}
		return ctx.Err()
	})
	for _, f := range files {
		for _, name := range f.names {
			k.keep(k.find(f.scope, name), "a URL in "+f.entry.Name+" names it")
		}
	}
	return err
}

func urlsInClass(c *code.Class) []restable.Name {
	var names []restable.Name
	for _, i := range c.Facts().Literals {
		if s := c.Pool.Utf8(i); strings.Contains(s, webViewMark) || strings.Contains(s, resolverMark) {
			names = append(names, urlsIn([]byte(s))...)
		}
	}
	return names
}
