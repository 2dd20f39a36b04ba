package manifest

import (
	"cmp"
	"fmt"
	"net/url"
	"strconv"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/text"
)

// deepLink is a <deepLink> of a navigation graph. In Path, ".*" stands for anything.
type deepLink struct {
	Schemes    []string `json:"schemes"`
	Host       string   `json:"host"`
	Port       int      `json:"port"`
	Path       string   `json:"path"`
	Query      string   `json:"query"`
	Fragment   string   `json:"fragment"`
	AutoVerify bool     `json:"isAutoVerify"`
	// Action is nil for the default one, and empty for none.
	Action   *string `json:"action"`
	MIMEType string  `json:"mimeType"`
}

// argumentPattern finds a destination's {argument}, and ${placeholder} so as to pass over it.
var argumentPattern = text.Regexp(`\$?\{[^{}]*\}`)

func wildcards(s string) string {
	return argumentPattern().ReplaceAllStringFunc(s, func(match string) string {
		if match[0] == '$' {
			return match
		}
		return ".*"
	})
}

// parseDeepLink splits a link by hand, since wildcards and placeholders make it no URL.
func parseDeepLink(uri string) (deepLink, error) {
	link := deepLink{Schemes: []string{"http", "https"}}
	rest := wildcards(uri)
	rest, link.Fragment, _ = strings.Cut(rest, "#")
	rest, link.Query, _ = strings.Cut(rest, "?")
	hasHost := !strings.HasPrefix(rest, "/")
	if scheme, after, ok := strings.Cut(rest, ":/"); ok && !strings.Contains(scheme, "/") {
		if scheme == "" || strings.Contains(scheme, "*") {
			return link, fmt.Errorf("the scheme of the deep link %s is empty or has a wildcard", uri)
		}
		link.Schemes, rest, hasHost = []string{scheme}, "/"+after, false
	}
	if after, ok := strings.CutPrefix(rest, "//"); ok || hasHost {
		link.Host, rest, _ = strings.Cut(after, "/")
	}
	if host, port, ok := strings.Cut(link.Host, ":"); ok {
		number, err := strconv.ParseUint(port, 10, 16)
		if err != nil {
			return link, fmt.Errorf("the port of the deep link %s is not a number", uri)
		}
		link.Host, link.Port = host, int(number)
	}
	if domain, ok := strings.CutPrefix(link.Host, ".*"); strings.Contains(domain, "*") {
		return link, fmt.Errorf("the host of the deep link %s may only start with the wildcard .*", uri)
	} else if ok {
		link.Host = "*" + domain
	}
	path, err := url.PathUnescape(strings.TrimPrefix(rest, "/"))
	link.Path = "/" + path
	return link, err
}

func (l deepLink) action() string {
	if l.Action == nil {
		return "android.intent.action.VIEW"
	}
	return strings.TrimSpace(*l.Action)
}

// address is what an intent filter can match, apart from the scheme.
func (l deepLink) address() string {
	if l.Port > 0 {
		return "//" + l.Host + ":" + strconv.Itoa(l.Port) + l.Path
	}
	return "//" + l.Host + l.Path
}

func (l deepLink) suffix() string {
	return strings.TrimSuffix(strings.TrimSuffix("?"+l.Query, "?")+"#"+l.Fragment, "#")
}

// addFilters gives activity one intent filter for each address, and returns them.
func addFilters(activity *element, links []deepLink) []*element {
	schemes := map[string][]string{}
	for _, link := range links {
		schemes[link.address()] = union(schemes[link.address()], link.Schemes)
	}
	var filters []*element
	for _, link := range links {
		link.Schemes = schemes[link.address()]
		if link.Schemes != nil {
			filters = append(filters, activity.create("intent-filter"))
			link.describe(filters[len(filters)-1])
			delete(schemes, link.address())
		}
	}
	return filters
}

func (l deepLink) describe(filter *element) {
	optional := func(tag, attr, value string) {
		if value != "" {
			filter.create(tag, attr, value)
		}
	}
	if l.AutoVerify {
		filter.set(android("autoVerify"), "true")
	}
	optional("action", "name", l.action())
	filter.create("category", "name", "android.intent.category.DEFAULT")
	filter.create("category", "name", "android.intent.category.BROWSABLE")
	for _, scheme := range l.Schemes {
		filter.create("data", "scheme", scheme)
	}
	optional("data", "host", l.Host)
	if l.Port > 0 {
		filter.create("data", "port", strconv.Itoa(l.Port))
	}
	switch prefix, rest, wild := strings.Cut(l.Path, ".*"); {
	case !wild:
		filter.create("data", "path", cmp.Or(l.Path, "/"))
	case rest == "":
		filter.create("data", "pathPrefix", prefix)
	default:
		filter.create("data", "pathPattern", l.Path)
	}
	optional("data", "mimeType", l.MIMEType)
}
