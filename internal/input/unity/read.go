package unity

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// text returns the file at rel, in any letter case, as text. A file that the project does not have is empty.
func (l *Listing) text(rel string) (string, error) {
	rel = l.find(rel)
	if rel == "" {
		return "", nil
	}
	if err := l.broken[rel]; err != nil {
		return "", err
	}
	return text.ReadSource(l.Tree[rel])
}

// readJSON fills value from the file at rel, if the project has it.
func readJSON[T any](l *Listing, rel string, value *T) error {
	source, err := l.text(rel)
	if err != nil || !l.has(rel) {
		return err
	}
	err = json.Unmarshal([]byte(source), value)
	lineAt := func(offset int64) int { return 1 + strings.Count(source[:min(int(offset), len(source))], "\n") }
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		// In Shift JIS, GBK and Big5, the second byte of a character may be that of a backslash.
		if data, _ := os.ReadFile(l.Tree[l.find(rel)]); !utf8.Valid(data) && !bytes.Contains(data, []byte{0}) {
			err = fmt.Errorf("%w; the file is not UTF-8, so save it as that", err)
		}
		return fmt.Errorf("malformed JSON in line %d: %w", lineAt(syntax.Offset), err)
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("line %d has a JSON %s where Unity takes none", lineAt(wrong.Offset), wrong.Value)
	}
	return err
}

// problem is the error of a file that cannot be read or understood.
func (l *Listing) problem(rel string, err error) diag.Diagnostic {
	if found := l.find(rel); found != "" {
		rel = found
	}
	return diag.Diagnostic{
		Severity: diag.Error, Code: diag.BadInput, Places: []diag.Place{{Input: rel}}, Message: err.Error(), Cause: err,
	}
}

// refuse reports the problem of a file that says what the build has. In a Survey, it has the given severity.
func (p *Project) refuse(problem diag.Diagnostic, inSurvey diag.Severity) {
	if p.onlyReported {
		problem.Severity = inSurvey
	}
	p.sink.Add(problem)
}

// read returns a file of settings as text, or "" if there is none. Of a merge conflict, it has both sides.
func (p *Project) read(rel string) string {
	source, err := p.text(rel)
	if err != nil {
		p.refuse(p.problem(rel, err), diag.Note)
	}
	if errors.Is(err, text.ErrBinary) {
		return ""
	}
	return source
}

// readGradle is read for a Gradle script, without which the app lacks dependencies.
func (p *Project) readGradle(rel string) string {
	source, err := p.text(rel)
	switch {
	case errors.Is(err, text.ErrConflict):
		p.refuse(p.problem(rel, err), diag.Note)
	case err != nil:
		p.Gradle.Incomplete = true
		p.refuse(p.problem(rel, err), p.DependencySeverity())
		return ""
	}
	return source
}

// DependencySeverity is that of missing dependencies. A run on a folder of plugins is about those alone.
func (p *Project) DependencySeverity() diag.Severity {
	if p.NamesProject() {
		return diag.Warning
	}
	return diag.Note
}

// note reports a file that cannot be used, and on which nothing that is removed depends.
func (p *Project) note(rel string, err error) {
	d := p.problem(rel, err)
	d.Severity = diag.Note
	p.sink.Add(d)
}

// doubt records a file without which the build's plugins are known, but not all that they must keep.
func (p *Project) doubt(rel string, err error, severity diag.Severity) {
	d := p.problem(rel, err)
	d.Severity = severity
	p.Doubts = append(p.Doubts, d)
}

// checkBinary returns the reason why the file at rel does not have its bytes, or nil.
func (l *Listing) checkBinary(rel string) error {
	if err := l.broken[rel]; err != nil {
		return err
	}
	f, err := os.Open(l.Tree[rel])
	if err != nil {
		return fmt.Errorf("cannot read the file: %w", errors.Unwrap(err))
	}
	start, err := io.ReadAll(io.LimitReader(f, 64))
	if text.IsLFSPointer(start) {
		err = text.ErrLFSPointer
	}
	return errors.Join(err, f.Close())
}

// checkFiles reports the files of a plugin that a checkout has spoilt, where opening the plugin would not.
func (p *Project) checkFiles(plugin Plugin) {
	for _, name := range slices.Sorted(maps.Keys(plugin.Files)) {
		rel := plugin.Files[name]
		switch isAsset := inFolderNamed(name, "assets") || inFolderNamed(name, "raw"); {
		case p.IsBroken(rel):
			p.sink.Add(p.problem(rel, p.broken[rel]))
		case isAsset:
		case extension(rel) == ".so":
			if err := p.checkBinary(rel); err != nil {
				p.doubt(rel, err, diag.Note)
			}
		case extension(rel) == ".xml":
			_, err := p.text(rel)
			switch {
			case err == nil, errors.Is(err, text.ErrBinary): // the parser knows compiled XML
			case isNamed(name, aar.ManifestName): // the plugin cannot be opened without it
				p.sink.Add(p.problem(rel, err))
			default:
				p.doubt(rel, err, diag.Note)
			}
		}
	}
}
