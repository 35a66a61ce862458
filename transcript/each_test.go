package transcript

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rovertune/rovertune/internal/base/memory"
)

func TestRecordingsComeOneAtATimeAsReadHasThem(t *testing.T) {
	// The lines of a recording lie far apart, and so in different runs of the sort.
	var text strings.Builder
	for line := range 900 {
		fmt.Fprintf(&text, "call_%d %c %d.0 0.5 word%d 0.9\r\n", line%50, 'A'+line/50%2, line, line)
	}
	path := filepath.Join(t.TempDir(), "a.ctm")
	if err := os.WriteFile(path, []byte(text.String()), 0o666); err != nil {
		t.Fatal(err)
	}
	whole, err := Read(path, ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	slices.SortStableFunc(whole.Recordings, func(a, b Recording) int { return strings.Compare(a.ID, b.ID) })
	for _, batches := range []bool{false, true} {
		for limit, small := range map[*int]int{&memory.LargeCorpus: 100, &memory.Batch: 100, &memory.SortRun: 5000} {
			if usual := *limit; batches {
				t.Cleanup(func() { *limit = usual })
				*limit = small
			}
		}
		corpus, err := OpenCorpus([]Source{{Path: path}})
		if (err == nil) != batches {
			t.Fatalf("in batches %v, but OpenCorpus says: %v", batches, err)
		}
		if batches {
			corpus.Close()
		}
		var got []Recording
		for r, err := range Recordings(path, ReadOptions{}, nil) {
			if err != nil {
				t.Fatal(err)
			}
			got = append(got, *r)
		}
		if !reflect.DeepEqual(got, whole.Recordings) {
			t.Errorf("in batches %v: the recordings differ", batches)
		}
	}
}
