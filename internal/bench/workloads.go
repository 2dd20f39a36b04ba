//go:build linux

package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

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
	return append(uiWorkloads(), []workload{
		{name: "rename", title: "Rename every class of a JAR", contenders: renamers("classes-1", renamedPackages)},
		{name: "rename10", title: "Rename ten times as many", contenders: renamers("classes-10", copyNames())[:4]},
		{name: "merge", title: "Merge the corpus", contenders: mergers("corpus-1")},
		{name: "merge10", title: "Merge ten copies of the corpus", contenders: mergers("corpus-10")},
		{name: "many", title: "Many inputs and rules", contenders: []contender{
			native("50 inputs, 100 rules", "aarmerge merge -c many-50.toml"),
			native("500 inputs, 1,000 rules", "aarmerge merge -c many-500.toml"),
		}},
		{name: "assets", title: "Merge 1 GB of assets and native libraries", contenders: []contender{
			native("`aarmerge merge`", "aarmerge merge -c assets.toml"),
		}},
		{name: "count", title: "Count dex references", contenders: []contender{
			native("`aarmerge count`", "aarmerge count --engine builtin --min-api 21 dexable.jar"),
			java("D8 9.5", pinned("r8.jar"), "com.android.tools.r8.D8 --min-api 21 --output out.zip dexable.jar --lib", pinned("android.jar")...),
		}},
		{name: "start", title: "Start up", repeat: 50, contenders: []contender{
			native("an empty cobra program", "empty version"),
			native("`aarmerge version`", "aarmerge version"),
		}},
	}...)
}

func renamers(stem string, packages []string) []contender {
	process := fmt.Sprintf(" process %s.rules %s.jar out.jar", stem, stem)
	return []contender{
		native("the floor", "floor rename out.jar "+stem+".jar"),
		native("`aarmerge merge --rules`", "aarmerge merge -c "+stem+".toml --rules "+stem+".rules"),
		native("`aarmerge jarjar process`", "aarmerge jarjar"+process),
		java("jarjar 1.4 (Debian)", []string{"/usr/share/java/jarjar.jar"}, "com.tonicsystems.jarjar.Main"+process),
		java("jarjar 1.7.2 (pantsbuild)", pinned(append(asm, "pantsbuild-jarjar.jar")...), "org.pantsbuild.jarjar.Main"+process),
		java("jarjar-abrams 1.8.1", pinned("jarjar-abrams.jar"), "com.eed3si9n.jarjar.Main"+process),
		java("Maven Shade 3.6.2", append(shadeClasspath(), "."), "Shade "+stem+".jar out.jar", packages...),
	}
}

func mergers(stem string) []contender {
	return []contender{
		native("the floor", "floor merge out.aar", must(filepath.Glob(stem+"/*"))...),
		native("`aarmerge merge`", "aarmerge merge -c "+stem+".toml"),
	}
}
