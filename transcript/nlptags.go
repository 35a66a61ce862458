package transcript

import (
	"math"
	"strings"
)

// An entityTagger numbers the entities of an NLP reference, whose column of tags
// holds such as ['8:YEAR']. Two numbers a class are enough to keep neighbours apart.
type entityTagger struct {
	numbers map[string][2]uint16
	lastTag string
	last    uint16
}

// entityOf returns Word.Entity for the next token, and adds to r.Entities.
func (t *entityTagger) entityOf(r *Recording, cell string) uint16 {
	tag, _, _ := strings.Cut(cell, ",")
	tag = strings.Trim(tag, `[]'" `)
	if tag == t.lastTag {
		return t.last
	}
	before := t.last
	t.lastTag, t.last = tag, 0
	_, class, _ := strings.Cut(tag, ":")
	pair, known := t.numbers[class]
	if class == "" || !known && len(r.Entities)+2 > math.MaxUint16 {
		return 0
	}
	if !known {
		r.Entities = append(r.Entities, strings.Clone(class), strings.Clone(class))
		pair = [2]uint16{uint16(len(r.Entities) - 1), uint16(len(r.Entities))}
		if t.numbers == nil {
			t.numbers = map[string][2]uint16{}
		}
		t.numbers[class] = pair
	}
	t.last = pair[0]
	if before == pair[0] {
		t.last = pair[1]
	}
	return t.last
}
