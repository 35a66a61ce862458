package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/rovertune/rovertune/internal/gate/history"
	"github.com/rovertune/rovertune/internal/gate/scorecard"
)

const (
	shownReleases = 12
	shownSeries   = 5
	// The size of a trend's plot, in the SVG's units.
	trendWidth, trendHeight = 300, 180
)

// A trend is the latest releases on one split. Its plot follows the first series.
type trend struct {
	Split    string
	Series   []series
	Releases []releaseRow
	Earlier  int

	Ticks       []tick
	Line, Dots  string
	First, Last string
}

type series struct{ Kind, Name string }

type releaseRow struct {
	Name, Date string
	Failed     bool
	// NewBasis is set where the references or the scoring are not those of the
	// release before, so that the two do not compare.
	NewBasis bool
	// WERs follow the series; nil where the release lacks one.
	WERs []*float64
}

// newTrends returns a trend for each split that a release before the last one
// has. The given splits come first.
func newTrends(releases []history.Release, splits []string, winner string) []trend {
	var past []string
	for _, release := range releases[:max(len(releases)-1, 0)] {
		for _, row := range release.Rows {
			if !slices.Contains(past, row.Split) {
				past = append(past, row.Split)
			}
		}
	}
	slices.SortStableFunc(past, func(a, b string) int {
		return cmp.Compare(uint(slices.Index(splits, a)), uint(slices.Index(splits, b)))
	})
	var trends []trend
	for _, split := range past {
		trends = append(trends, newTrend(releases, split, winner))
	}
	return trends
}

func newTrend(all []history.Release, split, winner string) trend {
	var releases []history.Release
	for _, release := range all {
		release.Rows = slices.DeleteFunc(slices.Clone(release.Rows), func(r history.Row) bool { return r.Split != split })
		if len(release.Rows) > 0 {
			releases = append(releases, release)
		}
	}
	t := trend{Split: split, Earlier: max(len(releases)-shownReleases, 0)}
	releases = releases[t.Earlier:]
	t.Series = seriesOf(releases, winner)
	for i, release := range releases {
		row := releaseRow{
			Name: release.Name, Date: release.Date, Failed: release.Passed != nil && !*release.Passed,
			NewBasis: i > 0 && release.Rows[0].Basis != releases[i-1].Rows[0].Basis,
			WERs:     make([]*float64, len(t.Series)),
		}
		for _, r := range release.Rows {
			if k := slices.Index(t.Series, series{r.Kind, r.Name}); k >= 0 {
				row.WERs[k] = new(r.WER())
			}
		}
		t.Releases = append(t.Releases, row)
	}
	t.plot()
	return t
}

// seriesOf lists what the releases measured: the winner, and then what most of them have.
func seriesOf(releases []history.Release, winner string) []series {
	var all []series
	weight := map[series]int{}
	for _, release := range slices.Backward(releases) {
		for _, row := range release.Rows {
			s := series{row.Kind, row.Name}
			weight[s]++
			if weight[s] == 1 {
				all = append(all, s)
			}
		}
	}
	if s := (series{string(scorecard.Search), winner}); weight[s] > 1 {
		weight[s] = math.MaxInt
	}
	slices.SortStableFunc(all, func(a, b series) int { return cmp.Compare(weight[b], weight[a]) })
	return all[:min(len(all), shownSeries)]
}

func (t *trend) plot() {
	low, high := math.Inf(1), 0.0
	for _, release := range t.Releases {
		if wer := release.WERs[0]; wer != nil {
			low, high = min(low, *wer), max(high, *wer)
		}
	}
	axis := newScale(low, high, trendHeight)
	t.Ticks = axis.ticks
	t.First = t.Releases[0].Name
	t.Last = t.Releases[len(t.Releases)-1].Name
	for i, release := range t.Releases {
		if release.WERs[0] == nil {
			continue
		}
		point := fmt.Sprint(i*trendWidth/max(len(t.Releases)-1, 1), trendHeight-axis.place(*release.WERs[0]))
		t.Dots += "M" + point + "h0"
		if i == 0 || release.NewBasis || t.Releases[i-1].WERs[0] == nil {
			t.Line += "M" + point
		} else {
			t.Line += "L" + point
		}
	}
}
