package score_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/testkit/meetingtest"
	"github.com/rovertune/rovertune/internal/testkit/sctktest"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/internal/testkit/transcripttest"
)

// askMeetEval prints errors and reference words by session: for cpWER, and then for tcpWER at each collar.
const askMeetEval = `
import decimal, json, logging, sys
import meeteval
logging.disable()
ref, hyp = (meeteval.io.SegLST.load(path) for path in sys.argv[1:3])
results = [meeteval.wer.cpwer(ref, hyp)]
results += [meeteval.wer.tcpwer(ref, hyp, collar=decimal.Decimal(c)) for c in sys.argv[3:]]
json.dump([{s: [r.errors, r.length] for s, r in result.items()} for result in results], sys.stdout)
`

func compareWithMeetEval(t *testing.T, ref, hyp meetingtest.Segments, collars ...time.Duration) {
	t.Helper()
	python := testenv.Python(t, "meeteval", "simplejson")
	args := []string{"-c", askMeetEval, testenv.File(t, "ref.json", ref.SegLST()), testenv.File(t, "hyp.json", hyp.SegLST())}
	options := []score.Options{{Metric: score.CPWER}}
	for _, collar := range collars {
		args = append(args, fmt.Sprint(collar.Seconds()))
		options = append(options, score.Options{Metric: score.TCPWER, Collar: collar})
	}
	var complaints strings.Builder
	cmd := exec.Command(python, args...)
	cmd.Stderr = &complaints
	out, err := cmd.Output()
	if err != nil {
		t.Fatal(err, complaints.String())
	}
	var want []map[string][2]int
	if err := json.Unmarshal(out, &want); err != nil {
		t.Fatal(err)
	}
	for i, o := range options {
		segments, _, err := score.Transcripts(ref.Transcript(t), hyp.Transcript(t), o, score.CountsOnly)
		if err != nil {
			t.Fatal(err)
		}
		sessions := score.GroupBy(segments, "recording")
		if len(sessions) != len(want[i]) {
			t.Fatalf("%+v: %d sessions, and MeetEval has %d", o, len(sessions), len(want[i]))
		}
		for _, s := range sessions {
			if got := [2]int{s.Errors(), s.Words}; got != want[i][s.Name] {
				t.Errorf("%+v: %s has errors and words %v, and in MeetEval %v", o, s.Name, got, want[i][s.Name])
			}
		}
	}
}

// coarse returns segments of few words and round times, so that words often
// just touch, and a speaker's own segments overlap.
func coarse(random *rand.Rand, session string) (all meetingtest.Segments) {
	speakers := 1 + random.IntN(5)
	for range 1 + random.IntN(8) {
		words := make([]string, random.IntN(6))
		for i := range words {
			words[i] = []string{"a", "bé", "see", "日本"}[random.IntN(4)]
		}
		start := float64(1+random.IntN(20)) / 2
		all = append(all, meetingtest.Segment{
			Session: session, Speaker: fmt.Sprint("s", random.IntN(speakers)),
			Start: start, End: start + float64(random.IntN(8))/2, Words: strings.Join(words, " "),
		})
	}
	return all
}

func TestRandomSessionsCountAsInMeetEval(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	var ref, hyp meetingtest.Segments
	for i := range 1000 {
		session := fmt.Sprint("m", i)
		if i%2 == 0 {
			ref = append(ref, coarse(random, session)...)
			hyp = append(hyp, coarse(random, session)...)
			continue
		}
		said := meetingtest.Random(random, session, 1+random.IntN(6), 2+random.IntN(6))
		damage := meetingtest.Damage{Words: 0.3, Labels: 0.2, Times: 1, WordTimes: i%4 == 1}
		ref = append(ref, said...)
		hyp = append(hyp, damage.Apply(uint64(i), said)...)
	}
	compareWithMeetEval(t, ref, hyp, 0, 500*time.Millisecond, score.DefaultCollar)
}

func TestConsultationsCountAsInMeetEval(t *testing.T) {
	ref := meetingtest.PriMock(t)
	compareWithMeetEval(t, ref, meetingtest.Usual.Apply(1, ref), score.DefaultCollar)
}

const overlappingTurns = "m 1 Ann 0 4 we ship on friday\nm 1 Bo 0.1 3 not before monday\n"

func TestSpeakersAreScoredApart(t *testing.T) {
	cp := score.Options{Metric: score.CPWER}
	tcp := score.Options{Metric: score.TCPWER, Collar: time.Second}
	for _, c := range []struct {
		name, ref, format, hyp string
		options                score.Options
		want                   score.Counts
		mapping, warning       string
	}{
		{"the order of overlapping turns", overlappingTurns, "stm", "m 1 x 0 3 not before monday\nm 1 y 0.2 4 we ship on friday\n",
			tcp, score.Counts{Words: 7}, "Ann = y, Bo = x", ""},
		{"a speaker too many", overlappingTurns, "stm", "m 1 y 0 3 we ship on\nm 1 x 0 3 not before monday\nm 1 z 3 4 friday\n",
			cp, score.Counts{Words: 7, Del: 1, Ins: 1}, "Ann = y, Bo = x, (nobody) = z", ""},
		{"no speakers", overlappingTurns, "kaldi", "m we ship on friday not before monday\n",
			cp, score.Counts{Words: 7, Del: 3, Ins: 3}, "Ann = (unnamed), Bo = (nobody)", "without speakers: 1"},
		{"the wrong time", "m 1 Ann 0 1 yes\n", "stm", "m 1 x 1.5 2.5 yes\n", tcp, score.Counts{Words: 1, Del: 1, Ins: 1}, "Ann = x", ""},
		{"just within the collar", "m 1 Ann 0 1 yes\n", "stm", "m 1 x 1.5 2.48 yes\n", tcp, score.Counts{Words: 1}, "Ann = x", ""},
		{"channels as speakers", "m A Ann 0 1 yes\nm B Bo 0 1 no\n", "ctm", "m 1 0 1 no\nm 2 0 1 yes\n", tcp, score.Counts{Words: 2}, "Ann = 2, Bo = 1", ""},
		{"an ignored region", "m 1 Ann 0 1 yes\nm 1 Ann 1 9 IGNORE_TIME_SEGMENT_IN_SCORING\n", "stm", "m 1 x 0 1 yes\nm 1 y 4 5 music\n",
			cp, score.Counts{Words: 1}, "Ann = x", ""},
		{"an alternation", "m 1 Ann 0 1 { ok / okay }\n", "stm", "m 1 x 0 1 okay\n", cp, score.Counts{Words: 1, Sub: 1}, "Ann = x", "first branch"},
		{"characters", "m 1 Ann 0 1 你好\nm 1 Bo 0 1 再见\n", "stm", "m 1 x 0 1 再见\nm 1 y 0 1 你们\n",
			score.Options{Metric: score.CPWER, Unit: "char"}, score.Counts{Words: 4, Sub: 1}, "Ann = y, Bo = x", ""},
	} {
		segments, warnings, err := score.Transcripts(transcripttest.Parse(t, "stm", c.ref), transcripttest.Parse(t, c.format, c.hyp), c.options, score.WithPairs)
		if err != nil {
			t.Fatal(c.name, err)
		}
		if got, mapping := score.Total(segments), score.DescribeMapping(segments[0].Mapping); got != c.want || mapping != c.mapping {
			t.Errorf("%s: %+v with %s, want %+v with %s", c.name, got, mapping, c.want, c.mapping)
		}
		if got := strings.Join(warnings, "\n"); !strings.Contains(got, c.warning) || c.warning == "" && got != "" {
			t.Errorf("%s: the warnings are %q, want %q", c.name, got, c.warning)
		}
	}
}

func TestSpeakerMetricsRefuseWhatTheyCannotScore(t *testing.T) {
	var crowd strings.Builder
	for i := range 1001 {
		fmt.Fprintf(&crowd, "m 1 s%d %d %d.5 yes\n", i, i, i)
	}
	for _, c := range []struct {
		format, hyp string
		options     score.Options
		want        string
	}{
		{"kaldi", "m we ship\n", score.Options{Metric: score.TCPWER}, "has no times"},
		{"stm", crowd.String(), score.Options{Metric: score.CPWER}, "1001 speakers; the limit is 1000"},
		{"stm", overlappingTurns, score.Options{Metric: score.CPWER, Optional: true}, "optional words"},
		{"stm", overlappingTurns, score.Options{Metric: "der"}, "unknown metric"},
	} {
		_, _, err := score.Transcripts(transcripttest.Parse(t, "stm", overlappingTurns), transcripttest.Parse(t, c.format, c.hyp), c.options, score.CountsOnly)
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("the error is %v, want %q", err, c.want)
		}
	}
}

func TestOverlapHasSclitesCountsAndAWarning(t *testing.T) {
	const hyp = "m 1 0.1 0.4 we\nm 1 0.3 0.4 not\nm 1 1 0.4 ship\nm 1 1.3 0.4 before\nm 1 2 0.4 on\nm 1 2.3 0.4 monday\nm 1 3.2 0.4 friday\n"
	count := func(ref string) (score.Counts, string) {
		segments, warnings, err := score.Transcripts(transcripttest.Parse(t, "stm", ref), transcripttest.Parse(t, "ctm", hyp), score.Options{}, score.CountsOnly)
		if err != nil {
			t.Fatal(err)
		}
		return score.Total(segments), strings.Join(warnings, "\n")
	}
	if _, warnings := count("m 1 Ann 0 2.05 we ship\nm 1 Bo 2 4 on friday\nm 1 Cy 3 4\n"); warnings != "" {
		t.Errorf("segments that barely touch, or are empty, give the warning %q", warnings)
	}
	got, warnings := count(overlappingTurns)
	if want := (score.Counts{Words: 7, Del: 3, Ins: 3}); got != want || !strings.Contains(warnings, `overlap an earlier one: 1, such as in "m" at 0.10 s`) {
		t.Errorf("the counts are %+v, want %+v, and the warnings %q", got, want, warnings)
	}
	if want := sctktest.Score(t, sctktest.Save(t, "stm", overlappingTurns), sctktest.Save(t, "ctm", hyp)); got != score.Counts(want) {
		t.Errorf("the counts are %+v, and sclite's %+v", got, want)
	}
}

func BenchmarkSpeakerMetrics(b *testing.B) {
	said := meetingtest.Random(rand.New(rand.NewPCG(1, 0)), "m", 20, 4000)
	ref, hyp := said.Transcript(b), meetingtest.Usual.Apply(1, said).Transcript(b)
	for _, o := range []score.Options{{Metric: score.CPWER}, {Metric: score.TCPWER, Collar: score.DefaultCollar}} {
		b.Run(o.Metric, func(b *testing.B) {
			for b.Loop() {
				if _, _, err := score.Transcripts(ref, hyp, o, score.CountsOnly); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
