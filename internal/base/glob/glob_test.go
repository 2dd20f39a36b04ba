package glob

import "testing"

func TestMatch(t *testing.T) {
	for _, c := range []struct {
		pattern, name string
		want          bool
	}{
		{"/META-INF/*", "META-INF/a", true},
		{"META-INF/*", "META-INF/a/b", false},
		{`assets\big\**`, "assets/big/a/b", true},
		{"assets/", "assets/a/b", true},
		{"**.proto", "a/b/c.proto", true},
		{"com/ads/**.class", "com/ads/x/Y.class", true},
		{"**/*.so", "lib.so", true},
		{"*.so", "jni/lib.so", false},
		{Quote("a[1]{x}*?.txt"), "a[1]{x}*?.txt", true},
		{Quote("a*"), "ab", false},
	} {
		if got := Match(c.pattern, c.name); got != c.want || !Valid(c.pattern) {
			t.Errorf("Match(%q, %q) = %v", c.pattern, c.name, got)
		}
	}
}
