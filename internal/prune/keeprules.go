package prune

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/atomicfile"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/proguard"
	"github.com/aarmerge/aarmerge/internal/input/unity"
	"github.com/aarmerge/aarmerge/internal/pipeline"
)

// checkRulesFile refuses, before any work is done, a file that the rules cannot go into.
func (j *job) checkRulesFile() error {
	if j.KeepRules == "" {
		return nil
	}
	_, err := j.readRulesFile()
	return err
}

// readRulesFile returns what the file for the keep rules holds, or will once the copy is written.
func (j *job) readRulesFile() (string, error) {
	file := j.KeepRules
	out, _ := filepath.Abs(j.Out)
	abs, _ := filepath.Abs(file)
	if rel, err := filepath.Rel(out, abs); j.Out != "" && err == nil && filepath.IsLocal(rel) {
		if source := j.project.Tree[filepath.ToSlash(filepath.Join(j.project.Scope, rel))]; source != "" {
			file = source
		}
	}
	refuse := func(message, fix string) (string, error) {
		return "", failure(diag.BadInput, j.KeepRules, message, fix)
	}
	const example = "Name a rules file, such as Assets/Plugins/Android/proguard-user.txt."
	data, err := os.ReadFile(file)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return refuse("cannot read the file for the keep rules: "+errors.Unwrap(err).Error(), example)
	}
	content := string(data)
	if slices.Contains([]string{".aar", ".jar", ".meta"}, strings.ToLower(filepath.Ext(file))) {
		return refuse("the file for the keep rules is no rules file", example)
	}
	source, err := text.Source(data)
	if err != nil {
		return refuse("cannot use the file for the keep rules: "+err.Error(), "")
	}
	if strings.Contains(content, "\x00") {
		return refuse("the file for the keep rules is in UTF-16 or UTF-32, which R8 does not read", "Save it as UTF-8.")
	}
	start, end, paired := unity.KeepRules.Find(source)
	if !paired {
		return refuse("the lines that mark aarmerge's keep rules are not one pair",
			"Delete the lines from "+unity.KeepRules.Begin+" to "+unity.KeepRules.End+", and both marks.")
	}
	if _, malformed := proguard.Parse(source[:start] + source[end:]); malformed != nil {
		return refuse("the file for the keep rules holds something other than rules: "+malformed.Error(), example)
	}
	return content, nil
}

// prepareRules writes the file for the keep rules under a temporary name. It returns nil if there is nothing to write.
func (j *job) prepareRules(r *pipeline.Run, dry bool) (*atomicfile.Pending, error) {
	if j.KeepRules == "" {
		return nil, nil
	}
	j.result.KeepRules = j.usage.Rules()
	old, err := j.readRulesFile()
	if err != nil || dry {
		return nil, err
	}
	const heading = "# What the project's code uses. aarmerge prune --keep-rules rewrites these lines."
	content := unity.KeepRules.Put(old, append([]string{heading}, j.result.KeepRules...))
	if content == old && j.Out == "" { // Unity builds again when a file's time changes
		return nil, nil
	}
	pending, err := atomicfile.Prepare(j.KeepRules, func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	})
	if err != nil {
		return nil, pipeline.WriteFailure(j.KeepRules, err)
	}
	r.Defer(pending.Discard)
	return pending, nil
}

// writeRules writes the file for the keep rules, unless the run has failed.
func (j *job) writeRules(_ context.Context, r *pipeline.Run) error {
	failed := r.Sink.Err(r.Config.Strict)
	dry := r.Config.DryRun || failed != nil
	pending, err := j.prepareRules(r, dry)
	if err != nil || dry {
		return cmp.Or(err, failed)
	}
	if pending != nil {
		if err := pending.Commit(); err != nil {
			return pipeline.WriteFailure(j.KeepRules, err)
		}
	}
	j.result.Written = true
	return nil
}
