package gradle

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/androidbuild"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// ruled is both halves of a library that states one rule of each kind.
const ruled = `{"name": "%[1]s", "attributes": {"org.gradle.category": "library", "org.gradle.usage": "java-%[1]s"},
	"files": [{"name": "ruled-1.jar", "url": "ruled-1.jar"}],
	"capabilities": [{"group": "t", "name": "ruled", "version": "1"}, {"group": "t", "name": "rival", "version": "1"}],
	"dependencyConstraints": [{"group": "t", "module": "raised", "version": {"requires": "3"}}],
	"dependencies": [
		{"group": "t", "module": "strict", "version": {"strictly": "1", "requires": "1"}},
		{"group": "t", "module": "ranged", "version": {"requires": "[1,4)", "rejects": ["3"]}},
		{"group": "t", "module": "liked", "version": {"prefers": "2"}},
		{"group": "t", "module": "force", "version": {"requires": "1"}, "attributes": {"org.gradle.category": "enforced-platform"}},
		{"group": "t", "module": "mid", "version": {"requires": "1"}},
		{"group": "t", "module": "bom", "version": {"requires": "1"}, "attributes": {"org.gradle.category": "platform"}}]}`

// printApps resolves each line of apps.txt beside each form of the library.
const printApps = `
apply plugin: 'java-library'
repositories { maven { url = rootProject.file('repo') } }
tasks.register('apps') {
    dependsOn ':plugin:publish'
    doLast {
        def wanted = configurations.runtimeClasspath.attributes
        ['t:ruled:1', 'own:command:1', 'own:plugin:1'].each { library ->
            file('apps.txt').eachLine { line ->
                def app = configurations.detachedConfiguration([library, line].collect { dependencies.create(it) } as Dependency[])
                wanted.keySet().each { app.attributes.attribute(it, wanted.getAttribute(it)) }
                def result = app.incoming.resolutionResult
                def fails = result.allDependencies.any { it instanceof org.gradle.api.artifacts.result.UnresolvedDependencyResult }
                def modules = result.allComponents*.moduleVersion*.toString().findAll { it.startsWith('t:') && it != library }
                println "$library with $line: ${fails ? 'fails' : modules.sort()}"
            }
        }
    }
}
`

const embedsRuled = `
plugins { id 'java-library'; id 'maven-publish'; id 'io.github.aarmerge' version '0.1.0' }
group = 'own'
version = '1'
dependencies { embed 't:ruled:1' }
publishing.repositories.maven { url = rootProject.file('repo') }
publishing.publications.create('it', MavenPublication) { from components.java }
`

func TestAnAppResolvesTheSameVersionsAsWithTheParts(t *testing.T) {
	plugin := pluginRepository(t)
	r := newRepository(t)
	for name := range strings.FieldsSeq("strict ranged liked raised managed forced rival") {
		for _, version := range []string{"1", "2", "3"} {
			r.jar("t:"+name+":"+version, oneClass(name))
		}
		fixture.WriteFile(t, r.dir, "t/"+name+"/maven-metadata.xml", "<metadata><versioning><versions>"+
			"<version>1</version><version>2</version><version>3</version></versions></versioning></metadata>")
	}
	r.jar("t:mid:1", oneClass("mid"), "t:strict:2", "t:raised:1", "t:managed:1", "t:forced:2")
	r.pom(parse(t, "t:bom:1@pom"), "<dependencyManagement>"+r.dependencies("t:managed:2")+"</dependencyManagement>")
	r.pom(parse(t, "t:force:1@pom"), "<dependencyManagement>"+r.dependencies("t:forced:1")+"</dependencyManagement>")
	r.jar("t:ruled:1", oneClass("ruled"))
	r.pom(parse(t, "t:ruled:1@jar"), "<!-- do_not_remove: published-with-gradle-metadata -->")
	r.put(parse(t, "t:ruled:1@module"), `{"formatVersion": "1.1", "component": {"group": "t", "module": "ruled", "version": "1",
		"attributes": {"org.gradle.status": "release"}},
		"variants": [`+fmt.Sprintf(ruled, "api")+","+fmt.Sprintf(ruled, "runtime")+"]}")

	apps := strings.Fields("t:raised:1 t:strict:2 t:ranged:1 t:ranged:3 t:liked:1 t:forced:3 t:rival:1")
	project := androidbuild.NewProject(t, fixture.Files{
		"settings.gradle": "include 'plugin', 'app'", "app/build.gradle": printApps, "app/apps.txt": strings.Join(apps, "\n"),
		"plugin/build.gradle":  embedsRuled,
		"plugin/aarmerge.toml": "[maven]\nexclude = ['t']",
		"command.toml": fmt.Sprintf("[output]\npath = 'out.jar'\n[[input]]\nmaven = 't:ruled:1'\n[maven]\nrepositories = [%q]\n"+
			"[publish]\ncoordinate = 'own:command:1'\nrepository = 'repo'", r.dir),
	}, plugin, r.dir)
	oracle.Run(t, oracle.Binary(t), "merge", "--strict", "-c", filepath.Join(project.Dir, "command.toml"))
	output := project.Run(t, ":app:apps", "--quiet")

	contains(t, output, "t:ruled:1 with t:raised:1: "+
		"[t:bom:1, t:force:1, t:forced:1, t:liked:2, t:managed:2, t:mid:1, t:raised:3, t:ranged:2, t:strict:1]",
		"t:ruled:1 with t:strict:2: fails", "t:ruled:1 with t:rival:1: fails")
	for line := range strings.Lines(output) {
		if result, ok := strings.CutPrefix(line, "t:ruled:1 with"); ok {
			contains(t, output, "own:command:1 with"+result, "own:plugin:1 with"+result)
		}
	}
}
