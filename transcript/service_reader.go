package transcript

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/rovertune/rovertune/internal/base/exact"
	"github.com/rovertune/rovertune/internal/base/textio"
)

// A serviceReader reads one recording's results as a service describes them.
type serviceReader struct {
	*service
	p        *parser
	channels []*serviceChannel
	turnList []Segment // of the current result
}

type serviceChannel struct {
	Recording
	choices []choice
	opening string // punctuation that waits for the next word
	joining bool   // the next word goes on with the last
	// lastPieces are the subwords that Words[lastWord:] were made of.
	lastPieces []piece
	lastWord   int
}

// A serviceWord is a word, a part of one, or a punctuation mark.
type serviceWord struct {
	piece
	channel string
	// mark is set for punctuation, and attaches may name its side.
	mark     bool
	attaches string
}

func (p *parser) readService(s *service, results []jsonValue) error {
	p.wordColumn = s.words == "."
	if s.stream || len(results) == 1 {
		p.namedByFile = true
		if err := p.addServiceResults(s, p.stem(), s.latest(results)); err != nil {
			return err
		}
		results = nil
	}
	for _, v := range results {
		id := audioID(s.audio.text(p.object(v)))
		if id == "" {
			return p.errorf("several results in one file, and this one names no audio: each recording needs a file of its own")
		}
		if err := p.addServiceResults(s, id, []jsonValue{v}); err != nil {
			return err
		}
	}
	p.settleStretches()
	return nil
}

// audioID makes "call" of "https://host/call.wav?signature".
func audioID(address string) string {
	address, _, _ = strings.Cut(address, "?")
	return textio.MediaStem(address[strings.LastIndexByte(address, '/')+1:])
}

// latest leaves out the messages that the next one with words replaces.
func (s *service) latest(results []jsonValue) []jsonValue {
	var kept []jsonValue
	previous := ""
	for _, v := range results {
		if s.revision == "" {
			return results
		}
		revision := s.revision.text(v.object())
		switch {
		case revision == "" && previous != "":
		case revision != "" && revision == previous:
			kept[len(kept)-1] = v
		default:
			kept, previous = append(kept, v), revision
		}
	}
	return kept
}

func (p *parser) addServiceResults(s *service, id string, results []jsonValue) error {
	reader := serviceReader{service: s, p: p}
	for _, v := range results {
		if err := reader.addResult(v); err != nil {
			return err
		}
	}
	channels := reader.channels
	if len(channels) == 0 {
		channels = []*serviceChannel{{}}
	}
	if len(channels) == 1 {
		channels[0].Channel = ""
	}
	slices.SortStableFunc(channels, func(a, b *serviceChannel) int { return strings.Compare(a.Channel, b.Channel) })
	for _, c := range channels {
		i, isNew := p.recording(id, c.Channel)
		if !isNew {
			return p.errorf("the id %s occurs twice", quote(id))
		}
		c.ID = id
		c.setNBest(c.choices)
		p.recordings[i] = c.Recording
	}
	return nil
}

func (r *serviceReader) addResult(v jsonValue) error {
	result := r.p.object(v)
	if message := r.failure.text(result); message != "" {
		return r.p.errorf("the job failed: %s reports %s", r.name, quote(message))
	}
	if status := r.status.text(result); status != "" && columnName(status) != r.done {
		return r.p.errorf("the job's status is %s: it has no transcript", quote(status))
	}
	if r.interim.holds(result) {
		return nil
	}
	for _, turn := range r.turns.all(v, result) {
		o := r.p.object(turn)
		at, err := r.span(o)
		if err != nil {
			return err
		}
		r.turnList = append(r.turnList, Segment{Speaker: r.word.text(o), Start: at.start, End: at.end})
	}
	slices.SortStableFunc(r.turnList, byStart)
	for i, phrase := range r.phrases.all(v, result) {
		if !phrase.isObject() {
			return r.p.at(phrase).errorf("expected a JSON object, found %s", quote(phrase.raw))
		}
		channel := r.channelOf(result)
		if r.phraseIsChannel {
			channel = strconv.Itoa(i + 1)
		}
		if err := r.addPhrase(phrase, channel); err != nil {
			return err
		}
	}
	return nil
}

// channelOf numbers channels from 1, and leaves a name as it is.
func (r *serviceReader) channelOf(o jsonObject) string {
	v := r.channel.value(o)
	label := strings.TrimSuffix(cmp.Or(v.first(), v).text(), ".0")
	n, err := strconv.ParseUint(strings.TrimPrefix(label, "channel_"), 10, 16)
	if err != nil {
		return label
	}
	if r.channelsFromZero {
		n++
	}
	return strconv.FormatUint(n, 10)
}

func (r *serviceReader) channelNamed(name string) (*serviceChannel, error) {
	const maxChannels = 1000
	for _, c := range r.channels {
		if c.Channel == name {
			return c, nil
		}
	}
	if len(r.channels) == maxChannels {
		return nil, r.p.errorf("more channels than the limit of %d", maxChannels)
	}
	c := &serviceChannel{Recording: Recording{Channel: name}}
	r.channels = append(r.channels, c)
	return c, nil
}

func (r *serviceReader) addPhrase(v jsonValue, channel string) error {
	phrase := r.p.object(v)
	alternatives := r.alternatives.all(v, phrase)
	if len(alternatives) == 0 || r.interim.holds(phrase) {
		return nil
	}
	best := alternatives[0].object()
	channel = cmp.Or(r.channelOf(phrase), channel)
	text := r.text.text(best)
	words, err := r.wordsOf(alternatives[0], best, phrase)
	if err != nil {
		return err
	}
	r.p.at(v)
	at, err := r.span(phrase)
	if err != nil {
		return err
	}
	if len(words) > 0 {
		channel = cmp.Or(words[0].channel, channel)
	} else if textio.Trim(text) == "" && !r.phraseIsChannel && (channel == "" || r.stream) {
		return nil
	}
	c, err := r.channelNamed(channel)
	if err != nil {
		return err
	}
	from := len(c.Words)
	switch {
	case len(words) == 0:
		c.Words, err = r.p.appendToken(c.Words, text, span{}, r.sharedConfidence(best))
		c.endStretch(r.speakerOf(phrase), at)
	case r.spokenWords && text != "":
		err = r.addRespelled(c, words, text)
		c.endStretch(cmp.Or(words[0].speaker, r.speakerOf(phrase)), at)
	default:
		err = r.addWords(words, channel, r.speakerOf(phrase))
	}
	if err != nil || len(alternatives) == 1 {
		return err
	}
	return r.addChoice(c, from, alternatives, phrase)
}

func (r *serviceReader) sharedConfidence(alternative jsonObject) string {
	if !r.scoreIsWords {
		return ""
	}
	return r.score.text(alternative)
}

func (r *serviceReader) speakerOf(o jsonObject) string {
	if speaker := strings.TrimSuffix(r.speaker.text(o), ".0"); speaker != r.nobody {
		return speaker
	}
	return ""
}

func (r *serviceReader) wordsOf(v jsonValue, alternative, phrase jsonObject) (words []serviceWord, err error) {
	shared := r.sharedConfidence(alternative)
	for _, item := range r.words.all(v, alternative) {
		o := r.p.object(item)
		if r.words == "." {
			o = append(o, phrase...)
		}
		if r.interim.holds(o) {
			continue
		}
		if text := r.word.value(o); !text.exists() || text.isObject() || text.isArray() {
			return nil, r.p.errorf("a word has no text: expected %s", quote(strings.Fields(string(r.word))[0]))
		}
		w := serviceWord{channel: r.channelOf(o), attaches: o.get("attachesto").text()}
		w.text = r.word.text(o)
		w.mark = r.punctuation.holds(o) || !r.subwords && isSentenceMark(w.text)
		w.probability = cmp.Or(r.confidence.text(o), shared)
		if err := r.p.confidence(new(Word), w.probability); err != nil {
			return nil, err
		}
		if r.logConfidence {
			w.probability = exponential(w.probability)
		}
		w.at, err = r.span(o)
		if err != nil {
			return nil, err
		}
		w.speaker = r.speakerOf(o)
		if speaker := speakerAt(r.turnList, w.at); speaker != "" && speaker != r.nobody {
			w.speaker = speaker
		}
		words = append(words, w)
	}
	return words, nil
}

// isSentenceMark is false for signs that are spoken, such as "&" and "%".
func isSentenceMark(text string) bool {
	return strings.TrimFunc(text, func(r rune) bool {
		return textio.IsSpace(r) || strings.ContainsRune(".,;:!?…¿¡。，、；：！？।،؟", r)
	}) == ""
}

// exponential turns a logarithm into a probability.
func exponential(field string) string {
	nanos, ok := parseDecimal(field)
	if !ok {
		return field
	}
	probability := exact.Exp(min(max(float64(nanos)/1e9, -50), 0))
	return string(appendConfidence(nil, Confidence(math.Round(probability*float64(Certain)))))
}

// speakerAt returns the speaker of the last turn that starts by the middle of a word.
func speakerAt(turns []Segment, word span) string {
	if len(turns) == 0 {
		return ""
	}
	after, _ := slices.BinarySearchFunc(turns, Segment{Start: (word.start+word.end)/2 + 1}, byStart)
	return turns[max(after-1, 0)].Speaker
}

func (r *serviceReader) addWords(words []serviceWord, channel, speaker string) error {
	if r.subwords {
		return r.addSubwords(words, channel)
	}
	for _, w := range words {
		c, err := r.channelNamed(cmp.Or(w.channel, channel))
		if err != nil {
			return err
		}
		if w.mark {
			c.attach(textio.Trim(w.text), w.attaches)
			continue
		}
		from := len(c.Words)
		c.Words, err = r.p.appendToken(c.Words, c.opening+textio.Trim(w.text), w.at, w.probability)
		if err != nil {
			return err
		}
		if c.joining && len(c.Words) == from+1 && w.at.known && c.Words[from-1].Duration != noTime {
			last := &c.Words[from-1]
			last.Text += c.Words[from].Text
			last.Duration = max(last.Duration, w.at.end-last.Start)
			c.Words = c.Words[:from]
		}
		c.opening, c.joining = "", false
		c.endTurn(cmp.Or(w.speaker, speaker))
	}
	return nil
}

// attach joins punctuation to the word before it, or keeps it for the next.
func (c *serviceChannel) attach(mark, side string) {
	const longestWord = 1000
	mark = asField(mark, "")
	opens := strings.IndexFunc(mark, func(r rune) bool { return r == '¿' || r == '¡' || unicode.In(r, unicode.Ps, unicode.Pi) }) == 0
	last := len(c.Words) - 1
	switch {
	case side == "next" || side == "" && opens:
		c.opening = c.opening[:min(len(c.opening), longestWord)] + mark
	case last >= 0 && len(c.Words[last].Text) < longestWord:
		c.Words[last].Text += mark
		c.joining = side == "both"
	}
}

func (r *serviceReader) addSubwords(tokens []serviceWord, channel string) error {
	c, err := r.channelNamed(channel)
	if err != nil {
		return err
	}
	// A word may go on in the next message, so the last one is read again.
	pieces := c.lastPieces
	c.Words = c.Words[:c.lastWord]
	for len(c.Segments) > 0 && c.Segments[len(c.Segments)-1].From >= c.lastWord {
		c.Segments = c.Segments[:len(c.Segments)-1]
	}
	if last := len(c.Segments) - 1; last >= 0 {
		c.Segments[last].To = c.lastWord
	}
	for _, t := range tokens {
		if textio.Trim(t.text) == "" { // a space has times of its own
			c.opening = " "
			continue
		}
		t.text, c.opening = c.opening+t.text, ""
		pieces = append(pieces, t.piece)
	}
	for len(pieces) > 0 {
		n := wordLength(pieces, true)
		c.lastPieces, c.lastWord = pieces[:n:n], len(c.Words)
		c.Words, err = r.p.appendPieces(c.Words, pieces[:n])
		if err != nil {
			return err
		}
		c.endTurn(pieces[0].speaker)
		pieces = pieces[n:]
	}
	return nil
}

func (r *serviceReader) addRespelled(c *serviceChannel, words []serviceWord, text string) (err error) {
	var spoken []Word
	for _, w := range words {
		spoken, err = r.p.appendToken(spoken, w.text, w.at, w.probability)
		if err != nil {
			return err
		}
	}
	c.Words = append(c.Words, respell(spoken, text)...)
	return nil
}

// addChoice keeps the alternatives to the words from an index on.
func (r *serviceReader) addChoice(c *serviceChannel, from int, alternatives []jsonValue, phrase jsonObject) error {
	next := choice{from: from, to: len(c.Words)}
	for _, v := range alternatives {
		o := r.p.object(v)
		text := r.text.text(o)
		if text == "" {
			words, err := r.wordsOf(v, o, phrase)
			if err != nil {
				return err
			}
			for _, w := range words {
				if !w.mark {
					text += " " + w.text
				}
			}
		}
		if err := r.p.addHypothesis(&next, text, r.score.text(o)); err != nil {
			return err
		}
	}
	c.choices = append(c.choices, next)
	return nil
}
