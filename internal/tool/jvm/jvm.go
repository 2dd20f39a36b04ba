// Package jvm runs a user's tests and programs in a Java virtual machine.
package jvm

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/aarmerge/aarmerge/internal/tool/subprocess"
)

// Find returns the path of the java program, or "".
func Find() string {
	if home := os.Getenv("JAVA_HOME"); home != "" {
		if java, err := exec.LookPath(filepath.Join(home, "bin", "java")); err == nil {
			return java
		}
	}
	java, _ := exec.LookPath("java")
	return java
}

// Machine says how to start a JVM.
type Machine struct {
	// Java is the program, and Options go before the class path.
	Java    string
	Options []string
	// Classpath holds absolute paths.
	Classpath []string
	// Dir is the working directory, and Scratch a folder for the files that the JVM is handed.
	Dir, Scratch string
	// Timeout is how long one test, or a program, may take.
	Timeout time.Duration
}

// command returns the command that runs a main class. It ends when ctx does.
func (m Machine) command(ctx context.Context, main ...string) (*exec.Cmd, error) {
	classpath := []string{"-cp", strings.Join(m.Classpath, string(filepath.ListSeparator))}
	// Windows takes 32,767 characters. A file of arguments needs Java 9, so it is not used for less.
	const longest = 30_000
	if len(classpath[1]) > longest {
		file := filepath.Join(m.Scratch, "arguments")
		quoted := strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(classpath[1])
		if err := os.WriteFile(file, []byte(`-cp "`+quoted+`"`), 0o600); err != nil {
			return nil, err
		}
		classpath = []string{"@" + file}
	}
	// Gradle and Maven enable assertions too. Most suites are over before the JVM's second compiler would pay off.
	defaults := []string{"-ea", "-XX:TieredStopAtLevel=1"}
	cmd := subprocess.Command(ctx, m.Java, slices.Concat(defaults, m.Options, classpath, main)...)
	cmd.Dir = m.Dir
	return cmd, nil
}

// tail keeps the end of what is written to it.
type tail struct {
	mu   sync.Mutex
	data []byte
}

func (t *tail) Write(p []byte) (int, error) {
	const most = 256 << 10
	t.mu.Lock()
	defer t.mu.Unlock()
	t.data = append(t.data, p...)
	if len(t.data) > 2*most {
		t.data = slices.Clone(t.data[len(t.data)-most:])
	}
	return len(p), nil
}

func (t *tail) String() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return strings.ReplaceAll(string(t.data), "\r\n", "\n")
}

// lastLines returns the end of a JVM's output, which says why it ended.
func lastLines(output string) string {
	const most = 20
	lines := strings.Split(strings.TrimSpace(output), "\n")
	return strings.Join(lines[max(0, len(lines)-most):], "\n")
}
