package wire

import (
	"bytes"
	"strings"
	"testing"
)

var testKind = Kind{Name: "test", Version: 1}

func sample() []byte {
	w := NewWriter(testKind)
	w.Uint(300)
	w.Int(-7)
	w.Text("naïve")
	return w.Finish()
}

func TestWhatIsWrittenIsReadBack(t *testing.T) {
	r, err := NewReader(testKind, sample())
	if err != nil {
		t.Fatal(err)
	}
	u := r.Uint(300)
	i := r.Int(7)
	s := r.Text()
	if u != 300 || i != -7 || s != "naïve" || r.Finish() != nil {
		t.Errorf("read %d, %d, %q, %v", u, i, s, r.Finish())
	}
}

func TestAKindReadsItsEarlierVersionsAndNoLaterOne(t *testing.T) {
	second := Kind{Name: "test", Version: 2}
	for version := 1; version <= 2; version++ {
		r, err := NewReader(second, Seal(Kind{"test", version}, nil))
		if err != nil || r.Version() != version {
			t.Errorf("version %d: got %+v, %v", version, r, err)
		}
	}
	for version, want := range map[int]string{0: "damaged", 3: "newer rovertune"} {
		_, err := NewReader(second, Seal(Kind{"test", version}, nil))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("version %d: got %v, want %q", version, err, want)
		}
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
		if _, err := NewReader(testKind, data); err == nil || !strings.Contains(err.Error(), cause) {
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
		r, _ := NewReader(testKind, sample())
		read(r)
		if r.Finish() == nil {
			t.Errorf("%s: no fault", name)
		}
	}
}
