package mergetest

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/tool/d8"
	"github.com/aarmerge/aarmerge/internal/tool/jvm"
)

// compare runs, in one setting, tests that have passed on the parts.
func (s *session) compare(ctx context.Context, name SettingName, keys []key) (*Setting, error) {
	setting := &Setting{Name: name, NotRun: s.whyNotRun(name), Tests: []*Test{}}
	if setting.NotRun == "" && len(keys) == 0 {
		setting.NotRun = "no test is left to run"
	}
	s.settings = append(s.settings, setting)
	if setting.NotRun != "" {
		return setting, nil
	}
	found, err := s.attempt(ctx, s.build, layoutKey{setting: name}, selectedOf(keys))
	if failed, ok := errors.AsType[*d8.Failure](err); ok && name == AfterAppR8 && failed.Unfit {
		return setting, s.judgeUnfitR8(ctx, setting, failed)
	}
	if err != nil {
		return nil, err
	}
	if stop := found.of(appBuild); name == AfterAppR8 && stop.Status != jvm.Passed {
		setting.Tests = append(setting.Tests, newTest(appBuild, Broken, stop))
		if len(found.order) == 1 && s.build.layouts[layoutKey{setting: name}] == nil {
			return setting, nil // R8 wrote nothing to run
		}
	}
	for _, k := range keys {
		setting.Tests = append(setting.Tests, s.judge(name, k, found.of(k)))
	}
	for _, k := range s.newFaults(found, setting) {
		setting.Tests = append(setting.Tests, s.judge(name, k, found.of(k)))
	}
	if err := s.confirm(ctx, setting); err != nil {
		return nil, err
	}
	return setting, s.runTogether(ctx, setting)
}

// judgeUnfitR8 tells an R8 that crashes on the result from one that cannot compile the parts either.
func (s *session) judgeUnfitR8(ctx context.Context, setting *Setting, failed *d8.Failure) error {
	_, err := s.build.layout(ctx, layoutKey{setting: AfterAppR8, unmerged: true})
	if err == nil {
		setting.Tests = append(setting.Tests, newTest(appBuild, Broken, jvm.Outcome{Status: jvm.Failed, Trace: failed.Error()}))
		return nil
	}
	if _, failedToo := errors.AsType[*d8.Failure](err); !failedToo {
		return err
	}
	setting.NotRun = "this R8 is too old for the classes, crashes on them or does not start"
	s.sink.Add(diag.Diagnostic{
		Severity: diag.Warning, Code: diag.NoTestRan, Details: failed.Lines,
		Message: "no test ran " + AfterAppR8.Phrase() + ", as " + s.build.R8.Path + " fails on the parts too",
		Fix:     "Name a newer R8 in dex.d8, or leave the setting out with --without app-r8.",
	})
	return nil
}

// newFaults returns the failures outside any test, as in @AfterAll, that no verdict so far has shown.
func (s *session) newFaults(found *outcomes, setting *Setting) []key {
	return slices.DeleteFunc(slices.Clone(found.order), func(k key) bool {
		status := found.byKey[k].Status
		if k.method != "" || k == appBuild || status == jvm.Passed || status == jvm.Skipped {
			return true
		}
		failedInClass := func(t *Test) bool { return t.key.selected == k.selected && t.Status != Passed }
		lists := func(earlier *Setting) bool { return slices.Contains(keysOf(earlier.Tests), k) }
		return slices.ContainsFunc(setting.Tests, failedInClass) || slices.ContainsFunc(s.settings, lists)
	})
}

// appBuild stands among the tests for the run of the app's R8.
var appBuild = key{class: "R8"}

// attempt is runTests, with the run of an app's R8 as one more test.
func (s *session) attempt(ctx context.Context, b *build, where layoutKey, classes []string) (*outcomes, error) {
	found := &outcomes{byKey: map[key]jvm.Outcome{}}
	l, err := b.layout(ctx, where)
	if failed, ok := errors.AsType[*d8.Failure](err); ok && where.setting == AfterAppR8 && !failed.Unfit {
		found.add(appBuild, jvm.Outcome{Status: jvm.Failed, Trace: failed.Error()})
		return found, nil
	}
	if err != nil {
		return nil, err
	}
	if classes = slices.DeleteFunc(slices.Clone(classes), func(class string) bool { return class == appBuild.selected }); len(classes) > 0 {
		found, err = s.runTests(ctx, b, where, classes)
		if err != nil {
			return nil, err
		}
	}
	if len(l.missing) > 0 {
		found.add(appBuild, jvm.Outcome{Status: jvm.Failed, Trace: "Missing class " + strings.Join(l.missing, "\nMissing class ")})
	} else {
		found.add(appBuild, jvm.Outcome{})
	}
	return found, nil
}

// judge gives the verdict on a test that has passed on the parts.
func (s *session) judge(name SettingName, k key, outcome jvm.Outcome) *Test {
	switch {
	case outcome.Status == jvm.Passed:
		return newTest(k, Passed, outcome)
	case name != AfterAppR8 && s.build.needsWhatIsRemoved(outcome):
		return newTest(k, NotRunnable, outcome)
	}
	return newTest(k, Broken, outcome)
}

// confirm runs each class with a broken test alone on both sides, since a test may be flaky or depend on others.
func (s *session) confirm(ctx context.Context, setting *Setting) error {
	// One fault can break hundreds of classes. Once it has shown in a few, it is no accident.
	const enough = 3
	confirmed := map[string]int{}
	broken := slices.DeleteFunc(setting.with(Broken), func(t *Test) bool { return t.key == appBuild })
	for _, class := range selectedOf(keysOf(broken)) {
		tests := slices.DeleteFunc(slices.Clone(broken), func(t *Test) bool { return t.key.selected != class })
		if !slices.ContainsFunc(tests, func(t *Test) bool { return confirmed[t.Exception] < enough }) {
			continue
		}
		if err := s.runAlone(ctx, setting.Name, class, tests); err != nil {
			return err
		}
		counted := map[string]bool{}
		for _, t := range tests {
			if t.Status == Broken && !counted[t.Exception] {
				counted[t.Exception] = true
				confirmed[t.Exception]++
			}
		}
	}
	return nil
}

// rounds is how often a difference has to show again. Once would take one in four coin tosses for a break.
const rounds = 2

// controlOf returns the class path with the parts that a setting is compared with.
func controlOf(name SettingName) layoutKey {
	if name == BesideOriginals {
		return layoutKey{setting: name, unmerged: true}
	}
	return layoutKey{setting: Merged, unmerged: true}
}

// runAlone revises the verdicts on the broken tests of one class.
func (s *session) runAlone(ctx context.Context, name SettingName, class string, tests []*Test) error {
	for range rounds {
		after, err := s.runTests(ctx, s.build, layoutKey{setting: name}, []string{class})
		if err != nil {
			return err
		}
		before, err := s.runTests(ctx, s.build, controlOf(name), []string{class})
		if err != nil {
			return err
		}
		doubtful := false
		for _, t := range tests {
			outcome := after.of(t.key)
			switch {
			case t.Status != Broken:
			case outcome.Status == jvm.Passed, before.of(t.key).Status != jvm.Passed:
				t.Status = Unstable
			default:
				// Alone, the first use of a class shows why it cannot be initialized.
				*t = *s.judge(name, t.key, outcome)
				doubtful = doubtful || mayBeChance(outcome)
			}
		}
		if !doubtful {
			break
		}
	}
	return nil
}

// runTogether gives the unstable tests the classes that ran before them again. A test that needs those fails alone on
// both sides, and a fault may need them too. Both sides have the same order, so a difference that holds is a break.
func (s *session) runTogether(ctx context.Context, setting *Setting) error {
	tests := setting.with(Unstable)
	classes := selectedOf(slices.DeleteFunc(keysOf(setting.Tests), func(k key) bool { return k == appBuild }))
	if len(classes) < 2 {
		return nil // it has run alone
	}
	for range rounds {
		for _, where := range []layoutKey{{setting: setting.Name}, controlOf(setting.Name)} {
			if len(tests) == 0 {
				return nil
			}
			found, err := s.runTests(ctx, s.build, where, classes)
			if err != nil {
				return err
			}
			tests = slices.DeleteFunc(tests, func(t *Test) bool {
				passed := found.of(t.key).Status == jvm.Passed
				return passed != where.unmerged
			})
		}
	}
	for _, t := range tests {
		t.Status, t.together = Broken, classes
	}
	return nil
}

// classesToRun returns the classes that it takes to show the breaks of some tests.
func classesToRun(tests []*Test) []string {
	for _, t := range tests {
		if t.together != nil {
			return t.together
		}
	}
	return selectedOf(keysOf(tests))
}

// mayBeChance reports whether one more run is worth its time. A class is not missing by chance, and a hang takes long.
func mayBeChance(outcome jvm.Outcome) bool {
	root := outcome.Root()
	isAboutLinking := slices.Contains(linkErrors, root.Class()) || root.Class() == "java.lang.ClassNotFoundException"
	return outcome.Status != jvm.Hung && !isAboutLinking
}

func keysOf(tests []*Test) []key {
	keys := make([]key, len(tests))
	for i, t := range tests {
		keys[i] = t.key
	}
	return keys
}
