package d8

import (
	"context"
	"io"
	"os"
	"path/filepath"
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

// compiledAway covers the classes that an app's R8 does not miss, as it rewrites lambdas, concatenation and records.
const compiledAway = "-dontwarn java.lang.invoke.LambdaMetafactory,java.lang.invoke.SerializedLambda," +
	"java.lang.invoke.StringConcatFactory,java.lang.runtime.*\n"

// Compile runs R8, and carries on past the classes that are missing. If R8 fails, the error is a *Failure.
func (t *Tool) Compile(ctx context.Context, job ProgramJob) (MissingClasses, error) {
	dir, err := scratch.Dir()
	if err != nil {
		return nil, err
	}
	defer scratch.Remove(dir)
	log, err := t.runR8(ctx, job.prepare, dir, map[string]*aar.Entry{})
	if err != nil {
		return nil, err
	}
	return missingFromR8(log), nil
}

func (job ProgramJob) prepare(ctx context.Context, dir string, entries map[string]*aar.Entry) ([]string, error) {
	rules := filepath.Join(dir, "rules.pro")
	if err := os.WriteFile(rules, []byte("-ignorewarnings\n"+compiledAway+strings.Join(job.Rules, "\n")+"\n"), 0o600); err != nil {
		return nil, err
	}
	classpath := filepath.Join(dir, "classpath.jar")
	args := []string{"--release", "--classfile", "--no-desugaring", "--pg-conf", rules, "--classpath", classpath, "--output", job.Output}
	args = append(args, libraryArguments(job.Libraries)...)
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
