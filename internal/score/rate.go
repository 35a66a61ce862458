package score

// RateName is what people call the error rate in one of Units.
func RateName(unit string) string {
	if unit == "" || unit == "word" {
		return "WER"
	}
	return "CER"
}

// CountName heads the column of the reference's length in one of Units.
func CountName(unit string) string {
	if RateName(unit) == "WER" {
		return "words"
	}
	return "chars"
}
