package prune

import (
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/atomicfile"
	"github.com/aarmerge/aarmerge/internal/input/unity"
	"github.com/aarmerge/aarmerge/internal/pipeline"
)

// The blocks of --gradle are undone by taking them out, and not from the backup. Users and the
// dependency manager go on editing these files, and a restore must not lose what they add.

// exportedRules is the file, beside the app's build script, that holds the keep rules of an exported project.
const exportedRules = "aarmerge-rules.pro"

// madeFile stands in a block if its file was not there before.
const madeFile = "# aarmerge made this file."

// blockOf returns the kind of block that --gradle writes to a file, if it writes to such files.
func blockOf(rel string) (unity.Block, bool) {
	switch name := strings.ToLower(path.Base(rel)); {
	case strings.HasSuffix(name, ".gradle"), strings.HasSuffix(name, ".gradle.kts"):
		return unity.GradleSettings, true
	case name == exportedRules, name == "proguard-user.txt":
		return unity.GradleRules, true
	}
	return unity.Block{}, false
}

// readMarked returns a file that has or is to get a block. One that does not exist is empty.
func (j *job) readMarked(rel string) (string, error) {
	data, err := os.ReadFile(j.project.OnDisk(rel))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return "", failure(diag.BadInput, rel, "cannot read the file: "+errors.Unwrap(err).Error(), "")
	}
	block, _ := blockOf(rel)
	if _, _, paired := block.Find(string(data)); !paired {
		return "", failure(diag.BadInput, rel, "the lines that mark aarmerge's block are not one pair",
			"Delete the lines from "+block.Begin+" to "+block.End+", and both marks.")
	}
	return string(data), nil
}

// unmarkAll plans to take every block of --gradle out of the named folder.
func (j *job) unmarkAll() error {
	for _, rel := range slices.Sorted(maps.Keys(j.project.Tree)) {
		block, mayHave := blockOf(rel)
		if !mayHave || !j.mayMark(rel) || j.project.IsBroken(rel) {
			continue
		}
		old, err := j.readMarked(rel)
		if err != nil {
			return err
		}
		switch rest := block.Remove(old); {
		case rest == "" && strings.Contains(old, madeFile):
			j.marked[rel] = nil
		case rest != old:
			j.marked[rel] = &rest
		}
	}
	return nil
}

func (j *job) mayMark(rel string) bool {
	return j.project.InScope(rel) && (j.Out != "" || !j.project.LeadsOutside(rel))
}

// mark plans to put lines into the block of a file.
func (j *job) mark(rel string, lines []string) error {
	if !j.mayMark(rel) {
		return failure(diag.CannotChange, rel, "--gradle has to change this file, which lies outside "+j.Dir,
			"Name the project's root. If the file is a link, replace it by a copy.")
	}
	old, err := j.readMarked(rel)
	if err != nil {
		return err
	}
	if strings.Contains(old, "\x00") {
		return failure(diag.BadInput, rel, "the file is in UTF-16 or UTF-32, which Gradle does not read", "Save it as UTF-8.")
	}
	if j.project.Tree[rel] == "" || strings.Contains(old, madeFile) {
		lines = append([]string{madeFile}, lines...)
	}
	block, _ := blockOf(rel)
	content := block.Put(old, lines)
	j.marked[rel] = &content
	if content == old { // Unity builds again when a file's time changes
		delete(j.marked, rel)
	}
	j.result.Marked = append(j.result.Marked, j.project.Name(rel))
	return nil
}

// prepareMarked writes the files whose blocks change under temporary names.
func (j *job) prepareMarked(r *pipeline.Run) ([]*atomicfile.Pending, error) {
	// A run that is killed must not leave Minify on without its rules. So those come first, and go last.
	isScript := func(rel string) bool { return strings.Contains(path.Base(rel), ".gradle") }
	order := slices.Sorted(maps.Keys(j.marked))
	scripts := slices.DeleteFunc(slices.Clone(order), func(rel string) bool { return !isScript(rel) })
	order = slices.DeleteFunc(order, isScript)
	var made, others []*atomicfile.Pending
	for _, rel := range append(order, scripts...) {
		name, content := j.destination(rel), j.marked[rel]
		if content == nil {
			others = append(others, atomicfile.Removal(name))
			if j.project.Tree[rel+".meta"] != "" { // Unity has made it since
				others = append(others, atomicfile.Removal(name+".meta"))
			}
			continue
		}
		file, err := atomicfile.Prepare(name, func(w io.Writer) error {
			_, err := io.WriteString(w, *content)
			return err
		})
		if err != nil {
			return nil, pipeline.WriteFailure(name, err)
		}
		r.Defer(file.Discard)
		made = append(made, file)
	}
	return append(made, others...), nil
}
