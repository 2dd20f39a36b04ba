package manifest

import (
	"fmt"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
)

// isOtherPackagesEntry reports whether two <meta-data> have one name, such as ".k", which
// Android's merger takes to be within each manifest's package. An app then gets both.
func isOtherPackagesEntry(higher, lower *element) bool {
	return lower.is("meta-data") && strings.HasPrefix(lower.get(nameAttr), ".") && higher.doc.pkg != lower.doc.pkg
}

// supersede puts lower in the place of higher. One library cannot hold both, and of the two
// in an app, a device reads only the later. Neither's markers were meant for the other.
func (m *merger) supersede(higher, lower *element) {
	if lower.onlyRemoves() {
		return
	}
	if !higher.onlyRemoves() && higher.content() != lower.content() {
		message := fmt.Sprintf("%s and %s both declare %s; that of %[2]s stays, as it is the one that a device would read",
			higher.at.Input, lower.at.Input, lower)
		m.report(diag.Note, diag.Overridden, message, "", higher.at, lower.at)
	}
	lower.parent = higher.parent
	lower.inputs = union(higher.inputs, lower.inputs)
	*higher = *lower
}
