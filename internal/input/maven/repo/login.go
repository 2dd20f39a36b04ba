package repo

import (
	"errors"
	"fmt"
	"net/http"
	"os"
	"strings"
	"unicode"
)

// ErrLogin means that a server wants credentials, or others than it got.
var ErrLogin = errors.New("access denied")

// Login names the environment variables that hold a repository's credentials.
// They are read only when a request is made, so a run from the cache needs none.
type Login struct{ UsernameEnv, PasswordEnv, TokenEnv string }

// authorize puts the repository's credentials, if it has any, in req.
func (r Repository) authorize(req *http.Request) error {
	var err error
	read := func(name string) string {
		value := strings.TrimRight(os.Getenv(name), "\r\n")
		if value == "" {
			err = fmt.Errorf("%w: the environment variable %s is not set", ErrLogin, name)
		} else if strings.ContainsFunc(value, unicode.IsControl) {
			err = fmt.Errorf("%w: the environment variable %s holds a control character", ErrLogin, name)
		}
		return value
	}
	switch {
	case r.Login.TokenEnv != "":
		req.Header.Set("Authorization", "Bearer "+read(r.Login.TokenEnv))
	case r.Login.UsernameEnv != "":
		req.SetBasicAuth(read(r.Login.UsernameEnv), read(r.Login.PasswordEnv))
	case r.URL.User != nil:
		password, _ := r.URL.User.Password()
		req.SetBasicAuth(r.URL.User.Username(), password)
	}
	return err
}

// sent says which credentials a refused request had.
func (r Repository) sent(req *http.Request) string {
	switch {
	case req.Header.Get("Authorization") == "":
		return "no credentials were sent"
	case r.Login.TokenEnv != "":
		return "the token in " + r.Login.TokenEnv + " was sent"
	case r.Login.UsernameEnv != "":
		return "the credentials in " + r.Login.UsernameEnv + " and " + r.Login.PasswordEnv + " were sent"
	}
	return "the credentials in the URL were sent"
}

// followRedirect keeps credentials to their origin. net/http alone would pass them to other ports and to subdomains.
func followRedirect(req *http.Request, via []*http.Request) error {
	const maxRedirects = 10
	first := via[0].URL
	if len(via) > maxRedirects {
		return fmt.Errorf("%w more than %d times", errRedirect, maxRedirects)
	}
	if req.URL.Scheme != "https" && req.URL.Scheme != via[len(via)-1].URL.Scheme {
		return fmt.Errorf("%w to an insecure URL", errRedirect)
	}
	req.Header.Del("Referer")
	if req.URL.Scheme != first.Scheme || !strings.EqualFold(req.URL.Host, first.Host) {
		req.Header.Del("Authorization")
	}
	return nil
}
