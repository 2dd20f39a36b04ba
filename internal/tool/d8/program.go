package d8

import (
	"context"
	"io"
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
)

// ProgramJob is one run of R8 as an app's build makes it, in full mode and with Java resources, but to class files.
type ProgramJob struct {
	// Program holds the classes and Java resources of each JAR. Of several classes with one name, the first counts.
	Program [][]*aar.Entry
	// Libraries are JARs of the platform, and Classpath holds the other classes that R8 leaves as they are.
	Libraries []string
	Classpath []*aar.Entry
	Rules     []string
	// Output is the JAR to write.
	Output string
}

// Compile runs R8, and carries on past the classes that are missing. If R8 fails, the error is a *Failure.
func (t *Tool) Compile(ctx context.Context, job ProgramJob) (MissingClasses, error) {
	java, jar, err := t.r8()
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
	command := []string{java, "-XX:TieredStopAtLevel=1", "-cp", jar, "com.android.tools.r8.R8"}
	log, err := logOf(ctx, append(command, args...), dir)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, failure(log, err, entries)
	}
	return missingFromR8(log), nil
}

func (job ProgramJob) prepare(ctx context.Context, dir string, entries map[string]*aar.Entry) ([]string, error) {
	rules := filepath.Join(dir, "rules.pro")
	if err := os.WriteFile(rules, []byte("-ignorewarnings\n"+strings.Join(job.Rules, "\n")+"\n"), 0o600); err != nil {
		return nil, err
	}
	classpath := filepath.Join(dir, "classpath.jar")
	args := []string{"--release", "--classfile", "--no-desugaring", "--pg-conf", rules, "--classpath", classpath, "--output", job.Output}
	for _, path := range append(slices.Clone(job.Libraries), JavaHome()) {
		if path != "" {
			args = append(args, "--lib", path)
		}
	}
	for i, list := range job.Program {
		var files []archive.File
		for _, e := range list {
			if code.IsClass(e) {
				if entries[e.Name] != nil {
					continue
				}
				entries[e.Name] = e
			}
			files = append(files, archive.File{Name: e.Name, Content: e.Content})
		}
		jar := filepath.Join(dir, "program"+strconv.Itoa(i)+".jar")
		if err := atomicfile.Write(jar, func(w io.Writer) error { return archive.Write(ctx, w, files) }); err != nil {
			return nil, err
		}
		args = append(args, jar)
	}
	return args, writeClasses(ctx, classpath, job.Classpath, entries)
}
