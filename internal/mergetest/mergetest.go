// Package mergetest runs an SDK's own tests on the parts of a merge and on its result, and finds out
// which input is to blame for a difference. It is the only package that runs the user's code.
package mergetest

import (
	"context"
	"slices"
	"time"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/scratch"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/internal/input/gradle"
	"github.com/aarmerge/aarmerge/internal/pipeline"
	"github.com/aarmerge/aarmerge/internal/tool/jvm"
	"github.com/aarmerge/aarmerge/report"
)

// Options narrow a run.
type Options struct {
	// Classes, if there are any, match the test classes to run.
	Classes []*jarjarrules.Pattern
	// Without are settings to leave out. Only BesideOriginals and AfterAppR8 can be.
	Without []SettingName
	// NoBlame leaves out the further merges that look for the cause of a break.
	NoBlame bool
	// Gradle, if it is not nil, has the inputs and the tests.
	Gradle *gradle.Build
}

// session is one run of the command.
type session struct {
	Options
	// config is as the user wrote it. A merge changes its own copy.
	config config.Config
	java   string
	sink   *diag.Sink
	// build is the merge that the config describes.
	build *build
	// controlTime is how long all tests took on the parts.
	controlTime time.Duration
	// printed is what test.main printed on the parts, by whether the optional modules were there.
	printed  map[bool]string
	settings []*Setting
}

// Run merges as the config says, writes nothing, and runs the tests. The settings are those that it got to.
// The report is never nil, and the error is ctx's or a diag.Failure.
func Run(ctx context.Context, cfg config.Config, options Options) ([]*Setting, *report.Report, error) {
	s := &session{Options: options, config: cfg, java: jvm.Find(), printed: map[bool]string{}, settings: []*Setting{}}
	if failure := s.checkSetUp(); failure != nil {
		return s.settings, &report.Report{Version: report.Version, Diagnostics: failure}, failure
	}
	rep, err := s.withBuild(ctx, cfg, func(b *build) error {
		s.build, s.sink = b, b.Sink
		return s.run(ctx)
	})
	return s.settings, rep, err
}

// withBuild merges, and calls use while the result can be run.
func (s *session) withBuild(ctx context.Context, cfg config.Config, use func(*build) error) (*report.Report, error) {
	return pipeline.MergeForTests(ctx, cfg, s.Gradle, func(ctx context.Context, m *pipeline.Merged) error {
		dir, err := scratch.Dir()
		if err != nil {
			return err
		}
		m.Defer(func() { scratch.Remove(dir) })
		b := &build{Merged: m, dir: dir, layouts: map[layoutKey]*layout{}}
		defer b.close()
		if err := b.prepare(ctx); err != nil {
			return err
		}
		return use(b)
	})
}

func (s *session) checkSetUp() diag.Failure {
	switch test := s.config.Test; {
	case len(test.Classes) == 0 && test.Main == "" && s.Gradle == nil:
		return diag.Failure{{
			Severity: diag.Error, Code: diag.BadConfig, Places: []diag.Place{s.config.Where("test")},
			Message: "the config names no tests",
			Fix:     "Name the JARs or folders of your compiled tests:\n[test]\nclasses = [\"build/classes/java/test\"]",
		}}
	case s.java == "":
		return diag.Failure{{
			Severity: diag.Error, Code: diag.NoTestRan, Message: "the tests need Java, which is neither in JAVA_HOME nor on the PATH",
		}}
	}
	return nil
}

func (s *session) run(ctx context.Context) error {
	classes, err := s.chooseClasses()
	if err != nil {
		return err
	}
	control, controlWithModules, err := s.runControls(ctx, classes)
	if err != nil {
		return err
	}
	if len(control.passed()) == 0 && len(controlWithModules.passed()) == 0 {
		s.reportNothingPassed()
		return nil
	}

	result, err := s.compare(ctx, Merged, control.passed())
	if err != nil {
		return err
	}
	// What has gone wrong on the result would only do so again.
	stillGood := func(keys []key) []key {
		return slices.DeleteFunc(keys, func(k key) bool {
			return slices.ContainsFunc(result.Tests, func(t *Test) bool { return t.key == k && t.Status != Passed })
		})
	}
	if _, err := s.compare(ctx, BesideOriginals, stillGood(controlWithModules.passed())); err != nil {
		return err
	}
	if _, err := s.compare(ctx, AfterAppR8, stillGood(control.passed())); err != nil {
		return err
	}
	for _, setting := range s.settings {
		if err := s.blame(ctx, setting); err != nil {
			return err
		}
	}
	s.report()
	return nil
}

// runControls runs the tests on the parts, without the optional modules and with them.
func (s *session) runControls(ctx context.Context, classes []string) (without, with *outcomes, err error) {
	start := time.Now()
	without, err = s.runTests(ctx, s.build, layoutKey{setting: Merged, unmerged: true}, classes)
	if err != nil {
		return nil, nil, err
	}
	with = without
	if len(s.build.modules) > 0 && s.whyNotRun(BesideOriginals) == "" {
		with, err = s.runTests(ctx, s.build, layoutKey{setting: BesideOriginals, unmerged: true}, classes)
		if err != nil {
			return nil, nil, err
		}
	}
	s.controlTime = time.Since(start)
	parts := &Setting{Name: Parts, Tests: []*Test{}}
	for _, k := range without.order {
		outcome := without.byKey[k]
		status := map[jvm.Status]Status{jvm.Passed: Passed, jvm.Skipped: Skipped}[outcome.Status]
		if status == "" {
			status = Failed
		}
		parts.Tests = append(parts.Tests, newTest(k, status, outcome))
	}
	s.settings = append(s.settings, parts)
	return without, with, nil
}

// whyNotRun says why a setting is left out, or returns "".
func (s *session) whyNotRun(name SettingName) string {
	switch {
	case slices.Contains(s.Without, name):
		return "--without names it"
	case name == BesideOriginals && len(s.build.originals) == 0:
		return "no library has moved"
	case name == AfterAppR8 && s.build.R8 == nil:
		return "no R8 was found; dex.d8 can name one"
	}
	return ""
}

func (s *session) progress(activity string) {
	if s.config.Progress != nil {
		s.config.Progress(activity)
	}
}
