package code

import (
	"path"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/text"
)

var licence = text.Regexp(`(?i)(^|[-_.])(licen[cs]es?|notices?|copying|copyright|dependencies|asl2\.0|al2\.0|lgpl2\.1)($|[-_.])`)

// IsUnpackaged reports whether the Android Gradle plugin by default leaves a Java resource of that name out of an app.
// Several stages ask about every file, for which a regular expression is too slow.
func IsUnpackaged(name string) bool {
	switch strings.TrimPrefix(name, "META-INF/") {
	case "LICENSE", "LICENSE.txt", "NOTICE", "NOTICE.txt":
		return true
	}
	folder, base := path.Split(name)
	switch base {
	case "protobuf.meta", "thumbs.db", "picasa.ini", "about.html", "package.html", "overview.html":
		return true
	}
	isHidden := strings.Contains("/"+name, "/.") || strings.Contains("/"+name, "/_")
	isVersionControl := strings.Contains("/"+folder, "/CVS/") || strings.Contains("/"+folder, "/SCCS/")
	return isHidden || isVersionControl || strings.HasPrefix(name, "META-INF/maven/") ||
		strings.HasSuffix(name, "~") || strings.HasSuffix(name, ".kotlin_metadata")
}

// IsLicence matches licence and notice texts. One inside a package is not, as code may load it by name.
func IsLicence(name string) bool {
	dir, base := path.Split(name)
	return licence().MatchString(base) && (dir == "" || strings.HasPrefix(dir, "META-INF/")) ||
		strings.HasPrefix(strings.ToLower(dir), "meta-inf/license")
}
