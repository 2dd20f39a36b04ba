package scripts

import (
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/google/go-cmp/cmp"
)

var library = fixture.Files{
	"sdk/Ads.class":      "static method create ()Lsdk/Ad; | static method other ()V | static field VERSION I | static field INSTANCE Lsdk/Ads; | method start ()V",
	"sdk/Ad.class":       "extends sdk/Base | method <init> ()V | method <init> (II)V | method load ()V | method load (II)V | method preload ()V | method show ()V | field failed Z",
	"sdk/Base.class":     "method close ()V | method unused ()V",
	"sdk/Banner.class":   "extends sdk/Ad | method resize ()V",
	"sdk/Store.class":    "method <init> ()V | method buy ()V | method show ()V",
	"sdk/Store$In.class": "method <init> ()V | method go ()V",
	"sdk/Listener.class": "interface sdk/Listener | method onReward (Lsdk/Reward;)V",
	"sdk/Reward.class":   "method amount ()I | method kind ()I",
	"sdk/Jni.class":      "native method ready (Lsdk/Reward;)V | method callback ()V | method idle ()V",
	"sdk/UtilKt.class":   "static method greet ()V | static method getLevel ()I | static method silent ()V",
	"sdk/OtherKt.class":  "static method silent2 ()V",
	"kotlin/Unit.class":  "",
}

func analyze(t testing.TB, files fixture.Files, edit ...func(*Job)) *Usage {
	t.Helper()
	usage, err := run(t, files, edit...)
	if err != nil {
		t.Fatal(err)
	}
	return usage
}

func run(t testing.TB, files fixture.Files, edit ...func(*Job)) (*Usage, error) {
	t.Helper()
	dir := t.TempDir()
	lib, err := aar.Open(fixture.Write(t, dir, "sdk.jar", library))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = lib.Close() }()
	job := Job{Libraries: []*aar.Library{lib}, WithRules: true}
	if err := code.Parse(t.Context(), job.Libraries, &diag.Sink{}); err != nil {
		t.Fatal(err)
	}
	for _, name := range files.Names() {
		path := fixture.WriteFile(t, dir, name, files[name])
		job.Files = append(job.Files, File{Name: name, Path: path, ForEditor: strings.HasPrefix(name, "Editor/")})
	}
	for _, change := range edit {
		change(&job)
	}
	return job.Run(t.Context())
}

// summary gives the rules on one line, followed by the places that are warned of.
func summary(u *Usage) string {
	lines := slices.DeleteFunc(u.Rules(), func(line string) bool {
		isForPlayer := strings.HasSuffix(line, "** { *; }") // those have a test of their own
		return isForPlayer || strings.HasPrefix(line, "#")
	})
	for _, at := range u.Computed {
		lines = append(lines, fmt.Sprint("computed:", at.Line))
	}
	for _, at := range u.Blind {
		lines = append(lines, fmt.Sprint("blind:", at.Line))
	}
	if len(u.Unfinished) > 0 {
		lines = append(lines, "unfinished")
	}
	short := strings.NewReplacer("-keep class sdk.", "", "-keep class ", "", "-keepclassmembers class ", "", "void ", "")
	return strings.Join(strings.Fields(short.Replace(strings.Join(lines, " "))), " ")
}

func TestCSharpKeepsExactlyWhatItUses(t *testing.T) {
	const ads = `new AndroidJavaClass("sdk.Ads")`
	for name, c := range map[string]struct{ body, want string }{
		"static call":       {ads + `.CallStatic("other");`, "Ads { other(); }"},
		"static field":      {ads + `?.SetStatic<int>("VERSION", 1);`, "Ads { int VERSION; }"},
		"result":            {ads + `.CallStatic<AndroidJavaObject>("create").Call("show");`, "Ad { show(); } Ads { sdk.Ad create(); }"},
		"Kotlin object":     {ads + `.GetStatic<AndroidJavaObject>("INSTANCE").Call("start");`, "Ads { sdk.Ads INSTANCE; start(); }"},
		"subclass's member": {ads + `.CallStatic<AndroidJavaObject>("create").Call("resize");`, "Ads { sdk.Ad create(); } * { *** resize(...); }"},
		"overload by count": {`var a = new AndroidJavaObject("sdk.Ad", 1, 2); a.Call("load");`, "Ad { <init>(int,int); load(); }"},
		"argument array":    {`new AndroidJavaObject("sdk.Ad").Call("load", args);`, "Ad { <init>(); load(); load(int,int); }"},
		"inherited":         {`new AndroidJavaObject("sdk.Ad").Call("close");`, "Ad { <init>(); } Base { close(); }"},
		"scopes": {
			`using (var o = new AndroidJavaObject("sdk.Ad")) { o.Call("load"); } using (var o = new AndroidJavaObject("sdk.Store")) o.Call("show");`,
			"Ad { <init>(); load(); } Store { <init>(); show(); }",
		},
		"shadowed by a lambda": {
			`var o = new AndroidJavaObject("sdk.Store"); Each(x => x.Call("preload")); Each((x, o) => o.Call("show"));`,
			"Store { <init>(); } * { *** preload(...); *** show(...); }",
		},
		"computed member":   {`new AndroidJavaObject("sdk.Ad").Call("get" + Console.ReadLine());`, "Ad { *; } Base { !private *; }"},
		"computed class":    {`new AndroidJavaClass(Console.ReadLine()).CallStatic("other");`, "* { *** other(...); } computed:1"},
		"computed suffix":   {`new AndroidJavaClass($"sdk.Store${args[0]}");`, "Store$In { *; } computed:1"},
		"computed platform": {`new AndroidJavaClass("android.os." + args[0]);`, ""},
		"appended to":       {`var n = "sdk.Ads"; n += args[0]; new AndroidJavaClass(n);`, "Ads computed:1"},
		"Format":            {`new AndroidJavaClass(string.Format("{0}.{1}", "sdk", nameof(Ads)));`, "Ads"},
		"Concat, verbatim":  {`new UnityEngine.AndroidJavaClass(String.Concat(@"sdk", '.', "Ads"));`, "Ads"},
		"target-typed new":  {`AndroidJavaObject o = new("sdk.Store"); o.Call("buy");`, "Store { <init>(); buy(); }"},
		"only a string":     {`intent.Call("setClassName", "sdk.Reward"); // "sdk.Ads"`, "Reward { *; }"},
		"built string":      {`const string P = "sdk"; Register(P + ".Reward");`, "Reward { *; }"},
		"in a message":      {`Debug.Log("cannot load sdk.Ads");`, ""},
		"platform":          {`new AndroidJavaObject("android.content.Intent").Call("show");`, ""},
		"unseen class":      {`new AndroidJavaClass("other.Api").CallStatic("go");`, "other.Api { *** go(...); } * { *** go(...); }"},
		"no name at all":    {`new AndroidJavaClass("other.Api { *; }").CallStatic("x y");`, ""},
		"raw JNI": {
			`var c = AndroidJNI.FindClass("sdk/Store"); AndroidJNI.GetMethodID(c, "buy", "(Lsdk/Reward;)V");`,
			"Reward Store * { *** buy(...); }",
		},
		"pointer":     {`IntPtr p = Find(); new AndroidJavaObject(p).Call("buy");`, "* { *** buy(...); }"},
		"blind":       {ads + `; AndroidJavaObject o = Find(); o.Call(args[0]);`, "Ads { *; } blind:1"},
		"not Java":    {`var d = new Settings(); d.Get<int>("failed"); events.Call(args);`, ""},
		"self-assign": {`var o = new AndroidJavaObject("sdk.Store"); o = o.Call<AndroidJavaObject>("buy");`, "Store { <init>(); buy(); } * { *** buy(...); }"},
	} {
		t.Run(name, func(t *testing.T) {
			source := "class Game { void Start(object[] args) { " + c.body + "\n} }"
			if got := summary(analyze(t, fixture.Files{"Game.cs": source})); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
		})
	}
}

func TestCSharpIsFollowedAcrossMembersAndFiles(t *testing.T) {
	for name, c := range map[string]struct{ a, b, want string }{
		"constant of another file": {
			`class A { void F() { new AndroidJavaClass(Names.Main).CallStatic(Names.Calls.Other); } }`,
			`static class Names { public const string P = "sdk", Main = P + ".Ads"; public class Calls { public const string Other = "other"; } }`,
			"Ads { other(); }",
		},
		"constants of one name": {
			`class A { const string N = "sdk.Ad"; void F() => new AndroidJavaObject(N).Call("show"); }`,
			`class B { const string N = "sdk.Store"; void F() => new AndroidJavaObject(N).Call("buy"); }`,
			"Ad { <init>(); show(); } Store { <init>(); buy(); }",
		},
		"wrapper": {
			`class Wrapper { protected AndroidJavaObject Java { get; private set; }
				public Wrapper(string name) { Java = new AndroidJavaObject(name); }
				protected T Call<T>(string method, params object[] args) => Java.Call<T>(method, args); }`,
			`class Shop : Wrapper { public Shop() : base("sdk.Store") { } void Buy() { Call<int>("buy"); } }`,
			"Store { <init>(); buy(); }",
		},
		"lazy property": {
			`class A { static AndroidJavaClass c; public static AndroidJavaClass C { get { return c ?? (c = new AndroidJavaClass("sdk.Ads")); } } }`,
			`class B { void F() { var c = A.C; c.CallStatic("other"); } }`,
			"Ads { other(); }",
		},
		"extension method": {
			`static class A { public static void Safe(this AndroidJavaObject o, string m) { o.Call(m); } }`,
			`class B { void F() { new AndroidJavaObject("sdk.Store").Safe("buy"); } }`,
			"Store { <init>(); buy(); }",
		},
		"overridden name": {
			`abstract class A { protected abstract string Name { get; } void F() { new AndroidJavaClass(Name); } }`,
			`class B : A { protected override string Name => "sdk.Ads"; }`,
			"Ads",
		},
		"serialized field": {
			`class A : MonoBehaviour { [SerializeField] string name = "sdk.Ads"; void F() { new AndroidJavaClass(name); } }`, "",
			"Ads computed:1",
		},
		"method group": {
			`class A { static void Make(string n) { new AndroidJavaClass(n); } void F() { Make("sdk.Ads"); names.ForEach(Make); } }`, "",
			"Ads computed:1",
		},
		"awaited": {
			`class A { async Task<AndroidJavaObject> Make() { return new AndroidJavaObject("sdk.Store"); }
				async void F() { var o = await Make(); o.Get<bool>("failed"); } }`, "",
			"Store { <init>(); } * { *** failed; }",
		},
		"delegate": {
			`class A { Func<AndroidJavaObject> make; void F() { make().Get<bool>("failed"); } }`, "",
			"* { *** failed; }",
		},
		"type from a DLL": {`class A { VendorObject o; void F() { o.Call("buy"); } }`, "", "* { *** buy(...); }"},
		"never set":       {`class A { static string n = null; void F() { new AndroidJavaClass(n); } }`, "", "computed:1"},
		"alias and subclass": {
			`using J = UnityEngine.AndroidJavaObject; class A : J { A() : base("sdk.Store") { Call("buy"); } }`, "",
			"Store { <init>(); } * { *** buy(...); }",
		},
		"constructor that nothing calls": {
			`class A : AndroidJavaProxy { public A() : base("sdk.Listener") {} public A(int mode, string name) : base(name) {} }`,
			`class B { object a = new A(); }`, "Listener { *; }",
		},
		"constructor that a container calls": {
			`class A { public A(string name) { new AndroidJavaClass(name); } }`, `class B { void F() { Bind<A>(); } }`, "computed:1",
		},
		"constructor without its type": {
			`class A { public A(string name) { new AndroidJavaClass(name); } }`, `class B { A F() { return new(Read()); } }`, "computed:1",
		},
		"abstract name that nothing gives": {
			`public abstract class A { public abstract string Name { get; } }`, `class B { void F(A a) { new AndroidJavaObject(a.Name); } }`, "",
		},
		"alias for a field's ID": {
			`using ID = System.IntPtr; class A { ID when; void F(AndroidJavaObject o) { o.Get<int>(when); } }`, "", "",
		},
		"SendMessage": {
			`class A : MonoBehaviour { void Run(string m) { new AndroidJavaClass("sdk.Ads").CallStatic(m); } void F() { Run("other"); } }`,
			`class B { const string M = "Run"; void F() { gameObject.SendMessage(M, "create"); SendMessage("Else", "start"); } }`,
			"Ads { sdk.Ad create(); other(); }",
		},
		"method that a button may call too": {
			`class A : MonoBehaviour { public void Run(string m) { new AndroidJavaClass("sdk.Ads").CallStatic(m); } void F() { Run("other"); } }`, "",
			"Ads { *; }",
		},
		"message that only Unity sends": {
			`class A : MonoBehaviour { void OnLink(string m) { new AndroidJavaClass("sdk.Ads").CallStatic(m); } }`, "", "Ads { *; }",
		},
		"method that Unity starts": {
			`class A { [RuntimeInitializeOnLoadMethod] static void Go() { new AndroidJavaClass("sdk.Ads").CallStatic("other"); } }`, "",
			"Ads { other(); }",
		},
		"helpers that never name Java": {
			`class A { public static void Run(string c, string m) { new AndroidJavaObject(c).Call(m); } }`,
			`class B { public static void Pass(string m) { A.Run(C.P + "Store", m); } } class C { public const string P = "sdk."; void F() { B.Pass("buy"); } }`,
			"Store { <init>(); buy(); }",
		},
		"field of a file that never names Java": {
			`class A { public static AndroidJavaObject O; }`, `class B { void F() { A.O = new("sdk.Ad"); A.O.Set("failed", true); } }`,
			"Ad { <init>(); boolean failed; }",
		},
		"both sides of a condition": {
			"class A { void F() {\n#if UNITY_ANDROID\nnew AndroidJavaClass(\"sdk.Ads\");\n#else\nit's switched off\n#endif\nnew AndroidJavaClass(\"sdk.Store\"); } }", "",
			"Ads Store",
		},
	} {
		t.Run(name, func(t *testing.T) {
			if got := summary(analyze(t, fixture.Files{"A.cs": c.a, "B.cs": c.b})); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
		})
	}
}

func testdata(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestCompiledCSharpGivesTheRulesOfItsSource(t *testing.T) {
	const want = "Ad { boolean failed; load(); preload(); show(); } Ads { int VERSION; sdk.Ad create(); } " +
		"Listener { *; } Store { *; } * { *** amount(...); }"
	if got := summary(analyze(t, fixture.Files{"Plugin.cs": testdata(t, "Plugin.cs")})); got != want {
		t.Errorf("the source gives %s", got)
	}
	// In compiled code the arguments are an array, so every overload stays.
	got := summary(analyze(t, fixture.Files{"Plugin.dll": testdata(t, "Plugin.dll")}))
	if got != strings.Replace(want, "load();", "load(); load(int,int);", 1) {
		t.Errorf("the DLL gives %s", got)
	}
}

func TestDLLTakesNamesFromTheCodeThatExtendsIt(t *testing.T) {
	const store = "Listener { *; } Store { <init>(); buy(); }"
	for name, c := range map[string]struct{ file, content, want string }{
		"nothing":             {"A.cs", "", "Listener { *; } * { *** buy(...); }"},
		"another DLL":         {"Adapter.dll", testdata(t, "Adapter.dll"), store},
		"source":              {"Adapter.cs", testdata(t, "Adapter.cs"), store},
		"a computed name":     {"A.cs", `class A : Extras { public override string BuilderClass => Read(); }`, "computed:0"},
		"a source's subclass": {"A.cs", `class A : Client { A() : base(Read()) {} }`, "computed:0"},
	} {
		files := fixture.Files{"Core.dll": testdata(t, "Core.dll"), "Client.dll": testdata(t, "Client.dll"), c.file: c.content}
		if got := summary(analyze(t, files)); !strings.HasSuffix(got, c.want) {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

// il2cppMetadata returns the start of a global-metadata.dat with the given literals.
func il2cppMetadata(literals ...string) string {
	const header = 32
	var table []uint32
	at := 0
	for _, literal := range literals {
		table = append(table, uint32(len(literal)), uint32(at))
		at += len(literal)
	}
	size := uint32(4 * len(table))
	data, _ := binary.Append(nil, binary.LittleEndian, append([]uint32{0xfab11baf, 29, header, size, header + size, uint32(at), 0, 0}, table...))
	return string(data) + strings.Join(literals, "")
}

func TestOtherLanguagesKeepWhatTheirWordsName(t *testing.T) {
	for name, c := range map[string]struct {
		files fixture.Files
		want  string
	}{
		"Java": {
			fixture.Files{"A.java": "import sdk.Ads; /* sdk.Reward */ class A { void f() { Ads.create().close(); } }"},
			"Ads { sdk.Ad create(); } Base { close(); }",
		},
		"Java's nested class": {
			fixture.Files{"A.java": "import sdk.Store; class A { Object o = new Store.In(); }"},
			"Store { <init>(); } Store$In { <init>(); }",
		},
		"Kotlin's imported function": {fixture.Files{"A.kt": "import sdk.greet\nfun f() = greet()"}, "UtilKt { greet(); }"},
		"Kotlin's property":          {fixture.Files{"A.kt": "import sdk.*\nval x = \"$level\""}, "UtilKt { int getLevel(); }"},
		"C# calls a source plugin": {
			fixture.Files{"Own.kt": "package own\nfun hello() {}", "A.cs": `class A { string[] all = { "own.OwnKt" }; }`},
			"own.OwnKt { *; }",
		},
		"C# calls a Java source": {
			fixture.Files{"Own.java": "package own; class Own { static void show() {} }", "A.cs": `new AndroidJavaClass("own.Own").CallStatic("show");`},
			"own.Own { *** show(...); }",
		},
		"C# reads the elements of a Java source's array": {
			fixture.Files{
				"Own.java": "package own; class Own { int looped, indexed; }",
				"A.cs":     `class A { void F() { foreach (var o in All()) o.Get<int>("looped"); All()[0].Get<int>("indexed"); x.Get<int>("no"); } }`,
			},
			"* { *** indexed; *** looped; }",
		},
		"C++ over two files": {
			fixture.Files{"names.h": `#define STORE "sdk/" "Store"`, "a.cpp": `e->GetMethodID(e->FindClass(STORE), "buy", "()V"); // "show"`},
			"Store { buy(); }",
		},
		"C++ with a macro": {fixture.Files{"a.cc": "#define P \"sdk/\"\ne->FindClass(P \"Reward\");"}, "Reward { *; }"},
		"C++ implements a method": {
			fixture.Files{"a.c": `void Java_sdk_Jni_ready(JNIEnv *e, jobject self, jobject r) { call(self, "callback"); call(r, "amount"); }`},
			"Jni { callback(); ready(sdk.Reward); } Reward { int amount(); }",
		},
		"static library": {fixture.Files{"lib.a": "!<arch>\n\x00sdk/Store\x00rebuy\x00<init>\x00"}, "Store { <init>(...); buy(); }"},
		"IL2CPP":         {fixture.Files{"global-metadata.dat": il2cppMetadata("sdk.Store", "amount", "Hello")}, "Store { *; } * { *** amount(...); }"},
		"editor":         {fixture.Files{"Editor/A.cs": `class A { void F() { new AndroidJavaClass("sdk.Ads"); new AndroidJavaClass(x); } }`}, ""},
	} {
		t.Run(name, func(t *testing.T) {
			if got := summary(analyze(t, c.files)); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
		})
	}
}

func TestUsesNameTheirPlaces(t *testing.T) {
	usage := analyze(t, fixture.Files{
		"A.cs":        "\ufeffclass A {\nobject o = new AndroidJavaClass(\"sdk/Store.In\"); }",
		"B.kt":        "\n\nimport sdk.greet",
		"Editor/C.cs": `class C { string xml = "<service android:name=\"sdk.Banner\"/>"; }`,
		"D.dll":       "version https://example.com/lfs",
	})
	var got []string
	for _, u := range usage.Uses {
		got = append(got, fmt.Sprint(u.Place, " ", u.Class, " ", u.Guessed))
	}
	want := []string{"A.cs:2 sdk/Store$In false", "B.kt:3 sdk/UtilKt false", "Editor/C.cs:1 sdk/Banner true", "the Kotlin sources kotlin/Unit true"}
	if diff := cmp.Diff(want, got) + cmp.Diff([]string{"D.dll: it is no DLL"}, usage.Unread); diff != "" {
		t.Error(diff)
	}
}

func TestClassOfAnUnresolvedDependencyIsKept(t *testing.T) {
	files := fixture.Files{"A.cs": `class A { void F(AndroidJavaObject o) { o.Call("setClassName", "com.far.Screen", "android.intent.action.VIEW"); } }`}
	got := summary(analyze(t, files, func(j *Job) { j.Incomplete = true }))
	if want := "com.far.Screen { *; } * { *** setClassName(...); }"; got != want {
		t.Errorf("got %s", got)
	}
}

func FuzzEveryLanguage(f *testing.F) {
	f.Add(testdata(f, "Plugin.cs"))
	f.Add(testdata(f, "Plugin.dll"))
	f.Add(il2cppMetadata("sdk.Ads", "x"))
	f.Add(`class A:A{const string P="a"+$"{P}.{b";new AndroidJavaClass(P+@"x""y"+'"')).Call<(;/* import a.*;`)
	f.Fuzz(func(t *testing.T, content string) {
		files := fixture.Files{}
		for _, name := range []string{"a.cs", "a.dll", "a.java", "a.kt", "a.cpp", "a.a", "a.dat"} {
			files[name] = content
		}
		usage, err := run(t, files)
		if _, isRefusal := errors.AsType[diag.Failure](err); isRefusal { // what is no text still reaches the other readers
			usage, err = run(t, fixture.Files{"a.dll": content, "a.a": content, "a.dat": content})
		}
		if text.IsLFSPointer([]byte(content)) {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		for _, u := range usage.Uses {
			if _, defined := library[u.Class+".class"]; !defined || u.Place.Line > len(content)+1 {
				t.Fatalf("%s is used at %s", u.Class, u.Place)
			}
		}
	})
}

// Code that is being edited, or cut by a condition, may end anywhere.
func TestCSharpCutAnywhereIsRead(t *testing.T) {
	source := testdata(t, "Plugin.cs")
	files := fixture.Files{"Whole.cs": source}
	for i := 0; i < len(source); i += 7 {
		files[fmt.Sprintf("Start%d.cs", i)] = strings.ReplaceAll(source[:i], "class Plugin", fmt.Sprint("class Plugin", i))
		files[fmt.Sprintf("End%d.cs", i)] = source[i:]
	}
	if got := summary(analyze(t, files)); !strings.Contains(got, "Listener { *; }") {
		t.Errorf("got %s", got)
	}
}
