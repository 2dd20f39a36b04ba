package source

import (
	"strings"
	"testing"
)

func sample() *Names {
	var n Names
	for _, pair := range []string{
		"lib/A x/lib/A", "lib/B x/lib/B", "lib/B$1 x/lib/B$1", "lib/UtilKt x/lib/UtilKt", "lib/io/Pipe x/lib/io/Pipe", "own/Sdk own/Sdk",
		"half/Stays half/Stays", "half/Goes x/half/Goes", "half/Old half/New", "Bare x/Bare", "in/co/C x/in/co/C",
	} {
		from, to, _ := strings.Cut(pair, " ")
		n.Add(from, to)
	}
	return &n
}

func TestSourcesFollowTheirClasses(t *testing.T) {
	for name, c := range map[string]struct{ path, text, wantPath, want string }{
		"the declaration and imports": {
			"lib/A.java", "package lib;\nimport lib.io.*;\nimport static lib.B.Inner.run;\nimport java.util.List;\nclass A { B b; Pipe p; }",
			"x/lib/A.java", "package x.lib;\nimport x.lib.io.*;\nimport static x.lib.B.Inner.run;\nimport java.util.List;\nclass A { B b; Pipe p; }",
		},
		"qualified names in code, comments and strings": {
			"own/Sdk.java", `/** The package lib. See {@link lib.A#f}. */ package own; class Sdk { lib.A.N a = lib.size + get().lib.A + "lib.B$1" + '"' + lib.B.X; }`,
			"own/Sdk.java", `/** The package lib. See {@link x.lib.A#f}. */ package own; class Sdk { x.lib.A.N a = lib.size + get().lib.A + "x.lib.B$1" + '"' + x.lib.B.X; }`,
		},
		"a name broken over lines": {
			"own/Sdk.java", "package own; class Sdk { lib\n  .io.Pipe p; }",
			"own/Sdk.java", "package own; class Sdk { \nx.lib.io.Pipe p; }",
		},
		"a split package needs imports": {
			"half/Goes.java", "package half;\nclass Goes { Stays s; /* Old */ }",
			"x/half/Goes.java", "package x.half; import half.Stays;\nclass Goes { Stays s; /* New */ }",
		},
		"a wildcard of a split package": {
			"own/Sdk.java", "package own;\nimport half.*;\nclass Sdk { Stays s; Goes g; }",
			"own/Sdk.java", "package own; import x.half.Goes;\nimport half.*;\nclass Sdk { Stays s; Goes g; }",
		},
		"a new simple name": {
			"half/Old.java", `package half; class Old { Old() { log("Old"); } }`,
			"half/New.java", `package half; class New { New() { log("Old"); } }`,
		},
		"an import hides a class of the package": {
			"half/Stays.java", "package half; import other.Old; class Stays { Old o; }",
			"half/Stays.java", "package half; import other.Old; class Stays { Old o; }",
		},
		"the default package": {"Bare.java", "class Bare {}", "x/Bare.java", "package x; class Bare {}"},
		"package-info":        {"lib/package-info.java", "@lib.A\npackage lib;", "x/lib/package-info.java", "@x.lib.A\npackage x.lib;"},
		"Kotlin in a source set": {
			"jvmMain/lib/Util.kt", "/* a /* b */ package c */\npackage lib\nimport lib.io.open as o\nimport `in`.co.C\nval p = lib.io.open()",
			"jvmMain/x/lib/Util.kt", "/* a /* b */ package c */\npackage x.lib\nimport x.lib.io.open as o\nimport x.`in`.co.C\nval p = x.lib.io.open()",
		},
		"Kotlin without folders": {"commonMain/A.kt", "package lib", "commonMain/A.kt", "package x.lib"},
	} {
		if path, text := sample().Rename(c.path, c.text); path != c.wantPath || text != c.want {
			t.Errorf("%s: got %s:\n%s", name, path, text)
		}
	}
}

func FuzzRenameKeepsTheLines(f *testing.F) {
	f.Add("package lib;\nimport half.*; lib\n.A \"\"\" '\\", true)
	f.Add("import package Bare.*; package package import static", false)
	f.Fuzz(func(t *testing.T, text string, kotlin bool) {
		name := "lib/A.java"
		if kotlin {
			name = "lib/A.kt"
		}
		if _, renamed := sample().Rename(name, text); strings.Count(renamed, "\n") != strings.Count(text, "\n") {
			t.Errorf("got %q", renamed)
		}
	})
}
