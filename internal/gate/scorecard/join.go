package scorecard

// JoinSegments makes one segment of the recording, which then has only its counts.
func (r *Recording) JoinSegments() {
	r.Segments = nil
	for i, errors := range r.Errors {
		r.Errors[i] = Digits{total(errors)}
	}
	for i, words := range r.Words {
		r.Words[i] = []int{total(words)}
	}
}

func total(numbers []int) (sum int) {
	for _, n := range numbers {
		sum += n
	}
	return sum
}
