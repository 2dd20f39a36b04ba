package gradle

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/androidbuild"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

const embedsCore = `
plugins { id 'java-library'; id 'maven-publish'; id 'io.github.aarmerge' version '0.1.0' }
group = 'own'
version = '1'
dependencies { embed project(':core') }
publishing.repositories.maven { url = rootProject.file('repo') }
`

func TestAMistakeFailsTheBuildBeforeAnyTaskRuns(t *testing.T) {
	project := androidbuild.NewProject(t, fixture.Files{
		"settings.gradle":                "include 'core', 'sdk'",
		"core/build.gradle":              "plugins { id 'java-library' }",
		"core/src/main/java/core/C.java": "package core; public class C {}",
	}, pluginRepository(t))
	write := func(script, config string) {
		fixture.WriteFile(t, project.Dir, "sdk/build.gradle", embedsCore+script)
		fixture.WriteFile(t, project.Dir, "sdk/aarmerge.toml", config)
	}
	publishing := func(what string) string {
		return "publishing.publications.create('it', MavenPublication) { " + what + " }\n"
	}
	component := publishing("from components.java")
	const artifactFix = "artifact(embedJar.merged)"
	for _, c := range []struct{ name, script, config, want string }{
		{"an unknown key", component, "[shade]\npakage = 'a'", "aarmerge.toml:2"},
		{"a key in both places", component + "aarmerge { minify = true }", "[minify]\nenabled = false",
			"minify.enabled is set here, and as minify"},
		{"a table for nothing", component, "[[input]]\npath = ':cor'", "does not embed :cor"},
		{"the unmerged library", publishing("artifact jar"), "", artifactFix},
	} {
		t.Run(c.name, func(t *testing.T) {
			write(c.script, c.config)
			output, err := project.Try(t, "publish")
			if err == nil || strings.Contains(output, "> Task") {
				t.Errorf("tasks ran:\n%s", output)
			}
			contains(t, output, c.want)
		})
	}
	t.Run("other tasks run all the same", func(t *testing.T) {
		write(component, "[shade]\npakage = 'a'")
		project.Run(t, ":sdk:classes")
	})
	t.Run("the fix publishes the merged library", func(t *testing.T) {
		write(publishing(artifactFix)+"aarmerge { shadePackage = 'own' }", "[shade]\nexcept = ['absent.**']")
		project.Run(t, "publish")
		same(t, "the classes", classes(t, filepath.Join(project.Dir, "repo/own/sdk/1/sdk-1.jar")), "own/core/C")
	})
}
