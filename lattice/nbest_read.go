package lattice

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rovertune/rovertune/internal/base/textio"
)

// This file reads n-best lists, each as a lattice whose paths share no arc:
//
//	utterance score words...            a table, of any number of utterances
//	acoustic lm count words...          SRILM (nbest-format(5)), a file an utterance
//	(score) words...                    SRILM's NBestList1.0
//	(score) word ( st: et: g: a: )...   SRILM's NBestList2.0
//	words... score                      PocketSphinx, in UTTERANCE.hyp
//	start end word score                HTK's MLF, with /// between hypotheses

const (
	mlfHeader   = "#!MLF!#"
	srilmHeader = "NBestList"
	// srilmLMScale is the default of SRILM's -rescore-lmw.
	srilmLMScale = 8
	// byteLog is SRILM's and PocketSphinx's unit of scores in nats: 1024 ln 1.0001.
	byteLog = 1024 * 0.00009999500033330834
)

// A listedWord is a word of a hypothesis; its times are zero where it has none.
type listedWord struct {
	text         string
	start, end   time.Duration
	acoustic, lm float64
}

func newListDraft(id, path string, lmScale float64) *draft {
	return newDraft(strings.Clone(id), path, lmScale)
}

// addHypothesis adds a path. The scores are those that its words do not carry.
func (d *draft) addHypothesis(acoustic, lm float64, words []listedWord) {
	if len(d.Times) == 0 {
		d.start, d.end = d.addNode(0), d.addNode(0)
	}
	at := d.start
	step := func(until time.Duration, a Arc) {
		a.From, a.To = at, d.addNode(max(until, d.Times[at]))
		d.addArc(a)
		at = a.To
	}
	for _, w := range words {
		if w.start > d.Times[at] {
			step(w.start, Arc{})
		}
		step(w.end, Arc{Word: d.word(w.text), Acoustic: w.acoustic, LM: w.lm})
	}
	d.addArc(Arc{From: at, To: d.end, Acoustic: acoustic, LM: lm})
	d.Times[d.end] = max(d.Times[d.end], d.Times[at])
}

func untimed(fields []string) []listedWord {
	words := make([]listedWord, len(fields))
	for i, text := range fields {
		words[i].text = text
	}
	return words
}

// parseScore reads a logarithm, of which one unit is so many nats.
func parseScore(field string, unit float64) (float64, error) {
	x, err := parseFloat(field)
	score, ok := checkScore(float64(x * unit))
	if err != nil || !ok {
		return 0, fmt.Errorf("%.40q is not a score", field)
	}
	return score, nil
}

func (r *reader) readNBest(text *lines, first string) error {
	fields := strings.Fields(first)
	switch {
	case first == mlfHeader:
		return r.readMLF(text)
	case first == srilmHeader+"1.0":
		return r.readList(text, 1, (*draft).parseSRILMScored)
	case first == srilmHeader+"2.0": // its g: scores are scaled already
		return r.readList(text, 1, (*draft).parseSRILMTimed)
	case strings.HasPrefix(first, srilmHeader):
		return textio.Errorf(text.path, 0, "utterance %s: unknown version %.40q", utteranceOf(text.path), first)
	case isPocketSphinxList(text.path, fields):
		return r.readList(text, pocketSphinxLMScale, (*draft).parsePocketSphinxHypothesis)
	case isSRILMList(fields):
		return r.readList(text, srilmLMScale, (*draft).parseSRILMColumns)
	}
	return r.readNBestTable(text)
}

func (r *reader) readNBestTable(text *lines) error {
	var drafts []*draft
	byID := map[string]*draft{}
	id := utteranceOf(text.path)
	for text.scan() {
		fields := textio.Fields(nil, text.line)
		if len(fields) == 0 || text.line[0] == '#' {
			continue
		}
		id = fields[0]
		if len(fields) < 2 {
			return text.failed(id, errors.New("a line of an n-best list has an utterance, a score and words"))
		}
		score, err := parseScore(fields[1], 1)
		if err != nil {
			return text.failed(id, err)
		}
		d := byID[id]
		if d == nil {
			d = newListDraft(id, text.path, 1)
			byID[d.ID], drafts = d, append(drafts, d)
		}
		d.addHypothesis(score, 0, untimed(fields[2:]))
	}
	if err := text.err(id); err != nil {
		return err
	}
	for _, d := range drafts {
		if err := r.add(d); err != nil {
			return err
		}
	}
	return nil
}

// readList reads one utterance's list, a hypothesis a line.
func (r *reader) readList(text *lines, lmScale float64, parse func(d *draft, fields []string) error) error {
	d := newListDraft(utteranceOf(text.path), text.path, lmScale)
	for text.scan() {
		fields := textio.Fields(nil, text.line)
		if len(fields) == 0 || strings.HasPrefix(text.line, srilmHeader) || text.line[0] == '#' {
			continue
		}
		if err := parse(d, fields); err != nil {
			return text.failed(d.ID, err)
		}
	}
	if err := text.err(d.ID); err != nil {
		return err
	}
	return r.add(d)
}

func (d *draft) parsePocketSphinxHypothesis(fields []string) error {
	score, err := parseScore(fields[len(fields)-1], byteLog)
	d.addHypothesis(score, 0, untimed(slices.DeleteFunc(fields[:len(fields)-1], func(word string) bool { return word == "(null)" })))
	return err
}

func (d *draft) parseSRILMColumns(fields []string) error {
	if len(fields) < 3 || !isDigits(fields[2]) {
		return errors.New("a hypothesis begins with an acoustic score, an LM score and its number of words")
	}
	acoustic, err := parseScore(fields[0], math.Ln10)
	if err != nil {
		return err
	}
	lm, err := parseScore(fields[1], math.Ln10)
	d.addHypothesis(acoustic, lm, untimed(fields[3:]))
	return err
}

func (d *draft) parseSRILMScored(fields []string) error {
	score, err := parseScore(strings.Trim(fields[0], "()"), byteLog)
	d.addHypothesis(score, 0, untimed(fields[1:]))
	return err
}

func (d *draft) parseSRILMTimed(fields []string) error {
	total, err := parseScore(strings.Trim(fields[0], "()"), byteLog)
	if err != nil {
		return err
	}
	const size = 11 // word ( st: 0.1 et: 0.2 g: -3 a: -4 )
	var words []listedWord
	var lm float64
	for rest := fields[1:]; len(rest) > 0; rest = rest[size:] {
		if len(rest) < size || rest[1] != "(" || rest[size-1] != ")" {
			return errors.New("each word is followed by ( st: et: g: a: )")
		}
		start, startErr := slfField{"st", rest[3]}.time(1)
		end, endErr := slfField{"et", rest[5]}.time(1)
		grammar, grammarErr := parseScore(rest[7], byteLog)
		if err := errors.Join(startErr, endErr, grammarErr); err != nil {
			return err
		}
		// Phones and states follow their word, inside its time.
		if len(words) == 0 || end > words[len(words)-1].end {
			words = append(words, listedWord{text: rest[0], start: start, end: end})
			lm += grammar
		}
	}
	d.addHypothesis(total-lm, lm, words)
	return nil
}

// readMLF reads what HVite -n writes: times in units of 100 ns, natural logarithms.
func (r *reader) readMLF(text *lines) error {
	var d *draft
	var words []listedWord
	id := utteranceOf(text.path)
	for text.scan() {
		switch line := text.line; {
		case line == "" || d == nil && line[0] == '#':
		case d == nil:
			id = utteranceOf(strings.Trim(line, `"`))
			if line[0] != '"' || id == "" {
				return text.failed(id, errors.New("an entry of an MLF begins with a file name in quotes"))
			}
			d = newListDraft(id, text.path, 1)
		case line == "///" || line == ".":
			if len(words) > 0 || len(d.Times) > 0 || line == "///" {
				d.addHypothesis(0, 0, words)
			}
			words = words[:0]
			if line == "." {
				if err := r.add(d); err != nil {
					return err
				}
				d = nil
			}
		default:
			word, err := parseMLFWord(textio.Fields(nil, line))
			if err != nil {
				return text.failed(id, err)
			}
			words = append(words, word)
		}
	}
	if err := text.err(id); err != nil || d == nil {
		return err
	}
	return text.failed(id, errCutOff)
}

func parseMLFWord(fields []string) (w listedWord, err error) {
	if len(fields) >= 3 && isDigits(fields[0]) && isDigits(fields[1]) {
		for i, t := range []*time.Duration{&w.start, &w.end} {
			units, err := strconv.ParseInt(fields[i], 10, 64)
			if err != nil || units > int64(maxTime/100) {
				return w, fmt.Errorf("the time %.40s is past %.0f hours", fields[i], maxTime.Hours())
			}
			*t = time.Duration(units) * 100
		}
		fields = fields[2:]
	}
	if len(fields) == 0 || len(fields) > 2 {
		return w, errors.New("a label has the form [start end] word [score]: decode without -m and -f")
	}
	w.text, _ = cutValue(fields[0], true)
	if len(fields) == 2 {
		w.acoustic, err = parseScore(fields[1], 1)
	}
	return w, err
}
