//go:build linux

package main

import (
	"archive/zip"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/kotlinmeta"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

var (
	// dexable are the libraries whose references are counted.
	dexable = []string{"guava.jar", "gson.jar", "sentry.jar", "zxing-core.jar", "okhttp.jar", "okio.jar", "glide.aar", "lottie.aar"}
	renamed = append(slices.Clone(dexable), "kotlinx-coroutines-core.jar")

	renamedPackages = []string{"com.google", "com.bumptech", "com.airbnb", "io.sentry", "okhttp3", "okio", "kotlinx", "_COROUTINE"}

	// Of a JAR of withKotlin, only movedPart moves. It shares types with Kotlin classes that stay.
	withKotlin = append(slices.Clone(renamed), "kotlin-stdlib.jar")
	movedPart  = []string{"kotlinx.coroutines.flow", "okio"}
)

const (
	dexTable   = "[dex]\nengine = 'builtin'\nmultidex = true\n"
	mergeTable = "[output]\npath = 'out.aar'\npackage = 'com.example.out'\n" + dexTable
)

// generators write the sets of inputs.
var generators = map[string]func(){
	"dexable": func() { write("dexable.jar", fixture.Zip(classesOf(dexable))) },
	"ui":      generateUI,
	"ui-10":   generateUICopies,
	"jar":     func() { writeJar("classes-1", classesOf(renamed), renamedPackages) },
	"jar-10":  generateJarCopies,
	"part":    func() { writeJar("part", classesOf(withKotlin), movedPart) },
	"corpora": generateCorpora,
	"many":    func() { generateMany(50); generateMany(500) },
	"assets":  generateAssets,
	"games":   generateGames,
}

// generate writes the inputs of the workloads, unless an earlier run has.
func generate(dir string, workloads []workload) {
	check(os.Chdir(dir))
	for _, w := range workloads {
		for set := range strings.FieldsSeq(w.inputs) {
			if _, err := os.Stat("complete-" + set); err != nil {
				generators[set]()
				write("complete-"+set, nil)
			}
		}
	}
}

func write(name string, data []byte) {
	check(os.MkdirAll(filepath.Dir(name), 0o777))
	check(os.WriteFile(name, data, 0o666))
}

func read(name string) fixture.Files { return must(fixture.Unzip(must(os.ReadFile(name)))) }

func classesOf(pins []string) fixture.Files {
	classes := fixture.Files{}
	for _, library := range pinned(pins...) {
		for name, content := range read(library) {
			name = strings.TrimPrefix(name, "classes.jar!/")
			if isProgramClass(name) {
				classes[name] = content
			}
		}
	}
	return classes
}

func isProgramClass(name string) bool {
	return path.Ext(name) == ".class" && !strings.HasPrefix(name, "META-INF/") && !strings.Contains(name, "!/") && !code.IsModuleInfo(name)
}

// copyNames returns the packages of the ten copies that make a workload ten times the size.
func copyNames() []string {
	names := make([]string, 10)
	for i := range names {
		names[i] = fmt.Sprint("c", i)
	}
	return names
}

// moveClass returns a class with every name of the given packages put below prefix.
func moveClass(content, prefix string, packages map[string]bool) string {
	rename := func(name string) string {
		if packages[code.PackageOf(name)] {
			return prefix + "/" + name
		}
		return name
	}
	class := must(classfile.Parse([]byte(content)))
	must(kotlinmeta.Retext(class, rename, func(site classfile.Site, text string) string {
		switch site.Use {
		case classfile.UseClass:
			return classfile.MapClassName(text, rename)
		case classfile.UseDescriptor, classfile.UseSignature:
			return classfile.MapSignature(text, rename)
		}
		return text
	}))
	return string(must(class.Bytes()))
}

func generateJarCopies() {
	one, ten, packages := classesOf(renamed), fixture.Files{}, map[string]bool{}
	for name := range one {
		packages[code.PackageOf(name)] = true
	}
	for _, prefix := range copyNames() {
		for name, content := range one {
			ten[prefix+"/"+name] = moveClass(content, prefix, packages)
		}
	}
	writeJar("classes-10", ten, copyNames())
}

// writeJar writes a JAR, a config for it, and the rules that move some packages.
func writeJar(stem string, classes fixture.Files, packages []string) {
	var rules strings.Builder
	for _, pkg := range packages {
		fmt.Fprintf(&rules, "rule %s.** shaded.@0\n", pkg)
	}
	write(stem+".jar", fixture.Zip(classes))
	write(stem+".rules", []byte(rules.String()))
	write(stem+".toml", []byte("[output]\npath = 'out.jar'\n[[input]]\npath = '"+stem+".jar'\n"+dexTable))
}

// generateCorpora writes the corpus, and ten copies of it that differ in their
// classes, packages, native libraries and assets.
func generateCorpora() {
	libraries, packages := map[string]fixture.Files{}, map[string]bool{}
	for _, pin := range oracle.Pins() {
		if strings.HasPrefix(pin.Set, "corpus-") {
			file := must(pin.Fetch())
			write("corpus-1/"+pin.Name, must(os.ReadFile(file)))
			libraries[pin.Name] = read(file)
			for name := range libraries[pin.Name] {
				name = strings.TrimPrefix(name, "classes.jar!/")
				if isProgramClass(name) {
					packages[code.PackageOf(name)] = true
				}
			}
		}
	}
	for _, prefix := range copyNames() {
		for library, files := range libraries {
			write("corpus-10/"+prefix+"-"+library, fixture.Zip(moveLibrary(files, prefix, packages)))
		}
	}
	for _, stem := range []string{"corpus-1", "corpus-10"} {
		write(stem+".toml", []byte(mergeTable+"[packaging]\npick_first = ['jni/*/*libc++_shared.so']\n[[input]]\npath = '"+stem+"/*'\n"))
	}
}

func moveLibrary(files fixture.Files, prefix string, packages map[string]bool) fixture.Files {
	moved := fixture.Files{}
	for name, content := range files {
		inner := strings.TrimPrefix(name, "classes.jar!/")
		switch dir, base := path.Split(name); {
		case isProgramClass(inner):
			name, content = name[:len(name)-len(inner)]+prefix+"/"+inner, moveClass(content, prefix, packages)
		case name == "AndroidManifest.xml":
			content = strings.Replace(content, `package="`, `package="`+prefix+".", 1)
		case strings.HasPrefix(name, "jni/"), strings.HasPrefix(name, "assets/"), path.Ext(name) == ".so":
			name = dir + prefix + base
		}
		moved[name] = content
	}
	return moved
}

// generateMany writes n small libraries that each use the one before, with a rename and a keep rule for each.
func generateMany(n int) {
	var rules strings.Builder
	for i := range n {
		pkg := fmt.Sprint("lib", i)
		files := fixture.Files{"AndroidManifest.xml": fixture.Manifest(pkg, `<application><activity android:name=".C0"/></application>`)}
		var values strings.Builder
		for k := range 40 {
			files[fmt.Sprintf("classes.jar!/%s/C%d.class", pkg, k)] = fmt.Sprintf(
				"new %s/C%d | invokevirtual lib%d/C%d run ()V | getstatic %s/R$string %s_%d I", pkg, (k+1)%40, max(0, i-1), k, pkg, pkg, k)
			fmt.Fprintf(&values, `<string name="%s_%d">text</string>`, pkg, k)
		}
		files["proguard.txt"] = fmt.Sprintf("-keep class %s.C1* { *; }\n-dontwarn %s.**\n", pkg, pkg)
		files["res/values/values.xml"] = "<resources>" + values.String() + "</resources>"
		files["res/layout/"+pkg+".xml"] = "<" + pkg + ".C2/>"
		write(fmt.Sprintf("many-%d/%s.aar", n, pkg), fixture.Zip(files))
		fmt.Fprintf(&rules, "'rule %s.** shaded.@0', 'keep %s.C3',\n", pkg, pkg)
	}
	write(fmt.Sprintf("many-%d.toml", n), fmt.Appendf(nil, "%s[[input]]\npath = 'many-%d/*'\n[rewrite]\nrules = [%s]\n", mergeTable, n, rules.String()))
}

// generateAssets writes half a gigabyte in an AAR, which is copied, and half in a folder, which is compressed.
func generateAssets() {
	noise := rand.NewChaCha8([32]byte{})
	halfCompressible := func(size int) []byte {
		data := make([]byte, size)
		must(noise.Read(data))
		for i := range data {
			data[i] &= 0x0f
		}
		return data
	}
	f := must(os.Create("assets.aar"))
	w := zip.NewWriter(f)
	must(io.WriteString(must(w.Create("AndroidManifest.xml")), fixture.Manifest("a", "")))
	for i := range 4 {
		must(must(w.Create(fmt.Sprintf("jni/arm64-v8a/lib%d.so", i))).Write(halfCompressible(128 << 20)))
	}
	check(w.Close())
	check(f.Close())
	write("assets/assets/large.bin", halfCompressible(256<<20))
	for i := range 512 {
		write(fmt.Sprintf("assets/assets/small/%d.bin", i), halfCompressible(512<<10))
	}
	write("assets.toml", []byte(mergeTable+"[[input]]\npath = 'assets.aar'\n[[input]]\npath = 'assets'\n"))
}
