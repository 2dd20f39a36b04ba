package classfile

import (
	"strings"
	"testing"
)

func TestDescriptorsComeApartIntoTypes(t *testing.T) {
	for descriptor, want := range map[string]string{
		"(I[[La/L;J)La/B$C;": "int a/L[][] long -> a/B$C",
		"()V":                " -> void",
		"[Z":                 " -> boolean[]",
		"([":                 "[] -> ",
	} {
		var names []string
		for _, parameter := range Parameters(descriptor) {
			names = append(names, TypeName(parameter))
		}
		if got := strings.Join(names, " ") + " -> " + TypeName(Result(descriptor)); got != want {
			t.Errorf("%s: got %q, want %q", descriptor, got, want)
		}
	}
}
