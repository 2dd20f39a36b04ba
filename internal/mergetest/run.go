package mergetest

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/internal/tool/jvm"
)

// key identifies a test in every setting. Its classes have the dotted names that they were compiled with.
type key struct {
	// selected is the class that is handed to JUnit, which may be a suite or an outer class.
	selected, class, method string
	// repeat counts the earlier runs of the method, such as those with other parameters.
	repeat int
}

// outcomes is what one run of some classes gave.
type outcomes struct {
	order []key
	byKey map[key]jvm.Outcome
}

func (o *outcomes) add(k key, outcome jvm.Outcome) {
	for o.has(k) {
		k.repeat++
	}
	o.order = append(o.order, k)
	o.byKey[k] = outcome
}

func (o *outcomes) has(k key) bool {
	_, ran := o.byKey[k]
	return ran
}

func (o *outcomes) passed() []key {
	return slices.DeleteFunc(slices.Clone(o.order), func(k key) bool { return o.byKey[k].Status != jvm.Passed })
}

// of returns how a test ended. One that did not run has failed, for the reason that its method or its class did.
func (o *outcomes) of(k key) jvm.Outcome {
	if o.has(k) {
		return o.byKey[k]
	}
	for _, method := range []string{k.method, ""} {
		for _, other := range slices.Backward(o.order) {
			if other.selected == k.selected && other.method == method && o.byKey[other].Status != jvm.Passed {
				return o.byKey[other]
			}
		}
	}
	// A class as a whole is recorded only if it fails.
	if k.method == "" && slices.ContainsFunc(o.order, func(other key) bool { return other.selected == k.selected }) {
		return jvm.Outcome{Status: jvm.Passed}
	}
	return jvm.Outcome{Status: jvm.Failed, Trace: "JUnit did not run it"}
}

func newTest(k key, status Status, outcome jvm.Outcome) *Test {
	t := &Test{Class: k.class, Method: k.method, Status: status, key: k, time: outcome.Time}
	if k.repeat > 0 {
		t.Method += "[" + strconv.Itoa(k.repeat+1) + "]"
	}
	if status != Passed {
		root := outcome.Root()
		t.Exception, t.frames, t.Trace = root.Header, root.Frames, outcome.Trace
	}
	if status == Broken && outcome.Status == jvm.Skipped {
		t.Exception = "it is skipped: " + t.Exception
	}
	return t
}

// selectedOf returns the classes to hand to JUnit for some tests, in their order.
func selectedOf(keys []key) []string {
	var classes []string
	for _, k := range keys {
		if !slices.Contains(classes, k.selected) {
			classes = append(classes, k.selected)
		}
	}
	return classes
}

// chooseClasses returns the classes that may hold tests, by name, so that the order does not follow a JAR's.
func (s *session) chooseClasses() ([]string, error) {
	if s.config.Test.Main != "" {
		return []string{s.config.Test.Main}, nil
	}
	var classes []string
	for _, c := range code.Program(codeOf(s.build.tests)...) {
		matches := func(p *jarjarrules.Pattern) bool { return p.Match(c.Name()) }
		chosen := len(s.Classes) == 0 || slices.ContainsFunc(s.Classes, matches)
		if chosen && c.Access&(classfile.AccAbstract|classfile.AccSynthetic) == 0 {
			classes = append(classes, classfile.ToUTF8(code.Dotted(c.Name())))
		}
	}
	slices.Sort(classes)
	return slices.Compact(classes), s.build.checkLauncher()
}

// timeout returns how long a test may take. A suite that is known to be quick need not be waited for long.
func (s *session) timeout() time.Duration {
	const usual, shortest, slowdown = 120 * time.Second, 20 * time.Second, 5
	switch {
	case s.config.Test.Timeout > 0:
		return time.Duration(s.config.Test.Timeout) * time.Second
	case s.controlTime == 0:
		return usual
	}
	return min(usual, max(shortest, slowdown*s.controlTime))
}

// runTests runs some classes, or the program, on one class path of a build.
func (s *session) runTests(ctx context.Context, b *build, where layoutKey, classes []string) (*outcomes, error) {
	l, err := b.layout(ctx, where)
	if err != nil {
		return nil, err
	}
	machine := jvm.Machine{
		Java: s.java, Options: s.config.Test.JVMArgs, Classpath: l.classpath,
		Dir: s.config.Dir, Scratch: b.dir, Timeout: s.timeout(),
	}
	if b.Output.Format == aar.AAR {
		// Android reads no classes for later versions of Java, so the parts must not have them where the result does not.
		machine.Options = append([]string{"-Djdk.util.jar.enableMultiRelease=false"}, machine.Options...)
	}
	activity := "testing " + where.setting.Phrase()
	if where.unmerged {
		activity = "testing " + Parts.Phrase()
	}
	b.progress(activity)

	newNames := make([]string, len(classes))
	for i, class := range classes {
		newNames[i] = cmp.Or(l.newNames[class], class)
	}
	o := &outcomes{byKey: map[key]jvm.Outcome{}}
	if main := s.config.Test.Main; main != "" {
		outcome, err := s.runProgram(ctx, machine, newNames[0], where)
		o.add(key{selected: main, class: main, method: "main"}, outcome)
		return o, notStarted(ctx, err)
	}
	tests, err := machine.JUnit(ctx, newNames, func(done int) { b.progress(activity + ": " + text.Count(done, "test")) })
	oldNames := map[string]string{}
	for old, name := range l.newNames {
		oldNames[name] = old
	}
	for _, t := range tests {
		k := key{selected: cmp.Or(oldNames[t.Selected], t.Selected), class: cmp.Or(oldNames[t.Class], t.Class), method: t.Method}
		o.add(k, t.Outcome)
	}
	return o, notStarted(ctx, err)
}

func notStarted(ctx context.Context, err error) error {
	if err == nil || ctx.Err() != nil {
		return err
	}
	lines := text.Lines(err.Error())
	return diag.Failure{{Severity: diag.Error, Code: diag.NoTestRan, Message: lines[0], Details: lines[1:], Cause: err}}
}

// runProgram runs test.main. It passes if it prints what it printed when it first ran on the parts.
func (s *session) runProgram(ctx context.Context, machine jvm.Machine, class string, where layoutKey) (jvm.Outcome, error) {
	outcome, printed, err := machine.Program(ctx, class)
	if err != nil || outcome.Status != jvm.Passed {
		return outcome, err
	}
	withModules := where.setting == BesideOriginals && len(s.build.modules) > 0
	expected, known := s.printed[withModules]
	switch {
	case !known:
		s.printed[withModules] = printed
	case printed != expected:
		outcome.Status, outcome.Trace = jvm.Failed, firstDifference(expected, printed)
	}
	return outcome, nil
}

func firstDifference(expected, printed string) string {
	want, got := strings.SplitAfter(expected, "\n"), strings.SplitAfter(printed, "\n")
	i := 0
	for i < len(want) && i < len(got) && want[i] == got[i] {
		i++
	}
	show := func(lines []string) string {
		if i >= len(lines) || lines[i] == "" {
			return "nothing"
		}
		return strconv.Quote(strings.TrimRight(lines[i], "\r\n"))
	}
	return fmt.Sprintf("in line %d it prints %s, and on the parts %s", i+1, show(got), show(want))
}
