package code

import (
	"path"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/text"
)

var (
	licence    = text.Regexp(`(?i)(^|[-_.])(licen[cs]es?|notices?|copying|copyright|dependencies|asl2\.0|al2\.0|lgpl2\.1)($|[-_.])`)
	unpackaged = text.Regexp(`^META-INF/maven/|^(META-INF/)?(LICENSE|NOTICE)(\.txt)?$|(^|/)[._]|(^|/)(CVS|SCCS)/|~$|\.kotlin_metadata$` +
		`|(^|/)(protobuf\.meta|thumbs\.db|picasa\.ini|(about|package|overview)\.html)$`)
)

// IsUnpackaged reports whether the Android Gradle plugin by default leaves a Java resource of that name out of an app.
func IsUnpackaged(name string) bool { return unpackaged().MatchString(name) }

// IsLicence matches licence and notice texts. One inside a package is not, as code may load it by name.
func IsLicence(name string) bool {
	dir, base := path.Split(name)
	return licence().MatchString(base) && (dir == "" || strings.HasPrefix(dir, "META-INF/")) ||
		strings.HasPrefix(strings.ToLower(dir), "meta-inf/license")
}
