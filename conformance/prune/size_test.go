//go:build release

package prune

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/input/unity"
	"github.com/aarmerge/aarmerge/internal/testkit/androidbuild"
	"github.com/aarmerge/aarmerge/internal/testkit/apk"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// TestExportIsSmallAndItsSizeIsKnown exports a Unity project, and builds it with and without --gradle. The project is
// the sample game, or the folder in AARMERGE_UNITY_PROJECT, whose dependencies lie in AARMERGE_UNITY_REPOSITORY.
func TestExportIsSmallAndItsSizeIsKnown(t *testing.T) {
	binary := oracle.Binary(t)
	root, repository := os.Getenv("AARMERGE_UNITY_PROJECT"), os.Getenv("AARMERGE_UNITY_REPOSITORY")
	if root == "" {
		root, repository = sampleGame(t), t.TempDir()
		copyInto(t, filepath.Join(root, "Assets/Plugins/Android"), oracle.Set(t, "gms"))
	}
	source := readProject(t, root)
	resolved, dependencies := flatten(t, source, repository)
	config := offlineConfig(t, resolved, "[resources]\nlocales = ['en']")
	plain, pruned := export(t, source, resolved, dependencies), export(t, source, resolved, dependencies)
	t.Log(oracle.Run(t, binary, "prune", pruned.Dir, "--gradle", "--scripts", root, "-c", config, "--quiet"))
	estimate := inspect(t, plain.Dir, "-c", config, "--engine", "builtin").APK
	t.Logf("inspect estimates %+v", estimate)

	t.Setenv("ANDROID_HOME", androidbuild.SDK(t))
	withR8 := startInspect(t, pruned.Dir, "-c", config, "--d8", oracle.File(t, "r8.jar"))
	build := func(project androidbuild.Project) (string, apkParts) {
		project.Run(t, ":launcher:packageRelease")
		path := filepath.Join(project.Dir, "launcher/build/outputs/apk/release/launcher-release-unsigned.apk")
		parts := measure(t, path)
		t.Logf("the APK has %+v", parts)
		return path, parts
	}
	before, whole := build(plain)
	after, small := build(pruned)
	checkUses(t, source, apk.Read(t, before), apk.Read(t, after))
	measured := withR8().APK

	share := float64(small.dex+small.resources) / float64(whole.dex+whole.resources)
	t.Logf("with Minify off: %+v; with --gradle: %+v; %.1f%% is left", whole, small, 100*share)
	if share > 0.35 {
		t.Error("more than 35% is left")
	}
	for name, sizes := range map[string][2]int64{
		"estimated dex":      {estimate.Dex, whole.dex},
		"dex from D8":        {measured.Dex, whole.dex},
		"dex from R8":        {measured.MinifiedDex, small.dex},
		"resources":          {estimate.Resources + estimate.Translations, whole.resources},
		"filtered resources": {measured.Resources + measured.Translations, small.resources},
		"the rest":           {estimate.Assets + estimate.Native, whole.rest},
	} {
		off := float64(sizes[0]-sizes[1]) / float64(sizes[1])
		t.Logf("%s: inspect has %d and the APK %d (%+.1f%%)", name, sizes[0], sizes[1], 100*off)
		const noise = 8 << 10
		if math.Abs(off) > 0.1 && math.Abs(float64(sizes[0]-sizes[1])) > noise {
			t.Errorf("%s is off by more than 10%%", name)
		}
	}
}

type inspection struct {
	APK struct {
		Dex, Resources, Translations, Assets, Native int64
		MinifiedDex                                  int64 `json:"minified_dex"`
	}
	Inputs []struct{ Name string }
}

func inspect(t *testing.T, args ...string) inspection {
	t.Helper()
	return startInspect(t, args...)()
}

func startInspect(t *testing.T, args ...string) (wait func() inspection) {
	t.Helper()
	var out bytes.Buffer
	cmd := exec.CommandContext(t.Context(), oracle.Binary(t), append([]string{"inspect", "--json"}, args...)...)
	cmd.Stdout = &out
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	return func() (result inspection) {
		if err := cmd.Wait(); err != nil || json.Unmarshal(out.Bytes(), &result) != nil {
			t.Fatalf("inspect: %v\n%.3000s", err, &out)
		}
		return result
	}
}

// flatten copies the dependencies that resolve to a Maven folder in which none needs another, so that
// Gradle can build a project of whose graph only a part is to be had.
func flatten(t *testing.T, source *unity.Project, repository string) (folder string, coordinates []string) {
	t.Helper()
	folder = t.TempDir()
	for _, input := range inspect(t, source.Root, "-c", offlineConfig(t, repository, ""), "--engine", "builtin").Inputs {
		coordinate, _, _ := strings.Cut(input.Name, "@")
		parts := strings.Split(coordinate, ":")
		if len(parts) != 3 {
			continue
		}
		dir := path.Join(strings.ReplaceAll(parts[0], ".", "/"), parts[1], parts[2])
		for _, from := range append([]string{repository}, source.Gradle.Folders...) {
			files, _ := filepath.Glob(filepath.Join(from, dir, "*.[aj]ar"))
			if len(files) == 0 || slices.Contains(coordinates, coordinate) {
				continue
			}
			base, kind := path.Join(dir, parts[1]+"-"+parts[2]), filepath.Ext(files[0])
			fixture.WriteFile(t, folder, base+kind, readFile(t, files[0]))
			fixture.WriteFile(t, folder, base+".pom", fmt.Sprintf("<project><modelVersion>4.0.0</modelVersion>"+
				"<groupId>%s</groupId><artifactId>%s</artifactId><version>%s</version><packaging>%s</packaging></project>",
				parts[0], parts[1], parts[2], kind[1:]))
			coordinates = append(coordinates, coordinate)
		}
	}
	t.Logf("%d dependencies resolve", len(coordinates))
	return folder, coordinates
}

func readProject(t *testing.T, root string) *unity.Project {
	t.Helper()
	listing, err := unity.List(t.Context(), unity.Locate(root))
	if err != nil {
		t.Fatal(err)
	}
	return unity.Survey(listing, &diag.Sink{})
}

// export lays out a project's archives and dependencies as Unity would, but without the engine and the game's data.
func export(t *testing.T, source *unity.Project, repository string, dependencies []string) androidbuild.Project {
	t.Helper()
	g := game{
		properties: "android.uniquePackageNames=false\n",
		// There is one platform to compile against, and no NDK.
		launcher: "tasks.configureEach { if (name.endsWith('AarMetadata')) enabled = false }\n" +
			"android.packaging.jniLibs.keepDebugSymbols.add('**/*.so')\nandroid.packaging.jniLibs.useLegacyPackaging = true\n" +
			"android.defaultConfig.minSdk = 25\n",
	}
	for _, coordinate := range dependencies {
		g.library += "dependencies { implementation '" + coordinate + "' }\n"
	}
	files := g.exported()
	files["settings.gradle"] += "dependencyResolutionManagement.repositories.flatDir { dirs \"$rootDir/unityLibrary/libs\" }\n"
	for _, plugin := range source.Plugins {
		if name := path.Base(plugin.Path); plugin.Kind == unity.Archive {
			files["unityLibrary/libs/"+name] = readFile(t, source.Tree[plugin.Path])
			files["unityLibrary/build.gradle"] += fmt.Sprintf("dependencies { implementation(name: '%s', ext: '%s') }\n",
				strings.TrimSuffix(name, path.Ext(name)), path.Ext(name)[1:])
		}
	}
	return androidbuild.NewProject(t, files, repository)
}

// apkParts are the bytes that an APK's entries take in it.
type apkParts struct{ dex, resources, rest int64 }

func measure(t *testing.T, file string) (parts apkParts) {
	t.Helper()
	archive, err := zip.OpenReader(file)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = archive.Close() }()
	for _, f := range archive.File {
		switch size := int64(f.CompressedSize64); {
		case path.Ext(f.Name) == ".dex" && path.Dir(f.Name) == ".":
			parts.dex += size
		case f.Name == "resources.arsc", strings.HasPrefix(f.Name, "res/"):
			parts.resources += size
		case f.Name != "AndroidManifest.xml":
			parts.rest += size
		}
	}
	return parts
}

var (
	classLiteral = regexp.MustCompile(`"((?:[a-z]\w*\.)+[A-Z][\w$]*)"`)
	memberAccess = regexp.MustCompile(`\.(?:Call|Get|Set)(?:Static)?(?:<[^(]*>)?\(\s*"(\w+)"`)
)

// checkUses goes by the scripts' text alone: of each class that a file names, the members that it calls must stay.
func checkUses(t *testing.T, source *unity.Project, before, after *apk.APK) {
	t.Helper()
	uses := 0
	for _, script := range source.Code().Scripts {
		if script.ForEditor || path.Ext(script.Name) != ".cs" {
			continue
		}
		code := readFile(t, script.File)
		for _, literal := range classLiteral.FindAllStringSubmatch(code, -1) {
			class := strings.ReplaceAll(literal[1], ".", "/")
			if _, had := before.Classes[class]; !had {
				continue
			}
			uses++
			if _, has := after.Classes[class]; !has {
				t.Errorf("%s names %s, which is gone", script.Name, class)
			}
			for _, access := range memberAccess.FindAllStringSubmatch(code, -1) {
				isNamed := func(m string) bool { return strings.HasPrefix(m, access[1]+"(") || strings.HasPrefix(m, access[1]+":") }
				if slices.ContainsFunc(before.Classes[class], isNamed) {
					uses++
					if !slices.ContainsFunc(after.Classes[class], isNamed) {
						t.Errorf("%s may use %s.%s, which is gone", script.Name, class, access[1])
					}
				}
			}
		}
	}
	t.Logf("checked %d uses of classes and members", uses)
	if uses == 0 {
		t.Error("the scripts use nothing of the app")
	}
}
