package version

import (
	"cmp"
	"strings"
	"testing"
)

func TestOrder(t *testing.T) {
	ascending := strings.Fields(`0.9 1.0-dev 1.0-ALPHA 1.0-alpha 1.0-alpha2 1.0-alpha10 1.0-android 1.0-jre 1.0-rc 1.0-RC2 1.0-SNAPSHOT
		1.0.Final 1.0-ga 1.0-release 1.0-sp 1.0 1.0.0 1.0.1 1.9 1.010 1.11 99999999999999999999999`)
	for i, a := range ascending {
		for j, b := range ascending {
			if got := Compare(a, b); got != cmp.Compare(i, j) {
				t.Errorf("Compare(%s, %s) = %d", a, b, got)
			}
		}
	}
}

func TestSelectors(t *testing.T) {
	for source, want := range map[string]string{
		"1.0": "1.0", "[1.0]": "1.0", "[1.0, 2.0)": "1.0 1.5", "]1.0,2.0]": "1.5 2.0-rc1 2.0", "(,1.0],[10,)": "0.9 1.0 10.1",
		"1.+": "1.0 1.5", "+": "0.9 1.0 1.5 2.0-rc1 2.0 10.1",
	} {
		s, err := Parse(source)
		var got []string
		for v := range strings.FieldsSeq("0.9 1.0 1.5 2.0-rc1 2.0 10.1") {
			if s.Accepts(v) {
				got = append(got, v)
			}
		}
		if err != nil || strings.Join(got, " ") != want {
			t.Errorf("%s accepts %q, want %s; %v", source, got, want, err)
		}
	}
	for _, source := range []string{"[1.0", "1,2", "[]", "[1,2,3]", " "} {
		if _, err := Parse(source); err == nil {
			t.Errorf("%q parsed", source)
		}
	}
}

func FuzzVersions(f *testing.F) {
	f.Add("[1,2)", "1.0-rc1", "1.0")
	f.Add("1.+", "01", "1_a")
	f.Fuzz(func(t *testing.T, a, b, c string) {
		if s, err := Parse(a); err == nil && !s.Dynamic && !s.Accepts(s.Floor) {
			t.Errorf("%q refuses its own version", a)
		}
		if Compare(a, b) != -Compare(b, a) || Compare(a, b) < 0 && Compare(b, c) < 0 && Compare(a, c) >= 0 {
			t.Errorf("%q, %q and %q have no order", a, b, c)
		}
	})
}
