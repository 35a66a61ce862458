package gate

import (
	"cmp"
	"encoding/xml"
	"io"

	"github.com/rovertune/rovertune/internal/base/phrase"
)

// JUnit XML has a suite for each split and a case for each row.

type junitCounts struct {
	Name     string `xml:"name,attr"`
	Tests    int    `xml:"tests,attr"`
	Failures int    `xml:"failures,attr"`
	Errors   int    `xml:"errors,attr"`
}

type junitSuites struct {
	XMLName xml.Name `xml:"testsuites"`
	junitCounts
	Suites []*junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	junitCounts
	// The schema of Jenkins's xUnit plugin allows this here, and not on <testsuites>.
	Skipped  int         `xml:"skipped,attr"`
	Cases    []junitCase `xml:"testcase"`
	Warnings string      `xml:"system-err,omitempty"`
}

type junitCase struct {
	Class   string        `xml:"classname,attr"`
	Name    string        `xml:"name,attr"`
	Failure *junitMessage `xml:"failure"`
	Skipped *junitMessage `xml:"skipped"`
	Output  string        `xml:"system-out,omitempty"`
}

type junitMessage struct {
	Message string `xml:"message,attr"`
	Type    string `xml:"type,attr,omitempty"`
	Text    string `xml:",chardata"`
}

func (c *junitCounts) add(test junitCase) {
	c.Tests++
	if test.Failure != nil {
		c.Failures++
	}
}

func (r *Report) writeJUnit(w io.Writer) error {
	all := junitSuites{junitCounts: junitCounts{Name: "rovertune check"}}
	var suite *junitSuite
	for i, row := range r.Rows {
		if i == 0 || row.Split != r.Rows[i-1].Split {
			suite = &junitSuite{junitCounts: junitCounts{Name: "wer." + cmp.Or(phrase.Printable(row.Split), "output")}}
			suite.Warnings = r.warningLines()
			all.Suites = append(all.Suites, suite)
		}
		test := junitCase{Class: suite.Name, Name: row.subject(phrase.Printable)}
		switch {
		case row.Failed():
			test.Failure = &junitMessage{row.Reason, string(row.Verdict), r.details(row)}
		case row.Verdict == Pass:
			test.Output = row.Reason
		default:
			suite.Skipped++
			test.Skipped = &junitMessage{Message: string(row.Verdict) + ": " + row.Reason}
		}
		suite.Cases = append(suite.Cases, test)
		suite.add(test)
		all.add(test)
	}
	text, err := xml.MarshalIndent(all, "", "  ")
	if err != nil {
		return err
	}
	_, err = io.WriteString(w, xml.Header+string(text)+"\n")
	return err
}
