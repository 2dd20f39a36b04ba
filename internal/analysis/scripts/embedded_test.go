package scripts

import (
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

// dexOf returns a dex file that has only a table of strings.
func dexOf(words ...string) string {
	const headerSize = 112
	dex := make([]byte, headerSize+4*len(words))
	copy(dex, "dex\n035\x00")
	le.PutUint32(dex[40:], 0x12345678)
	le.PutUint32(dex[56:], uint32(len(words)))
	le.PutUint32(dex[60:], headerSize)
	for i, word := range words {
		le.PutUint32(dex[headerSize+4*i:], uint32(len(dex)))
		dex = append(append(dex, byte(len(word))), word+"\x00"...)
	}
	return string(dex)
}

func TestRulesCoverDexInsideNativeCodeAndThePlayer(t *testing.T) {
	dex := dexOf("<init>", "Llib/Task;", "onDone", strings.Repeat("padding", 15))
	for name, embedded := range map[string]string{"as it is": dex, "in a JAR": string(fixture.Zip(fixture.Files{"classes.dex": dex}))} {
		lib, err := aar.Open(fixture.WriteFile(t, t.TempDir(), "lib.aar", string(fixture.Zip(fixture.Files{
			"AndroidManifest.xml":              `<manifest package="lib"/>`,
			"classes.jar!/lib/Task.class":      "method onDone ()V|method unused ()V",
			"classes.jar!/org/fmod/FMOD.class": "",
			"jni/arm64-v8a/libapp.so":          "code" + embedded + "more code",
		}))))
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = lib.Close() })
		libs := []*aar.Library{lib}
		if err := code.Parse(t.Context(), libs, &diag.Sink{}); err != nil {
			t.Fatal(err)
		}
		usage, err := Job{Libraries: libs, WithRules: true}.Run(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		want := []string{
			"-keep class lib.Task {", "    <init>(...);", "    void onDone();", "}",
			"# The Unity player uses these.", "-keep class org.fmod.** { *; }",
		}
		if got := usage.Rules(); !slices.Equal(got, want) {
			t.Errorf("%s: the rules are %q", name, got)
		}
	}
}
