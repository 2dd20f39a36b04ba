package androidbuild

import (
	"archive/zip"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// librariesNamedInCode are those that Gradle looks up in its installation without listing them in a module.
var librariesNamedInCode = strings.Fields(`ant ant-launcher asm asm-commons asm-tree commons-compress commons-io
	commons-lang commons-lang3 fastutil groovy-dateutil gson guava jansi javax.inject jcl-over-slf4j jul-to-slf4j
	kryo log4j-over-slf4j native-platform slf4j-api`)

var versionSuffix = regexp.MustCompile(`-\d.*`)

// gradleJars returns the file names of the JARs that hold Gradle's code.
func gradleJars(version string) []string {
	var names []string
	for _, pin := range oracle.PinsOf("gradle-" + version) {
		// Under its own name, Gradle would take this JAR for one of its modules.
		names = append(names, strings.Replace(pin.Name, "gradle-api-", "whole-gradle-", 1))
	}
	return names
}

func jar(files fixture.Files) string {
	files["META-INF/MANIFEST.MF"] = "Manifest-Version: 1.0\n"
	return string(fixture.Zip(files))
}

// installGradle makes an installation of Gradle from the one JAR that Maven has of it. Gradle
// expects a JAR for each of its modules and libraries, so each gets an empty one.
func installGradle(home, version string) error {
	paths, err := oracle.FetchAll(oracle.PinsOf("gradle-" + version))
	if err != nil {
		return err
	}
	modules, libraries, err := partsOfGradle(paths[0])
	if err != nil {
		return err
	}
	names := gradleJars(version)
	files := map[string]string{"lib/plugins/.keep": ""}
	for _, module := range modules {
		classpath := "projects=\nruntime=" + strings.Join(names, ",") + "\n"
		files["lib/"+module+"-"+version+".jar"] = jar(fixture.Files{module + "-classpath.properties": classpath})
	}
	// The JAR lists the Kotlin DSL but lacks its classes.
	delete(files, "lib/gradle-kotlin-dsl-"+version+".jar")

	emptyJar := func(library string) string { return "lib/" + versionSuffix.ReplaceAllString(library, "") + "-0.0.jar" }
	for _, library := range append(libraries, librariesNamedInCode...) {
		files[emptyJar(library)] = jar(fixture.Files{})
	}
	for i, name := range names {
		delete(files, emptyJar(name))
		if err := link(paths[i], filepath.Join(home, "lib", name)); err != nil {
			return err
		}
	}
	return writeFiles(home, files)
}

// completeGradle compiles the sources in dir, which stand in for what the JAR of the newer Gradle lacks.
func completeGradle(dir string) error {
	lib := filepath.Join(dir, "gradle-"+GradleVersion, "lib")
	javac := exec.Command("javac", "-J-XX:TieredStopAtLevel=1", "-proc:none", "-Xlint:all,-classfile,-path", "-Werror",
		"-cp", filepath.Join(lib, gradleJars(GradleVersion)[0]), "-d", "classes", "Builds.java",
		"IncrementalCompileTask.java")
	javac.Dir = dir
	if out, err := javac.CombinedOutput(); err != nil {
		return fmt.Errorf("javac: %w\n%s", err, out)
	}
	// Gradle loads this class from its module's JAR alone.
	const module, class = "gradle-java-compiler-plugin", "org/gradle/internal/compiler/java/IncrementalCompileTask.class"
	compiled, err := os.ReadFile(filepath.Join(dir, "classes", class))
	if err != nil {
		return err
	}
	content := fixture.Files{class: string(compiled), module + "-classpath.properties": "projects=\nruntime=\n"}
	return writeFiles(lib, map[string]string{module + "-" + GradleVersion + ".jar": jar(content)})
}

// partsOfGradle reads the names of Gradle's modules and libraries from the lists in its JAR.
func partsOfGradle(path string) (modules, libraries []string, err error) {
	r, err := zip.OpenReader(path)
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = r.Close() }()
	modules = []string{"gradle-installation-beacon", "gradle-worker", "gradle-worker-main"}
	for _, f := range r.File {
		module, isModule := strings.CutSuffix(f.Name, "-classpath.properties")
		isList := isModule || strings.HasSuffix(f.Name, "plugins.properties")
		if !isList || !strings.HasPrefix(f.Name, "gradle-") || strings.Contains(f.Name, "/") {
			continue
		}
		if isModule {
			modules = append(modules, module)
		}
		data, err := fs.ReadFile(r, f.Name)
		if err != nil {
			return nil, nil, err
		}
		for line := range strings.Lines(string(data)) {
			key, value, _ := strings.Cut(line, "=")
			names := strings.Fields(strings.ReplaceAll(value, ",", " "))
			switch key {
			case "projects", "plugins":
				modules = append(modules, names...)
			case "runtime":
				libraries = append(libraries, names...)
			}
		}
	}
	return modules, libraries, nil
}
