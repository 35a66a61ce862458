package runfolder

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
)

func claim(t testing.TB, dir, experiment string) *Folder {
	f, err := Check(dir, Source{}, Identity{Settings: []Fact{{Key: "name", Value: experiment}}})
	if err == nil {
		err = f.Claim()
	}
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func countsAt(point int64) score.Counts {
	return score.Counts{Words: 100, Sub: int(point / 3 * 7 % 11), Del: int(point / 5 % 2), Ins: 1}
}

func save(f *Folder, ranges ...grid.Range) error {
	w := f.NewCountsWriter(StageKey{}, grid.Range{To: 1000})
	for _, r := range ranges {
		counts := make([]score.Counts, r.Len())
		for i := range counts {
			counts[i] = countsAt(r.From + int64(i))
		}
		w.Add(NewRecord(r.From, counts))
	}
	return w.Checkpoint()
}

func TestOverlappingFilesGiveEachPointOnce(t *testing.T) {
	const size = 40
	root, folders := t.TempDir(), 0
	testenv.Property(t, func(r *rapid.T) {
		folders++
		f := claim(t, filepath.Join(root, fmt.Sprint(folders)), "one")
		done := map[int64]bool{}
		for range rapid.IntRange(0, 3).Draw(r, "files") {
			var ranges []grid.Range
			for range rapid.IntRange(1, 3).Draw(r, "records") {
				from := rapid.Int64Range(0, size-1).Draw(r, "from")
				ranges = append(ranges, grid.Range{From: from, To: rapid.Int64Range(from+1, size).Draw(r, "to")})
				for i := from; i < ranges[len(ranges)-1].To; i++ {
					done[i] = true
				}
			}
			if err := save(f, ranges...); err != nil {
				r.Fatal(err)
			}
		}
		stored, err := f.ReadCounts(StageKey{}, grid.Range{To: size})
		if err != nil {
			r.Fatal(err)
		}
		var visited, missing, wantVisited, wantMissing []int64
		err = stored.Scan(func(run grid.Range, c score.Counts) {
			for i := run.From; i < run.To; i++ {
				visited = append(visited, i)
				if c != countsAt(i) {
					r.Fatalf("point %d has %v, want %v", i, c, countsAt(i))
				}
			}
		})
		for _, gap := range stored.Missing(grid.Range{To: size}) {
			for i := gap.From; i < gap.To; i++ {
				missing = append(missing, i)
			}
		}
		for i := range int64(size) {
			if done[i] {
				wantVisited = append(wantVisited, i)
			} else {
				wantMissing = append(wantMissing, i)
			}
		}
		if err != nil || !slices.Equal(visited, wantVisited) || !slices.Equal(missing, wantMissing) {
			r.Fatalf("visited %v and missed %v (%v), want %v and %v", visited, missing, err, wantVisited, wantMissing)
		}
		if at, _, ok := stored.Best(); ok {
			if want := slices.MinFunc(visited, func(a, b int64) int { return countsAt(a).Errors() - countsAt(b).Errors() }); at != want {
				r.Fatalf("the best point is %d, want %d", at, want)
			}
		}
	})
}

func oneFile(t testing.TB, f *Folder) (path string, data []byte) {
	if err := save(f, grid.Range{To: 20}, grid.Range{From: 30, To: 35}); err != nil {
		t.Fatal(err)
	}
	names, _ := f.countFiles()
	data, err := os.ReadFile(f.Path(WorkDir, names[0]))
	if err != nil {
		t.Fatal(err)
	}
	return f.Path(WorkDir, names[0]), data
}

func TestEveryCutAndEveryFlippedBitIsNoticed(t *testing.T) {
	f := claim(t, t.TempDir(), "one")
	path, whole := oneFile(t, f)
	for i := range whole {
		damaged := [][]byte{whole[:i]}
		for bit := range 8 {
			flipped := slices.Clone(whole)
			flipped[i] ^= 1 << bit
			damaged = append(damaged, flipped)
		}
		for _, data := range damaged {
			if _, err := unseal(path, data, f.digest); err == nil || !strings.Contains(err.Error(), "damaged") {
				t.Fatalf("damage at byte %d gave %v", i, err)
			}
		}
	}
}

func TestAnotherExperimentsFileIsNotUsed(t *testing.T) {
	path, data := oneFile(t, claim(t, t.TempDir(), "one"))
	other := claim(t, t.TempDir(), "two")
	if err := other.WriteBytes(filepath.Join(WorkDir, filepath.Base(path)), data); err != nil {
		t.Fatal(err)
	}
	stored, err := other.ReadCounts(StageKey{}, grid.Range{To: 40})
	if err != nil || len(stored.records) > 0 || len(stored.Unusable) != 1 || !strings.Contains(stored.Unusable[0], "different experiment") {
		t.Errorf("got %+v, %v", stored, err)
	}
}

func TestAShardFileOfAnotherFormatIsRefusedAndKept(t *testing.T) {
	f := claim(t, t.TempDir(), "one")
	path, _ := oneFile(t, f)
	if err := os.WriteFile(path, withChecksum(fmt.Appendf(nil, sealLine, 2, f.digest)), 0o666); err != nil {
		t.Fatal(err)
	}
	if _, err := f.ReadCounts(StageKey{}, grid.Range{To: 40}); err == nil || !strings.Contains(err.Error(), "has format 2") {
		t.Errorf("got %v", err)
	}
}

func FuzzShardFile(f *testing.F) {
	folder := claim(f, f.TempDir(), "one")
	path, data := oneFile(f, folder)
	f.Add(data[:len(data)-4])
	f.Fuzz(func(t *testing.T, content []byte) {
		body, err := unseal(path, withChecksum(content), folder.digest)
		header, ok := parseCounts(body)
		if err != nil || !ok {
			return
		}
		for _, record := range header.Records {
			at := record.From
			record.unpack(record.packed, func(r grid.Range, _ score.Counts) {
				if r.From != at || r.Len() <= 0 || r.To > record.To {
					t.Fatalf("run %v at %d of record %v", r, at, record.Range)
				}
				at = r.To
			})
		}
	})
}

func withChecksum(content []byte) []byte {
	return binary.BigEndian.AppendUint32(slices.Clone(content), crc32.Checksum(content, castagnoli))
}
