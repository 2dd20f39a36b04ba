package jvm

import (
	"bufio"
	"context"
	_ "embed"
	"fmt"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// glue hands classes to JUnit's launcher and prints its events. It is embedded as a class file, as a user may have no compiler.
//
//go:embed glue/AarmergeLaunch.class
var glue []byte

const glueClass = "AarmergeLaunch"

// Test is one run of a test method, or a failure outside any.
type Test struct {
	// Selected is the class that was handed to JUnit, and Class the one that has the method. Both are dotted.
	Selected, Class string
	// Method is empty for what happened to the class as a whole.
	Method string
	Outcome
}

// JUnit runs the tests of the classes with the JUnit Platform's launcher, which must be on the class path.
// After a test that hangs or ends the JVM, a new JVM runs the rest. The error is ctx's, or says why JUnit did not start.
func (m Machine) JUnit(ctx context.Context, classes []string, progress func(done int)) ([]Test, error) {
	folder := filepath.Join(m.Scratch, "glue")
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return nil, err
	}
	if err := os.WriteFile(filepath.Join(folder, glueClass+".class"), glue, 0o600); err != nil {
		return nil, err
	}
	m.Classpath = append(slices.Clone(m.Classpath), folder)
	s := &suite{Machine: m, left: classes, progress: progress}
	for len(s.left) > 0 {
		if err := s.launch(ctx); err != nil {
			return nil, err
		}
	}
	return s.tests, nil
}

// suite is the state of a run, which may take several JVMs.
type suite struct {
	Machine
	progress func(done int)
	tests    []Test
	// left are the classes that have not ended. The first is running.
	left []string
	// begun are the methods of the running class that have begun, as class#method.
	begun []string

	// running is the method that the present JVM is in, if any, and since is the time of its last event.
	running string
	since   time.Time
	// launched means that the present JVM has got as far as a class.
	launched bool
}

// launch starts one JVM for the classes that are left.
func (s *suite) launch(ctx context.Context) error {
	plan := filepath.Join(s.Scratch, "plan")
	if err := os.WriteFile(plan, s.plan(), 0o600); err != nil {
		return err
	}
	watched, stop := context.WithCancel(ctx)
	defer stop()
	cmd, err := s.command(watched, glueClass, plan)
	if err != nil {
		return err
	}
	// The glue ends the JVM when this pipe closes.
	if _, err := cmd.StdinPipe(); err != nil {
		return err
	}
	var output tail
	events, eventsEnd := io.Pipe()
	cmd.Stdout = eventsEnd
	cmd.Stderr = &output
	if err := cmd.Start(); err != nil {
		return fmt.Errorf("cannot start %s: %w", s.Java, err)
	}
	go func() {
		_ = cmd.Wait() // the events tell whether it ended in order
		_ = eventsEnd.Close()
	}()

	s.running, s.since, s.launched = "", time.Now(), false
	watchdog := time.AfterFunc(s.Timeout, stop)
	defer watchdog.Stop()
	s.read(events, &output, watchdog)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case len(s.left) == 0:
	case !s.launched:
		return fmt.Errorf("JUnit did not start (%v)\n%s", cmd.ProcessState, lastLines(output.String()))
	case watched.Err() != nil:
		s.abandon(Hung, s.hung())
	default:
		s.abandon(Crashed, crashed(cmd.ProcessState.String(), output.String()))
	}
	return nil
}

func (s *suite) plan() []byte {
	var plan []byte
	for _, method := range s.begun {
		plan = fmt.Appendln(plan, "done", method)
	}
	for _, class := range s.left {
		plan = fmt.Appendln(plan, "class", class)
	}
	return plan
}

// read follows the events until the JVM has ended. All other lines go to output.
func (s *suite) read(events io.Reader, output io.Writer, watchdog *time.Timer) {
	const forShutdownHooks = 5 * time.Second
	lines := bufio.NewReader(events)
	for {
		line, err := lines.ReadString('\n')
		event, isEvent := strings.CutPrefix(line, "@aarmerge ")
		switch {
		case err != nil:
			return
		case event == "end\n":
			s.left = nil
			watchdog.Reset(forShutdownHooks)
		case isEvent:
			watchdog.Reset(s.Timeout)
			s.follow(strings.TrimSuffix(event, "\n"))
		case line != "\n":
			_, _ = io.WriteString(output, line)
		}
	}
}

// follow takes in one event: its kind, a name and a stack trace, each URL-encoded.
func (s *suite) follow(event string) {
	var fields [3]string
	for i, field := range strings.SplitN(event, " ", len(fields)) {
		fields[i], _ = url.QueryUnescape(field) // the glue has encoded it
	}
	kind, name, trace := fields[0], fields[1], fields[2]
	if len(s.left) == 0 {
		return // a thread that a test has left running
	}
	s.running = ""
	switch kind {
	case "class":
		if s.launched {
			s.nextClass()
		}
		s.launched = true
	case "started", "entered":
		s.running = name
		s.begun = append(s.begun, name)
	case "passed":
		s.record(name, Passed, "")
	case "skipped":
		s.begun = append(s.begun, name)
		s.record(name, Skipped, trace)
	case "failed", "fault":
		s.record(name, Failed, trace)
	}
	// "" stands for a class or an engine, which must be entered again.
	s.begun = slices.DeleteFunc(slices.Compact(s.begun), func(method string) bool { return method == "" })
	s.since = time.Now()
}

func (s *suite) nextClass() {
	s.left = s.left[1:]
	s.begun = nil
}

func (s *suite) record(name string, status Status, trace string) {
	test := Test{Selected: s.left[0], Outcome: Outcome{Status: status, Trace: trace, Time: time.Since(s.since)}}
	test.Class, test.Method, _ = strings.Cut(name, "#")
	if test.Class == "" {
		test.Class = test.Selected
	}
	s.tests = append(s.tests, test)
	s.progress(len(s.tests))
}

// abandon records what ended the JVM, and sees to it that the next one gets further.
func (s *suite) abandon(status Status, why string) {
	s.record(s.running, status, why)
	// Only a method can be left out of its class.
	if s.running == "" || strings.HasPrefix(s.running, "#") || s.isRepeat() {
		s.nextClass()
	}
}

// isRepeat reports whether the method that was just recorded has ended a JVM before, as its engine does not leave it out.
func (s *suite) isRepeat() bool {
	last := s.tests[len(s.tests)-1]
	return slices.ContainsFunc(s.tests[:len(s.tests)-1], func(t Test) bool {
		endedJVM := t.Status == Hung || t.Status == Crashed
		return endedJVM && t.Selected == last.Selected && t.Class == last.Class && t.Method == last.Method
	})
}
