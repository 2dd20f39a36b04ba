package endtoend_test

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"maps"
	"os"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/log4j"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/processors"
	"golang.org/x/text/encoding/unicode"
)

const (
	moveLib     = "rule org.lib.** shaded.@0"
	keepSDK     = "keep sdk.**"
	forName     = "invokestatic java/lang/Class forName (Ljava/lang/String;)Ljava/lang/Class;"
	loadLibrary = "invokestatic java/lang/System loadLibrary (Ljava/lang/String;)V"
	join        = "invokevirtual java/lang/String concat (Ljava/lang/String;)Ljava/lang/String;"
	concat      = "aload 1|" + join // adds a parameter
	pluginCache = "META-INF/org/apache/logging/log4j/core/config/plugins/Log4j2Plugins.dat"
)

// libProject merges one AAR that has the classes sdk.Main and org.lib.impl.Alpha, and the given code and files.
func libProject(t *testing.T, code, others files, rules ...string) *project {
	t.Helper()
	content := files{"classes.jar!/sdk/Main.class": "", "classes.jar!/org/lib/impl/Alpha.class": ""}
	for name, data := range code {
		content["classes.jar!/"+name] = data
	}
	maps.Copy(content, others)
	p := newProject(t).add("sdk.aar", content)
	p.Rewrite.Rules = rules
	return p
}

// quietMerge merges, and requires that nothing is warned of but what comes of so small a library.
func (p *project) quietMerge() files {
	p.t.Helper()
	out, rep := p.merge()
	for _, d := range rep.Diagnostics {
		if d.Severity == diag.Warning && d.Code != diag.MayClash && d.Code != diag.UnusedRule {
			p.t.Errorf("%s\n%s", d, strings.Join(d.Details, "\n"))
		}
	}
	return out
}

// hasLiteral reports whether a class of the output has the string.
func hasLiteral(t *testing.T, out files, class, text string) bool {
	t.Helper()
	described, err := fixture.Describe([]byte(out["classes.jar!/"+class+".class"]))
	if err != nil {
		t.Fatalf("%s: %v", class, err)
	}
	return strings.Contains(described+"\n", "\nstring "+text+"\n")
}

func utf16Of(order unicode.Endianness, text string) string {
	encoded, _ := unicode.UTF16(order, unicode.UseBOM).NewEncoder().String(text)
	return encoded
}

func gzipOf(data string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(data))
	_ = w.Close()
	return packed.String()
}

// pastedRules returns the rules that a fix offers.
func pastedRules(fix string) []string {
	var rules []string
	for line := range strings.Lines(fix) {
		if strings.HasPrefix(line, `"rule `) {
			rules = append(rules, strings.Trim(line, "\",\n"))
		}
	}
	return rules
}

func TestLiteralsFollowOnlyWhereTheyAreAboutClasses(t *testing.T) {
	const (
		startsWith = "invokevirtual java/lang/Class getName ()Ljava/lang/String;|ldc %|invokevirtual java/lang/String startsWith (Ljava/lang/String;)Z"
		property   = "ldc %|invokestatic java/lang/System getProperty (Ljava/lang/String;)Ljava/lang/String;"
		built      = "ldc %|" + concat + "|" + forName
	)
	for _, c := range []struct{ name, code, literal, want string }{
		{"a package and a dot", built, "org.lib.impl.", "shaded.org.lib.impl."},
		{"a parent package", built, "org.lib.", "shaded.org.lib."},
		{"with slashes", built, "org/lib/impl/", "shaded/org/lib/impl/"},
		{"a format", built, "org.lib.impl.%s", "shaded.org.lib.impl.%s"},
		{"the start of a simple name", built, "org.lib.impl.Al", "shaded.org.lib.impl.Al"},
		{"a bare package", built, "org.lib.impl", "shaded.org.lib.impl"},
		{"a bare package that a helper completes", "ldc %|invokestatic org/lib/Loader load (Ljava/lang/String;)V", "org.lib.impl", "shaded.org.lib.impl"},
		{"a filter of stack frames", startsWith, "org.lib.impl", "shaded.org.lib.impl"},
		{"a class and its member", "ldc %", "org.lib.impl.Alpha#ADAPTER", "shaded.org.lib.impl.Alpha#ADAPTER"},
		{"a piece of a descriptor", "ldc %", "(ILorg/lib/impl/Alpha;", "(ILshaded/org/lib/impl/Alpha;"},
		{"a list", "ldc %", "org.lib.impl.Alpha,org.lib.Loader", "shaded.org.lib.impl.Alpha,shaded.org.lib.Loader"},

		{"the prefix of a system property", property, "org.lib.impl.", ""},
		{"a system property", property, "org.lib.impl", ""},
		{"an app", "ldc %|invokevirtual android/content/Intent setPackage (Ljava/lang/String;)V", "org.lib.impl", ""},
		{"a parent of other libraries too", startsWith, "org.", ""},
		{"a key", "ldc %", "org.lib.impl.Alpha.EXTRA", ""},
		{"a message", "ldc %", "must be org.lib.impl.Alpha", ""},
		{"a type URL", "ldc %", "type.googleapis.com/org.lib.impl.Alpha", ""},
		{"a serial name", "ldc %|invokespecial kotlinx/serialization/internal/ObjectSerializer <init> (Ljava/lang/String;)V", "org.lib.impl.Alpha", ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			out := libProject(t, files{
				"sdk/Main.class":       strings.ReplaceAll(c.code, "%", c.literal),
				"org/lib/Loader.class": "static method load (Ljava/lang/String;)V|aload 0|ldc .Alpha|" + join + "|" + forName,
			}, nil, moveLib).quietMerge()
			if c.want == "" {
				c.want = c.literal
			}
			if !hasLiteral(t, out, "sdk/Main", c.want) {
				t.Errorf("%q did not become %q", c.literal, c.want)
			}
		})
	}
}

func TestKeepHoldsWhatCodeFindsByABuiltName(t *testing.T) {
	const nameOfAlpha = "ldclass org/lib/impl/Alpha|invokevirtual java/lang/Class getName ()Ljava/lang/String;"
	for _, c := range []struct {
		name, main, class string
		kept              bool
	}{
		{"a prefix", "ldc org.lib.impl.|" + concat + "|" + forName, "org/lib/impl/Alpha", true},
		{"a parent package", "ldc org.lib.|" + concat + "|" + forName, "org/lib/impl/Alpha", true},
		{"a suffix of the code's own", "aload 1|ldc Helper|" + join + "|" + forName, "sdk2/MainHelper", false},
		{"a suffix", "new org/lib/impl/Alpha|aload 1|ldc Helper|" + join + "|" + forName, "org/lib/impl/AlphaHelper", true},
		{"a class's name and a literal", nameOfAlpha + "|ldc Helper|" + join + toOutside, "org/lib/impl/AlphaHelper", true},
		{"Room's suffix", "new org/lib/impl/Alpha", "org/lib/impl/Alpha_Impl", true},
		{"Hilt's package", "", "hilt_aggregated_deps/_sdk_Module", true},
		{"a prefix that is only compared", "ldc org.lib.impl.|invokevirtual java/lang/String startsWith (Ljava/lang/String;)Z", "org/lib/impl/Alpha", false},
	} {
		t.Run(c.name, func(t *testing.T) {
			out := libProject(t, files{"sdk/Main.class": c.main, c.class + ".class": ""}, nil, keepSDK).quietMerge()
			equal(t, out["classes.jar!/"+c.class+".class"] != "", c.kept)
		})
	}
}

func TestNamesFollowIntoTextOfAnyExtensionAndEncoding(t *testing.T) {
	const text = "smtp; class=%org.lib.impl.Alpha;\n%org.lib.impl.Alpha.level=FINE\nscan=%org.lib.impl\n" +
		"type=L$org/lib/impl/Alpha;\nfile=/$org/lib/data/a-1.bin\nurl=content://org.lib.impl.Alpha/x\nother=org.lib.impl.Alphabet\n"
	const notice, header = "This product includes org.lib.impl.Alpha.\n", "# Licensed under the Apache License\n"
	before := strings.NewReplacer("%", "", "$", "").Replace(text)
	after := strings.NewReplacer("%", "shaded.", "$", "shaded/").Replace(text)
	out := libProject(t, files{
		"META-INF/mailcap": before, "org/lib/data/a-1.bin": "\x00",
		"sdk/Main.class": "ldc org.lib.impl.Alpha.level",
	}, files{
		"assets/big.cfg": utf16Of(unicode.BigEndian, before), "res/raw/little": utf16Of(unicode.LittleEndian, before),
		"assets/NOTICE.txt": notice, "assets/third_party_adapters.txt": header + before,
		"assets/paths.json": `{"file": "\/org\/lib\/data\/a-1.bin"}`,
	}, moveLib).quietMerge()
	equal(t, out["classes.jar!/META-INF/mailcap"], after)
	equal(t, out["assets/big.cfg"], utf16Of(unicode.BigEndian, after))
	equal(t, out["res/raw/little"], utf16Of(unicode.LittleEndian, after))
	equal(t, out["assets/NOTICE.txt"], notice)
	equal(t, out["assets/third_party_adapters.txt"], header+after)
	equal(t, out["assets/paths.json"], `{"file": "\/shaded\/org\/lib\/data\/a-1.bin"}`)
	if !hasLiteral(t, out, "sdk/Main", "shaded.org.lib.impl.Alpha.level") {
		t.Error("the key changed in the file and not in the code")
	}
}

func TestAnObfuscatedNameDoesNotChangeAScript(t *testing.T) {
	const script = "function f(a){return a.b.c+a.b.c.length}"
	out := libProject(t, files{"a/b/c.class": ""}, files{"assets/app.js": script, "assets/list": "a.b.c\n"}, "rule a.** first.@0").quietMerge()
	equal(t, out["assets/app.js"], script)
	equal(t, out["assets/list"], "first.a.b.c\n")
}

func TestARegistryNamedAfterAClassFollowsIt(t *testing.T) {
	out := libProject(t, files{
		"META-INF/plugins/org.lib.impl.Alpha.list": "x", "sdk/Main.class": "ldc /META-INF/plugins/org.lib.impl.Alpha.list",
	}, nil, moveLib).quietMerge()
	equal(t, out["classes.jar!/META-INF/plugins/shaded.org.lib.impl.Alpha.list"], "x")
	equal(t, hasLiteral(t, out, "sdk/Main", "/META-INF/plugins/shaded.org.lib.impl.Alpha.list"), true)
}

func TestLog4jPluginsAreRenamedKeptAndZapped(t *testing.T) {
	cacheOf := func(classes ...string) string {
		category := log4j.Category{Name: "core"}
		for _, class := range classes {
			category.Plugins = append(category.Plugins, log4j.Plugin{Key: class[len(class)-4:], ClassName: class})
		}
		return string(log4j.Cache{category}.Bytes())
	}
	code := files{pluginCache: cacheOf("org.lib.impl.Alpha", "org.lib.Beta"), "org/lib/Beta.class": ""}
	out := libProject(t, code, nil, moveLib, keepSDK, "zap org.lib.Beta").quietMerge()
	equal(t, out["classes.jar!/"+pluginCache], cacheOf("shaded.org.lib.impl.Alpha"))
	equal(t, out["classes.jar!/shaded/org/lib/impl/Alpha.class"] != "", true)
}

func TestAClassFileUnderAnotherNameFollows(t *testing.T) {
	out := libProject(t, files{"Probes.bin": string(fixture.Class("class Probes|new org/lib/impl/Alpha"))}, nil, moveLib).quietMerge()
	contains(t, out["classes.jar!/Probes.bin"], "shaded/org/lib/impl/Alpha")
}

func TestAUTF16BindingLogIsRenamedAndHoldsItsClasses(t *testing.T) {
	const name = "data-binding-base-class-log/sdk-binding_classes.json"
	logOf := func(class string) string { return utf16Of(unicode.BigEndian, `{"qualified_name":"`+class+`"}`) }
	out := libProject(t, nil, files{name: logOf("org.lib.impl.Alpha")}, moveLib, keepSDK).quietMerge()
	equal(t, out[name], logOf("shaded.org.lib.impl.Alpha"))
	equal(t, out["classes.jar!/shaded/org/lib/impl/Alpha.class"] != "", true)
}

func TestAnAuthorityAndItsLiteralStayTogether(t *testing.T) {
	provider := `<application><provider android:name="org.lib.impl.Alpha" android:authorities="org.lib.impl.Alpha"/></application>`
	out := libProject(t, files{"sdk/Main.class": "ldc org.lib.impl.Alpha"}, files{"AndroidManifest.xml": fixture.Manifest("sdk", provider)}, moveLib).quietMerge()
	contains(t, out["AndroidManifest.xml"], `name="shaded.org.lib.impl.Alpha"`, `authorities="org.lib.impl.Alpha"`)
	equal(t, hasLiteral(t, out, "sdk/Main", "org.lib.impl.Alpha"), true)
}

func TestZapRemovesTheEntryThatRegistersAClass(t *testing.T) {
	application := `<application><provider android:name="androidx.startup.InitializationProvider" android:authorities="x">
		<meta-data android:name="org.lib.impl.Alpha" android:value="androidx.startup"/>
		<meta-data android:name="components:org.lib.impl.Alpha" android:value="registrar"/>
		<meta-data android:name="sdk.Main" android:value="androidx.startup"/></provider></application>`
	out := libProject(t, nil, files{"AndroidManifest.xml": fixture.Manifest("sdk", application)}, "zap org.lib.**").quietMerge()
	contains(t, out["AndroidManifest.xml"], "sdk.Main")
	equal(t, strings.Contains(out["AndroidManifest.xml"], "Alpha"), false)
}

func TestWhatCannotFollowIsAWarningWhoseFixWorks(t *testing.T) {
	const getResource = "invokevirtual java/lang/Class getResource (Ljava/lang/String;)Ljava/net/URL;"
	plugin := string(fixture.Zip(files{"p/Plugin.class": "new org/lib/impl/Alpha"}))
	key := `<application><meta-data android:name="org.lib.impl.Alpha.KEY" android:value="1"/></application>`
	for _, c := range []struct {
		name         string
		code, others files
		rule         string
		want         diag.Code
		subject      string
	}{
		{name: "a binary file", others: files{"assets/x.ser": "\xac\xed\x00\x05sr\x00\x12org.lib.impl.Alphaxp"}, want: diag.OldName, subject: "assets/x.ser"},
		{name: "a nested archive", others: files{"assets/plugin.apk": plugin}, want: diag.OldName, subject: "assets/plugin.apk"},
		{
			name: "a nested service file", want: diag.OldName, subject: "assets/plugin.apk",
			others: files{"assets/plugin.apk": string(fixture.Zip(files{"META-INF/services/org.lib.impl.Alpha": "p.Plugin"}))},
		},
		{
			name: "a split package in a text", rule: "rule org.lib.impl.Alpha other.@0", want: diag.PackageLiteral, subject: "assets/scan.cfg",
			code: files{"org/lib/impl/Beta.class": ""}, others: files{"assets/scan.cfg": "scan=org.lib.impl\n"},
		},
		{name: "a file's name", others: files{"assets/org.lib.impl.Alpha.json": "{}"}, want: diag.OldName, subject: "assets/org.lib.impl.Alpha.json"},
		{name: "a key that no code spells", others: files{"AndroidManifest.xml": fixture.Manifest("sdk", key)}, want: diag.OldName, subject: "AndroidManifest.xml"},
		{
			name: "the prefix of a split package", rule: "rule org.lib.impl.Alpha other.@0", want: diag.PackageLiteral, subject: "sdk.Main",
			code: files{"sdk/Main.class": "ldc org.lib.impl.|" + concat + "|" + forName, "org/lib/impl/Beta.class": ""},
		},
		{
			name: "a package of unknown use", want: diag.PackageLiteral, subject: "sdk.Main",
			code: files{"sdk/Main.class": "ldc org.lib.impl" + toOutside},
		},
		{
			name: "a companion left behind", rule: "rule org.lib.impl.Alpha other.@0", want: diag.OldName, subject: "org.lib.impl.Alpha_Impl",
			code: files{"org/lib/impl/Alpha_Impl.class": ""},
		},
		{
			name: "a resource left behind", rule: "rule org.lib.impl.Alpha other.@0", want: diag.OldName, subject: "org.lib.impl.Alpha",
			code: files{"org/lib/impl/Alpha.class": "ldc table.bin|" + getResource, "org/lib/impl/table.bin": "x"},
		},
		{
			name: "Hilt's package", rule: "rule hilt_aggregated_deps.** shaded.@0", want: diag.FoundByPackage, subject: "hilt_aggregated_deps._Module",
			code: files{"hilt_aggregated_deps/_Module.class": ""},
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			if c.rule == "" {
				c.rule = moveLib
			}
			p := libProject(t, c.code, c.others, c.rule)
			_, rep := p.merge()
			warning := only(t, rep, c.want)
			equal(t, warning.Subjects, []string{c.subject})

			p.Rewrite.Rules = append(pastedRules(warning.Fix), c.rule)
			p.quietMerge()

			p.Rewrite.Rules = []string{c.rule}
			p.Diagnostics.Accept = []string{string(c.want) + ":" + c.subject}
			p.quietMerge()
		})
	}
}

func TestShadeOffersAnExceptionForAnOldName(t *testing.T) {
	p := newProject(t).add("sdk.aar", files{"classes.jar!/sdk/Main.class": ""})
	p.add("lib.jar", files{"org/lib/Alpha.class": "", "org/lib/state.bin": "\x00\x0dorg.lib.Alpha"})
	p.Shade.Package = "sdk.shaded"
	_, rep := p.merge()
	contains(t, only(t, rep, diag.OldName).Fix, "[shade]\nexcept = [\"org.lib.*\"]")
	p.Shade.Except = []string{"org.lib.*"}
	p.quietMerge()
}

func TestShadeOffersToMakeAPackageInDoubtFollow(t *testing.T) {
	p := shadedProject(t, files{}).add("lib.jar", files{"org/lib/Alpha.class": "ldc org.lib" + toOutside})
	p.Strict = false
	_, rep := p.merge()
	contains(t, only(t, rep, diag.PackageLiteral).Fix, "[shade]\nmove = [\"org.lib.**\"]")
	p.Strict, p.Shade.Move = true, []string{"org.lib.**"}
	out, _ := p.merge()
	equal(t, hasLiteral(t, out, "sdk/x/org/lib/Alpha", "sdk.x.org.lib"), true)
}

func TestAPrefixThatIsAlsoAKeyFollowsWithAWarning(t *testing.T) {
	const property = "invokestatic java/lang/System getProperty (Ljava/lang/String;)Ljava/lang/String;"
	code := "ldc org.lib.impl.|" + concat + "|dup|" + forName + "|pop|" + property
	out, rep := libProject(t, files{"sdk/Main.class": code}, nil, moveLib).merge()
	equal(t, hasLiteral(t, out, "sdk/Main", "shaded.org.lib.impl."), true)
	contains(t, only(t, rep, diag.TwoUses).Details[0], "java.lang.System.getProperty")
}

func TestAZappedNameInABinaryIsAWarning(t *testing.T) {
	_, rep := libProject(t, nil, files{"assets/x.gz": gzipOf("\x00org/lib/impl/Alpha\x00")}, "zap org.lib.**").merge()
	warning := only(t, rep, diag.OldName)
	equal(t, warning.Details, []string{"org.lib.impl.Alpha was removed: zap org.lib.**"})
}

func TestShortNamesCountInConfigurationAndAsWholeStrings(t *testing.T) {
	out, rep := libProject(t, files{"lib/A.class": ""}, files{
		"assets/x.cfg": "smtp; class=lib.A; port=25\n", "assets/x.bin": "\x00lib.A\x00",
	}, "rule lib.** shaded.@0").merge()
	equal(t, out["assets/x.cfg"], "smtp; class=shaded.lib.A; port=25\n")
	equal(t, only(t, rep, diag.OldName).Subjects, []string{"assets/x.bin"})
}

func TestAnArchiveWithItsOwnCopyOfAClassIsHarmless(t *testing.T) {
	tool := fixture.Zip(files{"org/lib/impl/Alpha.class": "", "p/User.class": "new org/lib/impl/Alpha"})
	libProject(t, nil, files{"assets/tool.bin": string(tool)}, moveLib).quietMerge()
}

func TestABrokenArchiveIsNotedAndItsBytesAreSearched(t *testing.T) {
	p := libProject(t, nil, files{"assets/x.bin": "PK\x03\x04\x00org.lib.impl.Alpha\x00"}, moveLib)
	rep, err := aarmerge.Merge(t.Context(), p.Config)
	if err != nil {
		t.Fatal(err)
	}
	equal(t, only(t, rep, diag.NotSearched).Severity, diag.Note)
	only(t, rep, diag.OldName)
}

func TestWithStringsOffALoadedNameIsAWarning(t *testing.T) {
	p := libProject(t, files{"sdk/Main.class": "ldc org.lib.impl.Alpha|" + forName}, nil, moveLib)
	p.Rewrite.Strings = "none"
	_, rep := p.merge()
	equal(t, only(t, rep, diag.OldName).Details, []string{`sdk.Main loads "org.lib.impl.Alpha" by name`})
}

func TestShadingMovesARegistryAndItsLiteralAlike(t *testing.T) {
	const registry = "META-INF/plugins/org.lib.Alpha"
	p := newProject(t).add("sdk.aar", files{"classes.jar!/sdk/Main.class": ""})
	p.add("lib.jar", files{"org/lib/Alpha.class": "ldc " + registry, registry: "x"})
	p.Shade.Package = "sdk.shaded"
	out, _ := p.merge()
	for name, content := range under(out, "classes.jar!/") {
		if content == "x" && strings.HasSuffix(name, "/sdk.shaded.org.lib.Alpha") && hasLiteral(t, out, "sdk/shaded/org/lib/Alpha", name) {
			return
		}
	}
	t.Errorf("no literal names the registry among %q", out.Names())
}

// A processor runs after the renaming, so what it adds stands for what the renaming has missed.
func TestTheAuditJudgesLeftoversByTheirText(t *testing.T) {
	const (
		openAsset = "invokevirtual android/content/res/AssetManager open (Ljava/lang/String;)Ljava/io/InputStream;"
		property  = "invokestatic java/lang/System getProperty (Ljava/lang/String;)Ljava/lang/String;"
	)
	library, err := os.ReadFile("../../testdata/elf/lib64.so")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ code, file, want string }{
		{code: "ldc (Lorg/lib/Alpha;", want: "warning old-name"},
		{code: "ldc (ILorg/lib/", want: "warning package-literal"},
		{code: "ldc org/lib/", want: "warning package-literal"},
		{code: "ldc org.lib.%sCodec", want: "warning package-literal"},
		{code: "ldc org.lib.|ldc ZipCodec", want: "warning package-literal"},
		{code: "ldc org.lib|ldc .|" + forName, want: "warning package-literal"},
		{code: "ldc org.lib.Alpha|" + forName, want: "warning old-name"},
		{code: "ldc /org/lib/table.bin", want: "warning old-name"},
		{code: "ldc fonts/a.ttf|" + openAsset, want: "warning old-name"},
		{code: "ldc fonts/|" + openAsset, want: "warning old-name"},
		{code: "ldc file:///android_asset/fonts/a.ttf", want: "warning old-name"},
		{code: "ldc libacme.so", want: "warning old-name"},
		{code: "ldc native/%s/%sacme.%s", want: "warning old-name"},
		{code: "ldc acme|" + loadLibrary, want: "warning old-name"},
		{file: `{"font": "file:\/\/\/android_asset\/fonts\/a.ttf"}`, want: "warning old-name"},
		{file: "\x01\x00" + utf16Of(unicode.LittleEndian, "org.lib.Größe"), want: "warning old-name"},

		{code: "ldc org.lib.|" + property, want: "note package-literal"},
		{code: "ldc org.lib", want: "note package-literal"},
		{code: "ldc org.lib.Alpha"},
		{code: "ldc org.lib.Alpha.EXTRA|" + forName},
		{code: "ldc cannot find Lorg/lib/Alpha; anywhere"},
		{code: "ldc https://example.org/lib/Alpha"},
		{code: "ldc META-INF/services/|" + forName},
		{code: "ldc fonts/a.ttf"},
		{code: "ldc acme"},
	} {
		t.Run(c.code+c.file, func(t *testing.T) {
			p := newProject(t).add("sdk.aar", files{"classes.jar!/sdk/Main.class": ""}).add("lib.aar", files{
				"classes.jar!/org/lib/Alpha.class": "ldc fonts/a.ttf|" + openAsset, "classes.jar!/org/lib/table.bin": "x",
				"classes.jar!/org/lib/ZipCodec.class": "", "classes.jar!/org/lib/Größe.class": "", "assets/fonts/a.ttf": "x",
				"classes.jar!/com/acme/Native.class": "native method one ()I|method load ()V|ldc acme|" + loadLibrary,
				"jni/x86_64/libacme.so":              string(library),
			})
			p.Shade.Package, p.Shade.Native = "sdk.shaded", "rename"
			add := func(_ context.Context, lib *aar.Library, _ *diag.Sink) error {
				lib.Add(aar.NewCode("sdk/Added.class", fixture.Class("class sdk/Added|"+cmp.Or(c.code, "ldc x"))))
				lib.Add(aar.NewFile("assets/added", []byte(c.file)))
				return nil
			}
			p.Processors = []config.Processor{{Step: processors.Func(add)}}
			_, rep := p.merge()
			var got []string
			for _, d := range rep.Diagnostics {
				if d.Code == diag.OldName || d.Code == diag.PackageLiteral {
					got = append(got, string(d.Severity)+" "+string(d.Code))
				}
			}
			equal(t, strings.Join(got, ", "), c.want)
		})
	}
}
