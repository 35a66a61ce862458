package corpus

import (
	"github.com/rovertune/rovertune/internal/base/wire"
	"github.com/rovertune/rovertune/internal/words/vocab"
)

// An ID is a word's place in a Words.
type ID int32

// Unknown stands for every word that a Words lacks.
const Unknown ID = -1

// Words numbers folded words from 0, the most frequent first. It is only read,
// and so safe for concurrent use.
type Words struct {
	list []string
	ids  map[string]ID
}

// NewWords numbers distinct, folded words in the order given.
func NewWords(list []string) *Words {
	w := &Words{list, make(map[string]ID, len(list))}
	for i, word := range list {
		w.ids[word] = ID(i)
	}
	return w
}

// Len is the number of words.
func (w *Words) Len() int { return len(w.list) }

// Word returns the folded spelling of id.
func (w *Words) Word(id ID) string { return w.list[id] }

// Find returns the ID of a word in any case and Unicode form, or Unknown.
func (w *Words) Find(word string) ID {
	if id, ok := w.ids[word]; ok {
		return id
	}
	if id, ok := w.ids[vocab.Fold(word)]; ok {
		return id
	}
	return Unknown
}

// Write adds the words to a model file.
func (w *Words) Write(out *wire.Writer) {
	out.Uint(uint64(len(w.list)))
	for _, word := range w.list {
		out.Text(word)
	}
}

// ReadWords reads what Write wrote.
func ReadWords(in *wire.Reader) *Words {
	size := in.Len(1)
	if size > MaxWords {
		in.Fail("it has too many words")
		size = 0
	}
	list := make([]string, size)
	for i := range list {
		list[i] = in.Text()
	}
	w := NewWords(list)
	if len(w.ids) != len(list) {
		in.Fail("a word is listed twice")
	}
	return w
}
