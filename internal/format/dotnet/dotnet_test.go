package dotnet

import (
	"os"
	"slices"
	"testing"
)

// plugin returns a DLL that Mono's compiler has built.
func plugin(t testing.TB) []byte {
	t.Helper()
	data, err := os.ReadFile("../../analysis/scripts/testdata/Plugin.dll")
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// loadedStrings reads all that the package can, and returns the strings that the code loads.
func loadedStrings(t *testing.T, a *Assembly) []string {
	t.Helper()
	a.Strings()
	a.References()
	var loaded []string
	for _, method := range a.Methods() {
		a.Declarer(method)
		code := a.Code(method)
		last := -1
		for in := range Instructions(code) {
			if in.Offset <= last || in.Offset >= len(code) {
				t.Fatalf("an instruction at %d follows one at %d, in %d bytes", in.Offset, last, len(code))
			}
			last = in.Offset
			if m := a.Method(Token(in.Operand)); m.Parameters < 0 || m.Parameters > len(a.image) {
				t.Fatalf("%s has %d parameters", m.Name, m.Parameters)
			}
			a.IsOwnField(Token(in.Operand))
			if in.Action == LoadString {
				loaded = append(loaded, a.Literal(Token(in.Operand)))
			}
		}
	}
	return loaded
}

func TestCodeLoadsTheStringsOfItsSource(t *testing.T) {
	a, err := Parse(plugin(t))
	if err != nil {
		t.Fatal(err)
	}
	if loaded := loadedStrings(t, a); !slices.Contains(loaded, "sdk.Ads") || !slices.Contains(loaded, "amount") {
		t.Errorf("got %q", loaded)
	}
	if !slices.Contains(a.References(), "AndroidJavaProxy") {
		t.Errorf("got %q", a.References())
	}
}

// FuzzParse requires that whatever parses can be read to its end.
func FuzzParse(f *testing.F) {
	f.Add(plugin(f))
	f.Add([]byte("MZ"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if a, err := Parse(data); err == nil {
			loadedStrings(t, a)
		}
	})
}
