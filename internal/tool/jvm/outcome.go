package jvm

import (
	"strings"
	"time"

	"github.com/aarmerge/aarmerge/internal/base/text"
)

// Status is how a test ended.
type Status int

// A test is Skipped if it is disabled or an assumption fails. It has Crashed if the JVM ended during it.
const (
	Passed Status = iota
	Failed
	Skipped
	Hung
	Crashed
)

// Outcome is how a test or a program ended.
type Outcome struct {
	Status Status
	// Trace is the stack trace, or else what went wrong in words.
	Trace string
	Time  time.Duration
}

// Exception is one exception of a stack trace.
type Exception struct {
	// Header is its class and its message.
	Header string
	// Frames are the methods on the stack, the innermost first, each as a.B.method(B.java:1).
	Frames []string
}

// Class returns the dotted name of the exception's class.
func (e Exception) Class() string {
	class, _, _ := strings.Cut(e.Header, ":")
	return class
}

// The JVM keeps only the text of what a static initializer threw, for all later uses of the class.
var earlierFailure = text.Regexp(`(?s)^java\.lang\.ExceptionInInitializerError: Exception (.*) \[in thread .*\]$`)

// Exceptions returns the exception that was thrown and its causes. There is always one.
func (o Outcome) Exceptions() []Exception {
	chain := []Exception{{}}
	suppressed := false
	for line := range strings.Lines(o.Trace) {
		line = strings.TrimRight(line, "\r\n")
		last := &chain[len(chain)-1]
		if header, ok := strings.CutPrefix(line, "Caused by: "); ok {
			chain = append(chain, Exception{Header: header})
			suppressed = false
			continue
		}
		suppressed = suppressed || strings.HasPrefix(line, "\tSuppressed: ")
		frame, isFrame := strings.CutPrefix(line, "\tat ")
		switch {
		case suppressed:
		case isFrame:
			// A class loader or a module may precede the class.
			method, _, _ := strings.Cut(frame, "(")
			last.Frames = append(last.Frames, frame[strings.LastIndexByte(method, '/')+1:])
		case last.Frames == nil && !strings.HasPrefix(line, "\t..."):
			last.Header = strings.TrimSpace(last.Header + "\n" + line)
		}
	}
	for i := range chain {
		chain[i].Header = earlierFailure().ReplaceAllString(chain[i].Header, "$1")
	}
	return chain
}

// Root returns the last cause.
func (o Outcome) Root() Exception {
	chain := o.Exceptions()
	return chain[len(chain)-1]
}
