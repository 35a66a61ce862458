package textio

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var (
	byteOrderMark = []byte("\uFEFF")
	replacement   = []byte("\uFFFD")
	colourCode    = regexp.MustCompile("\x1b\\[[0-9;]*m") // in text saved from a terminal
	utf16LE       = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	utf16BE       = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
)

// A decoder turns a file's bytes into UTF-8.
type decoder struct {
	io.Reader
	encoding            encoding.Encoding // nil while the file is taken for UTF-8 or Windows-1252
	verbatim, unnamable bool
	// byBlock is set while a named code page is decoded a block at a time, and
	// undecided until the first block beyond ASCII has shown that it applies.
	byBlock, undecided bool
	overruled          encoding.Encoding // named, but the file is UTF-8

	sawUTF8                  bool // beyond ASCII
	legacyLines, firstLegacy int
}

func newDecoder(in *bufio.Reader, o Options) (*decoder, error) {
	named, err := lookup(o.Encoding)
	if err != nil {
		return nil, err
	}
	head, _ := in.Peek(512) // an error comes again with the first block
	d := &decoder{Reader: in, encoding: marked(head), unnamable: o.Unnamable}
	// One setting serves all files of a run, so what a file shows of itself outranks it.
	switch {
	case (d.encoding == nil || d.encoding == unicode.UTF8) && o.Verbatim != nil && o.Verbatim(head):
		d.verbatim = true
	case d.encoding == nil && named != nil && isWide(named) && isNarrow(head):
		d.encoding, d.overruled = unicode.UTF8, named
	case d.encoding == nil:
		d.encoding = named
		d.byBlock = named != nil && named != unicode.UTF8 && extendsASCII(named)
		d.undecided = d.byBlock
	}
	if d.encoding != nil && d.encoding != unicode.UTF8 && !d.byBlock {
		d.Reader = d.encoding.NewDecoder().Reader(in)
	}
	return d, nil
}

// isWide is true of UTF-16, in which a line ending has a zero byte.
func isWide(e encoding.Encoding) bool {
	encoded, _ := e.NewEncoder().Bytes(newline)
	return bytes.IndexByte(encoded, 0) >= 0
}

// isNarrow tells whether a file begins with lines of UTF-8.
func isNarrow(head []byte) bool {
	end := bytes.LastIndexByte(head, '\n')
	return end > 0 && bytes.IndexByte(head, 0) < 0 && utf8.Valid(head[:end])
}

// extendsASCII is false of UTF-16, EBCDIC and the encodings that shift by escapes.
func extendsASCII(e encoding.Encoding) bool {
	const probe = "\x1b$B ~{ aZ09\r\n"
	decoded, err := e.NewDecoder().String(probe)
	return err == nil && decoded == probe
}

// decodeBlock applies a named code page, unless the file is plainly UTF-8.
func (d *decoder) decodeBlock(block []byte) ([]byte, error) {
	if d.undecided {
		// A few characters of a two-byte code page can be valid UTF-8 by chance.
		const beyondChance = 4
		_, oneByte := d.encoding.(*charmap.Charmap)
		switch valid, extra := utf8.Valid(block), len(block)-utf8.RuneCount(block); {
		case valid && extra == 0:
			return block, nil
		case valid && (extra >= beyondChance || oneByte):
			d.overruled = d.encoding
			d.encoding = unicode.UTF8
			d.byBlock = false
			return block, nil
		}
		d.undecided = false
	}
	return d.encoding.NewDecoder().Bytes(block)
}

// CheckEncoding tells whether Options.Encoding may be name.
func CheckEncoding(name string) error {
	_, err := lookup(name)
	return err
}

func lookup(name string) (encoding.Encoding, error) {
	if name == "" || strings.EqualFold(name, "auto") {
		return nil, nil
	}
	for _, spelling := range []string{name, strings.ReplaceAll(name, "_", "-"), strings.ReplaceAll(name, "-", "")} {
		if e, err := htmlindex.Get(spelling); err == nil && e != encoding.Replacement {
			return e, nil
		}
		if e, err := ianaindex.IANA.Encoding(spelling); err == nil && e != nil {
			return e, nil
		}
	}
	return nil, fmt.Errorf("unknown encoding %q: use a name such as utf-8, windows-1251, gbk or shift_jis", name)
}

// marked returns the encoding that a byte order mark shows, or that the zero
// bytes of UTF-16 without a mark show.
func marked(head []byte) encoding.Encoding {
	switch s := string(head); {
	case strings.HasPrefix(s, "\xef\xbb\xbf"):
		return unicode.UTF8
	case strings.HasPrefix(s, "\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(s, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(s, "\xff\xfe"):
		return utf16LE
	case strings.HasPrefix(s, "\xfe\xff"):
		return utf16BE
	}
	var zeros [2]int
	for i, c := range head {
		if c == 0 {
			zeros[i%2]++
		}
	}
	switch some := len(head) / 16; {
	case zeros[1] > some && zeros[0] <= zeros[1]/16:
		return utf16LE
	case zeros[0] > some && zeros[1] <= zeros[0]/16:
		return utf16BE
	}
	return nil
}

// repair makes whole lines valid UTF-8 without byte order marks, which joined
// files also have in the middle. The block follows line number before. An error
// comes with its line.
func (d *decoder) repair(block []byte, before int) ([]byte, int, error) {
	lineAt := func(i int) int { return before + bytes.Count(block[:i], newline) + 1 }
	if i := bytes.IndexByte(block, 0); i >= 0 {
		return nil, lineAt(i), errors.New("a zero byte: the file is not text, or is damaged")
	}
	if d.byBlock {
		var err error
		block, err = d.decodeBlock(block)
		if err != nil {
			return nil, before + 1, err
		}
	}
	if d.encoding != nil && d.encoding != unicode.UTF8 {
		if i := bytes.Index(block, replacement); i >= 0 && d.encoding != utf16LE && d.encoding != utf16BE {
			return nil, lineAt(i), fmt.Errorf("the line is not valid %v", d.encoding)
		} else if bytes.HasSuffix(block, replacement) {
			return nil, lineAt(len(block)), errors.New("the file is cut off inside a character")
		}
	}
	if bytes.Contains(block, byteOrderMark) {
		block = bytes.ReplaceAll(block, byteOrderMark, nil)
	}
	block = StripColours(block)
	if d.verbatim || utf8.Valid(block) {
		return block, 0, nil
	}
	out := make([]byte, 0, len(block)+len(block)/8)
	for line := range bytes.Lines(block) {
		before++
		if utf8.Valid(line) {
			d.sawUTF8 = d.sawUTF8 || utf8.RuneCount(line) < len(line)
			out = append(out, line...)
			continue
		}
		if err := d.checkLegacy(line); err != nil {
			return nil, before, err
		}
		for _, c := range line {
			out = utf8.AppendRune(out, charmap.Windows1252.DecodeByte(c))
		}
		d.legacyLines++
		if d.firstLegacy == 0 {
			d.firstLegacy = before
		}
	}
	return out, 0, nil
}

// checkLegacy refuses a line that is not UTF-8 unless it looks like Western
// text, whose accented letters stand alone or in twos and threes. Other scripts
// come in long runs.
func (d *decoder) checkLegacy(line []byte) error {
	good := 0
	bad := 0
	longest := 0
	for rest := line; len(rest) > 0; {
		r, size := utf8.DecodeRune(rest)
		if r == utf8.RuneError && size == 1 {
			if !utf8.FullRune(rest) && (d.sawUTF8 || good > 0) {
				return errors.New("the file is cut off inside a character")
			}
			bad++
		} else if size > 1 {
			good++
		}
		rest = rest[size:]
	}
	run := 0
	high := 0
	undefined := false
	for _, c := range line {
		if c < utf8.RuneSelf || c == 0xa0 {
			run = 0
		} else if c >= 0xa1 {
			run++
			high++
		}
		longest = max(longest, run)
		undefined = undefined || charmap.Windows1252.DecodeByte(c) == utf8.RuneError
	}
	switch {
	case d.encoding != nil || good > bad:
		return errors.New("the line is not valid UTF-8")
	case longest > 4 || undefined || high > 5 && 2*high > len(line):
		if d.unnamable {
			return errors.New("the text is neither UTF-8 nor Windows-1252: save it as UTF-8")
		}
		return errors.New("the text is neither UTF-8 nor Windows-1252: name its encoding, such as windows-1251, gbk or shift_jis")
	}
	return nil
}

// StripColours returns text without a terminal's colour codes.
func StripColours(text []byte) []byte {
	if bytes.IndexByte(text, 0x1b) < 0 {
		return text
	}
	return colourCode.ReplaceAll(text, nil)
}
