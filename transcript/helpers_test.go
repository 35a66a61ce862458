package transcript

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rovertune/rovertune/internal/testkit/testenv"
)

func parse(t testing.TB, name, text string) *Transcript {
	t.Helper()
	got, err := Parse(name, strings.NewReader(text), ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return got
}

func write(t testing.TB, tr *Transcript, format string) string {
	t.Helper()
	var b strings.Builder
	if err := Write(&b, tr, format); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

// show is a short notation for a transcript:
//
//	id/channel: [speaker start-end] word@start+duration=confidence | next recording
//
// Marks stand in ‹›, and the entries of an N-best list in {}.
func show(t *Transcript) string {
	var recordings []string
	for _, r := range t.Recordings {
		parts := []string{strings.TrimSuffix(r.ID+"/"+r.Channel, "/") + ":"}
		words := func(words []Word) {
			for _, w := range words {
				s := w.Text
				if w.Kind != Spoken {
					s = "‹" + s + "›"
				} else if r.Timed {
					s += fmt.Sprintf("@%g+%g", float64(w.Start)/1e9, float64(w.Duration)/1e9)
				}
				if w.HasConfidence {
					s += fmt.Sprintf("=%g", float64(w.Confidence)/1e6)
				}
				parts = append(parts, s)
			}
		}
		for _, s := range r.Segments {
			head := fmt.Sprintf("%s %g-%g %s", s.Speaker, float64(s.Start)/1e9, float64(s.End)/1e9, strings.Join(s.Labels, ","))
			if s.Ignored {
				head += "ignored"
			}
			parts = append(parts, "["+strings.TrimSpace(head)+"]")
			words(r.Words[s.From:s.To])
		}
		if r.Segments == nil {
			words(r.Words)
		}
		for _, h := range r.NBest {
			entry := string(appendProse(nil, &Recording{Words: h.Words}, 0, len(h.Words)))
			if h.HasScore {
				entry += fmt.Sprintf("=%.4g", h.Score)
			}
			parts = append(parts, "{"+entry+"}")
		}
		recordings = append(recordings, strings.Join(parts, " "))
	}
	return strings.Join(recordings, " | ")
}

// A form is a file and what it must be read as.
type form struct {
	about, name, text string
	want              string // as show gives it
	warning           string // a part of the warnings; empty if there must be none
	reference         bool
}

func checkForms(t *testing.T, forms []form) {
	for _, f := range forms {
		t.Run(f.about, func(t *testing.T) {
			got, err := Parse(f.name, strings.NewReader(f.text), ReadOptions{Reference: f.reference})
			if err != nil {
				t.Fatal(err)
			}
			if show(got) != f.want {
				t.Errorf("read as %s:\n got %s\nwant %s", got.Format, show(got), f.want)
			}
			checkWarning(t, got.Warnings, f.warning)
			checkInvariants(t, got)
		})
	}
}

func checkWarning(t *testing.T, warnings []string, want string) {
	t.Helper()
	if all := strings.Join(warnings, "\n"); !strings.Contains(all, want) || want == "" && all != "" {
		t.Errorf("warnings are %q, want %q", all, want)
	}
}

// checkInvariants holds a transcript to what the comments on its types promise.
func checkInvariants(t *testing.T, tr *Transcript) {
	t.Helper()
	seen := map[recordingKey]bool{}
	for _, r := range tr.Recordings {
		if r.ID == "" || seen[keyOf(r.ID, r.Channel)] {
			t.Fatalf("the id %q is empty, or occurs twice", r.ID)
		}
		seen[keyOf(r.ID, r.Channel)] = true
		if r.Written != nil && len(r.Written) != len(r.Words) {
			t.Fatalf("%d spellings of %d words", len(r.Written), len(r.Words))
		}
		if !wellNested(r.Words) {
			t.Fatalf("marks do not pair up: %s", show(tr))
		}
		for _, w := range r.Words {
			if w.Text == "" || strings.ContainsAny(w.Text, " \t\n") || w.Duration < 0 || w.Confidence < 0 || w.Confidence > Certain ||
				!r.Timed && (w.Start != 0 || w.Duration != 0) {
				t.Fatalf("bad word %+v", w)
			}
		}
		next := 0
		for _, s := range r.Segments {
			if s.From != next || s.To < s.From || s.End == noTime || s.Turn != r.Segments[0].Turn || !wellNested(r.Words[s.From:s.To]) {
				t.Fatalf("bad segment %+v", s)
			}
			next = s.To
		}
		if r.Segments != nil && next != len(r.Words) {
			t.Fatalf("segments cover %d of %d words", next, len(r.Words))
		}
	}
}

// folderOf writes files, given as name and content, and returns their folder.
func folderOf(t testing.TB, files ...string) string {
	t.Helper()
	byName := map[string]string{}
	for file := range slices.Chunk(files, 2) {
		byName[file[0]] = file[1]
	}
	return testenv.Folder(t, byName)
}
