package merge

import (
	"testing"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
)

func TestManifestValuesLeaveOutWhatIsRemoved(t *testing.T) {
	library := func(role aar.Role, pkg, application string) *aar.Library {
		source := `<manifest xmlns:android="` + xmldoc.AndroidNS + `" xmlns:tools="` + xmldoc.ToolsNS + `">` + application + `</manifest>`
		return &aar.Library{Role: role, Package: pkg, Files: []*aar.Entry{aar.NewFile(aar.ManifestName, []byte(source))}}
	}
	values := ManifestValues([]*aar.Library{
		library(aar.App, "main", `<application><service android:name="a.Marked" tools:node="remove"/></application>`),
		library(aar.Dependency, "a", `<application android:manageSpaceActivity=".Space">
			<service android:name=".Marked"/><service android:name=".Listed"/><service android:name=".Kept"/></application>`),
	}, config.Manifest{Remove: []config.ManifestElement{{Element: "service", Name: "a.Listed"}}}, "out")
	for class, want := range map[string]bool{"a.Marked": false, "a.Listed": false, "a.Kept": true, "a.Space": true} {
		if values[class] != want {
			t.Errorf("%s: got %t", class, values[class])
		}
	}
}
