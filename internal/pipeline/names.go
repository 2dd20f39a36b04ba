package pipeline

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/rules"
	"github.com/aarmerge/aarmerge/internal/text"
)

type namesState struct {
	// Rules are rewrite.rules followed by those of rewrite.rules_file.
	Rules *rules.Set
	// inputRules are the rules of the [[input]] tables, by rulesKey.
	inputRules map[string]*rules.Set
}

// rulesKey identifies an input's rules by their text, which stays the same
// when a glob or a Maven coordinate turns one table into several inputs.
func rulesKey(lines []string) string { return strings.Join(lines, "\n") }

// InputRules returns the rules that apply to lib alone.
func (r *Run) InputRules(lib *aar.Library) *rules.Set {
	return r.inputRules[rulesKey(r.Settings[lib].Rules)]
}

// ReadRules parses the rewrite rules, so that a typing mistake shows before any input is read.
func ReadRules(_ context.Context, r *Run) error {
	list := r.parseRules("rewrite.rules", r.Config.Rewrite.Rules)
	r.Rules = rules.NewSet(append(list, r.readRulesFile(rules.Config)...))
	r.inputRules = map[string]*rules.Set{}
	for i, in := range r.Config.Inputs {
		if key := rulesKey(in.Rules); key != "" && r.inputRules[key] == nil {
			r.inputRules[key] = rules.NewSet(r.parseRules(fmt.Sprintf("input[%d].rules", i), in.Rules))
		}
	}
	return nil
}

func (r *Run) parseRules(key string, lines []string) []*rules.Rule {
	var list []*rules.Rule
	for i, line := range lines {
		list = append(list, rules.Parse(line, rules.Config, r.Config.Where(fmt.Sprintf("%s[%d]", key, i)), r.Sink)...)
	}
	return list
}

func (r *Run) readRulesFile(dialect rules.Dialect) []*rules.Rule {
	path := r.Config.Path(r.Config.Rewrite.RulesFile)
	if path == "" {
		return nil
	}
	data, err := os.ReadFile(path)
	if err != nil {
		r.badConfig("rewrite.rules_file", fmt.Sprintf("cannot read the rules file %s: %v", path, errors.Unwrap(err)), "")
		return nil
	}
	var decoding diag.Sink
	source, _ := text.Decode(data, diag.Place{Input: path}, &decoding)
	for _, d := range decoding.List() {
		if d.Severity == diag.Error {
			d.Code = diag.BadConfig
		}
		r.Sink.Add(d)
	}
	return rules.Parse(source, dialect, diag.Place{Input: path, Line: 1}, r.Sink)
}

// RenameInputs applies the rules that belong to one input.
func RenameInputs(context.Context, *Run) error { return nil }

// Rename applies the name map: the rules, and the R classes of embedded libraries.
func Rename(context.Context, *Run) error { return nil }
