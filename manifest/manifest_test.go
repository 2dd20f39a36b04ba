package manifest

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/beevik/etree"
)

// mergeTest is a merge of the packages x.main, x.a and x.b. In the bodies, @ stands for "android:".
type mergeTest struct {
	name                string
	opts                Options
	overlay, main, a, b string
	// want is the result in compact form, without a plain uses-sdk. It is not compared after an error.
	want string
	// codes are the errors and warnings.
	codes string
}

func (tt mergeTest) inputs() []*aar.Library {
	var inputs []*aar.Library
	add := func(role aar.Role, pkg, body string) {
		if role != aar.Flavor && !strings.Contains(body, "<uses-sdk") {
			body += `<uses-sdk @minSdkVersion="21"/>`
		}
		inputs = append(inputs, input(role, pkg, strings.ReplaceAll(body, " @", " android:")))
	}
	if tt.overlay != "" {
		add(aar.Flavor, "", tt.overlay)
	}
	add(aar.App, "x.main", tt.main)
	add(aar.Dependency, "x.a", tt.a)
	if tt.b != "" {
		add(aar.Dependency, "x.b", tt.b)
	}
	return inputs
}

func (o outcome) codes() string {
	var codes []string
	for _, d := range o.list {
		if d.Severity != diag.Note {
			codes = append(codes, string(d.Severity)+" "+string(d.Code))
		}
	}
	return strings.Join(codes, ", ")
}

func runTests(t *testing.T, tests []mergeTest) {
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			got := run(tt.opts, tt.inputs()...)
			if got.codes() != tt.codes {
				t.Fatalf("got %v, want %q", got.list, tt.codes)
			}
			if got.has(diag.Error) {
				return
			}
			elements := slices.DeleteFunc(got.root().ChildElements(), func(el *etree.Element) bool {
				return compact([]*etree.Element{el}) == "uses-sdk minSdkVersion=21"
			})
			if result := strings.ReplaceAll(compact(elements), "android.permission.", ""); result != tt.want {
				t.Errorf("got  %s\nwant %s", result, tt.want)
			}
		})
	}
}

func inApp(body string) string { return "<application>" + body + "</application>" }

func uses(permission, attrs string) string {
	return `<uses-permission @name="android.permission.` + permission + `" ` + attrs + `/>`
}

var asApp = Options{App: true}

const goFilter = `<intent-filter><action @name="GO"/></intent-filter>`

func TestMatching(t *testing.T) {
	runTests(t, []mergeTest{
		{name: "short names take their own package", opts: Options{Package: "other.pkg"}, overlay: inApp(`<service @name="O"/>`),
			main: `<application @backupAgent=".B"/>`, a: inApp(`<activity-alias @name="L" @targetActivity=".T"/><activity @name=".T"/><receiver @name=".${r}"/>`),
			want: "application backupAgent=x.main.B(service name=x.main.O; activity name=x.a.T; activity-alias name=x.a.L targetActivity=x.a.T; receiver name=.${r})"},
		{name: "required is ORed and absent is true", main: `<uses-feature @name="f" @required="false"/><uses-feature @name="g"/>`,
			a: `<uses-feature @name="f"/><uses-feature @name="g" @required="false"/>`, want: "uses-feature name=f required=true; uses-feature name=g"},
		{name: "a resource counts as required", main: `<uses-feature @name="f" @required="@bool/a"/>`,
			a: `<uses-feature @name="f" @required="@bool/b"/>`, want: "uses-feature name=f required=true"},
		{name: "short names of properties and SDKs", a: inApp(`<property @name="p"/><sdk-library @name=".s"/><meta-data @name="m"/>`),
			want: "application(property name=x.a.p; sdk-library name=x.a.s; meta-data name=m)"},
		{name: "the higher input decides on profiling", main: inApp(`<profileable @shell="false"/>`),
			a: inApp(`<profileable @shell="true" @enabled="false"/>`), want: "application(profileable shell=false)"},
		{name: "purposes cover both ranges",
			main: uses("P", `@purposeString="m"><purpose @name="p" @minSdkVersion="37" @maxSdkVersion="38"/><purpose @name="q" @minSdkVersion="37"`) + "</uses-permission>",
			a:    uses("P", `@purposeString="a"><purpose @name="p" @minSdkVersion="36" @maxSdkVersion="39"/><purpose @name="q" @maxSdkVersion="39"`) + "</uses-permission>",
			want: "uses-permission name=P purposeString=m(purpose name=p maxSdkVersion=39 minSdkVersion=36; purpose name=q)"},
		{name: "service types are joined", main: inApp(`<service @name="s.S" @foregroundServiceType="camera"/>`),
			a: inApp(`<service @name="s.S" @foregroundServiceType="location|camera"/>`), want: "application(service name=s.S foregroundServiceType=camera|location)"},
		{name: "queries", main: `<queries><provider @authorities="p"/><intent><action @name="A"/></intent></queries>`,
			a:    `<queries><provider @authorities="p"/><provider @authorities="q"/><intent><action @name="A"/></intent></queries>`,
			want: "queries(provider authorities=p; intent(action name=A); provider authorities=q)"},
		{name: "filters are added unless identical", main: inApp(`<service @name="s.S">` + goFilter + `</service>`),
			a:    inApp(`<service @name="s.S">` + goFilter + `<intent-filter @priority="1"><action @name="GO"/></intent-filter></service>`),
			want: "application(service name=s.S(intent-filter(action name=GO); intent-filter priority=1(action name=GO)))"},
		{name: "unknown elements are appended", main: `<odd/>`, a: `<odd/>`, want: "odd; odd"},
		{name: "what only an app may declare", a: `<module/><application @hasCode="false" @localeConfig="l" @label="x"/>`, want: "application label=x"},
		{name: "elements that Android's merger does not know stay", a: `<protected-broadcast @name="p"/><key-sets/>`, b: `<original-package @name="o"/><restrict-update/>`,
			want: "protected-broadcast name=p; key-sets; original-package name=o; restrict-update"},
		{name: "packageName is applicationId", a: `<permission @name="${applicationId}.p" @label="${packageName}"/>`,
			b: `<permission @name="${packageName}.p" @label="${applicationId}"/>`, want: "permission name=${applicationId}.p label=${applicationId}"},
		{name: "an app gets a dotted key from each package", opts: asApp, a: inApp(`<meta-data @name=".k" @value="a"/>`), b: inApp(`<meta-data @name=".k" @value="b"/>`),
			want: "application(meta-data name=.k value=a; meta-data name=.k value=b)"},
		{name: "a library keeps the dotted key that a device reads", a: inApp(`<meta-data @name=".k" @value="a"/>`), b: inApp(`<meta-data @name=".k" @value="b"/>`),
			want: "application(meta-data name=.k value=b)"},
		{name: "a dotted key within one package can conflict", overlay: inApp(`<meta-data @name=".k" @value="a"/>`), main: inApp(`<meta-data @name=".k" @value="b"/>`),
			codes: "error manifest-conflict"},
		{name: "hasCode is ORed with an overlay's", overlay: `<application @hasCode="false"/>`, main: `<application @hasCode="true"/>`, want: "application hasCode=true"},
		{name: "equal duplicates collapse in a library", a: uses("P", "") + uses("P", ""), want: "uses-permission name=P"},
		{name: "differing duplicates", a: uses("P", "") + uses("P", `@maxSdkVersion="1"`), codes: "error manifest-duplicate"},
		{name: "flags separate elements", main: uses("P", `@featureFlag="f"`), a: uses("P", `@featureFlag="!f"`),
			want: "uses-permission name=P featureFlag=f; uses-permission name=P featureFlag=!f"},
		{name: "no flag goes with every flag", main: uses("P", `@featureFlag="f"`) + uses("P", `@featureFlag="g"`), a: uses("P", `@maxSdkVersion="9"`),
			want: "uses-permission name=P featureFlag=f maxSdkVersion=9; uses-permission name=P featureFlag=g maxSdkVersion=9", codes: "warning manifest-diverges"},
		{name: "a flag cannot go into no flag", main: uses("P", ""), a: uses("P", `@featureFlag="f"`), codes: "error manifest-conflict"},
		{name: "a missing key", a: `<uses-permission/>`, codes: "error manifest-invalid"},
		{name: "a wrong value", a: `<permission @name="p" @protectionLevel="high"/>`, codes: "error manifest-invalid"},
		{name: "an undeclared prefix", a: `<application app:x="1"/>`, codes: "error bad-input"},
	})
}

func TestMarkers(t *testing.T) {
	const marked = `<service @name="s.S" tools:node=`
	child := inApp(`<service @name="s.S" @label="l">` + goFilter + `</service>`)
	runTests(t, []mergeTest{
		{name: "remove stays for outside libraries", main: uses("P", `tools:node="remove"`), a: uses("P", `@maxSdkVersion="9"`), want: "uses-permission name=P tools:node=remove"},
		{name: "remove goes in an app", opts: asApp, main: uses("P", `tools:node="remove"`), a: uses("P", ""), want: "application"},
		{name: "a lower remove spares the higher element", main: uses("P", ""), a: uses("P", `tools:node="remove"`), b: uses("P", `@maxSdkVersion="9"`),
			want: "uses-permission name=P tools:node=replace"},
		{name: "removeAll spares its own manifest", opts: asApp, a: `<uses-permission tools:node="removeAll"/>` + uses("P", ""), b: uses("Q", ""), want: "uses-permission name=P; application"},
		{name: "replace", main: inApp(marked + `"replace"/>`), a: child, want: "application(service name=s.S tools:node=replace)"},
		{name: "merge-only-attributes", opts: asApp, main: inApp(marked + `"merge-only-attributes"/>`), a: child, want: "application(service name=s.S label=l)"},
		{name: "a lower marker ends replace", main: inApp(marked + `"replace"/>`), a: inApp(marked + `"merge"/>`), b: child,
			want: "application(service name=s.S label=l tools:node=merge(intent-filter(action name=GO)))"},
		{name: "a list keeps its spelling", main: `<application @icon="i" @label="l" tools:replace="label,&#10;android:icon"/>`,
			want: "application icon=i label=l tools:replace=label, android:icon"},
		{name: "removeChildren", opts: asApp, main: inApp(marked + `"removeChildren"/>`), a: child, want: "application(service name=s.S label=l)"},
		{name: "a lower merge-only-attributes is taken off", main: child, a: inApp(marked + `"mergeOnlyAttributes"/>`),
			want: "application(service name=s.S label=l(intent-filter(action name=GO)))", codes: "warning manifest-diverges"},
		{name: "strict", main: inApp(marked + `"strict"/>`), a: child, codes: "error manifest-conflict"},
		{name: "an unknown operation", main: inApp(marked + `"delete"/>`), codes: "error bad-input"},
		{name: "attribute markers are joined", main: `<application @label="m" tools:replace="label"/>`, a: `<application @label="a" @icon="a" tools:replace="android:icon" tools:remove="theme"/>`,
			b: `<application @icon="b" @theme="b"/>`, want: "application icon=a label=m tools:remove=theme tools:replace=android:icon,label"},
		{name: "a lower tools:remove spares the higher value", main: `<application @label="m"/>`, a: `<application tools:remove="label"/>`, want: "application label=m"},
		{name: "tools:remove hides a lower tools:replace", main: `<application tools:remove="label"/>`, a: `<application @label="a" tools:replace="label"/>`,
			want: "application tools:remove=label", codes: "warning manifest-diverges"},
		{name: "replace needs a value", main: `<application tools:replace="label"/>`, codes: "error manifest-invalid"},
		{name: "a selector for an outside library stays", main: uses("P", `tools:node="remove" tools:selector="x.a, far.away"`), a: uses("P", `@maxSdkVersion="9"`),
			want: "uses-permission name=P tools:node=remove tools:selector=far.away"},
		{name: "a spent selector goes", main: uses("P", `tools:node="remove" tools:selector="x.a"`), a: uses("P", `@maxSdkVersion="9"`), b: uses("P", `@maxSdkVersion="8"`),
			want: "uses-permission name=P maxSdkVersion=8", codes: "warning manifest-diverges"},
		{name: "a spent removeAll goes", main: `<uses-permission tools:node="removeAll" tools:selector="x.a"/>`, a: uses("P", ""), b: uses("Q", ""), want: "uses-permission name=Q"},
	})
}

func TestTheRootCannotBeRemoved(t *testing.T) {
	source := `<manifest xmlns:tools="` + xmldoc.ToolsNS + `" package="x.y" tools:node="remove"/>`
	if got := run(asApp, withManifest(aar.App, "main", []byte(source))); got.codes() != "error manifest-invalid" {
		t.Errorf("got %v", got.list)
	}
}

func TestVersions(t *testing.T) {
	const old, newer = `<uses-sdk/>`, `<uses-sdk @minSdkVersion="24"/>`
	withMin := func(level string) Options { return Options{Properties: map[string]string{"MIN_SDK_VERSION": level}} }
	var unwanted Options
	for _, p := range []string{writeStorage, readStorage, phoneState} {
		unwanted.Remove = append(unwanted.Remove, config.ManifestElement{Element: "uses-permission", Name: p})
	}
	runTests(t, []mergeTest{
		{name: "the highest wins", a: newer, want: "uses-sdk minSdkVersion=24", codes: "warning manifest-sdk"},
		{name: "sources state none", main: old, a: newer, want: "uses-sdk minSdkVersion=24"},
		{name: "set high enough", opts: withMin("26"), a: newer, want: "uses-sdk minSdkVersion=26"},
		{name: "set too low", opts: withMin("23"), a: newer, want: "uses-sdk minSdkVersion=23", codes: "warning manifest-sdk"},
		{name: "set to nonsense", opts: withMin("2x"), codes: "error bad-config"},
		{name: "overridden", main: `<uses-sdk @minSdkVersion="21" tools:overrideLibrary="x.*"/>`, a: newer, want: "uses-sdk minSdkVersion=21 tools:overrideLibrary=x.*"},
		{name: "an app is not raised", opts: asApp, a: newer, codes: "error manifest-sdk"},
		{name: "an app needs the same preview", opts: asApp, a: `<uses-sdk @minSdkVersion="Baklava"/>`, codes: "error manifest-sdk"},
		{name: "an app gets implied permissions", opts: asApp, a: old + uses("READ_CONTACTS", ""), want: "uses-permission name=READ_CONTACTS; uses-permission name=WRITE_EXTERNAL_STORAGE; " +
			"uses-permission name=READ_PHONE_STATE; uses-permission name=READ_EXTERNAL_STORAGE; uses-permission name=READ_CALL_LOG; application"},
		{name: "a library does not", a: old, codes: "warning manifest-diverges"},
		{name: "unless they are unwanted", opts: unwanted, a: old},
		{name: "the target keeps what writing implies", main: `<uses-sdk @minSdkVersion="21" @targetSdkVersion="34"/>`, a: uses("WRITE_EXTERNAL_STORAGE", ""),
			want: "uses-sdk minSdkVersion=21 targetSdkVersion=21; uses-permission name=WRITE_EXTERNAL_STORAGE"},
	})
}

func TestAppMode(t *testing.T) {
	gl := func(version, required string) string {
		return `<uses-feature @glEsVersion="` + version + `" @required="` + required + `"/>`
	}
	runTests(t, []mergeTest{
		{name: "placeholders", opts: Options{App: true, Package: "my.app", Placeholders: map[string]string{"k": "<&>"}},
			a: `<application @label="${applicationId}/${k}"/>`, want: "application label=my.app/<&>"},
		{name: "a placeholder without a value", opts: asApp, a: `<application @label="${k}"/>`, codes: "error manifest-placeholder"},
		{name: "properties", opts: Options{App: true, Properties: map[string]string{"shell": "true", "extractNativeLibs": "false", "targetPackage": "t"}},
			overlay: `<application @extractNativeLibs="true"/>`, want: "instrumentation targetPackage=t; application extractNativeLibs=true(profileable shell=true)"},
		{name: "exported from Android 12 on", opts: Options{App: true, Properties: map[string]string{targetSDK: "31"}},
			a: inApp(`<service @name="s.S">` + goFilter + `</service>`), codes: "error manifest-invalid"},
		{name: "OpenGL versions", opts: asApp, main: gl("0x00020000", "true") + gl("0x00010001", "true"), a: gl("0x00030001", "false") + gl("0x00030000", "true"),
			want: "uses-feature glEsVersion=0x00010001 required=true; uses-feature glEsVersion=0x00030001 required=false; uses-feature glEsVersion=0x00030000 required=true; application"},
	})
}

func TestRemove(t *testing.T) {
	remove := func(tag, name string) Options {
		return Options{Remove: []config.ManifestElement{{Element: tag, Name: name}}}
	}
	runTests(t, []mergeTest{
		{name: "settles a conflict", opts: remove("meta-data", "k"), main: inApp(`<meta-data @name="k" @value="1"/>`), a: inApp(`<meta-data @name="k" @value="2"/>`), want: "application"},
		{name: "a filter by its action", opts: remove("intent-filter", "GO"), a: inApp(`<service @name=".S">` + goFilter + `</service>`), want: "application(service name=x.a.S)"},
		{name: "all of a tag", opts: remove("uses-permission", ""), a: uses("P", "") + uses("Q", `tools:node="remove"`), want: "uses-permission name=Q tools:node=remove"},
		{name: "nothing", opts: remove("service", "x.a.T"), codes: "warning manifest-unused-remove"},
		{name: "an alias is left behind", opts: remove("activity", "x.a.T"), a: inApp(`<activity @name=".T"/><activity-alias @name=".L" @targetActivity=".T"/>`), codes: "error manifest-invalid"},
	})
}

func TestPlainJARsGetAManifestThatImpliesNothing(t *testing.T) {
	merged := run(Options{Package: "x.jars"}, &aar.Library{Name: "a.jar"})
	app := run(asApp, input(aar.App, "x.app", `<uses-sdk android:minSdkVersion="21"/>`), withManifest(aar.Dependency, "merged", merged.xml))
	if got := compact(app.root().ChildElements()); got != "uses-sdk minSdkVersion=21; application" || len(merged.list)+len(app.list) > 0 {
		t.Errorf("got %s, %v, %v", got, merged.list, app.list)
	}
}

// FuzzMerge requires that any two files give diagnostics or a manifest that merges again to itself.
func FuzzMerge(f *testing.F) {
	wrap := func(body string) []byte {
		data, _ := input(aar.App, "x.y", strings.ReplaceAll(body, " @", " android:")).File(aar.ManifestName).Bytes()
		return data
	}
	f.Add(wrap(`<uses-sdk @minSdkVersion="9"/><!-- c -->`+inApp(`<service @name=".S" @label="${x}" tools:replace="label">`+goFilter+`</service>`)),
		wrap(`<v:odd xmlns:v="u" v:a="1">text</v:odd>`+inApp(`<service @name=".S" tools:node="remove" tools:selector="x.y"/>`)))
	f.Fuzz(func(t *testing.T, main, lib []byte) {
		inputs := []*aar.Library{withManifest(aar.App, "main", main), withManifest(aar.Dependency, "lib", lib)}
		if app := run(asApp, inputs...); !app.has(diag.Error) && xmldoc.Parse(app.xml, diag.Place{}, &diag.Sink{}) == nil {
			t.Fatalf("malformed:\n%s", app.xml)
		}
		if once := run(Options{}, inputs...); !once.has(diag.Error) {
			if again := run(Options{}, withManifest(aar.App, "again", once.xml)); string(again.xml) != string(once.xml) {
				t.Fatalf("%s\nbecame\n%s\n%v", once.xml, again.xml, again.list)
			}
		}
	})
}

func BenchmarkMerge500Libraries(b *testing.B) {
	var inputs []*aar.Library
	for i := range 500 {
		var components strings.Builder
		for n := range 10 {
			fmt.Fprintf(&components, `<activity @name=".A%d">%s</activity>`, n, goFilter)
		}
		body := `<uses-sdk @minSdkVersion="21"/>` + uses("INTERNET", "") + inApp(components.String())
		inputs = append(inputs, input(aar.Dependency, fmt.Sprint("x.lib", i), strings.ReplaceAll(body, " @", " android:")))
	}
	for b.Loop() {
		if got := run(Options{Package: "x.all"}, inputs...); len(got.list) > 0 {
			b.Fatal(got.list)
		}
	}
}
