package endtoend_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"
	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
)

// followSharedTypeFix does what each line of the fix of a shared-type warning says.
func (p *project) followSharedTypeFix(fix string) {
	p.t.Helper()
	fix, _, _ = strings.Cut(fix, "\nIf you have looked")
	var list *[]string
	for line := range strings.SplitSeq(fix, "\n") {
		if names, ok := strings.CutPrefix(line, "Take out of the inputs: "); ok {
			p.Inputs = slices.DeleteFunc(p.Inputs, func(in config.Input) bool { return slices.Contains(strings.Split(names, ", "), in.Path) })
		}
		if rule, ok := strings.CutPrefix(line, "Delete the rule "); ok {
			p.Rewrite.Rules = slices.DeleteFunc(p.Rewrite.Rules, func(have string) bool { return strconv.Quote(have) == rule })
		}
		switch {
		case line == "Add to check.classpath:":
			list = &p.Check.Classpath
		case line == "Put this before the other rules:":
			list = &p.Rewrite.Rules
		case strings.HasPrefix(line, `"`):
			*list = slices.Insert(*list, 0, strings.Trim(line, `",`))
		case strings.HasPrefix(line, "exclude = "):
			if _, err := toml.Decode(line, &p.Maven); err != nil {
				p.t.Fatal(err)
			}
		}
	}
}

// sharedType requires a strict merge to fail with a shared-type warning, and to pass once its fix is followed.
func (p *project) sharedType() (diag.Diagnostic, files) {
	p.t.Helper()
	p.Strict = true
	rep, _ := aarmerge.Merge(p.t.Context(), p.Config)
	d := only(p.t, rep, diag.SharedType)
	p.followSharedTypeFix(d.Fix)
	out, _ := p.merge()
	return d, out
}

func TestCallWhoseDescriptorMovesIsReportedWithoutAClasspath(t *testing.T) {
	p := newJarProject(t).add("sdk.jar", files{"sdk/Main.class": "invokestatic ui/State watch ()Ltasks/Stream;"})
	p.add("tasks.jar", files{"tasks/Stream.class": ""})
	p.Rewrite.Rules = []string{"rule tasks.** sdk.shaded.@0"}
	d, out := p.sharedType()
	equal(t, d.Details, []string{"sdk.Main uses ui.State.watch, whose type has tasks.Stream"})
	equal(t, out.Names(), []string{"sdk/Main.class"})
}

func TestFixOfASharedTypeLeavesOutsideAllThatMustGoAndNoMore(t *testing.T) {
	p := newJarProject(t).add("sdk.jar", files{
		"sdk/Main.class": "new life/Owner|new org/json/Json|invokestatic org/tasks/Scope read ()Lorg/io/Source;",
	})
	p.add("tasks.jar", files{"org/tasks/Scope.class": "static method read ()Lorg/io/Source;"})
	p.add("tasks-android.jar", files{"org/tasks/android/Looper.class": ""})
	p.add("io.jar", files{"org/io/Source.class": ""}).add("json.jar", files{"org/json/Json.class": ""})
	p.addOutside("life.jar", files{"life/Owner.class": "extends org/tasks/Scope"})
	p.Rewrite.Rules = []string{"rule org.** sdk.shaded.@1"}
	d, out := p.sharedType()
	contains(t, d.Fix, "Leave tasks.jar, tasks-android.jar, io.jar outside")
	equal(t, out.Names(), []string{"sdk/Main.class", "sdk/shaded/json/Json.class"})
}

func TestFixOfASharedTypeExcludesAMavenDependency(t *testing.T) {
	p := newJarProject(t).addToRepository("g:io", files{"io/Source.class": ""})
	p.addToRepository("g:tasks", files{"tasks/Job.class": "new io/Source"}, "g:io")
	p.addToRepository("androidx.work:work", files{"androidx/Worker.class": "method run (Ltasks/Job;)V"}, "g:tasks")
	p.addToRepository("g:sdk", files{"sdk/Sync.class": "extends androidx/Worker|method run (Ltasks/Job;)V"}, "g:tasks", "androidx.work:work")
	p.Rewrite.Rules = []string{"rule tasks.** sdk.shaded.@0", "rule io.** sdk.shaded.@0"}
	d, out := p.addModule("g:sdk").sharedType()
	equal(t, d.Details, []string{"sdk.Sync overrides androidx.Worker.run, whose type has tasks.Job"})
	equal(t, out.Names(), []string{"sdk/Sync.class"})
}

func TestFixOfASharedTypeOfOnesOwnLibraryKeepsItsPackage(t *testing.T) {
	p := newJarProject(t).add("sdk.jar", files{
		"sdk/api/Event.class": "", "sdk/core/Main.class": "invokestatic addon/Addon post (Lsdk/api/Event;)V",
	})
	p.Rewrite.Rules = []string{"rule sdk.** moved.@1"}
	_, out := p.sharedType()
	equal(t, out.Names(), []string{"moved/core/Main.class", "sdk/api/Event.class"})
}
