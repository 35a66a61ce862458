package pairing

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

// findChannels returns the row of each channel of one recording, or nil. guessed
// tells that two only channels were paired although their names differ.
func findChannels(f *file, channels []*transcript.Recording) (rows []*Row, guessed bool, err error) {
	if len(f.rows) == 0 {
		return make([]*Row, len(channels)), false, nil
	}
	if len(f.rows) == 1 && len(channels) == 1 {
		a, b := f.rows[0].Channel, channels[0].Channel
		if a == "" || b == "" || strings.EqualFold(a, b) {
			return f.rows[:1], false, nil
		}
		switch m, n := number(a), number(b); {
		case m > 0 && m == n:
			return f.rows[:1], false, nil
		case m <= 0 || n <= 0:
			return f.rows[:1], true, nil
		}
		return []*Row{nil}, false, nil
	}
	var have, want []string
	for _, row := range f.rows {
		have = append(have, strings.ToUpper(row.Channel))
	}
	for _, r := range channels {
		want = append(want, strings.ToUpper(r.Channel))
	}
	if len(want) == 1 && want[0] == "" {
		return nil, false, fmt.Errorf("the recording %q has no channel, but has %d", f.id, len(have))
	}
	if len(have) == 1 && have[0] == "" {
		return nil, false, fmt.Errorf("the recording %q has %d channels, but has none", f.id, len(want))
	}
	rows, byName := pair(f.rows, have, want)
	if byName < len(want) {
		if numbered, n := pair(f.rows, positions(have), positions(want)); n > byName {
			rows = numbered
		}
	}
	return rows, false, nil
}

// findSides pairs left-over ids such as "call-A" and "call_2", which is how
// formats without channels name them, with the channels of "call".
func (t *table) findSides(groups [][]*transcript.Recording, files []*file) map[int]*Row {
	if !slices.Contains(files, nil) {
		return nil
	}
	type side struct {
		id      string
		channel int
	}
	rows := map[side]*Row{}
	for _, f := range t.files {
		for _, row := range f.rows {
			if n := number(row.Channel); n >= 0 && len(f.rows) > 1 {
				rows[side{vocab.Fold(f.id), n}] = row
			}
		}
	}
	found := map[int]*Row{}
	for g, channels := range groups {
		id := channels[0].ID
		if cut := strings.LastIndexAny(id, "-_"); files[g] == nil && cut > 0 && channels[0].Channel == "" {
			found[g] = rows[side{vocab.Fold(id[:cut]), number(id[cut+1:])}]
		}
	}
	return found
}

func pair(rows []*Row, have, want []string) (paired []*Row, n int) {
	free := make(map[string]*Row, len(have))
	for i, name := range slices.Backward(have) {
		free[name] = rows[i]
	}
	for _, name := range want {
		paired = append(paired, free[name])
		if free[name] != nil {
			n++
		}
		delete(free, name)
	}
	return paired, n
}

// positions renames A and B, 1 and 2, and 0 and 1 alike.
func positions(channels []string) []string {
	shift := 0
	if slices.Contains(channels, "0") {
		shift = 1
	}
	renamed := slices.Clone(channels)
	for i, name := range channels {
		if n := number(name); n >= 0 {
			renamed[i] = strconv.Itoa(n + shift)
		}
	}
	return renamed
}

// number returns 1 for "1" and "A", and so on; -1 for any other name.
func number(channel string) int {
	if len(channel) == 1 {
		if letter := channel[0] | 0x20; 'a' <= letter && letter <= 'z' {
			return int(letter-'a') + 1
		}
	}
	if n, err := strconv.Atoi(channel); err == nil && n >= 0 {
		return n
	}
	return -1
}
