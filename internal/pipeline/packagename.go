package pipeline

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// checkOutputPackage requires a package that Java source could declare, since
// the Android Gradle plugin makes an R class in it and refuses any other.
func (r *Run) checkOutputPackage() {
	pkg := r.Output.Package
	if strings.Contains(pkg, "${") {
		return // the manifest's merge fills it in
	}
	if usable := javaPackageLike(pkg); usable != pkg {
		message := fmt.Sprintf("the output's package %s has a part that is a Java keyword or no identifier, so every app's build would refuse the AAR", pkg)
		r.badConfig("output.package", message, "[output]\npackage = "+text.Quote(usable))
	}
}

// javaPackageLike returns pkg if Java source could declare it, and else a similar package that it could.
func javaPackageLike(pkg string) string {
	parts := strings.Split(pkg, ".")
	for i, part := range parts {
		part = strings.Map(asIdentifierPart, part)
		if part == "" || unicode.IsDigit([]rune(part)[0]) {
			part = "_" + part
		}
		if classfile.IsKeyword(part) {
			part += "_"
		}
		parts[i] = part
	}
	return strings.Join(parts, ".")
}

func asIdentifierPart(r rune) rune {
	if r == '$' || unicode.In(r, unicode.Letter, unicode.Number, unicode.Mark) {
		return r
	}
	return '_'
}
