package align

// Counts are the words of a reference and the errors of a hypothesis against it.
type Counts struct {
	Words, Sub, Del, Ins int
}

// Errors is Sub + Del + Ins.
func (c Counts) Errors() int { return c.Sub + c.Del + c.Ins }

// WER is the word error rate in percent. An empty reference counts as one
// word, so that insertions against it still show.
func (c Counts) WER() float64 {
	return float64(100*c.Errors()) / float64(max(c.Words, 1))
}

// Add returns the sum of two counts.
func (c Counts) Add(d Counts) Counts {
	return Counts{c.Words + d.Words, c.Sub + d.Sub, c.Del + d.Del, c.Ins + d.Ins}
}

// Count counts the steps of an alignment.
func Count(steps []Step) Counts {
	var ops [4]int
	for _, step := range steps {
		ops[step.Op]++
	}
	return Counts{Words: ops[Correct] + ops[Sub] + ops[Del], Sub: ops[Sub], Del: ops[Del], Ins: ops[Ins]}
}
