package resources_test

import (
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// selfContained are published libraries whose resources need no other library, and whose code the pinned D8 can read.
var selfContained = []string{
	"actionbarsherlock.aar", "leakcanary-android-core.aar", "zxing-android-embedded.aar", "times-square.aar", "osmdroid.aar", "drawee.aar",
	"circleimageview.aar", "shimmer.aar", "materialish-progress.aar", "roundedimageview.aar",
}

const appSource = `package com.example.app;

public class Main extends android.app.Activity {
    @Override protected void onCreate(android.os.Bundle state) {
        setContentView(com.example.sdk.R.layout.%[1]szxing_capture);
        setContentView(new de.hdodenhof.circleimageview.CircleImageView(this));
        obtainStyledAttributes(com.example.sdk.R.styleable.%[1]sCircleImageView)
                .getColor(com.example.sdk.R.styleable.%[1]sCircleImageView_%[1]sciv_border_color, 0);
    }
}`

var (
	dexClass = regexp.MustCompile(`^  Class descriptor  : 'L(.*);'`)
	dexField = regexp.MustCompile(`^      name          : '(.*)'`)
	dexRead  = regexp.MustCompile(`: sget(?:-object)? v\d+, L(\S+/R\$\w+);\.([^:]+):`)
)

// The steps of an app's build: merge the manifests, link, make the R class, compile and dex.
func TestAppFindsEveryRField(t *testing.T) {
	binary := oracle.Binary(t)
	for name, prefix := range map[string]string{"plain": "", "prefixed": prefix} {
		t.Run(name, func(t *testing.T) {
			dir, output := t.TempDir(), merge(t, config.Resources{Prefix: prefix}, oracle.Files(t, selfContained...)...)
			main := fixture.WriteFile(t, dir, "main.xml", fixture.Manifest("com.example.app",
				`<uses-sdk android:minSdkVersion="26" android:targetSdkVersion="34"/><application><activity android:name=".Main"/></application>`))
			linked := link(t, oracle.Run(t, binary, "manifest", "--quiet", "--app", "--main", main, "--lib", output), compile(t, output))

			files, android := fixture.Read(t, output), oracle.File(t, "android.jar")
			library, classes := classesOf(t, files, ""), filepath.Join(dir, "classes")
			oracle.Run(t, "javac", "-J-XX:TieredStopAtLevel=1", "--release", "8", "-nowarn", "-cp", oracle.Classpath(android, library), "-d", classes,
				fixture.WriteFile(t, dir, "R.java", rSource(packageOf(files), rFields(files["R.txt"], linked.symbols))),
				fixture.WriteFile(t, dir, "Main.java", fmt.Sprintf(appSource, prefix)))
			compiled, _ := filepath.Glob(filepath.Join(classes, "com/example/*/*.class"))
			oracle.Java(t, oracle.Files(t, "r8.jar"), "com.android.tools.r8.D8",
				append([]string{"--min-api", "26", "--no-desugaring", "--output", dir, library}, compiled...)...)

			defined, read := dexFields(oracle.Run(t, "dexdump", "-d", filepath.Join(dir, "classes.dex")))
			for field := range read {
				if !defined[field] && !strings.HasPrefix(field, "android/") {
					t.Errorf("the app lacks %s", field)
				}
			}
			t.Logf("the code reads %d R fields", len(read))
			if len(read) < 400 {
				t.Error("that is too few")
			}
		})
	}
}

// dexFields returns the members that a dexdump listing defines, and the R fields that its code reads.
func dexFields(listing string) (defined, read map[string]bool) {
	defined, read = map[string]bool{}, map[string]bool{}
	class := ""
	for line := range strings.Lines(listing) {
		if match := dexClass.FindStringSubmatch(line); match != nil {
			class = match[1]
		} else if match := dexField.FindStringSubmatch(line); match != nil {
			defined[class+"."+match[1]] = true
		} else if strings.Contains(line, "/R$") {
			if match := dexRead.FindStringSubmatch(line); match != nil {
				read[match[1]+"."+match[2]] = true
			}
		}
	}
	return defined, read
}

var packageAttribute = regexp.MustCompile(`\spackage="([^"]+)"`)

func packageOf(files fixture.Files) string {
	return packageAttribute.FindStringSubmatch(files["AndroidManifest.xml"])[1]
}

// rFields returns the Java declaration of each field of a library's R class, by
// "TYPE NAME". As in the Android Gradle plugin, the class has what both the
// library's R.txt and the app's list, with the app's values and the app's indexes for a styleable.
func rFields(listed, app string) map[string]string {
	wanted, fields := map[string]bool{}, map[string]string{}
	for line := range strings.Lines(listed) {
		words := strings.Fields(line)
		wanted[words[1]+" "+words[2]] = true
	}
	inStyleable := false
	for line := range strings.Lines(app) {
		words := strings.SplitN(strings.TrimSpace(line), " ", 4)
		field := words[1] + " " + words[2]
		if isIndex := words[0] == "int" && words[1] == "styleable"; !isIndex {
			inStyleable = wanted[field]
		}
		if inStyleable {
			fields[field] = words[0] + " " + words[2] + " = " + words[3]
		}
	}
	return fields
}

func rSource(pkg string, fields map[string]string) string {
	byType := map[string]string{}
	for _, field := range slices.Sorted(maps.Keys(fields)) {
		byType[strings.Fields(field)[0]] += "public static final " + fields[field] + ";\n"
	}
	var b strings.Builder
	for resourceType, body := range byType {
		b.WriteString("public static final class " + resourceType + " {\n" + body + "}\n")
	}
	return "package " + pkg + ";\npublic final class R {\n" + b.String() + "}\n"
}

// classesOf writes a JAR with those classes of an AAR that hold the given text.
func classesOf(t *testing.T, files fixture.Files, holding string) string {
	t.Helper()
	classes := fixture.Files{}
	for name, content := range files {
		jar, class, _ := strings.Cut(name, "!/")
		if (jar == "classes.jar" || strings.HasPrefix(jar, "libs/")) && strings.HasSuffix(class, ".class") && strings.Contains(content, holding) {
			classes[class] = content
		}
	}
	return fixture.Write(t, t.TempDir(), "classes.jar", classes)
}

// fieldRead is an instruction that reads the field "TYPE NAME" of a package's R class.
type fieldRead struct{ pkg, field string }

var javapRead = regexp.MustCompile(`getstatic .*// Field (\S+)/R\$(\w+)\.([^:]+):`)

// javapReads has javap list the reads of R fields in some AARs.
func javapReads(t *testing.T, archives ...string) []fieldRead {
	t.Helper()
	files := fixture.Files{}
	for _, archive := range archives {
		maps.Copy(files, fixture.Read(t, archive))
	}
	jar := classesOf(t, files, "/R$")
	args := []string{"-J-XX:TieredStopAtLevel=1", "-p", "-c", "-cp", jar}
	for _, name := range fixture.Read(t, jar).Names() {
		args = append(args, strings.TrimSuffix(name, ".class"))
	}
	var reads []fieldRead
	for _, match := range javapRead.FindAllStringSubmatch(oracle.Run(t, "javap", args...), -1) {
		reads = append(reads, fieldRead{strings.ReplaceAll(match[1], "/", "."), match[2] + " " + match[3]})
	}
	return reads
}
