package mention_test

import (
	"sync"
	"testing"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/mention"
	"github.com/google/go-cmp/cmp"
)

func TestMarkersAndTheConfigRemoveMentionsOfLowerManifests(t *testing.T) {
	library := func(pkg, application string) *aar.Library {
		source := `<manifest ` + namespaces + `>` + application + `</manifest>`
		return &aar.Library{Package: pkg, Files: []*aar.Entry{aar.NewFile(aar.ManifestName, []byte(source))}}
	}
	inputs := []*aar.Library{
		library("main", `<application android:name=".App" tools:replace="android:name">
			<service android:name="a.Marked" tools:node="remove"/>
			<service android:name="a.Unselected" tools:node="remove" tools:selector="b"/>
			<receiver tools:node="removeAll"/><service android:name=".Higher"/></application>`),
		library("a", `<application android:name=".Replaced" android:manageSpaceActivity=".Space">
			<service android:name=".Marked"><meta-data android:name="a.Child"/></service>
			<service android:name=".Listed"/><service android:name=".Kept"/><service android:name=".Unselected"/>
			<receiver android:name=".Any"/><service android:name="main.Higher" tools:node="remove"/></application>`),
	}
	removals := mention.NewRemovals(inputs, []config.ManifestElement{{Element: "service", Name: "a.Listed"}})
	var mu sync.Mutex
	stays := map[string]bool{}
	err := mention.Walk(t.Context(), inputs, &diag.Sink{}, func(m mention.Mention) string {
		mu.Lock()
		defer mu.Unlock()
		if m.Kind.Loads() && !removals.Removes(m) {
			stays[m.Class] = true
		}
		return m.Class
	})
	want := map[string]bool{"main/App": true, "main/Higher": true, "a/Space": true, "a/Kept": true, "a/Unselected": true}
	if diff := cmp.Diff(want, stays); diff != "" || err != nil {
		t.Errorf("error %v\n%s", err, diff)
	}
}
