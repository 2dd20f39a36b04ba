package maven

import (
	"errors"
	"net/url"
	"strings"
)

// Location is where a repository is: in a Folder or at a URL.
type Location struct {
	Folder string
	URL    *url.URL
}

// ParseLocation reads a folder's path or a file, http or https URL. Its errors do not repeat s, which may hold a password.
func ParseLocation(s string) (Location, error) {
	s = strings.TrimSpace(s)
	if s == "" {
		return Location{}, errors.New("is empty")
	}
	scheme, _, _ := strings.Cut(strings.ToLower(s), ":")
	if scheme != "file" && scheme != "http" && scheme != "https" && !strings.Contains(s, "://") {
		return Location{Folder: s}, nil
	}
	u, err := url.Parse(s)
	switch {
	case err != nil:
		return Location{}, errors.New("is a malformed URL")
	case scheme == "file" && (u.Host == "" || u.Host == "localhost") && u.Path != "":
		if len(u.Path) > 2 && u.Path[2] == ':' { // file:///C:/repo
			return Location{Folder: u.Path[1:]}, nil
		}
		return Location{Folder: u.Path}, nil
	case scheme != "http" && scheme != "https" || u.Host == "":
		return Location{}, errors.New("is neither a folder nor an http, https or file URL")
	case strings.Contains(u.Path+u.Fragment+u.RawQuery, "@") && u.User == nil:
		// A password with an unescaped /, ? or # would pass for the host and path, which messages show.
		return Location{}, errors.New("is a URL with @ after its host; write it, and any / ? # in a password, in %XX form")
	}
	return Location{URL: u}, nil
}

// String gives the location without the parts of a URL that may be secret.
func (l Location) String() string {
	if l.URL == nil {
		return l.Folder
	}
	return l.URL.Scheme + "://" + strings.ToLower(l.URL.Host) + strings.TrimRight(l.URL.EscapedPath(), "/")
}
