package mergetest

import (
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
)

type xmlSuites struct {
	XMLName xml.Name   `xml:"testsuites"`
	Suites  []xmlSuite `xml:"testsuite"`
}

type xmlSuite struct {
	Name     string    `xml:"name,attr"`
	Tests    int       `xml:"tests,attr"`
	Failures int       `xml:"failures,attr"`
	Errors   int       `xml:"errors,attr"`
	Skipped  int       `xml:"skipped,attr"`
	Cases    []xmlCase `xml:"testcase"`
}

type xmlCase struct {
	Class   string      `xml:"classname,attr"`
	Name    string      `xml:"name,attr"`
	Time    string      `xml:"time,attr"`
	Failure *xmlProblem `xml:"failure"`
	Error   *xmlProblem `xml:"error"`
	Skipped *xmlProblem `xml:"skipped"`
}

type xmlProblem struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// WriteJUnitXML writes the report that CI servers read, with one suite for each setting. Only a break is a failure.
// Any other error of the run is a test of its own, so that a run in which nothing ran does not look green.
func WriteJUnitXML(w io.Writer, settings []*Setting, diagnostics []diag.Diagnostic) error {
	var report xmlSuites
	for _, setting := range settings {
		report.Suites = append(report.Suites, suiteOf(setting))
	}
	run := xmlSuite{Name: "aarmerge"}
	for _, d := range diagnostics {
		if d.Severity == diag.Error && d.Code != diag.TestBroken {
			problem := &xmlProblem{Message: d.Message, Text: strings.Join(slices.Concat(d.Details, []string{d.Fix}), "\n")}
			run.Cases = append(run.Cases, xmlCase{Class: "aarmerge", Name: string(d.Code), Time: "0", Error: problem})
		}
	}
	if run.Cases != nil {
		run.Tests, run.Errors = len(run.Cases), len(run.Cases)
		report.Suites = append(report.Suites, run)
	}
	data, err := xml.MarshalIndent(report, "", "  ")
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, data)
	return err
}

func suiteOf(setting *Setting) xmlSuite {
	suite := xmlSuite{Name: string(setting.Name), Tests: len(setting.Tests)}
	if setting.NotRun != "" {
		suite.Tests, suite.Skipped = 1, 1
		suite.Cases = []xmlCase{{Class: "aarmerge", Name: suite.Name, Time: "0", Skipped: &xmlProblem{Message: setting.NotRun}}}
	}
	for _, t := range setting.Tests {
		// Some servers go by class and name alone, and would show one test where there are four.
		name := strings.TrimSpace(t.Method + " (" + string(setting.Name) + ")")
		c := xmlCase{Class: t.Class, Name: name, Time: fmt.Sprintf("%.3f", t.time.Seconds())}
		switch t.Status {
		case Passed:
		case Broken:
			c.Failure = &xmlProblem{Message: t.Exception, Text: strings.TrimSpace(t.Trace + "\n" + t.Cause + "\n" + t.Fix)}
			suite.Failures++
		default:
			c.Skipped = &xmlProblem{Message: strings.TrimSuffix(string(t.Status)+": "+t.Exception, ": ")}
			suite.Skipped++
		}
		suite.Cases = append(suite.Cases, c)
	}
	return suite
}
