package mergetest

import (
	"time"
)

// SettingName names one of the class paths that the tests run on.
type SettingName string

// The settings, in the order in which they run. Parts is the control.
const (
	Parts           SettingName = "parts"
	Merged          SettingName = "result"
	BesideOriginals SettingName = "beside-originals"
	AfterAppR8      SettingName = "app-r8"
)

// Phrase says where a test ran, for a sentence.
func (n SettingName) Phrase() string {
	return map[SettingName]string{
		Parts:           "on the parts",
		Merged:          "on the result",
		BesideOriginals: "beside the original libraries",
		AfterAppR8:      "after an app's R8",
	}[n]
}

// Status is the verdict on a test in one setting.
type Status string

// Only the parts have Failed and Skipped tests. In the other settings only the tests that pass on the parts count.
const (
	Passed  Status = "passed"
	Failed  Status = "failed"
	Skipped Status = "skipped"
	// Broken means that the test fails, also when it runs again.
	Broken Status = "broken"
	// NotRunnable means that the test itself uses something that the config has had removed.
	NotRunnable Status = "not-runnable"
	// Unstable means that the test failed, but that the difference did not hold when it ran again.
	Unstable Status = "unstable"
)

// Setting is what the tests gave in one setting. Its JSON form is what --json prints.
type Setting struct {
	Name SettingName `json:"name"`
	// NotRun says why the setting was left out, if it was.
	NotRun string  `json:"not_run,omitempty"`
	Tests  []*Test `json:"tests"`
}

// Count returns the number of tests with a status.
func (s *Setting) Count(status Status) int { return len(s.with(status)) }

func (s *Setting) with(status Status) []*Test {
	var tests []*Test
	for _, t := range s.Tests {
		if t.Status == status {
			tests = append(tests, t)
		}
	}
	return tests
}

// Test is one test in one setting.
type Test struct {
	// Class has the name that it was compiled with.
	Class string `json:"class"`
	// Method ends in [2], [3] and so on for the later runs of one method. It is empty for the class as a whole.
	Method string `json:"method"`
	Status Status `json:"status"`
	// Exception is the root exception's class and message, or what else went wrong.
	Exception string `json:"exception,omitempty"`
	Trace     string `json:"trace,omitempty"`

	// Input is the library to blame for a broken test, and Cause says in a sentence what the merge did to it.
	Input string `json:"input,omitempty"`
	Cause string `json:"cause,omitempty"`
	// Fix holds the config lines with which the test has passed.
	Fix string `json:"fix,omitempty"`
	// AlsoUnmerged means that an app's R8 breaks the test with the unmerged libraries too.
	AlsoUnmerged bool `json:"also_unmerged,omitempty"`

	key  key
	time time.Duration
	// frames are those of the root exception.
	frames []string
	// together are the classes to run for a break that does not show when its class runs alone.
	together []string
}

// Name returns the class and the method.
func (t *Test) Name() string {
	if t.Method == "" {
		return t.Class
	}
	return t.Class + "." + t.Method
}
