package corpus

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

// documentWords is the length of the documents that a reference is cut into:
// about a paragraph.
const documentWords = 100

// References are training references as a stand-in for a corpus. They are dealt
// into folds, so that a recording can be scored by a model of the other folds.
type References struct {
	// Fold holds each reference's fold, from 0 to Folds-1.
	Fold  []int
	Folds int
	words [][]string
}

// DealReferences makes up to folds folds. The channels of one recording stay
// together, and so do recordings of the same text (a prompt read twice).
func DealReferences(refs []*transcript.Recording, folds int) (*References, error) {
	r := &References{Fold: make([]int, len(refs)), words: make([][]string, len(refs))}
	// Union-find in which a group's first reference stands for it.
	parent := make([]int, len(refs))
	root := func(i int) int {
		for parent[i] != i {
			parent[i] = parent[parent[i]]
			i = parent[i]
		}
		return i
	}
	join := func(seen map[string]int, key string, i int) {
		if j, ok := seen[key]; ok {
			a, b := root(i), root(j)
			parent[max(a, b)] = min(a, b)
		}
		seen[key] = i
	}
	byID, byText := map[string]int{}, map[string]int{}
	for i, ref := range refs {
		parent[i] = i
		r.words[i] = AppendSpoken(nil, ref.Words)
		join(byID, ref.ID, i)
		if len(r.words[i]) > 0 {
			join(byText, vocab.Fold(strings.Join(r.words[i], " ")), i)
		}
	}
	foldOf := map[int]int{} // by root; a group without words stays in fold 0
	for i := range refs {
		if _, dealt := foldOf[root(i)]; !dealt && len(r.words[i]) > 0 {
			foldOf[root(i)] = len(foldOf) % folds
		}
	}
	r.Folds = min(folds, len(foldOf))
	if r.Folds < 2 {
		return nil, errors.New("fewer than two training recordings have different references")
	}
	for i := range refs {
		r.Fold[i] = foldOf[root(i)]
	}
	return r, nil
}

// All is the text of every reference.
func (r *References) All() Source { return r.source("the training references", -1) }

// Without is the text of the references outside a fold.
func (r *References) Without(fold int) Source {
	return r.source(fmt.Sprintf("the training references outside fold %d of %d", fold+1, r.Folds), fold)
}

func (r *References) source(name string, leftOut int) Source {
	var documents [][]string
	for i, words := range r.words {
		if r.Fold[i] != leftOut {
			documents = slices.AppendSeq(documents, slices.Chunk(words, documentWords))
		}
	}
	return Documents(name, documents)
}
