package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/spf13/cobra"

	"github.com/rovertune/rovertune/internal/base/safefile"
	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/dataset"
	"github.com/rovertune/rovertune/transcript"
)

// writeOutput sends what write produces to a file, whole or not at all, or to
// standard output for "-". A name that ends in .gz is gzipped.
func writeOutput(cmd *cobra.Command, path string, write func(io.Writer) error) error {
	if path == "-" || path == "" {
		return write(cmd.OutOrStdout())
	}
	return safefile.Write(path, func(w io.Writer) error {
		if !strings.EqualFold(filepath.Ext(path), ".gz") {
			return write(w)
		}
		packed := gzip.NewWriter(w)
		return errors.Join(write(packed), packed.Close())
	})
}

// refuseOverwrite keeps a slip of the hand from replacing a recognizer's output.
// Each of hyps is a path or name=path.
func refuseOverwrite(output string, hyps []string) error {
	target, err := os.Stat(output)
	if err != nil || !target.Mode().IsRegular() && !target.IsDir() {
		return nil
	}
	for _, hyp := range hyps {
		_, named, _ := strings.Cut(hyp, "=")
		for _, path := range []string{hyp, named} {
			if input, err := os.Stat(path); err == nil && os.SameFile(input, target) {
				return usageErrorf("-o %s is one of the inputs; write the result somewhere else", output)
			}
		}
	}
	return nil
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return strings.HasSuffix(path, "/") || err == nil && info.IsDir()
}

// naturalFormat is the one for t where neither a flag nor the path names any.
func naturalFormat(t *transcript.Transcript, path string) string {
	natural := dataset.DefaultFormat(t)
	if _, extension := textio.Stem(path); extension == ".txt" && natural != "lines" {
		natural = "kaldi"
	}
	if natural == "kaldi" && (t.NamedByFile || isFolder(path)) {
		return "text"
	}
	return natural
}

// chooseFormat returns the given format, or else the one that the path or t itself calls for.
func chooseFormat(t *transcript.Transcript, path, format string) (_ string, warnings []string, err error) {
	toFolder := isFolder(path)
	natural := naturalFormat(t, path)
	switch _, extension := textio.Stem(path); extension {
	case ".csv", ".tsv", ".nlp", ".parquet":
		if format == "" && !toFolder {
			return "", nil, usageErrorf("%s: this format is only read; choose from %s", path, strings.Join(transcript.OutputFormats(), ", "))
		}
	}
	format = cmp.Or(format, transcript.OutputFormat(path))
	if format == "" && natural != "text" && slices.ContainsFunc(t.Recordings, func(r transcript.Recording) bool { return r.HasSpeakers() }) {
		warnings = append(warnings, fmt.Sprintf("the format %s leaves the speakers out; to keep them, write seglst, stm, json, vtt, srt or text", natural))
	}
	format = cmp.Or(format, natural)
	if format == "ctm" && slices.ContainsFunc(t.Recordings, func(r transcript.Recording) bool { return !r.Timed && r.Segmented() }) {
		warnings = append(warnings, "no system has word times, so those in the CTM are guessed from segments; to score the result, write text or subtitles")
	}
	return format, warnings, nil
}

// An encoder is transcript.Write, or knows more formats.
type encoder func(w io.Writer, t *transcript.Transcript, format string) error

// writeInFormat gives a folder a file for each recording.
func writeInFormat(cmd *cobra.Command, t *transcript.Transcript, path, format string, encode encoder) error {
	if !isFolder(path) {
		return writeOutput(cmd, path, func(w io.Writer) error { return encode(w, t, format) })
	}
	if err := os.MkdirAll(path, 0o777); err != nil {
		return err
	}
	extension := format
	if format == "text" || format == "kaldi" {
		extension = "txt"
	} else if format == "nemo" {
		extension = "json"
	}
	for rest := t.Recordings; len(rest) > 0; {
		channels := 1
		for channels < len(rest) && rest[channels].ID == rest[0].ID {
			channels++
		}
		one := &transcript.Transcript{Recordings: rest[:channels]}
		file := filepath.Join(path, safefile.Name(rest[0].ID)+"."+extension)
		if err := writeOutput(cmd, file, func(w io.Writer) error { return encode(w, one, format) }); err != nil {
			return err
		}
		rest = rest[channels:]
	}
	return nil
}
