package text

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/BurntSushi/toml"
	"github.com/aarmerge/aarmerge/diag"
)

func TestDecode(t *testing.T) {
	for _, c := range []struct{ data, want, diagnostic string }{
		{"a\r\nb\rc", "a\nb\nc", ""},
		{"\xef\xbb\xbfé", "é", ""},
		{"\xff\xfea\x00\xe9\x00", "aé", ""},
		{"\x00a\x00\xe9", "aé", ""},
		{"\xff\xfe\x00\x00a\x00\x00\x00", "a", ""},
		{"a\n\x1a", "a\n", ""},
		{"é\ncaf\xe9\n\x80", "é\ncafé\n€", "warning[legacy-encoding]: the file is not UTF-8; it was read as Windows-1252 (f:2)"},
		{"\xff\xfea", "", "error[bad-input]: the UTF-16 or UTF-32 text is truncated (f)"},
		{"ab\x00cd", "", "error[bad-input]: not a text file: it holds NUL bytes (f)"},
	} {
		var sink diag.Sink
		got, _ := Decode([]byte(c.data), diag.Place{Input: "f"}, &sink)
		if said := diag.Failure(sink.List()).Error(); got != c.want || said != c.diagnostic {
			t.Errorf("Decode(%q) = %q with %q, want %q with %q", c.data, got, said, c.want, c.diagnostic)
		}
	}
}

func TestWords(t *testing.T) {
	for _, c := range [][2]string{
		{Number(-1234567), "-1,234,567"}, {Number(-123), "-123"},
		{Count(1, "class"), "1 class"}, {Count(2000, "class"), "2,000 classes"}, {Count(0, "entry"), "0 entries"}, {Count(2, "key"), "2 keys"},
		{Size(1023), "1023 B"}, {Size(3 << 19), "1.5 MiB"},
		{Printable("é\x1b[31m\n\u202e"), `é\x1b[31m\n\u202e`},
		{Nearest("pickFirst", []string{"exclude", "pick_first", "merge"}), "pick_first"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

// FuzzDecode requires clean UTF-8 that survives being quoted for a config and holds no control character once printable.
func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"a\r\n\"b\\", "\xff\xfea\x00", "\xfe\xff\xd8\x00", "caf\xe9\x1b"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		s, _ := Decode(data, diag.Place{}, &diag.Sink{})
		if !utf8.ValidString(s) || strings.ContainsAny(s, "\r\x00") || strings.ContainsAny(Printable(s), "\n\x1b\u009b") {
			t.Fatalf("decoded to %q", s)
		}
		var back struct{ Key string }
		if _, err := toml.Decode("key = "+Quote(s), &back); err != nil || back.Key != s {
			t.Fatalf("Quote(%q) reads back as %q: %v", s, back.Key, err)
		}
	})
}
