package endtoend_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/report"
)

// shadedProject returns a strict project that shades to sdk.x, with the SDK's own AAR as its first input.
func shadedProject(t *testing.T, sdk files) *project {
	t.Helper()
	p := newProject(t).add("sdk.aar", sdk)
	p.Shade.Package = "sdk.x"
	p.Strict = true
	return p
}

// codeNames returns the names in the output's classes.jar.
func codeNames(out files) []string { return under(out, "classes.jar!/").Names() }

// described describes a class of the output.
func described(t *testing.T, out files, class string) string {
	t.Helper()
	text, err := fixture.Describe([]byte(out["classes.jar!/"+class+".class"]))
	if err != nil {
		t.Fatalf("%s: %v; there are %v", class, err, codeNames(out))
	}
	return text
}

// whyItStayed returns the reason that the report gives for a name.
func whyItStayed(t *testing.T, rep *aarmerge.Report, name string) string {
	t.Helper()
	for _, stay := range rep.Shade.Stayed {
		if slices.Contains(stay.Names, name) {
			return stay.Reason
		}
	}
	t.Fatalf("%s is not among what stayed: %+v", name, rep.Shade.Stayed)
	return ""
}

func TestShadeMovesEveryClassOfALibraryAndNoOther(t *testing.T) {
	p := shadedProject(t, files{"classes.jar!/sdk/Api.class": "new lib/A | new lib/Optional"})
	p.add("lib.jar", files{
		"lib/A.class": "new _MARK/Frame | new Top | field future Llib/Future;", "_MARK/Frame.class": "", "Top.class": "",
		"lib/data/table.bin": "1", "META-INF/services/lib.A": "lib.A\n",
	})
	out, rep := p.merge()
	equal(t, codeNames(out), []string{
		"META-INF/services/sdk.x.lib.A", "sdk/Api.class", "sdk/x/Top.class", "sdk/x/_MARK/Frame.class",
		"sdk/x/lib/A.class", "sdk/x/lib/data/table.bin",
	})
	// Another artifact has the classes of the package that no input defines.
	contains(t, described(t, out, "sdk/Api"), "uses sdk/x/lib/A\n", "uses lib/Optional\n")
	contains(t, described(t, out, "sdk/x/lib/A"), "field future Llib/Future;")
	equal(t, rep.Shade.Classes, 3)
	equal(t, rep.Shade.Moved[2], report.ShadeMove{Kind: "package", From: "lib", To: "sdk.x.lib"})
	contains(t, whyItStayed(t, rep, "sdk.aar"), "role is app")
}

func TestShadeRewritesAConsumerRuleSoThatItLeavesTheOriginalAlone(t *testing.T) {
	p := shadedProject(t, files{})
	p.add("lib.aar", files{"classes.jar!/lib/A.class": "", "proguard.txt": "-keep class lib.** { *; }\n-dontwarn com.**\n"})
	out, _ := p.merge()
	contains(t, out["proguard.txt"], "-keep class sdk.x.lib.** { *; }", "-dontwarn com.**")
}

func TestShadePrefixesResourcesAfterThePackageUnlessAPrefixIsSet(t *testing.T) {
	library := files{"res/raw/tune.ogg": "1", "R.txt": "int raw tune 0x0\n", "classes.jar!/lib/A.class": "getstatic lib/R$raw tune I"}
	p := shadedProject(t, files{"res/raw/own.ogg": "2"}).add("lib.aar", library)
	out, _ := p.merge()
	equal(t, under(out, "res/raw/").Names(), []string{"own.ogg", "sdk_x_tune.ogg"})
	contains(t, described(t, out, "sdk/x/lib/A"), "ref sdk/R$raw sdk_x_tune I")

	p.Resources.Prefix = "acme_"
	out, _ = p.merge()
	equal(t, under(out, "res/raw/").Names(), []string{"acme_tune.ogg", "own.ogg"})
}

func TestAnInputWithShadeOffKeepsItsNamesAndFollowsTheOthers(t *testing.T) {
	p := shadedProject(t, files{})
	p.add("mine.aar", files{"classes.jar!/mine/M.class": "new lib/A", "res/raw/m.ogg": "1", "classes.jar!/m.bin": "2"})
	p.add("lib.jar", files{"lib/A.class": ""})
	p.Inputs[1].Shade = new(false)
	out, rep := p.merge()
	equal(t, codeNames(out), []string{"m.bin", "mine/M.class", "sdk/x/lib/A.class"})
	equal(t, under(out, "res/raw/").Names(), []string{"m.ogg"})
	contains(t, described(t, out, "mine/M"), "uses sdk/x/lib/A")
	contains(t, whyItStayed(t, rep, "mine.aar"), "shade = false")
}

func TestWrittenRulesGoBeforeShading(t *testing.T) {
	p := shadedProject(t, files{}).add("lib.jar", files{"a/A.class": "", "b/B.class": ""})
	p.Rewrite.Rules = []string{"rule a.** other.@1"}
	out, _ := p.merge()
	equal(t, codeNames(out), []string{"other/A.class", "sdk/x/b/B.class"})
}

func TestRulesThatMoveOnlyTheInsidesOfOnesOwnLibraryGiveNoClashWarning(t *testing.T) {
	own := files{"sdk/Main.class": "new lib/C0"}
	for i := range 20 {
		own[fmt.Sprint("lib/C", i, ".class")] = ""
	}
	p := newProject(t).add("fat.jar", own)
	p.Output.Path, p.Rewrite.Rules, p.Strict = "out.jar", []string{"rule lib.** sdk.@0"}, true
	_, rep := p.merge()
	equal(t, rep.Output.Classes, 21)
}

func TestALibraryBeneathTheShadePackageMovesToo(t *testing.T) {
	p := shadedProject(t, files{}).add("lib.jar", files{"sdk/x/a/A.class": "", "sdk/x/a/data.bin": "1", "a/A.class": ""})
	out, _ := p.merge()
	equal(t, codeNames(out), []string{"sdk/x/a/A.class", "sdk/x/sdk/x/a/A.class", "sdk/x/sdk/x/a/data.bin"})
}

func TestASoleInputIsShadedAndGivesUpItsPackage(t *testing.T) {
	p := newProject(t).add("lib.aar", files{"classes.jar!/lib/A.class": ""})
	p.Shade.Package, p.Strict = "sdk.x", true
	out, rep := p.merge()
	equal(t, codeNames(out), []string{"sdk/x/lib/A.class"})
	equal(t, rep.Output.Package, "sdk.x")

	p.Inputs[0].Role, p.Strict = aar.App, false
	_, rep = p.merge()
	only(t, rep, diag.NothingShaded)
}

func TestAFirstJarBesideTheShadePackageIsTheSDK(t *testing.T) {
	for name, library := range map[string]files{"lib.aar": {"classes.jar!/lib/A.class": ""}, "lib.jar": {"lib/A.class": ""}} {
		p := newProject(t).add("sdk.jar", files{"sdk/Api.class": ""}).add(name, library)
		p.Shade.Package, p.Strict = "sdk.x", true
		out, rep := p.merge()
		equal(t, codeNames(out), []string{"sdk/Api.class", "sdk/x/lib/A.class"})
		equal(t, rep.Inputs[0].Name+" "+rep.Inputs[0].Role, "sdk.jar app")
	}
}

func TestAnExceptedClassKeepsWhatNeedsPackageAccessToIt(t *testing.T) {
	p := shadedProject(t, files{}).add("lib.jar", files{
		"lib/Url.class": "invokestatic lib/Parser parse ()V", "lib/Url$Builder.class": "",
		"lib/Parser.class": "private static method parse ()V", "lib/Client.class": "new lib/Url",
	})
	p.Shade.Except = []string{"lib.Url"}
	out, rep := p.merge()
	equal(t, codeNames(out), []string{"lib/Parser.class", "lib/Url$Builder.class", "lib/Url.class", "sdk/x/lib/Client.class"})
	contains(t, whyItStayed(t, rep, "lib.Parser"), "package access", "lib.Url")
	equal(t, only(t, rep, diag.MayClash).Severity, diag.Note)

	p.Shade.Except, p.Strict = []string{"lib.Ulr"}, false
	_, rep = p.merge()
	only(t, rep, diag.UnusedExcept)
}

func TestAClassThatTheSDKPutInALibrarysPackageMovesWithIt(t *testing.T) {
	p := shadedProject(t, files{"classes.jar!/lib/Door.class": "invokestatic lib/A secret ()V"})
	p.add("lib.jar", files{"lib/A.class": "private static method secret ()V"})
	out, _ := p.merge()
	equal(t, codeNames(out), []string{"sdk/x/lib/A.class", "sdk/x/lib/Door.class"})
}

func TestPackagesThatNativeCodeBindsStayWhole(t *testing.T) {
	p := shadedProject(t, files{}).add("lib.aar", files{
		"jni/x86/libsig.so": "\x00Java_sig_Bridge_sign__Larg_Key_2\x00", "classes.jar!/sig/Signer.class": "",
		"classes.jar!/sig/Bridge.class": "native method sign (Larg/Key;)V | native method sign ()V",
		"classes.jar!/arg/Key.class":    "", "classes.jar!/sig/util/Hex.class": "", "classes.jar!/far/Other.class": "native method run ()V",
	})
	p.Strict = false
	out, rep := p.merge()
	equal(t, codeNames(out), []string{"arg/Key.class", "far/Other.class", "sdk/x/sig/util/Hex.class", "sig/Bridge.class", "sig/Signer.class"})
	contains(t, whyItStayed(t, rep, "sig.Signer"), "libsig.so")
	warning := only(t, rep, diag.MayClash)
	equal(t, warning.Severity, diag.Warning)
	contains(t, warning.Fix, `native = "rename"`)
}

func TestPackagesThatDataBindingNamesStayWhole(t *testing.T) {
	p := shadedProject(t, files{}).add("lib.aar", files{
		"data-binding/lib-setter_store.json": `{"type": "lib.view.Adapters"}`, "classes.jar!/lib/DataBinderMapperImpl.class": "",
		"classes.jar!/lib/view/Adapters.class": "", "classes.jar!/lib/view/Dial.class": "", "classes.jar!/lib/net/Call.class": "",
	})
	p.Strict = false
	out, rep := p.merge()
	equal(t, codeNames(out), []string{"lib/DataBinderMapperImpl.class", "lib/view/Adapters.class", "lib/view/Dial.class", "sdk/x/lib/net/Call.class"})
	contains(t, whyItStayed(t, rep, "lib.view.Dial"), "data binding")
}

func TestAShadedTypeInTheAPIIsReportedAndEitherFixWorks(t *testing.T) {
	p := shadedProject(t, files{
		"classes.jar!/sdk/Api.class":             "method client ()Llib/Client; | private field url Llib/Url;",
		"classes.jar!/sdk/Hook.class":            "implements lib/Listener",
		"classes.jar!/sdk/internal/Engine.class": "field url Llib/Url;",
	})
	p.add("lib.jar", files{"lib/Client.class": "", "lib/Url.class": "", "lib/Listener.class": "interface lib/Listener"})
	p.Strict = false
	_, rep := p.merge()
	equal(t, rep.Shade.Leaks, []report.ShadeLeak{
		{Type: "lib.Client", In: []string{"sdk.Api#client"}}, {Type: "lib.Listener", In: []string{"sdk.Hook"}},
	})
	contains(t, only(t, rep, diag.ShadeLeak).Fix, `except = ["lib.Client", "lib.Listener"]`)

	p.Strict = true
	p.Shade.Except = []string{"lib.Client", "lib.Listener"}
	p.merge()

	p.Shade.Except = nil
	p.API = config.API{Enabled: true, Hide: []string{"sdk.Api#client", "sdk.Hook"}}
	_, rep = p.merge()
	equal(t, len(rep.Shade.Leaks), 0)
}

func TestTheFixForShadedDuplicatesUsesTheInputsNames(t *testing.T) {
	p := shadedProject(t, files{}).add("a.jar", files{"a/A.class": "field x I"}).add("b.jar", files{"a/A.class": "", "b/B.class": ""})
	contains(t, p.fail(diag.DuplicateClass).Fix, `exclude = ["a/A.class"]`)
	p.Inputs[2].Exclude = []string{"a/A.class"}
	p.merge()
}

func TestShadeRefusesWhatIsNoPlaceForClasses(t *testing.T) {
	for _, shade := range []config.Shade{
		{Package: "com..x"}, {Package: "java.x"}, {Package: "a.native"}, {Except: []string{"a.B"}},
		{Package: "a.b", Native: "move"}, {Package: "a.b", Except: []string{"***"}},
	} {
		p := newProject(t).add("lib.jar", files{"a/A.class": ""})
		p.Shade = shade
		if message := p.fail(diag.BadConfig).Message; !strings.HasPrefix(message, "shade") {
			t.Errorf("%+v: %s", shade, message)
		}
	}
}
