package scorecard

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"math"
	"strings"
	"unicode/utf8"
)

// checksum covers a card's names, counts and words, and not its layout, so that
// a formatter or a checkout with other line endings does no harm. Stored cards
// depend on it: it must never cover more or less.
func (c *Card) checksum(withSegments bool) string {
	var sum uint32
	var buffer []byte
	numbers := func(list ...int) {
		buffer = binary.AppendUvarint(buffer, uint64(len(list)))
		for _, n := range list {
			buffer = binary.AppendVarint(buffer, int64(n))
		}
	}
	texts := func(list ...string) {
		for _, text := range list {
			for _, r := range text {
				// Neither a stray byte nor a byte order mark is read back as it was.
				if r != utf8.RuneError && r != '\uFEFF' {
					buffer = utf8.AppendRune(buffer, r)
				}
			}
			buffer = append(buffer, 0)
		}
	}
	texts(c.Winner)
	for _, s := range c.Splits {
		texts(s.Name)
		for _, o := range s.Outputs {
			texts(string(o.Kind), o.Name)
			numbers(o.Words, o.Sub, o.Del, o.Ins)
		}
		for i := range s.Recordings {
			r := &s.Recordings[i]
			texts(r.ID, r.Digest)
			for _, row := range r.Errors {
				numbers(row...)
			}
			for _, row := range r.Words {
				numbers(row...)
			}
			for k := 0; withSegments && k < len(r.Segments); k++ {
				segment := &r.Segments[k]
				texts(segment.Channel, segment.Speaker, segment.Ref)
				texts(segment.Edits...)
				numbers(int(math.Round(segment.Start*1e3)), int(math.Round(segment.End*1e3)))
			}
			sum = crc32.Update(sum, crc32.IEEETable, buffer)
			buffer = buffer[:0]
		}
		for _, stored := range s.Slicings {
			texts(stored.By, stored.Request)
			for _, part := range stored.Slices {
				texts(part.Name)
				numbers(part.Skips...)
			}
		}
		for _, row := range s.Written {
			texts(row.Name)
			numbers(row.Count, row.Sub, row.Del, row.Ins)
		}
		for _, class := range s.Terms {
			texts(class.Name, class.Digest, fmt.Sprint(class.Tagged))
			for _, row := range class.Counts {
				numbers(row...)
			}
		}
	}
	return fmt.Sprintf("%08x", crc32.Update(sum, crc32.IEEETable, buffer))
}

// checkEdits holds a split's alignments against its counts. It is all that can be
// done for a card that was stored without a checksum.
func (s *Split) checkEdits() error {
	if len(s.Recordings) == 0 || s.Recordings[0].Segments == nil {
		return nil
	}
	for i, o := range s.Outputs {
		var kinds [256]int
		for _, r := range s.Recordings {
			for k, segment := range r.Segments {
				edits, _, _ := strings.Cut(segment.Edits[i], "\t")
				before := kinds['S'] + kinds['D'] + kinds['I']
				for edit := range strings.SplitSeq(edits, " ") {
					if edit != "" {
						kinds[edit[0]]++
					}
				}
				if kinds['S']+kinds['D']+kinds['I']-before != r.Errors[i][k] {
					return fmt.Errorf("the edits of recording %q do not give its counts", r.ID)
				}
			}
		}
		if kinds['S'] != o.Sub || kinds['D'] != o.Del {
			return fmt.Errorf("the edits of %s %q on split %q do not give its counts", o.Kind, o.Name, s.Name)
		}
	}
	return nil
}
