package runprocessor

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/aarmerge/aarmerge/internal/transform/consumerrules"
)

// pathOf returns e's path in the output.
func pathOf(lib *aar.Library, e *aar.Entry) string {
	if e.Jar == "" || lib.Format == aar.JAR {
		return e.Name
	}
	return e.Jar + "!/" + e.Name
}

// isCodeJar reports whether name is one of the JARs in an AAR whose entries are the library's code.
func isCodeJar(name string) bool {
	return name == aar.ClassesJar || strings.HasPrefix(name, "libs/") && strings.EqualFold(path.Ext(name), ".jar")
}

// tidy takes out the entries that are gone, and puts all code in classes.jar, as the merge does.
func tidy(lib *aar.Library) error {
	if slices.ContainsFunc(lib.Entries(), func(e *aar.Entry) bool { return e == nil || e.Content == nil && !e.Gone() }) {
		return errors.New("it left an entry with no content")
	}
	lib.Sweep()
	files := lib.Files
	lib.Files = nil
	for _, e := range files {
		lib.Add(e)
	}
	for _, e := range lib.Code {
		e.Jar = aar.ClassesJar
	}
	return nil
}

func parseClasses(ctx context.Context, lib *aar.Library) error {
	return parallel.Each(ctx, lib.Code, func(e *aar.Entry) error {
		if code.IsClass(e) {
			if _, err := code.Load(e); err != nil {
				return fmt.Errorf("it left %s malformed: %w", pathOf(lib, e), err)
			}
		}
		return nil
	})
}

func checkNames(lib *aar.Library) error {
	taken := map[string]bool{}
	for _, e := range lib.Entries() {
		name := pathOf(lib, e)
		switch {
		// ValidPath also asks for UTF-8, which the names in an old input need not be.
		case !fs.ValidPath(strings.ToValidUTF8(e.Name, "_")) || e.Name == "." || strings.ContainsAny(e.Name, "\\\x00"):
			return fmt.Errorf("it gave an entry the invalid name %q", e.Name)
		case taken[name]:
			return fmt.Errorf("it left two entries named %s", name)
		case e.Jar == "" && lib.Format == aar.JAR:
			return fmt.Errorf("it added %s outside the code, for which a JAR has no place", name)
		case e.Jar == "" && isCodeJar(name):
			return fmt.Errorf("it added %s as one file; the entries of that JAR belong in Library.Code", name)
		}
		taken[name] = true
	}
	if lib.Format != aar.JAR && !taken[aar.ManifestName] {
		return errors.New("it removed " + aar.ManifestName + ", which every AAR needs")
	}
	return nil
}

// checkEntries parses those of the entries that an app's build will parse.
func checkEntries(lib *aar.Library, entries []*aar.Entry, sink *diag.Sink) error {
	for _, e := range entries {
		// The input that the entry came from is not to blame.
		made := &aar.Entry{Name: e.Name, Jar: e.Jar, Content: e.Content}
		var problems diag.Sink
		switch {
		case consumerrules.IsRuleFile(e) && e.Jar != "" && lib.Format != aar.JAR:
			return &Error{
				Err: fmt.Errorf("it added %s, which an app would read in place of the merged rules, or not at all", pathOf(lib, e)),
				Fix: "Append the rules to " + consumerrules.FileName + ".",
			}
		case consumerrules.IsRuleFile(e):
			consumerrules.Check(made, &problems)
		case e.Jar != "":
		case e.Name == aar.ManifestName:
			if err := checkPackage(xmldoc.Read(made, &problems), lib.Package); err != nil {
				return err
			}
		case strings.HasPrefix(e.Name, "res/") && !strings.HasPrefix(e.Name, "res/raw") && path.Ext(e.Name) == ".xml":
			xmldoc.Read(made, &problems)
		}
		for _, d := range problems.List() {
			if d.Severity == diag.Error {
				return &Error{Err: fmt.Errorf("it left %s malformed", pathOf(lib, e)), Output: []string{d.String()}}
			}
			sink.Add(d)
		}
	}
	return nil
}

// checkPackage refuses a new package, because the code already refers to the R class of the old one.
func checkPackage(manifest *xmldoc.Doc, want string) error {
	if manifest == nil {
		return nil
	}
	if got := manifest.Root().SelectAttrValue("package", ""); got != want {
		return &Error{
			Err: fmt.Errorf("it changed the manifest's package from %q to %q, but the code refers to %s.R", want, got, want),
			Fix: "[output]\npackage = " + text.Quote(got),
		}
	}
	return nil
}
