//go:build linux

package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// workload is a job and those who do it.
type workload struct {
	name, title string
	// about describes the inputs, beneath the title.
	about string
	// inputs has the names of the generators that it needs, with spaces between.
	inputs string
	// repeat multiplies the number of runs, for a job too short to time in a few.
	repeat int
	// large means that a run takes so long that a few must do.
	large bool
	// tenfold means that the second contender has ten times the input of the first.
	tenfold bool
	// contenders and peers, which may be nil, are called once the inputs are there.
	contenders, peers func() []contender
}

// runs returns how often each command runs, given the number for most workloads.
func (w workload) runs(usual int) int {
	if w.large {
		return fewRuns(usual)
	}
	return usual * max(1, w.repeat)
}

func fewRuns(usual int) int { return (usual + 4) / 5 }

func fixed(contenders ...contender) func() []contender {
	return func() []contender { return contenders }
}

func pinned(names ...string) []string {
	paths := make([]string, len(names))
	for i, name := range names {
		paths[i] = must(must(oracle.Lookup(name)).Fetch())
	}
	return paths
}

var asm = []string{"bench-asm.jar", "bench-asm-commons.jar", "bench-asm-tree.jar"}

func shadeClasspath() []string {
	return pinned(slices.Concat(asm, []string{"bench-shade.jar", "bench-plexus-utils.jar", "bench-maven-plugin-api.jar", "bench-slf4j.jar"})...)
}

func native(name, commandLine string, more ...string) contender {
	return contender{name: name, args: append(strings.Fields("./"+commandLine), more...)}
}

// java leaves the JVM's settings at their defaults, as the peers' users do.
func java(name string, classpath []string, commandLine string, more ...string) contender {
	args := slices.Concat([]string{"java", "-cp", oracle.Classpath(classpath...)}, strings.Fields(commandLine), more)
	return contender{name: name, args: args, peer: true}
}

func workloads() []workload {
	return slices.Concat(uiWorkloads(), []workload{
		{
			name: "rename", title: "Rename every class of a JAR", inputs: "jar", contenders: renamers("classes-1"),
			about: "5,186 classes of Guava, Gson, Sentry, ZXing, OkHttp, Okio, Glide, Lottie and kotlinx.coroutines.\n" +
				"`merge` runs every check; `jarjar process` does jarjar's job, with no dex count.",
			peers: func() []contender { return javaRenamers("classes-1", renamedPackages) },
		},
		{
			name: "rename-part", title: "Rename a part of a JAR with Kotlin classes", inputs: "part",
			about:      "The same classes and Kotlin's runtime. Only Okio and the flows of kotlinx.coroutines move.",
			contenders: fixed(native("`aarmerge jarjar process`", "aarmerge jarjar"+processArguments("part"))),
			peers:      func() []contender { return []contender{debianJarjar("part")} },
		},
		{
			name: "rename10", title: "Rename ten times as many", inputs: "jar jar-10", tenfold: true, large: true,
			contenders: fixed(
				native("`aarmerge merge --rules`, one copy", "aarmerge merge -c classes-1.toml --rules classes-1.rules"),
				native("ten copies", "aarmerge merge -c classes-10.toml --rules classes-10.rules"),
			),
		},
		{
			name: "merge", title: "Merge the corpus", inputs: "corpora", contenders: mergers("corpus-1"),
			about: "36 published libraries of 68 MiB, with 9,884 classes. Most of their bytes are native libraries,\n" +
				"which are only copied.",
		},
		{
			name: "merge10", title: "Merge ten copies of the corpus", inputs: "corpora", tenfold: true, large: true,
			contenders: fixed(
				native("one copy", "aarmerge merge -c corpus-1.toml"),
				native("ten copies", "aarmerge merge -c corpus-10.toml"),
			),
		},
		{name: "many", title: "Many inputs and rules", inputs: "many", tenfold: true, contenders: fixed(
			native("50 inputs, 100 rules", "aarmerge merge -c many-50.toml"),
			native("500 inputs, 1,000 rules", "aarmerge merge -c many-500.toml"),
		)},
		{
			name: "assets", title: "Merge 1 GB of assets and native libraries", inputs: "assets", large: true,
			about:      "Half is in an AAR and is copied; half is in a folder and is compressed.",
			contenders: fixed(native("`aarmerge merge`", "aarmerge merge -c assets.toml")),
		},
		{
			name: "count", title: "Count dex references", inputs: "dexable",
			contenders: fixed(native("`aarmerge count`", "aarmerge count --engine builtin --min-api 21 dexable.jar")),
			about:      "The renamed JAR's libraries without kotlinx.coroutines, at min API 21.",
		},
		{name: "start", title: "Start up", repeat: 50, contenders: fixed(
			native("an empty cobra program", "empty version"),
			native("`aarmerge version`", "aarmerge version"),
		)},
	}, csharpWorkloads())
}

func processArguments(stem string) string {
	return fmt.Sprintf(" process %s.rules %s.jar out.jar", stem, stem)
}

func renamers(stem string) func() []contender {
	return fixed(
		native("the floor", "floor rename out.jar "+stem+".jar"),
		native("`aarmerge merge --rules`", "aarmerge merge -c "+stem+".toml --rules "+stem+".rules"),
		native("`aarmerge jarjar process`", "aarmerge jarjar"+processArguments(stem)),
	)
}

func debianJarjar(stem string) contender {
	classpath := []string{"/usr/share/java/jarjar.jar"}
	return java("jarjar 1.4 (Debian)", classpath, "com.tonicsystems.jarjar.Main"+processArguments(stem))
}

func javaRenamers(stem string, packages []string) []contender {
	process := processArguments(stem)
	return []contender{
		debianJarjar(stem),
		java("jarjar 1.7.2 (pantsbuild)", pinned(append(asm, "pantsbuild-jarjar.jar")...), "org.pantsbuild.jarjar.Main"+process),
		java("jarjar-abrams 1.8.1", pinned("jarjar-abrams.jar"), "com.eed3si9n.jarjar.Main"+process),
		java("Maven Shade 3.6.2", append(shadeClasspath(), "."), "Shade "+stem+".jar out.jar", packages...),
	}
}

func mergers(stem string) func() []contender {
	return func() []contender {
		return []contender{
			native("the floor", "floor merge out.aar", must(filepath.Glob(stem+"/*"))...),
			native("`aarmerge merge`", "aarmerge merge -c "+stem+".toml"),
		}
	}
}
