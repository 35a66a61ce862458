package transcript

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/rovertune/rovertune/internal/base/textio"
)

// A format is one way to store transcripts. Each has a file of its own.
type format struct {
	name       string
	extensions []string
	// claims tells whether a file's first lines can only be in this format.
	claims func(sample) bool
	read   func(*parser) error
	write  func(*bufio.Writer, *Transcript) error
}

// formats are asked in this order whether they claim a file.
var formats = []format{
	serviceFormat("deepgram"),
	serviceFormat("assemblyai"),
	serviceFormat("azure"),
	serviceFormat("speechmatics"),
	serviceFormat("vosk"),
	serviceFormat("revai"),
	serviceFormat("gladia"),
	serviceFormat("soniox"),
	serviceFormat("elevenlabs"),
	{"funasr", nil, claimsFunASR, readFunASR, nil},
	{"lhotse", nil, claimsLhotse, readLhotse, nil},
	{"amazon", nil, claimsAmazon, readAmazon, nil},
	{"google", nil, claimsGoogle, readGoogle, nil},
	{"nemo", nil, claimsNeMo, readRecords, writeNeMo},
	{"seglst", []string{".seglst"}, claimsSegLST, readRecords, writeSegLST},
	{"whisper", nil, claimsWhisper, readWhisper, nil},
	{"json", []string{".json"}, claimsJSON, readJSON, writeJSON},
	{"jsonl", []string{".jsonl", ".ndjson"}, nil, readJSON, writeJSONLines},
	{"textgrid", []string{".textgrid"}, claimsTextGrid, readTextGrid, nil},
	{"elan", []string{".eaf"}, claimsELAN, readELAN, nil},
	{"ttml", []string{".ttml", ".dfxp", ".itt"}, claimsTTML, readTTML, nil},
	{"icefall", nil, claimsIcefall, readIcefall, nil},
	{"rttm", []string{".rttm"}, claimsRTTM, readRTTM, nil},
	{"nlp", []string{".nlp"}, claimsNLP, readNLP, nil},
	{"vtt", []string{".vtt", ".webvtt"}, claimsVTT, readVTT, writeVTT},
	{"srt", []string{".srt"}, claimsSRT, readSRT, writeSRT},
	{"sbv", []string{".sbv"}, claimsSBV, readSBV, nil},
	{"csv", []string{".csv", ".tsv"}, claimsTable, readTable, nil},
	{"parquet", []string{".parquet"}, nil, readNoParquet, nil},
	{"ctm", []string{".ctm"}, claimsCTM, readCTM, writeCTM},
	{"stm", []string{".stm"}, claimsSTM, readSTM, writeSTM},
	{"trn", []string{".trn"}, claimsTRN, readTRN, writeTRN},
	{"kaldi", []string{".kaldi"}, nil, readKaldi, writeKaldi},
	{"lines", nil, nil, readLines, writeLines},
	{"text", nil, nil, readText, writeText},
}

// Formats lists the names that ReadOptions.Format takes.
func Formats() []string {
	var names []string
	for _, f := range formats {
		names = append(names, f.name)
	}
	return names
}

// OutputFormats lists the names that Write takes.
func OutputFormats() []string {
	var names []string
	for _, f := range formats {
		if f.write != nil {
			names = append(names, f.name)
		}
	}
	return names
}

func formatNamed(name string) *format {
	for i, f := range formats {
		if strings.EqualFold(f.name, name) {
			return &formats[i]
		}
	}
	return formatWithExtension("." + strings.ToLower(name))
}

func formatWithExtension(extension string) *format {
	for i, f := range formats {
		if slices.Contains(f.extensions, extension) {
			return &formats[i]
		}
	}
	return nil
}

// OutputFormat returns the format that a file's name asks for, or "" if the name
// does not tell. ".txt" does not: it may be Kaldi text or plain text.
func OutputFormat(path string) string {
	stem, extension := textio.Stem(path)
	if isKaldiName(stem, extension) {
		return "kaldi"
	}
	if f := formatWithExtension(extension); f != nil && f.write != nil {
		return f.name
	}
	return ""
}

// Write writes t in one of OutputFormats. It fails if the format needs what t
// lacks, such as times.
func Write(w io.Writer, t *Transcript, format string) error {
	f := formatNamed(format)
	if f == nil || f.write == nil {
		return fmt.Errorf("cannot write the format %q: choose from %s", format, strings.Join(OutputFormats(), ", "))
	}
	out := bufio.NewWriterSize(w, 64<<10)
	if err := f.write(out, t); err != nil {
		return err
	}
	return out.Flush()
}
