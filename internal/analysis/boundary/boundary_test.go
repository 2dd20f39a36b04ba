package boundary

import (
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/hierarchy"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

func parse(t *testing.T, descriptions string) []*code.Class {
	t.Helper()
	var classes []*code.Class
	for description := range strings.SplitSeq(descriptions, "; class ") {
		if description == "" {
			continue
		}
		c, err := code.Load(aar.NewCode("", fixture.Class("class "+description)))
		if err != nil {
			t.Fatal(err)
		}
		classes = append(classes, c)
	}
	return classes
}

func TestFindReportsEachWayInWhichAMovedTypeIsShared(t *testing.T) {
	for name, c := range map[string]struct{ inside, outside, want string }{
		"call to a class that is not at hand": {"A|invokestatic o/O f (Lm/M;)V", "", "A uses o.O.f, whose type has m.M"},
		"field":                               {"A|getstatic o/O f [Lm/M;", "o/O|field f [Lm/M;|method x ()V", "A uses o.O.f, whose type has m.M"},
		"inherited method":                    {"A|extends o/O|invokevirtual A f (Lm/M;)V", "", "A uses o.O.f, whose type has m.M"},
		"override":                            {"A|extends o/O|method f (Lm/M;)V", "o/O|method f (Lm/M;)V", "A overrides o.O.f, whose type has m.M"},
		"inherited implementation": {
			"A|extends B|implements o/O; class B|method f (Lm/M;)V", "o/O|method f (Lm/M;)V", "A overrides o.O.f, whose type has m.M",
		},
		"subtype":                {"A|new o/O", "o/O|extends o/P; class o/P|implements m/M", "A uses o.O, which is a m.M"},
		"subtype as a result":    {"A|invokestatic o/Q get ()Lo/O;", "o/O|extends m/M", "A uses o.O, which is a m.M"},
		"own method":             {"A|extends o/O|method f (Lm/M;)V|invokevirtual A f (Lm/M;)V", "", ""},
		"member that is missing": {"A|implements java/lang/AutoCloseable|invokevirtual A f (Lm/M;)V", "", ""},
		"owner that moves too":   {"A|invokestatic m/Elsewhere f (Lm/M;)V", "", ""},
		"method handle":          {"A|invokevirtual java/lang/invoke/MethodHandle invoke (Lm/M;)V", "", ""},
		"unused outside method":  {"A|extends o/O", "o/O|method f (Lm/M;)V", ""},
		"the app's own original": {"A|new m/M", "m/M", ""},
	} {
		classes := parse(t, "m/M; class "+c.inside)
		moves := func(class string) bool { return strings.HasPrefix(class, "m/") }
		found, err := Find(t.Context(), classes, hierarchy.Of(parse(t, c.outside)).Class, moves)
		var got []string
		for _, crossing := range found {
			got = append(got, crossing.String())
		}
		if err != nil || strings.Join(got, "; ") != c.want {
			t.Errorf("%s: got %q, %v; want %q", name, got, err, c.want)
		}
	}
}
