package lattice

import "fmt"

// A noteKind is something that a reader had to decide. Over thousands of files
// each kind makes one warning, with a count and the first example.
type noteKind int

const (
	strayFile noteKind = iota
	emptyArchive
	emptyLattice
	deadEnds
	backwardTimes
	namedByFile
	noteKinds
)

var noteTexts = [noteKinds]string{
	strayFile:     "skipped files that hold no lattice",
	emptyArchive:  "empty archives",
	emptyLattice:  "empty lattices, taken as hypotheses without words",
	deadEnds:      "lattices whose dead ends were trimmed",
	backwardTimes: "lattices with a link that ends before it starts, and was given no length",
	namedByFile:   "lattices named after their files, because UTTERANCE= repeats",
}

type notes struct {
	counts   [noteKinds]int
	examples [noteKinds]string
	// decoding holds the warnings about text encodings.
	decoding []string
}

func (n *notes) add(kind noteKind, example string) {
	n.counts[kind]++
	if n.counts[kind] == 1 {
		n.examples[kind] = example
	}
}

func (n *notes) merge(other *notes) {
	for kind := range noteKinds {
		if n.counts[kind] == 0 {
			n.examples[kind] = other.examples[kind]
		}
		n.counts[kind] += other.counts[kind]
	}
	n.decoding = append(n.decoding, other.decoding...)
}

func (n *notes) warnings(path string) []string {
	const shown = 3
	warnings := n.decoding
	if len(warnings) > shown {
		warnings = append(warnings[:shown], fmt.Sprintf("%s: %d more warnings about encodings", path, len(warnings)-shown))
	}
	for kind, count := range n.counts {
		if count > 0 {
			warnings = append(warnings, fmt.Sprintf("%s: %s: %d (first: %s)", path, noteTexts[kind], count, n.examples[kind]))
		}
	}
	return warnings
}
