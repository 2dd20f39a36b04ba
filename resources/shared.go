package resources

import (
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/restable"
)

// keepShared keeps the resources, given as TYPE/NAME, that a manifest element refers to which the original library has too.
func (k *exemptions) keepShared(names []string) {
	for _, name := range names {
		resourceType, rest, _ := strings.Cut(name, "/")
		for _, c := range k.resources[restable.Name{Type: resourceType, Name: rest}] {
			k.keep(c, "the manifest must agree on it with the original library's")
		}
	}
}
