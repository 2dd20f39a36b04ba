package mergetest

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/tool/d8"
	"github.com/aarmerge/aarmerge/internal/tool/jvm"
)

// blame looks for the cause of each break in a setting, and for a change to the config that mends it.
func (s *session) blame(ctx context.Context, setting *Setting) error {
	open := setting.with(Broken)
	if len(open) == 0 {
		return nil
	}
	if setting.Name == AfterAppR8 {
		if err := s.compareWithUnmergedApp(ctx, open); err != nil {
			return err
		}
	}
	if s.NoBlame {
		return nil
	}
	suspects := s.suspects(open)
	switch setting.Name {
	case BesideOriginals:
		return s.tryEach(ctx, setting.Name, open, slices.Concat(s.embedModules(), s.leaveAlone(suspects)))
	case AfterAppR8:
		return s.tryEach(ctx, setting.Name, open, slices.Concat(s.allowMissing(), s.keepInApp(suspects), s.leaveAlone(suspects)))
	case Parts, Merged:
	}
	if s.config.Minify.Enabled {
		// One merge without R8 tells which breaks are its doing, and spares a run of it for each input.
		off := s.minifyOff()
		mended, err := s.try(ctx, setting.Name, open, off)
		if err != nil {
			return err
		}
		if err := s.tryEach(ctx, setting.Name, mended, s.keepFromMinifying(suspects)); err != nil {
			return err
		}
		off.credit(unmended(mended))
	}
	return s.tryEach(ctx, setting.Name, unmended(open), s.leaveAlone(suspects))
}

func unmended(tests []*Test) []*Test {
	return slices.DeleteFunc(slices.Clone(tests), func(t *Test) bool { return t.Fix != "" })
}

// compareWithUnmergedApp finds the breaks that a minified app has with the unmerged libraries too.
func (s *session) compareWithUnmergedApp(ctx context.Context, tests []*Test) error {
	found, err := s.attempt(ctx, s.build, layoutKey{setting: AfterAppR8, unmerged: true}, classesToRun(tests))
	if _, unfit := errors.AsType[*d8.Failure](err); unfit {
		return nil
	}
	if err != nil {
		return err
	}
	for _, t := range tests {
		t.AlsoUnmerged = found.of(t.key).Status != jvm.Passed
	}
	return nil
}

// suspects returns the inputs that have classes. Those that the exceptions point to come first.
func (s *session) suspects(tests []*Test) []*library {
	score := map[*library]int{}
	var list []*library
	for _, lib := range s.build.inputs {
		classes := code.Program(lib.code) // they have their new names by now
		if len(classes) == 0 {
			continue
		}
		list = append(list, lib)
		for _, t := range tests {
			score[lib] += suspicion(classes, t)
		}
	}
	// The SDK's own code is in nearly every stack trace.
	rank := map[bool]int{false: 1}
	slices.SortStableFunc(list, func(a, b *library) int {
		if order := rank[s.build.isEmbedded(a)] - rank[s.build.isEmbedded(b)]; order != 0 {
			return order
		}
		return score[b] - score[a]
	})
	return list
}

// suspicion counts the signs that point to some classes: the message names one, or the stack has one.
func suspicion(classes []*code.Class, t *Test) int {
	onStack := map[string]bool{}
	for _, frame := range t.frames {
		onStack[classOf(frame)] = true
	}
	message := code.Slashed(t.Exception)
	signs := 0
	if slices.ContainsFunc(classes, func(c *code.Class) bool { return strings.Contains(message, oldName(c)) }) {
		signs += 2
	}
	if slices.ContainsFunc(classes, func(c *code.Class) bool { return onStack[c.Name()] }) {
		signs++
	}
	return signs
}

// tryEach tries remedies in turn, until every test has one.
func (s *session) tryEach(ctx context.Context, name SettingName, tests []*Test, remedies []remedy) error {
	for _, r := range remedies {
		open := unmended(tests)
		if r.onlyForAppBuild {
			open = slices.DeleteFunc(open, func(t *Test) bool { return t.key != appBuild })
		}
		if len(open) == 0 {
			continue
		}
		mended, err := s.try(ctx, name, open, r)
		if err != nil {
			return err
		}
		r.credit(mended)
	}
	return nil
}

// try merges again with one change to the config, and returns the tests that then pass.
func (s *session) try(ctx context.Context, name SettingName, tests []*Test, r remedy) ([]*Test, error) {
	cfg := s.config
	cfg.Strict = false
	cfg.Progress = func(activity string) { s.progress("looking for the cause: " + activity) }
	r.apply(&cfg)
	var mended []*Test
	_, err := s.withBuild(ctx, cfg, func(b *build) error {
		found, err := s.attempt(ctx, b, layoutKey{setting: name}, classesToRun(tests))
		if err != nil {
			return err
		}
		mended = slices.DeleteFunc(slices.Clone(tests), func(t *Test) bool { return found.of(t.key).Status != jvm.Passed })
		return nil
	})
	if _, refused := errors.AsType[diag.Failure](err); refused {
		return nil, nil // a change with which the merge fails is no remedy
	}
	return mended, err
}

// remedy is a change to the config that may mend a break.
type remedy struct {
	// input is the library to blame if it does, cause says why in a sentence, and fix is the change as text.
	input, cause, fix string
	// apply makes the change. It must replace a list, not edit it, as the user's config shares it.
	apply func(*config.Config)
	// onlyForAppBuild means that it can do nothing for a test.
	onlyForAppBuild bool
}

func (r remedy) credit(tests []*Test) {
	for _, t := range tests {
		t.Input, t.Cause, t.Fix = r.input, r.cause, r.fix
	}
}
