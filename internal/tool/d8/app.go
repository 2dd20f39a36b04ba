package d8

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/base/scratch"
	"github.com/aarmerge/aarmerge/internal/format/archive"
)

// AppJob is a ProgramJob that ends in dex files, as the app's own build does. It needs no Output.
type AppJob struct {
	ProgramJob
	MinAPI int
	// Compatible runs R8 in ProGuard's mode, as the Android Gradle plugin did before version 8.
	Compatible bool
}

// MinifyApp runs R8, and returns its dex files and its mapping. If R8 fails, the error is a *Failure.
func (t *Tool) MinifyApp(ctx context.Context, job AppJob) (dex [][]byte, mapping string, err error) {
	dir, err := scratch.Dir()
	if err != nil {
		return nil, "", err
	}
	defer scratch.Remove(dir)
	job.Output = filepath.Join(dir, minifiedJar)
	if _, err := t.runR8(ctx, job.prepare, dir, map[string]*aar.Entry{}); err != nil {
		return nil, "", err
	}
	jar, err := archive.Open(job.Output)
	if err != nil {
		return nil, "", err
	}
	defer func() { _ = jar.Close() }()
	for _, member := range jar.Members {
		if !IsDexName(member.Name) {
			continue
		}
		data, err := archive.ReadAll(member)
		if err != nil {
			return nil, "", err
		}
		dex = append(dex, data)
	}
	data, err := os.ReadFile(filepath.Join(dir, mappingFile))
	return dex, string(data), err
}

func (job AppJob) prepare(ctx context.Context, dir string, entries map[string]*aar.Entry) ([]string, error) {
	args, err := job.ProgramJob.prepare(ctx, dir, entries)
	args = slices.DeleteFunc(args, func(arg string) bool { return arg == "--classfile" || arg == "--no-desugaring" })
	if job.Compatible {
		args = append(args, "--pg-compat")
	}
	// Below this level, R8 would want to be told which classes go into the first file.
	level := max(job.MinAPI, apiMultidex)
	return append(args, "--min-api", strconv.Itoa(level), "--pg-map-output", filepath.Join(dir, mappingFile)), err
}
