package endtoend_test

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/pipeline"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

// unevenProject warns that b.aar and c.aar lack an ABI.
func unevenProject(t *testing.T) *project {
	p := newProject(t)
	for name, abis := range map[string][]string{"a": {"x86", "x86_64"}, "b": {"x86"}, "c": {"x86"}} {
		content := files{"AndroidManifest.xml": fixture.Manifest(name, `<uses-sdk android:minSdkVersion="21"/>`)}
		for _, abi := range abis {
			content["jni/"+abi+"/lib"+name+".so"] = name
		}
		p.add(name+".aar", content)
	}
	p.Strict = true
	return p
}

func TestAcceptedWarningsBecomeNotes(t *testing.T) {
	for _, entry := range []string{"uneven-abis", "uneven-abis:*.aar", "uneven-abis:{b,c}.aar"} {
		p := unevenProject(t)
		p.Diagnostics.Accept = []string{entry}
		_, rep := p.merge()
		equal(t, len(rep.Diagnostics), 2)
		equal(t, rep.Diagnostics[0].Severity, diag.Note)
	}
}

func TestAcceptLeavesOtherSubjectsWarnings(t *testing.T) {
	p := unevenProject(t)
	p.Diagnostics.Accept = []string{"uneven-abis:b.aar"}
	rep, err := aarmerge.Merge(t.Context(), p.Config)
	failure, _ := errors.AsType[diag.Failure](err)
	if len(failure) != 1 || len(rep.Diagnostics) != 2 {
		t.Fatalf("want one note and one warning, got %v", rep.Diagnostics)
	}
	contains(t, failure[0].Fix, "add to diagnostics.accept:\n\"uneven-abis:c.aar\",")
}

func TestUnusedAcceptEntryFailsAStrictMergeBeforeItWrites(t *testing.T) {
	p := unevenProject(t)
	p.Diagnostics.Accept = []string{"uneven-abi"}
	rep, _ := aarmerge.Merge(t.Context(), p.Config)
	contains(t, only(t, rep, diag.UnusedAccept).Fix, `did you mean "uneven-abis"?`)

	p.Diagnostics.Accept = []string{"uneven-abis", "unused-rule"}
	if _, err := aarmerge.Merge(t.Context(), p.Config); err == nil {
		t.Error("the merge passed")
	}
	if _, err := os.Stat(p.outputPath()); err == nil {
		t.Error("the output was written")
	}
}

func TestErrorsCannotBeAccepted(t *testing.T) {
	p := newProject(t).add("a.aar", files{"jni/x86/liba.so": "a"}).add("b.aar", files{"jni/x86/liba.so": "b"})
	p.Diagnostics.Accept = []string{"duplicate-file"}
	p.fail(diag.DuplicateFile)
}

func TestCheckAcceptsWarningsAndPassesOverTheMergesEntries(t *testing.T) {
	class := files{"java/odd/A.class": ""}
	p := newProject(t).add("a.jar", class)
	p.Strict = true
	p.Diagnostics.Accept = []string{"core-class", "unused-rule"}
	rep, err := pipeline.Check(t.Context(), p.Config)
	if err != nil {
		t.Fatal(err)
	}
	equal(t, only(t, rep, diag.CoreClass).Severity, diag.Note)
}

func TestAcceptLineWorksWhenPasted(t *testing.T) {
	const head = "[output]\npath = 'out.jar'\n[[input]]\npath = 'a.jar'\n[dex]\nengine = 'builtin'\n"
	many := files{}
	for i := range 9 {
		name := fmt.Sprintf("com/acme/p%d/A", i)
		many[name+".class"] = fmt.Sprintf("new org/other/B%d", i)
	}
	for name, c := range map[string]struct{ config, close, want string }{
		"no table":      {"[rewrite]\nrules = ['rule no.** x.@1']\n", "", `"unused-rule:rule no.** x.@1"`},
		"empty table":   {"[rewrite]\nrules = ['zap no.*']\n[diagnostics]\n", "", `"unused-rule:zap no.*"`},
		"empty list":    {"[rewrite]\nrules = ['zap no.*']\n[diagnostics]\naccept = [\n", "]", `"unused-rule:zap no.*"`},
		"many subjects": {"[rewrite]\nrules = ['rule org.** x.@1']\n", "", `["rename-outside:org.other.**"]`},
	} {
		t.Run(name, func(t *testing.T) {
			dir := newProject(t).add("a.jar", many).Dir
			run := func(pasted string) (*aarmerge.Report, error) {
				cfg, err := config.Load(fixture.WriteFile(t, dir, config.FileName, head+c.config+pasted+"\n"+c.close))
				if err != nil {
					t.Fatal(err)
				}
				cfg.Strict = true
				return aarmerge.Merge(t.Context(), cfg)
			}
			rep, err := run("")
			if err == nil || len(rep.Diagnostics) != 1 {
				t.Fatalf("want one warning, got %v", rep.Diagnostics)
			}
			_, advice, _ := strings.Cut(rep.Diagnostics[0].Fix, "If you have looked")
			_, lines, _ := strings.Cut(advice, "\n")
			contains(t, lines, c.want)
			if _, err := run(lines); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestAnUnusedEntryIsNotOfferedAnEntryOfItsOwn(t *testing.T) {
	p := unevenProject(t)
	p.Diagnostics.Accept = []string{"uneven-abis", "unused-rule"}
	rep, _ := aarmerge.Merge(t.Context(), p.Config)
	equal(t, only(t, rep, diag.UnusedAccept).Fix, "Delete it.")
}

func TestAnEntryOutlivesTheWarningThatAReleaseGave(t *testing.T) {
	p := newProject(t).add("sdk.aar", files{}).add("lib.jar", files{"lib/A.class": "", "Probe.bin": "1"})
	p.Strict = true
	p.Rewrite.Rules = []string{"rule lib.** x.@0"}
	p.Diagnostics.Accept = []string{"may-clash:lib.jar", "old-name:lib.A"}
	_, rep := p.merge()
	equal(t, only(t, rep, diag.MayClash).Severity, diag.Note)
	equal(t, only(t, rep, diag.UnusedAccept).Subjects, []string{"old-name:lib.A"})
}

func TestAFindingThatStopsTheBuildOffersAcceptanceInOneLastLine(t *testing.T) {
	p := newProject(t).add("a.jar", files{"data.bin": "1"}).add("b.jar", files{"data.bin": "1"})
	p.Strict = true
	rep, _ := pipeline.Check(t.Context(), p.Config)
	equal(t, strings.Split(only(t, rep, diag.Clash).Fix, "\n")[1:],
		[]string{`To go on all the same, accept "clash:data.bin" in diagnostics.accept.`})
	p.Diagnostics.Accept = []string{"clash:data.bin"}
	if _, err := pipeline.Check(t.Context(), p.Config); err != nil {
		t.Error(err)
	}
}
