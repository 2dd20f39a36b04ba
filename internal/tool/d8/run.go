package d8

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/atomicfile"
	"github.com/aarmerge/aarmerge/internal/base/scratch"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/tool/subprocess"
)

// Job is one run of D8, in release mode.
type Job struct {
	// Classes are the classes to compile. Of several with one name, the first counts.
	Classes []*code.Class
	MinAPI  int
	// Libraries are JARs of the platform, and Classpath holds the other classes
	// that stay outside. D8 needs them to desugar interfaces.
	Libraries []string
	Classpath []*aar.Entry
	// Startup names further classes that belong in the main dex, with dots.
	Startup []string

	// lacksJava means that no library has the java.* classes.
	lacksJava bool
}

// Result is what D8 made.
type Result struct {
	// Dex holds classes.dex, classes2.dex and so on, in order.
	Dex [][]byte
	// MainDex is the content of MainDexList. It is nil from API level 21 on.
	MainDex []byte
	// Missing are the classes that D8 needed for desugaring and did not have.
	Missing []string
	// Warnings are its other warnings.
	Warnings []*Warning
}

// DexName returns the name of an app's dex file, from 0.
func DexName(i int) string {
	if i == 0 {
		return "classes.dex"
	}
	return "classes" + strconv.Itoa(i+1) + ".dex"
}

// IsOutput reports whether a Result may have a file of that name.
func IsOutput(name string) bool { return name == MainDexList || IsDexName(name) }

// IsDexName reports whether name is one that DexName returns.
func IsDexName(name string) bool {
	n, _ := strconv.Atoi(strings.TrimSuffix(strings.TrimPrefix(name, "classes"), ".dex"))
	return name == DexName(max(0, n-1))
}

// Run runs D8 in a temporary folder. If D8 fails, the error is a *Failure.
func (t *Tool) Run(ctx context.Context, job Job) (*Result, error) {
	// D8 cannot desugar records or try-with-resources without the java.* classes.
	// The installed Java's will do, unless they are too new for this D8.
	job.lacksJava = !slices.ContainsFunc(job.Libraries, hasJavaClasses)
	if home := JavaHome(); home != "" && job.lacksJava {
		withJava := job
		withJava.Libraries, withJava.lacksJava = append(slices.Clone(job.Libraries), home), false
		result, err := t.run(ctx, withJava)
		if failed, ok := errors.AsType[*Failure](err); !ok || !failed.Unfit || len(failed.Entries) > 0 {
			return result, err
		}
	}
	return t.run(ctx, job)
}

func hasJavaClasses(jar string) bool {
	zip, err := archive.Open(jar)
	if err != nil {
		return false
	}
	defer func() { _ = zip.Close() }()
	return slices.ContainsFunc(zip.Members, func(m *archive.Member) bool { return m.Name == "java/lang/Object.class" })
}

// logOf runs a command whose files are in dir, and returns what it printed, without that folder's name.
func logOf(ctx context.Context, command []string, dir string) (string, error) {
	output, err := subprocess.Command(ctx, command[0], command[1:]...).CombinedOutput()
	return strings.ReplaceAll(string(output), dir+string(filepath.Separator), ""), err
}

func (t *Tool) run(ctx context.Context, job Job) (*Result, error) {
	command, err := t.command()
	if err != nil {
		return nil, &Failure{Unfit: true, Lines: []string{err.Error()}}
	}
	dir, err := scratch.Dir()
	if err != nil {
		return nil, err
	}
	defer scratch.Remove(dir)
	entries := map[string]*aar.Entry{}
	args, err := job.prepare(ctx, dir, entries)
	if err != nil {
		return nil, err
	}
	log, err := logOf(ctx, append(command, args...), dir)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, failure(log, err, entries)
	}
	result := &Result{}
	result.Missing, result.Warnings = readWarnings(log, entries)
	for {
		data, err := os.ReadFile(filepath.Join(dir, DexName(len(result.Dex))))
		if err != nil {
			break
		}
		result.Dex = append(result.Dex, data)
	}
	if len(result.Dex) == 0 {
		return nil, &Failure{Unfit: true, Lines: []string{fmt.Sprintf("%s wrote no classes.dex", filepath.Base(t.Path))}}
	}
	if job.MinAPI < apiMultidex {
		list, _ := os.ReadFile(filepath.Join(dir, MainDexList)) // an empty list may not be written
		result.MainDex = append([]byte{}, list...)
	}
	return result, nil
}

// inputJar is the file that the classes are handed over in.
const inputJar = "aarmerge-input.jar"

// writeClasses writes a JAR of the classes among list that entries lacks, and adds them to entries.
func writeClasses(ctx context.Context, path string, list []*aar.Entry, entries map[string]*aar.Entry) error {
	var files []archive.File
	for _, e := range list {
		if code.IsClass(e) && entries[e.Name] == nil {
			entries[e.Name] = e
			files = append(files, archive.File{Name: e.Name, Content: e.Content})
		}
	}
	return atomicfile.Write(path, func(w io.Writer) error { return archive.Write(ctx, w, files) })
}

// prepare writes D8's inputs to dir, notes the classes in entries by name, and returns the arguments.
func (job Job) prepare(ctx context.Context, dir string, entries map[string]*aar.Entry) ([]string, error) {
	program := make([]*aar.Entry, len(job.Classes))
	for i, c := range job.Classes {
		program[i] = c.Entry
	}
	jar := filepath.Join(dir, inputJar)
	if err := writeClasses(ctx, jar, program, entries); err != nil {
		return nil, err
	}
	args := []string{"--release", "--min-api", strconv.Itoa(job.MinAPI), "--output", dir}
	for _, path := range job.Libraries {
		args = append(args, "--lib", path)
	}
	if len(job.Classpath) > 0 { // D8 reads no classes from an AAR on its classpath
		path := filepath.Join(dir, "classpath.jar")
		if err := writeClasses(ctx, path, job.Classpath, maps.Clone(entries)); err != nil {
			return nil, err
		}
		args = append(args, "--classpath", path)
	}
	if job.MinAPI < apiMultidex { // without rules D8 would stop at the limit, and there would be nothing to count
		more, err := job.prepareMainDex(ctx, dir, entries)
		if err != nil {
			return nil, err
		}
		args = append(args, more...)
	}
	return append(args, jar), nil
}
