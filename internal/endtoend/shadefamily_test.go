package endtoend_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

const (
	probeClass = " | invokestatic java/lang/Class forName (Ljava/lang/String;)Ljava/lang/Class; | "
	makeObject = probeClass + "invokevirtual java/lang/Class newInstance ()Ljava/lang/Object; | "
	setAction  = " | invokevirtual android/content/Intent setAction (Ljava/lang/String;)Landroid/content/Intent; | "
)

// pasteShade applies the [shade] table that ends a fix.
func (p *project) pasteShade(d diag.Diagnostic) {
	p.t.Helper()
	_, table, _ := strings.Cut(d.Fix, "[shade]\n")
	table, _, _ = strings.Cut(table, "\n")
	if _, err := toml.Decode(table, &p.Shade); err != nil || table == "" {
		p.t.Fatalf("cannot paste %q: %v", d.Fix, err)
	}
}

func TestAnAddOnThatOnlyAStringNamesMoves(t *testing.T) {
	out, rep := shadedProject(t, files{}).add("lib.jar", files{
		"org/play/Player.class": "ldc org.play.extra.Source" + makeObject + "ldc org.play.Generated" + probeClass +
			"ldc org.play.codec.%s | aload 1 | invokestatic java/lang/String format (Ljava/lang/String;[Ljava/lang/Object;)Ljava/lang/String;" +
			probeClass + "ldc org.other.Source" + probeClass + "ldc org.play.extra.level" + toOutside,
		"org/play/Remote.class": "aload 0 | ldc org.play.app | ldc org.play.service.Main" +
			" | invokevirtual android/content/Intent setClassName (Ljava/lang/String;Ljava/lang/String;)Landroid/content/Intent;",
		"META-INF/services/org.play.Player": "org.play.spi.Listed\n",
	}).merge()
	contains(t, described(t, out, "sdk/x/org/play/Player"), "string sdk.x.org.play.extra.Source\n", "string sdk.x.org.play.Generated\n",
		"string sdk.x.org.play.codec.%s\n", "string org.other.Source\n", "string org.play.extra.level\n")
	contains(t, described(t, out, "sdk/x/org/play/Remote"), "string org.play.service.Main\n")
	equal(t, out["classes.jar!/META-INF/services/sdk.x.org.play.Player"], "sdk.x.org.play.spi.Listed\n")
	equal(t, only(t, rep, diag.ShadeAddOn).Subjects, []string{"org.play.Generated", "org.play.codec", "org.play.extra", "org.play.spi"})
}

func TestAnAddOnMovesWithThePackagesBeneathIt(t *testing.T) {
	p := shadedProject(t, files{}).add("lib.jar", files{
		"trace/Hub.class": "ldc trace.replay.Replay" + probeClass + "invokestatic trace/replay/util/Views mask (Ltrace/Hub;)Ltrace/replay/Mask;",
	})
	out, _ := p.merge()
	contains(t, described(t, out, "sdk/x/trace/Hub"), "ref sdk/x/trace/replay/util/Views mask (Lsdk/x/trace/Hub;)Lsdk/x/trace/replay/Mask;")

	// The user may say that the app has it.
	p.Shade.Except, p.Strict = []string{"trace.replay.**"}, false
	_, rep := p.merge()
	contains(t, whyItStayed(t, rep, "trace.Hub"), "trace.replay.util.Views.mask")
}

func TestAnAddOnBesideTheModulesOfALibraryMoves(t *testing.T) {
	for _, c := range []struct {
		family, other, use string
		moves              bool
	}{
		{"io/play", "io/play/common/Effect.class", "", true},
		{"io/play", "other/Effect.class", "", false},
		{"com/maker", "com/maker/common/Effect.class", "", false},
		{"com/google/android", "com/google/android/common/Effect.class", "", false},
		// Without a POM, it may be a module that the SDK leaves to the app.
		{"io/play", "io/play/common/Effect.class", "new io/play/effect/Scale", false},
	} {
		addOn := strings.ReplaceAll(c.family, "/", ".") + ".effect.Scale"
		out, _ := shadedProject(t, files{}).add("common.jar", files{c.other: ""}).
			add("player.jar", files{c.family + "/player/Player.class": "ldc " + addOn + makeObject + c.use}).merge()
		if c.moves {
			addOn = "sdk.x." + addOn
		}
		contains(t, described(t, out, "sdk/x/"+c.family+"/player/Player"), "string "+addOn+"\n")
	}
}

func TestNoAddOnOfALibraryThatStaysIsInDoubt(t *testing.T) {
	p := shadedProject(t, files{}).add("lib.jar", files{"lib/A.class": "new lib/extra/B | native method f ()V"})
	p.Strict = false
	_, rep := p.merge()
	for _, d := range rep.Diagnostics {
		if d.Code == diag.OutsideUnknown {
			t.Errorf("got %q, though no class moves", d.Message)
		}
	}
}

func TestNoNameMovesForLyingBeneathAnUmbrellaOrInAnotherApp(t *testing.T) {
	out, _ := shadedProject(t, files{}).add("lib.jar", files{
		"com/google/Stray.class": "ldc com.google.gson.Gson" + probeClass,
		"javax/mail/Mail.class":  "ldc javax.mail.platform.Part" + probeClass,
		"client/Loader.class": "aload 0 | ldc org.host | invokevirtual android/content/Context createPackageContext (Ljava/lang/String;)Landroid/content/Context;" +
			" | ldc client.host.Impl | invokevirtual java/lang/ClassLoader loadClass (Ljava/lang/String;)Ljava/lang/Class;",
	}).merge()
	contains(t, described(t, out, "sdk/x/com/google/Stray"), "string com.google.gson.Gson\n")
	contains(t, described(t, out, "sdk/x/javax/mail/Mail"), "string javax.mail.platform.Part\n")
	contains(t, described(t, out, "sdk/x/client/Loader"), "string client.host.Impl\n")
}

func TestALinkedNameBeneathAMovedPackageMovesOnlyIfItIsKnownToBeNoDependency(t *testing.T) {
	library := files{"lib/A.class": "extends lib/base/Base"}
	p := shadedProject(t, files{}).add("lib.jar", library)
	out, rep := p.merge()
	contains(t, described(t, out, "sdk/x/lib/A"), " lib/base/Base\n")
	p.pasteShade(only(t, rep, diag.OutsideUnknown))
	out, _ = p.merge()
	contains(t, described(t, out, "sdk/x/lib/A"), " sdk/x/lib/base/Base\n")

	for want, dependencies := range map[string][]string{" sdk/x/lib/base/Base\n": nil, " lib/base/Base\n": {"base"}} {
		p = shadedProject(t, files{})
		p.publishJar("lib", library, dependencies...)
		p.publishJar("base", files{"lib/base/Base.class": ""})
		p.Inputs = append(p.Inputs, config.Input{Maven: "g:lib:1"})
		out, _ = p.merge()
		contains(t, described(t, out, "sdk/x/lib/A"), want)
	}
}

func TestALibraryThatMeetsTheOutsideByNameStays(t *testing.T) {
	for why, c := range map[string]struct {
		code    string
		outside files
	}{
		"provides its service lib.A": {"", files{"META-INF/services/lib.A": "out.B # ours\n", "out/B.class": "implements lib/A"}},
		"loads lib.A by name":        {"", files{"out/B.class": "ldc lib.A" + makeObject}},
		"loads out.B, which needs":   {"ldc out.B" + makeObject, files{"out/B.class": "extends lib/A"}},
	} {
		p := shadedProject(t, files{}).add("lib.jar", files{"lib/A.class": c.code})
		fixture.Write(t, p.Dir, "outside.jar", c.outside)
		p.Check.Classpath, p.Strict = []string{"outside.jar"}, false
		_, rep := p.merge()
		contains(t, whyItStayed(t, rep, "lib.A"), why)
	}
}

func TestALibraryMovesIfTheOutsideOnlyAsksForItOrHasItsOwnCopy(t *testing.T) {
	for _, outside := range []files{
		{"out/B.class": "ldc lib.A" + probeClass + "pop | ldc lib.A" + toOutside},
		{"out/B.class": "ldc lib.A" + makeObject, "lib/A.class": "", "META-INF/services/lib.A": "lib.A\n"},
	} {
		p := shadedProject(t, files{}).add("lib.jar", files{"lib/A.class": ""})
		fixture.Write(t, p.Dir, "outside.jar", outside)
		p.Check.Classpath = []string{"outside.jar"}
		out, _ := p.merge()
		equal(t, codeNames(out), []string{"sdk/x/lib/A.class"})
	}
}

func TestAnSDKKeepsTheMainDispatcherWithoutAClasspath(t *testing.T) {
	core := files{"kotlinx/coroutines/Dispatchers.class": "static method getMain ()V", "kotlinx/coroutines/internal/MainDispatcherFactory.class": ""}
	p := shadedProject(t, files{"classes.jar!/sdk/Api.class": "invokestatic kotlinx/coroutines/Dispatchers getMain ()V"}).add("core.jar", core)
	p.Strict = false
	_, rep := p.merge()
	contains(t, whyItStayed(t, rep, "kotlinx.coroutines.Dispatchers"), "sdk.Api uses Dispatchers.Main")

	// With its provider, it can move.
	p.add("main.jar", files{"kotlinx/coroutines/android/AndroidDispatcherFactory.class": ""}).Strict = true
	_, rep = p.merge()
	equal(t, rep.Shade.Classes, 3)
}

func TestAParcelableThatAnotherProcessKnowsStays(t *testing.T) {
	withRule := func(rule, service string) *project {
		return shadedProject(t, files{}).add("pay.aar", files{
			"classes.jar!/pay/Status.class": "implements android/os/Parcelable", "classes.jar!/pay/IPay.class": service, "proguard.txt": rule,
		})
	}
	const aidl, rule = "implements android/os/IInterface", "-keepnames class pay.** implements android.os.Parcelable"
	for _, rule := range []string{rule, "-keep class pay.Status"} {
		p := withRule(rule, aidl)
		p.Strict = false
		out, rep := p.merge()
		equal(t, codeNames(out), []string{"pay/Status.class", "sdk/x/pay/IPay.class"})
		p.pasteShade(only(t, rep, diag.MayClash))
		p.Strict = true
		p.merge()
	}
	for _, p := range []*project{
		withRule(rule, ""), withRule("-keep class pay.** { *; }", aidl), withRule("-keep class * implements android.os.Parcelable", aidl),
	} {
		_, rep := p.merge()
		equal(t, rep.Shade.Classes, 2)
	}
}

func TestAnActionThatOtherAppsKnowKeepsItsText(t *testing.T) {
	const service = `<service android:name="lib.%s" android:exported="%t"><intent-filter><action android:name="lib.%[1]s"/></intent-filter></service>`
	library := withApplication(fmt.Sprintf(service, "Open", true)+fmt.Sprintf(service, "Own", false), files{
		"classes.jar!/lib/Open.class": "ldc lib.Open" + makeObject, "classes.jar!/lib/Remote.class": "",
		"classes.jar!/lib/Own.class": "aload 0 | ldc lib.Own" + setAction + "ldc lib.Remote" + setAction,
	})
	out, _ := shadedProject(t, files{}).add("lib.aar", library).merge()
	contains(t, out["AndroidManifest.xml"], `<action android:name="lib.Open"`, `<action android:name="sdk.x.lib.Own"`)
	contains(t, described(t, out, "sdk/x/lib/Own"), "string sdk.x.lib.Own\n", "string lib.Remote\n")
	contains(t, described(t, out, "sdk/x/lib/Open"), "string sdk.x.lib.Open\n")

	library["classes.jar!/lib/Remote.class"] = "aload 0 | ldclass lib/Open | invokevirtual java/lang/Class getName ()Ljava/lang/String;" + setAction
	p := shadedProject(t, files{}).add("lib.aar", library)
	p.Strict = false
	_, rep := p.merge()
	p.pasteShade(only(t, rep, diag.ShadeAction))
	p.Strict = true
	p.merge()
}

func TestALibraryThatStartsWithTheAppGetsKeysOfItsOwn(t *testing.T) {
	read := func(key string) string {
		return "aload 0 | getfield android/content/pm/ApplicationInfo metaData Landroid/os/Bundle; | ldc " + key +
			" | invokevirtual android/os/Bundle getString (Ljava/lang/String;)Ljava/lang/String; | "
	}
	sdk := files{"AndroidManifest.xml": fixture.Manifest("sdk", `<application><meta-data android:name="lib.auto" android:value="false"/></application>`)}
	p := shadedProject(t, sdk).add("lib.aar", withApplication(`<provider android:name=".Init" android:authorities="${applicationId}.init"/>`, files{
		"classes.jar!/lib/Init.class": "new lib/Settings",
		"classes.jar!/lib/Settings.class": read("lib.auto") + read("lib.address") + read("APP_KEY") +
			"aload 1 | ldc lib.extra | invokevirtual android/os/Bundle getString (Ljava/lang/String;)Ljava/lang/String;",
		"classes.jar!/lib/Later.class": read("lib.later"),
	}))
	out, rep := p.merge()
	contains(t, out["AndroidManifest.xml"], `"sdk.x.lib.auto"`)
	contains(t, described(t, out, "sdk/x/lib/Settings"), "string sdk.x.lib.auto\n", "string sdk.x.lib.address\n", "string lib.extra\n", "string APP_KEY\n")
	contains(t, described(t, out, "sdk/x/lib/Later"), "string lib.later\n")
	equal(t, only(t, rep, diag.ShadeMetaData).Subjects, []string{"lib.address", "lib.auto"})

	p.pasteShade(only(t, rep, diag.SharedState))
	p.Shade.Stay = []string{"lib.address"}
	out, _ = p.merge()
	contains(t, described(t, out, "sdk/x/lib/Settings"), "string sdk.x.APP_KEY\n", "string lib.address\n")
}

func TestADatabaseThatBothCopiesWouldOpenIsWarnedOfIfTheSDKUsesIt(t *testing.T) {
	library := files{
		"lib/Store.class": "aload 0 | aload 1 | ldc jobs.db" +
			" | invokespecial android/database/sqlite/SQLiteOpenHelper <init> (Landroid/content/Context;Ljava/lang/String;)V",
	}
	shadedProject(t, files{"classes.jar!/sdk/Api.class": ""}).add("lib.jar", library).merge()

	p := shadedProject(t, files{"classes.jar!/sdk/Api.class": "new lib/Store"}).add("lib.jar", library)
	p.Strict = false
	_, rep := p.merge()
	warning := only(t, rep, diag.SharedState)
	equal(t, warning.Severity, diag.Warning)
	equal(t, warning.Subjects, []string{"jobs.db"})
}

func TestTheFixForAMissingClassCanBePastedBesideAnAddOn(t *testing.T) {
	p := shadedProject(t, files{}).add("lib.jar", files{
		"trace/Hub.class": "ldc trace.replay.Replay" + probeClass + "new trace/replay/Replay | new other/Needed",
	})
	fixture.Write(t, p.Dir, "android.jar", files{"android/app/Activity.class": "class android/app/Activity"})
	p.Check.Classpath = []string{"android.jar"}
	_, line, _ := strings.Cut(p.fail(diag.UnresolvedReference).Fix, "add to [check]:\n")
	if _, err := toml.Decode(line, &p.Check); err != nil {
		t.Fatalf("cannot paste %q: %v", line, err)
	}
	equal(t, p.Check.AllowMissing, []string{"other.Needed"})
	p.merge()
}
