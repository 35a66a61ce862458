package wire

import (
	"bytes"
	"strings"
	"testing"
)

func sample() []byte {
	w := NewWriter("test")
	w.Uint(300)
	w.Int(-7)
	w.Text("naïve")
	return w.Finish()
}

func TestWhatIsWrittenIsReadBack(t *testing.T) {
	r, err := NewReader("test", sample())
	if err != nil {
		t.Fatal(err)
	}
	if u, i, s := r.Uint(300), r.Int(7), r.Text(); u != 300 || i != -7 || s != "naïve" || r.Finish() != nil {
		t.Errorf("read %d, %d, %q, %v", u, i, s, r.Finish())
	}
}

func TestDamageIsNamed(t *testing.T) {
	flipped := sample()
	flipped[len(flipped)-6]++
	for cause, data := range map[string][]byte{
		"not a rovertune test file": []byte("something else"),
		"cut short":                 sample()[:18],
		`its format is "2"`:         bytes.Replace(sample(), []byte("1\n"), []byte("2\n"), 1),
		"checksum":                  flipped,
	} {
		if _, err := NewReader("test", data); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}

func TestLimitsAndLeftoversAreFaults(t *testing.T) {
	for name, read := range map[string]func(*Reader){
		"above the limit":    func(r *Reader) { r.Uint(299); r.Int(7); r.Text() },
		"below the limit":    func(r *Reader) { r.Uint(300); r.Int(6); r.Text() },
		"longer than a file": func(r *Reader) { r.Text() },
		"left over":          func(r *Reader) { r.Uint(300) },
	} {
		r, _ := NewReader("test", sample())
		read(r)
		if r.Finish() == nil {
			t.Errorf("%s: no fault", name)
		}
	}
}
