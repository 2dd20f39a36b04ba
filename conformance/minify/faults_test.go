package minify_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// A library in which each class sets off a fault of R8's, or is reached by reflection that R8 does not follow.
var fragile = map[string]string{
	"Node": `public class Node { protected int at; public Node(int at) { this.at = at; }
		public static String kind() { return "org.lib.Node"; } }`,
	"Leaf": `public class Leaf extends Node { public Leaf(Node of) { super(of.at + 1); }
		@Override public String toString() { return "" + at; } }`,
	"Writer": `public class Writer implements Runnable { private final String name; public Writer() { name = ""; }
		public Writer(String name) { this.name = name; } public void run() { System.out.print(name); } }`,
	"Unmade": `public class Unmade { public void run() { System.out.print("never"); } }`,
	"Tester": `public class Tester { private Unmade unmade;
		public Tester(Object o) { if (o instanceof Unmade) unmade = (Unmade) o; }
		public void run() { if (unmade != null) unmade.run(); } }`,
	"Hook":  `public class Hook { private static String secret() { return "secret"; } }`,
	"Mark":  `import java.lang.annotation.*; @Retention(RetentionPolicy.RUNTIME) public @interface Mark {}`,
	"Table": `@Mark public class Table { @Mark int column; }`,
	"Tools": `public class Tools {
		public static String marked(Object o) {
			var field = o.getClass().getDeclaredFields()[0];
			return field.isAnnotationPresent(Mark.class) ? o.getClass().getSimpleName() + "." + field.getName() : ""; }
		public static String bean(Class<?> c) throws Exception {
			Class<?> made = c.getConstructor().newInstance().getClass();
			return made.getDeclaredFields()[0].getName() + " " + made.getDeclaredMethods()[0].getName(); }
		public static Object call(Class<?> c, String name) throws Exception {
			var method = c.getDeclaredMethod(name); method.setAccessible(true); return method.invoke(null); }
		public static int fields(Object o) { return o.getClass().getDeclaredFields().length; }
		public static void write() throws Exception {
			try (var lines = new java.util.Scanner(Tools.class.getResourceAsStream("/META-INF/services/java.lang.Runnable"))) {
				((Runnable) Class.forName(lines.nextLine()).getConstructor(String.class).newInstance("file ")).run(); } } }`,
}

// A second library, which has the first fill its models.
const fragileClient = `package org.api;
public class Client {
	public static String get() throws Exception { return org.lib.Tools.bean(Reply.class); }
	public static class Reply { private int total; public int getSum() { return total; } } }`

const fragileSDK = `package com.acme.sdk; import org.lib.*;
public class Api { public static void main(String[] a) throws Exception {
	Class.forName(Node.kind()); Tools.write(); Tools.fields(new Event()); new Tester(a).run();
	System.out.print(new Leaf(new Node(2)) + " " + Tools.call(Hook.class, "secret"));
	System.out.print(" " + Tools.marked(new Table()) + " " + org.api.Client.get()); } }
class Event { int price; }`

func TestFragileCodeRunsAndItsSourcesStayHome(t *testing.T) {
	dir := t.TempDir()
	lib, client, sdk := filepath.Join(dir, "lib"), filepath.Join(dir, "client.jar"), filepath.Join(dir, "sdk")
	var sources []string
	for name, body := range fragile {
		sources = append(sources, fixture.WriteFile(t, dir, name+".java", "package org.lib; "+body))
	}
	javac(t, lib, nil, sources...)
	fixture.WriteFile(t, lib, "META-INF/services/java.lang.Runnable", "org.lib.Writer\n")
	javac(t, sdk, []string{lib},
		fixture.WriteFile(t, dir, "Api.java", fragileSDK), fixture.WriteFile(t, dir, "Client.java", fragileClient))
	oracle.Run(t, "jar", "-cMf", sdk+".jar", "-C", sdk, "com")
	oracle.Run(t, "jar", "-cMf", client, "-C", sdk, "org")
	fixture.Write(t, dir, "sdk-sources.jar", fixture.Files{"com/acme/sdk/Api.java": fragileSDK})

	report := merge(t, aarmerge.Config{
		Inputs:  []config.Input{{Path: sdk + ".jar", Role: "app"}, {Path: lib}, {Path: client}},
		Shade:   config.Shade{Package: "com.acme.sdk.shaded"},
		Minify:  config.Minify{Enabled: true},
		Dex:     config.Dex{Engine: "builtin", D8: oracle.File(t, "r8.jar")},
		Publish: config.Publish{Coordinate: "com.acme:sdk:1", Repository: filepath.Join(dir, "repo")},
		Strict:  true,
	})
	got := oracle.Java(t, []string{extract(t, report.Output.Path, "classes.jar")}, "com.acme.sdk.Api")
	if got != "file 3 secret Table.column total getSum" {
		t.Errorf("the SDK printed %q", got)
	}
	i := slices.IndexFunc(report.Diagnostics, func(d diag.Diagnostic) bool { return d.Code == diag.MinifyReflection })
	if i < 0 || !slices.Equal(report.Diagnostics[i].Subjects, []string{"com.acme.sdk.Event"}) {
		t.Errorf("want Event named as at risk, got %+v", report.Diagnostics)
	}
	published := fixture.Read(t, filepath.Join(dir, "repo/com/acme/sdk/1/sdk-1-sources.jar"))
	if len(published) != 1 || published["README.txt"] == "" {
		t.Errorf("the sources JAR holds %v", published)
	}
}

const kotlinLibrary = `package org.co
interface Sink { fun put(n: Int) }
open class Message
class Printer : Message(), Sink { override fun put(n: Int) = print(n) }
inline fun feed(sink: Sink, next: () -> Int) = sink.put(next())
fun start() = feed(Printer()) { 1 }
`

const kotlinSDK = `package com.acme.sdk
internal class Unused
@PublishedApi internal class Published
class Api { internal fun unusedMember() = 1 }
inline fun <reified T> make(): Any = Published()
fun main() = org.co.start()
`

func TestKotlinWithItsRuntimeEmbedded(t *testing.T) {
	dir, classes := t.TempDir(), t.TempDir()
	oracle.Kotlinc(t, nil, "-d", classes,
		fixture.WriteFile(t, dir, "Co.kt", kotlinLibrary), fixture.WriteFile(t, dir, "Api.kt", kotlinSDK))
	sdk, lib := filepath.Join(dir, "sdk.jar"), filepath.Join(dir, "lib.jar")
	oracle.Run(t, "jar", "-cMf", sdk, "-C", classes, "com")
	oracle.Run(t, "jar", "-cMf", lib, "-C", classes, "org")
	other := fixture.Write(t, dir, "other.jar", fixture.Files{
		"META-INF/proguard/other.pro": "-keepclassmembers class * extends org.co.Message { <fields>; }\n",
	})
	// The merge fails if the API loses its metadata, or if the inline function that the rule keeps names what is gone.
	report := merge(t, aarmerge.Config{
		Inputs: []config.Input{{Path: sdk, Role: "app"}, {Path: lib}, {Path: oracle.File(t, "kotlin-stdlib.jar")}},
		Minify: config.Minify{Enabled: true, Rules: []string{"-keep class org.co.CoKt { *; }"}},
		Check:  config.Check{Classpath: []string{other}},
		Dex:    config.Dex{Engine: "builtin", D8: oracle.File(t, "r8.jar")},
	})
	jar := extract(t, report.Output.Path, "classes.jar")
	if got := oracle.Java(t, []string{jar}, "com.acme.sdk.ApiKt"); got != "1" {
		t.Errorf("the SDK printed %q", got)
	}
	rules := fixture.Read(t, report.Output.Path)["proguard.txt"]
	if !strings.Contains(rules, "-keepclassmembers class * extends com.acme.sdk.merged.minified.") {
		t.Errorf("want the rule of the library outside repeated for R8's name, got %q", rules)
	}
	out := fixture.Read(t, jar)
	hasInternal := out["com/acme/sdk/Unused.class"] != "" || strings.Contains(out["com/acme/sdk/Api.class"], "unusedMember")
	if hasInternal || out["com/acme/sdk/Published.class"] == "" {
		t.Error("want what is internal gone, but for @PublishedApi")
	}
}
