package transcript

import (
	"bufio"
	"fmt"
	"slices"

	"github.com/rovertune/rovertune/internal/base/textio"
)

// A recording a line, without ids, as translation tools and jiwer keep them. A
// blank line is a recording without words. The id is the line's number, padded
// so that ids sort in the file's order.

func readLines(p *parser) error {
	var words []Word
	for {
		line, ok := p.nextLine()
		if !ok {
			return nil
		}
		words = p.appendText(words[:0], line)
		p.recordings = append(p.recordings, Recording{ID: fmt.Sprintf("%08d", p.line), Words: p.keep(words)})
	}
}

func writeLines(out *bufio.Writer, t *Transcript) error {
	var line []byte
	for i := range t.Recordings {
		r := &t.Recordings[i]
		line = append(appendProse(line[:0], r, 0, len(r.Words)), '\n')
		out.Write(line)
	}
	return nil
}

func (g *group) isLines() bool {
	format := g.files[0].format
	return format != nil && format.name == "lines"
}

// checkLineCounts refuses files of unequal length, in which one lost line would
// shift all that follow. Blank lines at the end that not all files have do not count.
// In a folder, a file's name goes before its lines' numbers.
func checkLineCounts(groups []group) error {
	byStem := map[string][]*parser{}
	var stems []string
	for _, g := range groups {
		if !g.isLines() {
			continue
		}
		for _, p := range g.files {
			stem := ""
			if g.folder {
				stem = p.stem()
				for i := range p.recordings {
					p.recordings[i].ID = stem + "-" + p.recordings[i].ID
				}
			}
			if byStem[stem] == nil {
				stems = append(stems, stem)
			}
			byStem[stem] = append(byStem[stem], p)
		}
	}
	for _, stem := range stems {
		files := byStem[stem]
		shortest := slices.MinFunc(files, func(a, b *parser) int { return len(a.recordings) - len(b.recordings) })
		n := len(shortest.recordings)
		for _, p := range files {
			if slices.ContainsFunc(p.recordings[n:], func(r Recording) bool { return len(r.Words) > 0 }) {
				return textio.Errorf(shortest.name, 0, "the file has %s, and %s has %d: without ids, they cannot be paired", count(n, "line"), p.name, len(p.recordings))
			}
			p.recordings = p.recordings[:n]
		}
	}
	return nil
}
