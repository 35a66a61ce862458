package latticefile

import "testing"

// No file that begins with a line of CTM may be refused as lattices, whatever follows.
func FuzzATranscriptIsNoLattice(f *testing.F) {
	f.Add("0 1 5 1.5,2,3_4\n")
	f.Add("N=2 L=1\n")
	f.Fuzz(func(t *testing.T, rest string) {
		IsKaldiBinary([]byte(rest))
		IsTar([]byte(rest))
		IsText(rest)
		if IsText("12 1 0.5 0.3 1,000\n" + rest) {
			t.Errorf("taken for lattices: %q", rest)
		}
	})
}
