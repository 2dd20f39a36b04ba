package pipeline

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/internal/transform/rename"
)

type namesState struct {
	// Rules are rewrite.rules followed by those of rewrite.rules_file.
	Rules *jarjarrules.Set
	// inputRules are the rules of the [[input]] tables, by rulesKey.
	inputRules map[string]*jarjarrules.Set
	// mapping is R8's, once the output is minified.
	mapping []byte
	// left holds what the stages have seen of the literals that they left as they were.
	left flow.Left
}

// rulesKey identifies an input's rules by their text, which stays the same
// when a glob or a Maven coordinate turns one table into several inputs.
func rulesKey(lines []string) string { return strings.Join(lines, "\n") }

// rulesOf returns the rules that apply to lib alone.
func (r *Run) rulesOf(lib *aar.Library) *jarjarrules.Set {
	return r.inputRules[rulesKey(r.Settings[lib].Rules)]
}

// readRules parses the rewrite rules, so that a typing mistake shows before any input is read.
func readRules(_ context.Context, r *Run) error {
	list := r.parseRules("rewrite.rules", r.Config.Rewrite.Rules)
	r.Rules = jarjarrules.NewSet(append(list, r.readRulesFile(jarjarrules.Config)...))
	r.inputRules = map[string]*jarjarrules.Set{}
	for i, in := range r.Config.Inputs {
		if key := rulesKey(in.Rules); key != "" && r.inputRules[key] == nil {
			r.inputRules[key] = jarjarrules.NewSet(r.parseRules(fmt.Sprintf("input[%d].rules", i), in.Rules))
		}
	}
	return nil
}

func (r *Run) parseRules(key string, lines []string) []*jarjarrules.Rule {
	var list []*jarjarrules.Rule
	for i, line := range lines {
		list = append(list, jarjarrules.Parse(line, jarjarrules.Config, r.Config.Where(fmt.Sprintf("%s[%d]", key, i)), r.Sink)...)
	}
	return list
}

func (r *Run) readRulesFile(dialect jarjarrules.Dialect) []*jarjarrules.Rule {
	path := r.Config.Path(r.Config.Rewrite.RulesFile)
	if path == "" {
		return nil
	}
	data, err := os.ReadFile(path)
	if err != nil {
		r.badConfigBecause(err, "rewrite.rules_file", fmt.Sprintf("cannot read the rules file %s: %v", path, errors.Unwrap(err)), "")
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
	return jarjarrules.Parse(source, dialect, diag.Place{Input: path, Line: 1}, r.Sink)
}

// renameInputs applies the rules that belong to one input. Inputs with the same rules are renamed together.
func renameInputs(ctx context.Context, r *Run) error {
	var scopes []rename.Scope
	for _, lib := range r.Inputs {
		set := r.rulesOf(lib)
		if !set.Has(jarjarrules.Rename) {
			continue
		}
		i := slices.IndexFunc(scopes, func(s rename.Scope) bool { return s.Rules == set })
		if i < 0 {
			i, scopes = len(scopes), append(scopes, rename.Scope{Rules: set})
		}
		scopes[i].Libraries = append(scopes[i].Libraries, lib)
	}
	if len(scopes) == 0 {
		return nil
	}
	return r.rename(ctx, scopes, rename.Options{})
}

// renameAll applies the name map: the rules, and the R classes of embedded libraries.
// It is the last stage to use the rules, so it warns of those that nothing matched.
func renameAll(ctx context.Context, r *Run) error {
	var options rename.Options
	if r.Output != nil {
		options.RPackage = r.Output.Package
	}
	if r.moves != nil {
		options.Moves, options.Identities = r.plan.Move.MatchClass, r.moves.Actions
		options.Stays = func(name string) bool { return r.plan.Stay.Match(name) }
	}
	if r.nativePlan != nil {
		options.NativeFollows = r.nativePlan.Follows
	}
	if err := r.rename(ctx, []rename.Scope{{Rules: r.Rules, Libraries: r.Inputs}}, options); err != nil {
		return err
	}
	if r.moves != nil {
		r.warnOfUnusedPatterns("shade.stay", r.Config.Shade.Stay, r.plan.Stay)
		r.warnOfUnusedPatterns("shade.move", r.Config.Shade.Move, r.plan.Move)
	}
	r.Rules.WarnUnused(r.Sink)
	warned := map[*jarjarrules.Set]bool{}
	for _, lib := range r.Inputs {
		if set := r.rulesOf(lib); !warned[set] {
			warned[set] = true
			set.WarnUnused(r.Sink)
		}
	}
	return nil
}

func (r *Run) rename(ctx context.Context, scopes []rename.Scope, options rename.Options) (err error) {
	for _, scope := range scopes {
		if err := r.checkBoundary(ctx, scope); err != nil {
			return err
		}
	}
	if scopes[0].Rules.Has(jarjarrules.Rename) {
		options.Native, err = r.nativeBindings(ctx)
		if err != nil {
			return err
		}
		r.progress("renaming")
	}
	options.Left = r.left
	options.Strings = rename.Strings(r.Config.Rewrite.Strings)
	for _, source := range r.mayBeMissing() {
		if pattern, err := jarjarrules.Compile(source); err == nil { // validation reports the others
			options.Elsewhere = append(options.Elsewhere, pattern)
		}
	}
	err = rename.Apply(ctx, r.Inputs, scopes, options, r.Sink)
	r.followRemovals(scopes)
	return err
}

// checkPaths reports Java resources that have moved to one path, in a run with no merge to settle that.
func checkPaths(_ context.Context, r *Run) error {
	for _, lib := range r.Inputs {
		holder := map[[2]string]*aar.Entry{}
		for _, e := range lib.Code {
			if strings.HasSuffix(e.Name, ".class") || e.Gone() {
				continue // renaming has checked the classes
			}
			place := [2]string{e.Jar, e.Name}
			if other := holder[place]; other != nil {
				r.Sink.Fail(diag.RenameClash, e.Place(), fmt.Errorf("this entry and %s both become %s", other.Source, e.Name))
			}
			holder[place] = e
		}
	}
	return nil
}
