package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/atomicfile"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/mergetest"
	"github.com/aarmerge/aarmerge/internal/testkit/sdks"
	"github.com/aarmerge/aarmerge/internal/tool/subprocess"
)

// trial is that of one library.
type trial struct {
	options
	library
	tools *tools
	dir   string
	// androidJar is the whole for the merge, and a part of it for the tests.
	androidJar string
	// details are the first error of each step, which the table has no room for.
	details []string
}

// outcome is what a command printed.
type outcome struct {
	Settings    []*mergetest.Setting
	Diagnostics []diag.Diagnostic
	succeeded   bool
	// warned means that it has a warning which is not labelled harmless.
	warned bool
}

// codes returns the codes of the diagnostics of one severity, less those about tests.
func (o outcome) codes(severity diag.Severity) []string {
	var codes []string
	for _, d := range o.Diagnostics {
		if d.Severity == severity && d.Code != diag.TestBroken {
			codes = append(codes, string(d.Code))
		}
	}
	return slices.Compact(codes)
}

func (t *trial) run(ctx context.Context) (row, error) {
	r := row{name: t.name}
	t.androidJar = t.tools.androidJar
	needed, err := t.merge(ctx, &r)
	if err == nil {
		err = t.test(ctx, &r, needed)
	}
	if err == nil && t.Suite != nil {
		r.suite, err = t.testSuite(ctx)
	}
	if err != nil {
		return row{}, fmt.Errorf("%s: %w", t.name, err)
	}
	log.Print(strings.Join(append([]string{r.String()}, t.details...), "\n    "))
	return r, nil
}

// merge tries `aarmerge merge --strict`, and again with the fixes that it shows. It returns those of the errors,
// without which there is nothing to test. The tests run without the others, and so show whether a warning was real.
func (t *trial) merge(ctx context.Context, r *row) (pasted, error) {
	first, err := t.command(ctx, "first-try", t.config(), "merge", "--strict")
	if err != nil || first.succeeded {
		r.strict = firstTry
		return nil, err
	}
	needed := pasted{}.with(first.Diagnostics, diag.Error)
	second, err := t.command(ctx, "pasted", needed.with(first.Diagnostics, diag.Warning).into(t.config()), "merge", "--strict")
	if err != nil {
		return nil, err
	}
	r.strict = onePaste + " (" + strings.Join(slices.Concat(first.codes(diag.Error), first.codes(diag.Warning)), ", ") + ")"
	if !second.succeeded {
		r.strict = "no (" + strings.Join(slices.Concat(second.codes(diag.Error), second.codes(diag.Warning)), ", ") + ")"
	}
	codes := slices.Concat(first.codes(diag.Warning), second.codes(diag.Warning))
	slices.Sort(codes)
	var warnings []string
	for _, code := range slices.Compact(codes) {
		isReal, labelled := t.Real[code]
		verdict := map[bool]string{true: realWarning, false: harmlessWarning}[isReal]
		if !labelled {
			verdict = "unlabelled"
		}
		warnings = append(warnings, code+": "+verdict)
	}
	r.warnings = strings.Join(warnings, ", ")
	return needed.with(second.Diagnostics, diag.Error), nil
}

func (t *trial) test(ctx context.Context, r *row, needed pasted) error {
	const withoutApp, withoutBeside = "--without=app-r8", "--without=beside-originals"
	files, err := t.tools.filesOf(ctx, t.library)
	if err != nil {
		return err
	}
	t.androidJar = filepath.Join(t.dir, "android.jar")
	files = append(files, filepath.Join(t.tools.programs[t.name], "sdk"))
	if err := t.tools.writeUsedAndroid(ctx, files, t.androidJar); err != nil {
		return err
	}
	config := t.config()
	if t.program() != "" {
		var flags []string
		if t.quick || t.Robolectric {
			flags = []string{withoutApp}
		}
		shaded, err := t.testWithFixes(ctx, "shaded", config, needed, flags...)
		r.shaded, r.beside = shaded.cell(mergetest.Merged), shaded.cell(mergetest.BesideOriginals)
		r.app = shaded.cell(mergetest.AfterAppR8)
		// What shading has broken is broken in the further steps too.
		if err != nil || r.shaded != same {
			return err
		}
	}

	var problems []error
	// step returns how one setting goes with another config.
	step := func(name, config string, setting mergetest.SettingName, flags ...string) string {
		if t.quick && setting == mergetest.AfterAppR8 {
			return leftOut
		}
		o, err := t.testWithFixes(ctx, name, config, needed, append(flags, withoutBeside)...)
		problems = append(problems, err)
		if result := o.cell(mergetest.Merged); result != same {
			return result
		}
		return o.cell(setting)
	}
	if t.runsOnJVM() {
		r.shrunk = step("shrunk", config+"[rewrite]\nrules = [\"keep com.acme.sdk.*\"]\n", mergetest.Merged, withoutApp)
		r.minified = step("minified", config+"[minify]\nenabled = true\n", mergetest.AfterAppR8)
	} else {
		config = t.merging() + keepAll + "[test]\nmain = \"com.acme.sdk." + emptyClass + "\"\n"
	}
	if t.quick || !t.runsOnJVM() {
		r.app = step("newer-r8", config, mergetest.AfterAppR8)
	}
	r.olderApp = step("older-r8", strings.Replace(config, t.tools.r8, t.tools.olderR8, 1), mergetest.AfterAppR8)
	return errors.Join(problems...)
}

// keepAll has an app's R8 compile all of a library that no program uses.
const keepAll = "[proguard]\nappend = [\"-keep class com.acme.sdk.** { *; }\"]\n"

// testWithFixes runs `aarmerge test`. If the merge is refused, it pastes the fixes once.
func (t *trial) testWithFixes(ctx context.Context, step, config string, needed pasted, flags ...string) (outcome, error) {
	args := append([]string{"test"}, flags...)
	if !t.blame {
		args = append(args, "--no-blame")
	}
	o, err := t.command(ctx, step, needed.into(config), args...)
	if fixed := needed.with(o.Diagnostics, diag.Error).into(config); err == nil && len(o.Settings) == 0 && fixed != needed.into(config) {
		return t.command(ctx, step+"-pasted", fixed, args...)
	}
	return o, err
}

// testSuite runs the library's own published tests on the shaded library.
func (t *trial) testSuite(ctx context.Context) (string, error) {
	c, err := maven.Parse(t.Maven[0])
	if err != nil {
		return "", err
	}
	tests := c.File("tests", "jar")
	config := t.inputs() + "[test]\nclasses = " + text.QuoteList(filepath.Join(t.tools.repository, tests.Dir(), tests.FileName())) +
		"\nclasspath = " + text.QuoteList(append([]string{t.tools.junit}, t.SuiteNeeds...)...) + "\n"
	flags := []string{"--without=app-r8,beside-originals"}
	for _, pattern := range t.Suite {
		flags = append(flags, "--tests="+pattern)
	}
	o, err := t.testWithFixes(ctx, "suite", config, nil, flags...)
	if err != nil || len(o.Settings) < 2 {
		return o.cell(mergetest.Merged), err
	}
	return fmt.Sprintf("%d of %d", o.Settings[1].Count(mergetest.Passed), len(o.Settings[1].Tests)), nil
}

// inputs returns the part of the config that shades the library.
func (t *trial) inputs() string {
	config := "[output]\npath = \"sdk.aar\"\npackage = \"com.acme.sdk\"\n" +
		"[shade]\npackage = \"com.acme.sdk.shaded\"\nnative = \"rename\"\n" +
		"[maven]\nrepositories = " + text.QuoteList(t.tools.repository) + "\n"
	tables := []string{config}
	for _, coordinate := range t.Maven {
		tables = append(tables, "[[input]]\nmaven = "+text.Quote(coordinate)+"\ntransitive = true\nrole = \"library\"\n")
	}
	return strings.Join(tables, "")
}

// merging returns what a vendor writes by docs/sdk.md. D8 is left out, as its count changes nothing in the result.
func (t *trial) merging() string {
	sdk := filepath.Join(t.tools.programs[t.name], "sdk")
	return t.inputs() + "[[input]]\npath = " + text.Quote(sdk) + "\nrole = \"app\"\n" +
		"[check]\nclasspath = " + text.QuoteList(t.androidJar) + "\n" +
		"[dex]\nengine = \"builtin\"\nd8 = " + text.Quote(t.tools.r8) + "\n"
}

// config adds the test of the library's program.
func (t *trial) config() string {
	program := t.tools.programs[t.name]
	config := t.merging() + "[test]\n"
	if !t.Robolectric {
		return config + "main = " + text.Quote(sdks.MainClass) + "\nclasspath = " + text.QuoteList(t.Modules...) + "\ntimeout = 120\n"
	}
	options := []string{
		"-Drobolectric.offline=true", "-Drobolectric.dependency.dir=" + t.tools.robolectricAndroid,
		"--add-opens=java.base/jdk.internal.access=ALL-UNNAMED", "--add-opens=java.base/java.io=ALL-UNNAMED",
	}
	return config + "classes = " + text.QuoteList(filepath.Join(program, "tests")) + "\njvm_args = " + text.QuoteList(options...) +
		"\nclasspath = " + text.QuoteList(slices.Concat([]string{t.tools.junit}, t.tools.robolectric, t.Modules)...) + "\ntimeout = 600\n"
}

// command writes STEP.toml, runs aarmerge on it and leaves its messages in STEP.txt.
func (t *trial) command(ctx context.Context, step, config string, args ...string) (outcome, error) {
	file := filepath.Join(t.dir, step+".toml")
	if err := atomicfile.WriteBytes(file, []byte(config)); err != nil {
		return outcome{}, err
	}
	cmd := subprocess.Command(ctx, t.binary, append(args, "--json", "-c", file)...)
	cmd.Env = t.tools.env
	var messages bytes.Buffer
	cmd.Stderr = &messages
	printed, err := cmd.Output()
	o := outcome{succeeded: err == nil}
	if decodeErr := json.Unmarshal(printed, &o); decodeErr != nil {
		return o, fmt.Errorf("aarmerge %s printed no result: %w\n%s", args[0], errors.Join(err, decodeErr), &messages)
	}
	o.warned = slices.ContainsFunc(o.codes(diag.Warning), func(code string) bool {
		isReal, labelled := t.Real[code]
		return isReal || !labelled
	})
	if i := slices.IndexFunc(o.Diagnostics, func(d diag.Diagnostic) bool { return d.Severity == diag.Error }); i >= 0 && args[0] == "test" {
		d := o.Diagnostics[i]
		t.details = append(t.details, fmt.Sprintf("%s: %s: %.400s", step, d.Message, strings.Join(d.Details, " ")))
	}
	return o, atomicfile.WriteBytes(filepath.Join(t.dir, step+".txt"), messages.Bytes())
}

// cell says in a word or two how a setting went.
func (o outcome) cell(name mergetest.SettingName) string {
	i := slices.IndexFunc(o.Settings, func(s *mergetest.Setting) bool { return s.Name == name })
	switch {
	case i < 0 && name == mergetest.Merged:
		return "refused (" + strings.Join(o.codes(diag.Error), ", ") + ")"
	case i < 0 || o.Settings[i].NotRun != "":
		return notRun
	}
	tests := o.Settings[i].Tests
	isNewBreak := func(t *mergetest.Test) bool { return t.Status == mergetest.Broken && !t.AlsoUnmerged }
	switch {
	case o.Settings[i].Count(mergetest.Passed) == len(tests):
		return same
	case o.Settings[i].Count(mergetest.Broken) == 0:
		return "not counted"
	case !slices.ContainsFunc(tests, isNewBreak):
		return asUnmerged
	case o.warned:
		return warned
	}
	return silent
}
