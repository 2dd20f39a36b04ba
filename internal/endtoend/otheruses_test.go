package endtoend_test

import (
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/diag"
)

const toStream = " | invokevirtual java/io/PrintWriter print (Ljava/lang/String;)V | "

// Text that is written out may be read back, which the flow analysis cannot see.
func TestTheAuditReportsWhatTheFlowTakesForAnotherUse(t *testing.T) {
	for code, want := range map[string]string{
		"ldc org.lib." + toStream + "ldc Alpha |" + forName: "note package-literal",
		"ldc org/lib/" + toStream:                           "note package-literal",
		"ldc org/lib/table.bin" + toStream:                  "note old-name",
		"ldc org.lib." + toStream:                           "",
	} {
		t.Run(code, func(t *testing.T) {
			library := files{"org/lib/Loader.class": code, "org/lib/Alpha.class": "", "org/lib/table.bin": "1"}
			p := shadedProject(t, files{}).add("lib.jar", library)
			p.Strict = false
			_, rep := p.merge()
			var got []string
			for _, d := range rep.Diagnostics {
				if d.Code == diag.OldName || d.Code == diag.PackageLiteral {
					got = append(got, string(d.Severity)+" "+string(d.Code))
				}
			}
			equal(t, strings.Join(got, ", "), want)
		})
	}
}

func TestUsesThatCannotBreakDoNotHoldAFile(t *testing.T) {
	const filer = "javax/annotation/processing/Filer createResource (Ljavax/tools/JavaFileManager$Location;" +
		"Ljava/lang/CharSequence;Ljava/lang/CharSequence;[Ljavax/lang/model/element/Element;)Ljavax/tools/FileObject;"
	for name, use := range map[string]string{
		"a processor writes it": "aload 0 | aload 0 | aload 0 | aload 1 | aload 0 | invokevirtual " + filer,
		"it is scanned":         "aload 1 | bipush 3 | invokevirtual java/lang/String charAt (I)C",
	} {
		t.Run(name, func(t *testing.T) {
			library := files{"lib/A.class": "ldc en.dict | astore 1 | aload 1" + getResource + use, "en.dict": "words"}
			out, _ := shadedProject(t, files{}).add("lib.jar", library).merge()
			equal(t, out["classes.jar!/sdk_x_en.dict"], "words")
		})
	}
}

func TestAPackageThatNamesALoggerIsNoWarning(t *testing.T) {
	out := shadedProject(t, files{}).add("lib.jar", files{
		"org/lib/Alpha.class": "ldc org.lib | invokestatic org/lib/Log getLogger (Ljava/lang/String;)Lorg/lib/Log;",
		"org/lib/Log.class":   "static method getLogger (Ljava/lang/String;)Lorg/lib/Log; | aload 0" + toOutside,
	}).quietMerge()
	equal(t, hasLiteral(t, out, "sdk/x/org/lib/Alpha", "org.lib"), true)
}

func TestALostPackageNameIsAWarningOnlyIfCodeMayMakeAClassOfIt(t *testing.T) {
	const lost = "ldc org.lib | invokestatic java/util/regex/Pattern quote (Ljava/lang/String;)Ljava/lang/String;"
	const loader = " | static method load (Ljava/lang/String;)V | aload 0 | ldc .Alpha |" + join + "|" + forName
	for code, want := range map[string]diag.Severity{lost: diag.Note, lost + loader: diag.Warning} {
		p := shadedProject(t, files{}).add("lib.jar", files{"org/lib/Alpha.class": code})
		p.Strict = false
		_, rep := p.merge()
		equal(t, only(t, rep, diag.PackageLiteral).Severity, want)
	}
}

func TestThePathOfAMissingFileInAPackageIsNoWarning(t *testing.T) {
	code := "ldc org/lib/ | ldc names |" + join + "| ldc .list |" + join + toOutside
	shadedProject(t, files{}).add("lib.jar", files{"org/lib/Alpha.class": code}).quietMerge()
}

func TestNativeMethodsThatOnlyAnAddOnBindsMove(t *testing.T) {
	const class = "io/netty/channel/unix/Socket.class"
	out, _ := shadedProject(t, files{}).add("lib.jar", files{class: "native method open ()V"}).merge()
	equal(t, out["classes.jar!/sdk/x/"+class] != "", true)
}

func TestAPrefixThatASecurityProviderGetsFollows(t *testing.T) {
	const put = " | invokevirtual java/security/Provider put (Ljava/lang/Object;Ljava/lang/Object;)Ljava/lang/Object;"
	library := files{"org/lib/Alpha.class": "aload 0 | ldc Cipher.A | ldc org.lib. |" + concat + put}
	out := shadedProject(t, files{}).add("lib.jar", library).quietMerge()
	equal(t, hasLiteral(t, out, "sdk/x/org/lib/Alpha", "sdk.x.org.lib."), true)
}

func TestTheLengthOfAnOldNameIsAWarningWhoseFixWorks(t *testing.T) {
	library := func(end string) files {
		const slice = " | invokestatic outside/Type of (Ljava/lang/String;II)V"
		return files{"org/lib/Alpha.class": "ldc Lorg/lib/Alpha; | bipush 1 | bipush " + end + slice}
	}
	shadedProject(t, files{}).add("lib.jar", library("4")).quietMerge()

	p := shadedProject(t, files{}).add("lib.jar", library("14"))
	p.Strict = false
	_, rep := p.merge()
	contains(t, only(t, rep, diag.OldName).Fix, "[shade]\nexcept = [\"org.lib.**\"]")
	p.Shade.Except = []string{"org.lib.**"}
	equal(t, hasLiteral(t, p.quietMerge(), "org/lib/Alpha", "Lorg/lib/Alpha;"), true)
}

func TestALoaderOfAnyBundleHoldsOnlyTheFilesThatNoLiteralOpens(t *testing.T) {
	p := shadedProject(t, files{}).add("lib.jar", files{
		"lib/A.class": "ldc conf/own.properties" + getResource, "conf/own.properties": "a=1", "texts/de.properties": "b=2",
		"lib/Bundles.class": "aload 1 | ldc .properties | " + join + getResource,
	})
	p.Strict = false
	out, _ := p.merge()
	equal(t, out["classes.jar!/sdk/x/conf/own.properties"], "a=1")
	equal(t, out["classes.jar!/texts/de.properties"], "b=2")
}

func TestAPathInAPackageThatIsAlsoPrintedFollowsQuietly(t *testing.T) {
	const printed = "aload 0 | aload 1 | invokevirtual java/io/PrintStream println (Ljava/lang/String;)V"
	out := shadedProject(t, files{}).add("lib.jar", files{
		"org/lib/A.class": "ldc org/lib/table.bin | astore 1 | aload 1" + getResource + printed, "org/lib/table.bin": "1",
	}).quietMerge()
	equal(t, hasLiteral(t, out, "sdk/x/org/lib/A", "sdk/x/org/lib/table.bin"), true)
}
