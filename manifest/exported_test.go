package manifest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

func TestAdviceExportsWhatOtherAppsStart(t *testing.T) {
	for _, tc := range []struct {
		tag, action string
		want        bool
	}{
		{"activity", "android.intent.action.MAIN", true},
		{"activity", "android.intent.action.VIEW", true},
		{"activity", "com.acme.OPEN", false},
		{"service", "android.media.browse.MediaBrowserService", true},
		{"service", "com.google.firebase.MESSAGING_EVENT", false},
		{"receiver", "com.android.vending.INSTALL_REFERRER", true},
		{"receiver", "android.intent.action.BOOT_COMPLETED", false},
	} {
		component := fmt.Sprintf(`<application><%s android:name="a.A"><intent-filter><action android:name=%q/>
			<category android:name="android.intent.category.DEFAULT"/></intent-filter></%[1]s></application>`, tc.tag, tc.action)
		app := &aar.Library{Name: "app", Role: aar.App, Package: "a.b"}
		app.Add(aar.NewFile(aar.ManifestName, []byte(fixture.Manifest("a.b", component))))
		var sink diag.Sink
		Merge([]*aar.Library{app}, Options{App: true, Properties: map[string]string{"targetSdkVersion": "35"}}, &sink)
		if list := sink.List(); len(list) != 1 || !strings.Contains(list[0].Fix, fmt.Sprintf(`exported="%v"`, tc.want)) {
			t.Errorf("%s for %s: %+v", tc.tag, tc.action, list)
		}
	}
}
