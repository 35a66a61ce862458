package normalize

import "strings"

// arabic drops the hamza on an alef, which writers often leave out, and reads
// the Persian forms of letters as the Arabic ones.
func arabic() *language {
	return &language{letters: strings.NewReplacer("أ", "ا", "إ", "ا", "آ", "ا", "ٱ", "ا", "ک", "ك", "ی", "ي", "ھ", "ه", "ہ", "ه").Replace}
}
