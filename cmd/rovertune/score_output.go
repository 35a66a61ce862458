package main

import (
	"bufio"
	"cmp"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/rovertune/rovertune/cmd/rovertune/internal/leaderboard"
	"github.com/rovertune/rovertune/internal/base/phrase"
	"github.com/rovertune/rovertune/internal/base/textio"
)

var (
	scoreFormats    = []string{"text", "json", "csv", "markdown", "html"}
	scoreExtensions = map[string]string{
		".txt": "text", ".json": "json", ".csv": "csv", ".md": "markdown", ".markdown": "markdown", ".html": "html", ".htm": "html",
	}
)

// targets begins with standard output. It refuses to write over the input.
func (f *scoreFlags) targets(hyps []string) ([]reportTarget, error) {
	if err := checkChoice("output-format", &f.outputFormat, scoreFormats); err != nil {
		return nil, err
	}
	targets := []reportTarget{{path: "-"}}
	if len(f.outputs) == 0 || slices.Contains(f.outputs, "-") {
		targets[0].format = f.outputFormat
	}
	for _, path := range f.outputs {
		if path == "-" {
			continue
		}
		if err := refuseOverwrite(path, slices.Concat(hyps, f.terms, []string{f.ref, f.meta})); err != nil {
			return nil, err
		}
		_, extension := textio.Stem(path)
		format := cmp.Or(f.outputFormat, scoreExtensions[extension])
		if format == "" {
			return nil, usageErrorf("-o %s: end the name in .html, .csv, .md, .json or .txt, or add --output-format", path)
		}
		targets = append(targets, reportTarget{path, format})
	}
	return settleStdout(targets, f.json)
}

// settleStdout gives the first target, which is standard output, its final format.
func settleStdout(targets []reportTarget, asJSON bool) ([]reportTarget, error) {
	stdout := &targets[0]
	if asJSON && cmp.Or(stdout.format, "json") != "json" {
		return nil, usageErrorf("--json and --output-format %s both ask for standard output; send one to a file with -o", stdout.format)
	}
	if asJSON {
		stdout.format = "json"
	}
	stdout.format = cmp.Or(stdout.format, "text")
	return targets, nil
}

func hasFormat(targets []reportTarget, formats ...string) bool {
	return slices.ContainsFunc(targets, func(t reportTarget) bool { return slices.Contains(formats, t.format) })
}

func (f *scoreFlags) write(cmd *cobra.Command, target reportTarget, board *leaderboard.Board, reports []scoreReport) error {
	return writeOutput(cmd, target.path, func(w io.Writer) error {
		switch target.format {
		case "json":
			return phrase.JSON(w, reports)
		case "csv":
			return board.WriteCSV(w)
		case "markdown":
			return board.WriteMarkdown(w)
		case "html":
			return board.WritePage(w, leaderboard.Heading{Reference: textio.Name(f.ref)})
		}
		out := bufio.NewWriter(w)
		for _, report := range reports {
			f.printDetails(out, board, report, cmp.Or(f.width, terminalWidth(w)))
			printSpeakerRows(out, report.Name, report.Speakers)
			printWrittenRows(out, report.Name, report.Written)
		}
		board.Print(out)
		return out.Flush()
	})
}
