// Package locale reads locales as Android's resource folders and language tags spell them.
package locale

import (
	"strings"

	"golang.org/x/text/language"
)

// Locale is a language with, if they are stated, a script and a region. All are in lower case.
type Locale struct{ Language, Script, Region string }

// Parse reads a locale as a resource folder spells it (pt-rBR, b+sr+Latn) or as a tag (pt-BR, pt_BR).
// Languages that have two codes get the same one.
func Parse(s string) (Locale, bool) {
	subtags := strings.Split(strings.NewReplacer("+", "-", "_", "-").Replace(strings.TrimPrefix(strings.ToLower(s), "b+")), "-")
	l := Locale{Language: subtags[0]}
	if len(l.Language) < 2 || len(l.Language) > 3 || !isMadeOf(l.Language, letters) {
		return Locale{}, false
	}
	if current, ok := languageAliases[l.Language]; ok {
		l.Language = current
	}
	for _, subtag := range subtags[1:] {
		switch n := len(subtag); {
		case n == 4 && isMadeOf(subtag, letters) && l.Script+l.Region == "":
			l.Script = subtag
		case (n == 2 || n == 3 && subtag[0] == 'r') && isMadeOf(subtag, letters) && l.Region == "":
			l.Region = subtag[n-2:]
		case n == 3 && isMadeOf(subtag, digits) && l.Region == "":
			l.Region = subtag
		case n < 4 || n > 8 || !isMadeOf(subtag, letters+digits): // anything else is a variant, which plays no part
			return l, false
		}
	}
	return l, true
}

const (
	letters = "abcdefghijklmnopqrstuvwxyz"
	digits  = "0123456789"
)

func isMadeOf(s, set string) bool { return strings.Trim(s, set) == "" }

var languageAliases = map[string]string{"iw": "he", "in": "id", "ji": "yi", "tl": "fil", "no": "nb"}

// Serves reports whether a device set to l could show resources of the locale folder.
// A language alone stands for all its regions and scripts.
func (l Locale) Serves(folder Locale) bool {
	if l.Language != folder.Language {
		return false
	}
	if l.Script+l.Region == "" {
		return true
	}
	if l.Script+folder.Script != "" && l.script() != folder.script() {
		return false
	}
	if l.Region == "" || folder.Region == "" || l.Region == folder.Region {
		return true
	}
	// A region such as 419, Latin America, holds others.
	a, errA := language.ParseRegion(l.Region)
	b, errB := language.ParseRegion(folder.Region)
	return errA == nil && errB == nil && (a.Contains(b) || b.Contains(a))
}

// script returns the script that is stated, or else the usual one.
func (l Locale) script() string {
	if l.Script != "" {
		return l.Script
	}
	script, _ := language.Make(strings.TrimSuffix(l.Language+"-"+l.Region, "-")).Script()
	return strings.ToLower(script.String())
}
