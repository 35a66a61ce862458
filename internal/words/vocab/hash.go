package vocab

// A Hash stands for a word, or for several in a row.
type Hash uint64

// HashOf returns the hash of a folded word (FNV-1a, mixed once more).
func HashOf(word string) Hash {
	h := Hash(14695981039346656037)
	for i := range len(word) {
		h = (h ^ Hash(word[i])) * 1099511628211
	}
	return h.Then(0)
}

// Then returns the hash of h followed by next.
func (h Hash) Then(next Hash) Hash {
	h = (h*0x9e3779b97f4a7c15 + 1) ^ next
	h = (h ^ h>>32) * 0xd6e8feb86659fd93
	return h ^ h>>29
}
