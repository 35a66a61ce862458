package survey

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rovertune/rovertune/internal/base/phrase"
)

// A table of more systems than this shows only its ends, and one of more than
// widestMatrix has no matrix of distances.
const longestTable, widestMatrix = 40, 12

// Print writes the survey for people. rate is "WER" or "CER", and arguments are
// the command's own, to be repeated in its advice.
func (s *Survey) Print(out io.Writer, rate, arguments string) {
	ranking := s.Ranking()
	shown := ranking
	if len(ranking) > longestTable {
		shown = slices.Concat(ranking[:10], ranking[len(ranking)-10:])
		fmt.Fprintf(out, "The first and the last ten of %d systems; --json has all.\n\n", len(ranking))
	}
	table := [][]string{{"rank", "system", "agrees most with", "recordings", "estimated " + rate}}
	for _, i := range shown {
		system := s.Systems[i]
		nearest := ""
		if system.Nearest != "" {
			nearest = fmt.Sprintf("%s (%.1f%% apart)", system.Nearest, system.Distance)
		}
		table = append(table, []string{strconv.Itoa(system.Rank), system.Name, nearest, strconv.Itoa(system.Recordings), fmt.Sprintf("%.1f", system.EstimatedWER)})
	}
	phrase.Table(out, table, 3)
	fmt.Fprintf(out, "\ncombine --auto would have an estimated %s of %.1f.\n", rate, s.CombinedWER)
	s.printDistances(out, ranking)
	s.printFaults(out, shown)
	s.printDoubtful(out, rate)

	fmt.Fprint(out, `
Agreement is not truth. Errors that all systems share are only guessed at, and a
system that stands alone may be the only one that is right.`)
	if len(s.Systems) == 2 {
		fmt.Fprint(out, " Of two systems,\nagreement can hardly tell the better.")
	}
	fmt.Fprintf(out, `
Ten minutes of references (about 1,500 words) settle that. Correct the output of
some typical recordings by ear, save it as ref.txt or in a folder, and run:
  rovertune init --ref ref.txt %[1]s > tune.toml
  rovertune train tune.toml --out run
Until then, the best transcript comes from:
  rovertune combine --auto %[1]s
`, arguments)
}

func (s *Survey) printDistances(out io.Writer, ranking []int) {
	if s.Distances != nil && len(ranking) > 2 && len(ranking) <= widestMatrix {
		table := [][]string{{"percent apart"}}
		for _, a := range ranking {
			table[0] = append(table[0], strconv.Itoa(s.Systems[a].Rank))
			row := []string{fmt.Sprintf("%d %s", s.Systems[a].Rank, s.Systems[a].Name)}
			for _, b := range ranking {
				cell := "-"
				if distance := s.Distances[a][b]; !math.IsNaN(distance) {
					cell = fmt.Sprintf("%.1f", distance)
				}
				row = append(row, cell)
			}
			table = append(table, row)
		}
		fmt.Fprintln(out)
		phrase.Table(out, table, 1)
	}
	if len(s.Twins) > 0 {
		fmt.Fprintln(out, "\nNear twins, which make the same errors:")
	}
	for _, group := range s.Twins {
		first := s.Systems[group[0]]
		fmt.Fprintf(out, "  %s, %s\n", first.Name, strings.Join(first.Twins, ", "))
	}
}

func (s *Survey) printFaults(out io.Writer, systems []int) {
	heading := "\nFaults:\n"
	for _, i := range systems {
		for _, fault := range s.Systems[i].Faults {
			fmt.Fprintf(out, "%s  %s %s\n", heading, s.Systems[i].Name, fault)
			heading = ""
		}
	}
	if heading != "" {
		fmt.Fprintln(out, "\nNo system has lost recordings, loops, a wrong clock or a wrong language.")
	}
}

func (s *Survey) printDoubtful(out io.Writer, rate string) {
	if len(s.Doubtful) == 0 {
		return
	}
	table := [][]string{{"worth a listen", "length", "disputed", "estimated " + rate}}
	for _, r := range s.Doubtful {
		table = append(table, []string{r.Name, strconv.Itoa(r.Words), fmt.Sprintf("%.0f%%", r.Disputed), fmt.Sprintf("%.1f", r.EstimatedWER)})
	}
	fmt.Fprintln(out)
	phrase.Table(out, table, 1)
}
