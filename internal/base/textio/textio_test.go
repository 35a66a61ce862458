package textio

import (
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/rovertune/rovertune/internal/testkit/testenv"
)

func lines(r io.Reader, encoding string) (lines, warnings []string, err error) {
	f, err := New("in", r, Options{Encoding: encoding})
	if err != nil {
		return nil, nil, err
	}
	for f.Scan() {
		lines = append(lines, f.Line())
	}
	return lines, f.Warnings(), f.Err()
}

func TestEncodingsAndLineEndings(t *testing.T) {
	for _, c := range []struct{ about, data, encoding, want, warning string }{
		{"mixed endings", "a\r\nb\rc\n\nd", "", "a|b|c||d", ""},
		{"marks of joined files", "\uFEFFa\n\uFEFFb\n\x1a", "", "a|b", ""},
		{"UTF-16", "\xff\xfea\x00\r\x00\n\x00\xe9\x00", "", "a|é", ""},
		{"UTF-16 without a mark", "\x00a\x00\n\x00\xe9", "", "a|é", ""},
		{"UTF-32", "\xff\xfe\x00\x00a\x00\x00\x00", "", "a", ""},
		{"Windows-1252", "a\nl\x92\xe9t\xe9\n\xe0", "", "a|l’été|à", "in:2: not UTF-8, so read as Windows-1252 (lines: 2)"},
		{"a named encoding", "\xc4\xe3\xba\xc3\n", "GBK", "你好", ""},
		{"a mark outranks the name", "\uFEFFé", "cp1251", "é", ""},
		{"UTF-8 outranks a code page", "a\ncafé", "windows-1252", "a|café", "in: is UTF-8, so not read as Windows 1252"},
		{"UTF-8 outranks GBK", "你好", "gbk", "你好", "in: is UTF-8"},
		{"GBK that is UTF-8 by chance", "\xd2\xbb", "gbk", "一", ""},
		{"an encoding that shifts", "\x1b$B$\"\x1b(B", "iso-2022-jp", "あ", ""},
		{"a terminal's colours", "\x1b[38;5;71ma\x1b[0m b", "", "a b", ""},
		{"joined gzip files", testenv.Gzipped("a\n") + testenv.Gzipped("b\n"), "", "a|b", ""},
	} {
		got, warnings, err := lines(iotest.OneByteReader(strings.NewReader(c.data)), c.encoding)
		if err != nil || strings.Join(got, "|") != c.want {
			t.Errorf("%s: got %q, %v", c.about, got, err)
		}
		if all := strings.Join(warnings, ""); !strings.HasPrefix(all, c.warning) || c.warning == "" && all != "" {
			t.Errorf("%s: warnings are %q", c.about, all)
		}
	}
}

func TestRefusals(t *testing.T) {
	packed := testenv.Gzipped(strings.Repeat("some words\n", 50))
	for _, c := range []struct{ data, encoding, want string }{
		{packed[:len(packed)-4], "", "in:51: the gzip file is cut off"},
		{packed[:5], "", "the gzip file is cut off"},
		{packed[:len(packed)-8] + "12345678", "", "the gzip file is damaged"},
		{"some words here\nand there\x00\x00", "", "in:2: a zero byte"},
		{"a\n\xef\xf0\xe8\xe2\xe5\xf2\n", "", "in:2: the text is neither UTF-8 nor Windows-1252"},
		{"a\n\xc4\xe3\xba\xc3 \xca\xc0\xbd\xe7 \xb5\xc4\n", "", "in:2: the text is neither UTF-8 nor Windows-1252"},
		{"é\ncaf\xc3", "", "in:2: the file is cut off inside a character"},
		{"\xff\xfea\x00b", "", "in:1: the file is cut off inside a character"},
		{"caf\xe9 noir\n", "utf-8", "in:1: the line is not valid UTF-8"},
		{"a\n\x81 b\n", "gbk", "in:2: the line is not valid GBK"},
		{"a", "klingon", `unknown encoding "klingon"`},
		{"PK\x03\x04", "", "a zip archive"},
	} {
		if got, _, err := lines(strings.NewReader(c.data), c.encoding); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %q, %v; want %q", c.data, got, err, c.want)
		}
	}
}

func TestLinesSurviveEveryBlockBoundary(t *testing.T) {
	for shift := range 5 {
		want := append([]string{strings.Repeat("x", shift)}, slices.Repeat([]string{"éa"}, 20_000)...)
		want = append(want, strings.Repeat("long ", 200_000))
		got, _, err := lines(strings.NewReader(strings.Join(want, "\r\n")), "")
		if err != nil || !slices.Equal(got, want) {
			t.Fatalf("shift %d: %d lines of %d, %v", shift, len(got), len(want), err)
		}
	}
}

type endless struct{}

func (endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = 'x'
	}
	return len(p), nil
}

func TestAnEndlessLineIsRefused(t *testing.T) {
	if _, _, err := lines(endless{}, ""); err == nil || !strings.Contains(err.Error(), "in:1: the line is longer than the limit") {
		t.Errorf("got %v", err)
	}
}

func TestAFilePastTheLimitIsRefusedUnread(t *testing.T) {
	path := filepath.Join(t.TempDir(), "sparse")
	if err := os.WriteFile(path, nil, 0o644); err != nil {
		t.Fatal(err)
	}
	if err := os.Truncate(path, MaxText+1); err != nil {
		t.Skip(err)
	}
	if _, _, err := ReadAll(path, Options{}); err == nil || !strings.Contains(err.Error(), "larger than the limit") {
		t.Errorf("got %v", err)
	}
}

func TestFieldsSplitAtEverySpace(t *testing.T) {
	got := Fields([]string{"old"}, " a\tb\u00a0é\u3000你\u200bd\u200cx  ")
	if want := []string{"a", "b", "é", "你", "d\u200cx"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestExpand(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, path := range []string{"d/b", "d/a[1]", "d/.hidden", "d/.git/x", "d/sub/c"} {
		os.MkdirAll(filepath.Dir(path), 0o755)
		if err := os.WriteFile(path, nil, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	for path, want := range map[string]string{"d": "d/a[1] d/b d/sub/c", "d/*": "d/a[1] d/b d/sub/c", "d/a[1]": "d/a[1]", "d/*/c": "d/sub/c", "-": "-"} {
		if got, err := Expand(path); err != nil || filepath.ToSlash(strings.Join(got, " ")) != want {
			t.Errorf("%s: got %q, %v", path, got, err)
		}
	}
	for _, path := range []string{"none", "d/*.ctm", "d/["} {
		if _, err := Expand(path); err == nil || !strings.HasPrefix(err.Error(), path+": ") {
			t.Errorf("%s: got %v", path, err)
		}
	}
}

func FuzzText(f *testing.F) {
	for _, seed := range []string{"a\r\nb", "\xff\xfea\x00", "caf\xe9\n", "\uFEFF\r", testenv.Gzipped("a\rb")} {
		f.Add(seed, uint8(0))
		f.Add(seed, uint8(1))
	}
	encodings := []string{"", "gbk", "windows-1251", "shift_jis", "utf-8", "utf-16"}
	f.Fuzz(func(t *testing.T, data string, choice uint8) {
		encoding := encodings[int(choice)%len(encodings)]
		got, _, err := lines(strings.NewReader(data), encoding)
		if err != nil {
			return
		}
		file, _ := New("in", strings.NewReader(data), Options{Encoding: encoding})
		text, err := file.Text()
		if err != nil || !utf8.ValidString(text) || strings.ContainsAny(text, "\r\x00") || strings.Join(got, "\n") != strings.TrimSuffix(text, "\n") {
			t.Fatalf("the text is %q, %v, and the lines are %q", text, err, got)
		}
	})
}
