package transcript

import (
	"strings"
	"time"
)

// A service describes one kind of JSON that a speech service writes. All have
// the same levels, of which some may coincide: a file has results, a result has
// phrases, a phrase has alternatives, and an alternative has words.
type service struct {
	name   string
	claims func(result jsonObject) bool
	// stream is set if a file's results are the messages about one recording.
	// Otherwise each is a job, and audio tells the recordings of several apart.
	stream bool
	audio  jsonPath
	// status must be one of done, if it is there. failure is a message.
	status, failure jsonPath
	done            string
	// interim matches a result, phrase or word that is not part of the final transcript.
	interim jsonMatch
	// revision has the same value in a message and in those that replace it.
	revision jsonPath

	phrases, alternatives, words jsonPath
	// text and score are an alternative's. word and confidence are a word's.
	text, score      jsonPath
	word, confidence jsonPath
	// These are a phrase's or a word's.
	start, end, duration, speaker, channel jsonPath
	unit                                   time.Duration
	// turns leads to a result's speakers and their times, where words name none.
	turns       jsonPath
	punctuation jsonMatch
	nobody      string // the speaker where there is no diarization

	channelsFromZero bool
	phraseIsChannel  bool
	subwords         bool // a token without a space before it goes on with the word
	spokenWords      bool // words are as spoken, so the text gives their spelling
	scoreIsWords     bool // a word without a confidence gets its alternative's score
	logConfidence    bool
}

// tick is Azure's unit of time.
const tick = 100 * time.Nanosecond

func hasAny(paths jsonPath) func(jsonObject) bool {
	return func(o jsonObject) bool { return paths.value(o).exists() }
}

// services follow each maker's API reference or SDK. They are asked in this order.
var services = []service{
	{
		name: "deepgram", claims: hasAny("results.channels.alternatives channels.alternatives metadata.transactionkey errmsg"),
		failure: "errmsg", phrases: "results.channels channels", phraseIsChannel: true, channelsFromZero: true,
		alternatives: "alternatives", text: "transcript", score: "confidence",
		words: "words", word: "punctuatedword word", confidence: "confidence",
		start: "start", end: "end", unit: time.Second, speaker: "speaker",
	},
	{
		name: "deepgram", claims: hasAny("channel.alternatives"),
		stream: true, interim: jsonMatch{"isfinal": {"false"}}, phrases: ".", channel: "channelindex", channelsFromZero: true,
		alternatives: "channel.alternatives", text: "transcript", score: "confidence",
		words: "words", word: "punctuatedword word", confidence: "confidence",
		start: "start", end: "end", duration: "duration", unit: time.Second, speaker: "speaker",
	},
	{
		name: "assemblyai", claims: hasAny("turnorder audiostart"),
		stream: true, revision: "turnorder", interim: jsonMatch{"messagetype": {"PartialTranscript"}},
		phrases: ".", alternatives: ".", text: "transcript text", spokenWords: true,
		words: "words", word: "text", confidence: "confidence",
		start: "start", end: "end", unit: time.Millisecond, speaker: "speaker speakerlabel",
	},
	{
		name: "assemblyai", claims: isAssemblyAI,
		audio: "audiourl", status: "status", done: "completed", failure: "error",
		phrases: "utterances sentences paragraphs .", alternatives: ".", text: "text",
		words: "words", word: "text", confidence: "confidence",
		start: "start", end: "end", unit: time.Millisecond, speaker: "speaker", channel: "channel",
	},
	{ // batch
		name: "azure", claims: hasAny("recognizedphrases combinedrecognizedphrases"),
		audio: "source", phrases: "recognizedphrases",
		alternatives: "nbest", text: "display lexical", score: "confidence", scoreIsWords: true, spokenWords: true,
		words: "words displaywords", word: "word displaytext", confidence: "confidence",
		start: "offsetinticks offset", duration: "durationinticks duration", unit: tick,
		speaker: "speaker", channel: "channel", channelsFromZero: true,
	},
	{ // fast
		name: "azure", claims: hasAny("combinedphrases phrases.offsetmilliseconds"),
		phrases: "phrases", alternatives: ".", text: "text", score: "confidence", scoreIsWords: true,
		words: "words", word: "text", confidence: "confidence",
		start: "offsetmilliseconds offset", duration: "durationmilliseconds duration", unit: time.Millisecond,
		speaker: "speaker", channel: "channel", channelsFromZero: true,
	},
	{ // real-time, in simple or detailed form
		name: "azure", claims: hasAny("recognitionstatus"),
		stream: true, phrases: ".",
		alternatives: "nbest .", text: "display displaytext lexical", score: "confidence", scoreIsWords: true, spokenWords: true,
		words: "words displaywords", word: "word displaytext", confidence: "confidence",
		start: "offsetinticks offset", duration: "durationinticks duration", unit: tick,
		speaker: "speakerid speaker", nobody: "Unknown", channel: "channel", channelsFromZero: true,
	},
	{ // v1
		name: "speechmatics", claims: func(o jsonObject) bool { return hasAny("words.name")(o) || o.has("job") && o.has("words") },
		audio: "job.name", phrases: ".", alternatives: ".", turns: "speakers", nobody: "UU",
		words: "words", word: "name", confidence: "confidence", start: "time", duration: "duration", unit: time.Second,
	},
	{ // real-time
		name: "speechmatics", claims: jsonMatch{"message": {"AddTranscript", "AddPartialTranscript", "RecognitionStarted"}}.holds,
		stream: true, interim: jsonMatch{"message": {"AddPartialTranscript", "AddTranslation", "AddPartialTranslation"}, "type": {"speaker_change"}},
		phrases: "results", alternatives: "alternatives", score: "confidence", punctuation: jsonMatch{"type": {"punctuation"}},
		words: ".", word: "content", confidence: "confidence",
		start: "starttime", end: "endtime", unit: time.Second, speaker: "speaker", nobody: "UU", channel: "channel",
	},
	{ // v2
		name: "speechmatics", claims: func(o jsonObject) bool {
			return hasAny("results.alternatives.content")(o) || o.has("job") && o.get("results").isArray()
		},
		audio: "job.dataname", interim: jsonMatch{"type": {"speaker_change"}},
		phrases: "results", alternatives: "alternatives", score: "confidence", punctuation: jsonMatch{"type": {"punctuation"}},
		words: ".", word: "content", confidence: "confidence",
		start: "starttime", end: "endtime", unit: time.Second, speaker: "speaker", nobody: "UU", channel: "channel",
	},
	{ // vosk-transcriber
		name: "vosk", claims: hasAny("monologues.terms"),
		phrases: "monologues", alternatives: ".", words: "terms", word: "text", confidence: "confidence",
		start: "start", end: "end", unit: time.Second, speaker: "speaker.name speaker.id", nobody: "unknown",
	},
	{
		name: "revai", claims: hasAny("monologues"),
		phrases: "monologues", alternatives: ".", punctuation: jsonMatch{"type": {"punct"}},
		words: "elements", word: "value", confidence: "confidence",
		start: "ts", end: "endts", unit: time.Second, speaker: "speakerinfo.displayname speaker",
	},
	{
		name: "revai", claims: hasAny("elements.value"),
		stream: true, interim: jsonMatch{"type": {"partial"}}, phrases: ".", alternatives: ".", punctuation: jsonMatch{"type": {"punct"}},
		words: "elements", word: "value", confidence: "confidence",
		start: "ts", end: "endts", unit: time.Second, speaker: "speakerid",
	},
	{
		name: "gladia", claims: hasAny("result.transcription.utterances transcription.utterances fulltranscript requestparams.audiourl prediction.timebegin"),
		audio: "file.filename", status: "status", done: "done", failure: "errorcode",
		phrases: "result.transcription.utterances transcription.utterances utterances prediction", alternatives: ".", text: "text transcription",
		words: "words", word: "word", confidence: "confidence",
		start: "start timebegin", end: "end timeend", unit: time.Second,
		speaker: "speaker", nobody: "speaker_not_activated", channel: "channel", channelsFromZero: true,
	},
	{ // live
		name: "gladia", claims: hasAny("data.utterance.text"),
		stream: true, interim: jsonMatch{"data.isfinal": {"false"}, "type": {"translation", "named_entity_recognition", "sentiment_analysis"}},
		phrases: "data.utterance", alternatives: ".", text: "text", words: "words", word: "word", confidence: "confidence",
		start: "start", end: "end", unit: time.Second, speaker: "speaker", channel: "channel", channelsFromZero: true,
	},
	{
		name: "soniox", claims: isSoniox,
		stream: true, failure: "errormessage",
		interim: jsonMatch{"isfinal": {"false"}, "translationstatus": {"translation"}, "isaudioevent": {"true"}, "text": {"<end>", "<fin>"}},
		phrases: ".", alternatives: ".", words: "tokens words", word: "text", confidence: "confidence", subwords: true,
		start: "startms", end: "endms", duration: "durationms", unit: time.Millisecond, speaker: "speaker",
	},
	{
		name: "elevenlabs", claims: isElevenLabs,
		interim: jsonMatch{"type": {"spacing", "audio_event"}},
		phrases: "transcripts data.transcription .", alternatives: ".", text: "text",
		words: "words", word: "text", confidence: "logprob", logConfidence: true,
		start: "start", end: "end", unit: time.Second, speaker: "speakerid", channel: "channelindex", channelsFromZero: true,
	},
	{
		name: "vosk", claims: isVosk,
		stream: true, phrases: ".", alternatives: "alternatives .", text: "text", score: "confidence",
		words: "result", word: "word", confidence: "conf", start: "start", end: "end", unit: time.Second,
	},
}

// isAssemblyAI also knows a result that was trimmed to its words, by their whole milliseconds.
func isAssemblyAI(o jsonObject) bool {
	if o.has("acousticmodel") || o.has("audiourl") && o.has("status") && o.has("id") && (o.has("words") || o.has("error")) {
		return true
	}
	word := jsonPath("words utterances.words sentences.words paragraphs.words").value(o).first().object()
	start, wholeStart := wholeNumber(word.get("start").text())
	end, wholeEnd := wholeNumber(word.get("end").text())
	return word.has("text") && word.has("confidence") && wholeStart && wholeEnd && (end-start >= 10 || o.has("audioduration"))
}

func isSoniox(o jsonObject) bool {
	return hasAny("tokens.startms tokens.isfinal finalaudioprocms finalproctimems")(o) ||
		o.has("tokens") && o.has("id") && len(o) == 3 && o.has("text") && !o.get("tokens").first().exists()
}

func isElevenLabs(o jsonObject) bool {
	word := jsonPath("words transcripts.words data.transcription.words").value(o).first().object()
	return word.has("text") && jsonMatch{"type": {"word", "spacing", "audio_event"}}.holds(word) ||
		o.has("languagecode") && o.has("languageprobability") && o.has("words") || hasAny("transcripts.languageprobability")(o)
}

// isVosk leaves a record with an id to the reader of N-best lists.
func isVosk(o jsonObject) bool {
	return !o.hasID() && (hasAny("result.word partialresult")(o) || len(o) == 1 && o.get("partial").isString() ||
		len(o) == 1 && hasAny("alternatives.text")(o))
}

// serviceFormat is the format that reads all that one maker writes.
func serviceFormat(name string) format {
	find := func(records []jsonObject) *service {
		for i := range services {
			s := &services[i]
			for n, o := range records {
				if s.name == name && (n == 0 || s.stream) && s.claims(o) {
					return s
				}
			}
		}
		return nil
	}
	read := func(p *parser) error {
		results, err := p.jsonRecords()
		if err != nil {
			return err
		}
		s := find(firstJSONObjects(p.text))
		switch {
		case s != nil:
			return p.readService(s, results)
		case strings.Trim(p.text, "[]{} \t\n") != "":
			return p.errorf("the JSON has none of the keys of the format %s", name)
		}
		p.fileRecording("")
		return nil
	}
	return format{name: name, claims: func(s sample) bool { return find(s.records) != nil }, read: read}
}
