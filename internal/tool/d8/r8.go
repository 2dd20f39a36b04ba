package d8

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/base/scratch"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/tool/jvm"
)

// MinifyJob is one run of R8, from class files to class files.
type MinifyJob struct {
	Classes []*aar.Entry
	// Libraries are JARs of the platform, and Classpath holds the other classes that stay outside.
	Libraries []string
	Classpath []*aar.Entry
	// Rules are in ProGuard's language, one item a rule.
	Rules []string
}

// Minified is what R8 made.
type Minified struct {
	// Classes holds the class files by their paths.
	Classes map[string][]byte
	// Mapping gives the new names, in the form that retrace reads.
	Mapping []byte
	// Warnings are R8's.
	Warnings []*Warning
}

// MissingClasses is the error of a run that lacked classes which the program uses. Each item is R8's line about one.
type MissingClasses []string

func (m MissingClasses) Error() string { return strings.Join(m, "\n") }

// Names returns the internal names of the classes.
func (m MissingClasses) Names() []string {
	names := make([]string, len(m))
	for i, line := range m {
		class, _, _ := strings.Cut(line, " ")
		names[i] = strings.ReplaceAll(class, ".", "/")
	}
	return names
}

// Minify runs the R8 that lies in the same JAR as this D8. If R8 fails, the error is MissingClasses or a *Failure.
func (t *Tool) Minify(ctx context.Context, job MinifyJob) (*Minified, error) {
	dir, err := scratch.Dir()
	if err != nil {
		return nil, err
	}
	defer scratch.Remove(dir)
	entries := map[string]*aar.Entry{}
	log, err := t.runR8(ctx, job.prepare, dir, entries)
	if missing := missingFromR8(log); err != nil && len(missing) > 0 {
		return nil, missing
	}
	if err != nil {
		return nil, err
	}
	result, err := readMinified(dir)
	if err != nil {
		return nil, err
	}
	result.Warnings = warningsOfR8(log, entries)
	return result, nil
}

// preparation writes a job's files to dir, notes their entries by name, and returns R8's arguments.
type preparation func(ctx context.Context, dir string, entries map[string]*aar.Entry) ([]string, error)

// runR8 prepares a job and runs R8 on it. If R8 fails, the error is a *Failure, and the log is there too.
func (t *Tool) runR8(
	ctx context.Context, prepare preparation, dir string, entries map[string]*aar.Entry,
) (log string, err error) {
	java, jar, err := t.r8()
	if err != nil {
		return "", &Failure{Unfit: true, Lines: []string{err.Error()}}
	}
	args, err := prepare(ctx, dir, entries)
	if err != nil {
		return "", err
	}
	// R8 on one library is over before the JVM's second compiler would pay off.
	command := []string{java, "-XX:TieredStopAtLevel=1", "-cp", jar, "com.android.tools.r8.R8"}
	printed, err := logOf(ctx, append(command, args...), dir)
	if ctx.Err() != nil {
		return "", ctx.Err()
	}
	if err != nil {
		return printed, failure(printed, err, entries)
	}
	return printed, nil
}

// IsOfKotlinVersion reports whether R8 says that it cannot read some Kotlin metadata, which may be too new for it.
func (w *Warning) IsOfKotlinVersion() bool {
	return strings.Contains(w.Text, "newer version of kotlin") || strings.Contains(w.Text, kotlinTooNew)
}

const kotlinTooNew = "while maximum supported version is"

// warningsOfR8 adds to the warnings in a log that Kotlin's metadata is too new, which R8 8.5 gives only as information.
func warningsOfR8(log string, entries map[string]*aar.Entry) []*Warning {
	_, warnings := readWarnings(log, entries)
	for _, m := range readLog(log) {
		if said := strings.Join(m.text, " "); m.level == "Info" && strings.Contains(said, kotlinTooNew) {
			return append(warnings, &Warning{Text: said}) // it says so of each class
		}
	}
	return warnings
}

// r8 returns the java program and the JAR that holds R8. The SDK's d8 script has that JAR in lib beside it.
func (t *Tool) r8() (java, jar string, err error) {
	jar = t.Path
	if !strings.EqualFold(filepath.Ext(jar), ".jar") {
		script, _ := filepath.EvalSymlinks(t.Path)
		jar = filepath.Join(filepath.Dir(script), "lib", "d8.jar")
		if _, err := os.Stat(jar); err != nil {
			return "", "", fmt.Errorf("there is no lib/d8.jar beside %s to take R8 from", t.Path)
		}
	}
	java = jvm.Find()
	if java == "" {
		return "", "", errors.New("R8 needs Java, which is neither in JAVA_HOME nor on the PATH")
	}
	return java, jar, nil
}

const minifiedJar, mappingFile = "minified.jar", "mapping.txt"

func (job MinifyJob) prepare(ctx context.Context, dir string, entries map[string]*aar.Entry) ([]string, error) {
	program := filepath.Join(dir, inputJar)
	if err := writeClasses(ctx, program, job.Classes, entries); err != nil {
		return nil, err
	}
	classpath := filepath.Join(dir, "classpath.jar")
	if err := writeClasses(ctx, classpath, job.Classpath, maps.Clone(entries)); err != nil {
		return nil, err
	}
	rules := filepath.Join(dir, "rules.pro")
	if err := os.WriteFile(rules, []byte(strings.Join(job.Rules, "\n")+"\n"), 0o600); err != nil {
		return nil, err
	}
	// In ProGuard's mode, R8 leaves what libraries have long relied on without a rule, such as default constructors.
	args := []string{
		"--release", "--classfile", "--no-desugaring", "--pg-compat", "--pg-conf", rules, "--classpath", classpath,
		"--output", filepath.Join(dir, minifiedJar), "--pg-map-output", filepath.Join(dir, mappingFile),
	}
	return slices.Concat(args, libraryArguments(job.Libraries), []string{program}), nil
}

// libraryArguments gives R8 the platform. The installed Java stands in only where no JAR has the java.* classes:
// it has many that Android lacks, and R8 takes longer to read them than to compile most libraries.
func libraryArguments(jars []string) []string {
	var args []string
	for _, path := range jars {
		args = append(args, "--lib", path)
	}
	if home := JavaHome(); home != "" && !slices.ContainsFunc(jars, hasJavaClasses) {
		args = append(args, "--lib", home)
	}
	return args
}

func missingFromR8(log string) MissingClasses {
	var missing MissingClasses
	for line := range strings.Lines(log) {
		if _, rest, found := strings.Cut(line, "Missing class "); found {
			missing = append(missing, strings.TrimSpace(rest))
		}
	}
	slices.Sort(missing)
	return slices.Compact(missing) // R8 says each again in its stack trace
}

func readMinified(dir string) (*Minified, error) {
	mapping, err := os.ReadFile(filepath.Join(dir, mappingFile))
	if err != nil {
		return nil, &Failure{Unfit: true, Lines: []string{"R8 wrote no mapping"}}
	}
	jar, err := archive.Open(filepath.Join(dir, minifiedJar))
	if err != nil {
		return nil, &Failure{Unfit: true, Lines: []string{"cannot read what R8 wrote: " + err.Error()}}
	}
	defer func() { _ = jar.Close() }()
	result := &Minified{Classes: map[string][]byte{}, Mapping: mapping}
	for _, member := range jar.Members {
		if !strings.HasSuffix(member.Name, ".class") {
			continue
		}
		result.Classes[member.Name], err = archive.ReadAll(member)
		if err != nil {
			return nil, err
		}
	}
	return result, nil
}
