package mergetest

import (
	"slices"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// report adds the diagnostics of a run that has got through the settings.
func (s *session) report() {
	ran := false
	for _, setting := range s.settings {
		where := setting.Name.Phrase()
		s.note(diag.TestNotCounted, setting.with(Failed), "not counted, for failing on the parts too", "")
		s.note(diag.TestNotCounted, setting.with(Unstable), "not counted "+where+", for being flaky", "")
		s.note(diag.TestNotRunnable, setting.with(NotRunnable), "not runnable "+where+", for using what the config has had removed",
			"To run such a test, keep what it uses. That also ships it.")
		for _, group := range groupByCause(setting.with(Broken)) {
			s.sink.Add(s.describeBreak(setting.Name, group))
		}
		ran = ran || setting.Name != Parts && setting.Count(Passed)+setting.Count(Broken) > 0
	}
	if !ran {
		s.sink.Add(diag.Diagnostic{
			Severity: diag.Error, Code: diag.NoTestRan, Message: "no test could be counted on the result",
			Fix: "Add a test that uses only the SDK's API, and whose outcome is the same in every run.",
		})
	}
}

func (s *session) reportNothingPassed() {
	parts := s.settings[0]
	d := diag.Diagnostic{Severity: diag.Error, Code: diag.NoTestRan, Places: []diag.Place{s.config.Where("test.classes")}}
	switch {
	case parts.Count(Failed) > 0:
		d.Message = "no test passes on the parts, so nothing can be said of the result"
		d.Details = examples(parts.with(Failed))
		d.Fix = "If a class is missing, add its library to test.classpath."
	case len(parts.Tests) > 0:
		d.Message = "every test is skipped"
	case len(s.Classes) > 0:
		d.Message = "JUnit found no test in the classes that --tests matches"
	default:
		d.Message = "JUnit found no test in test.classes"
		d.Fix = "Name the JAR or the folder in which the packages of the compiled tests start."
	}
	s.sink.Add(d)
}

func (s *session) note(code diag.Code, tests []*Test, verdict, fix string) {
	if len(tests) == 0 {
		return
	}
	s.sink.Add(diag.Diagnostic{
		Severity: diag.Note, Code: code, Subjects: namesOf(tests), Details: examples(tests), Fix: fix,
		Message: text.Count(len(tests), "test") + " " + verdict,
	})
}

func namesOf(tests []*Test) []string {
	names := make([]string, len(tests))
	for i, t := range tests {
		names[i] = t.Name()
	}
	return names
}

// examples lists a few tests, each with the start of its exception.
func examples(tests []*Test) []string {
	lines := make([]string, len(tests))
	for i, t := range tests {
		lines[i] = t.Name() + ": " + shorten(t.Exception)[0]
	}
	return text.Examples(lines)
}

// shorten returns the first lines of a message, which may be of any size.
func shorten(message string) []string {
	const longest = 400
	lines := text.Examples(text.Lines(message))
	for i, line := range lines {
		if runes := []rune(line); len(runes) > longest {
			lines[i] = string(runes[:longest]) + "..."
		}
	}
	if len(lines) == 0 {
		return []string{""}
	}
	return lines
}

// groupByCause puts together the tests that have the same exception and the same fix.
func groupByCause(tests []*Test) [][]*Test {
	var groups [][]*Test
	for _, t := range tests {
		i := slices.IndexFunc(groups, func(group []*Test) bool { return group[0].Exception == t.Exception && group[0].Fix == t.Fix })
		if i < 0 {
			groups = append(groups, []*Test{t})
		} else {
			groups[i] = append(groups[i], t)
		}
	}
	return groups
}

func (s *session) describeBreak(name SettingName, tests []*Test) diag.Diagnostic {
	first := tests[0]
	d := diag.Diagnostic{Severity: diag.Error, Code: diag.TestBroken, Subjects: namesOf(tests), Details: shorten(first.Exception)}
	frames := slices.DeleteFunc(slices.Clone(first.frames), isJavaOrJUnit)
	if len(frames) > 0 {
		d.Details = append(d.Details, "  at "+frames[0])
	}
	lead := "The test passes with"
	switch {
	case first.key == appBuild:
		d.Message = "the result stops an app's R8"
		lead = "R8 runs with"
	case len(tests) == 1:
		d.Message = first.Name() + " passes on the parts and fails " + name.Phrase()
	default:
		d.Message = text.Count(len(tests), "test") + " pass on the parts and fail " + name.Phrase()
		d.Details = append(d.Details, text.Examples(d.Subjects)...)
		lead = "The tests pass with"
	}
	if first.together != nil {
		d.Details = append(d.Details, "The difference shows only when the other test classes run too.")
	}
	if first.AlsoUnmerged {
		d.Details = append(d.Details, "An app with the unmerged libraries has this fault too.")
	}
	if first.Input != "" {
		d.Places = []diag.Place{{Input: first.Input}}
	}
	switch {
	case first.Fix != "":
		d.Details = append(d.Details, first.Cause)
		d.Fix = lead + " this, which has been tried:\n" + first.Fix
	case !s.NoBlame:
		d.Details = append(d.Details, "It stays the same with any one input left alone.")
	}
	return d
}
