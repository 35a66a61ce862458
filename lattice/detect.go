package lattice

import (
	"bytes"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rovertune/rovertune/internal/base/latticefile"
)

// headSize is enough to tell the binary formats.
const headSize = 1024

func isGzip(head []byte) bool { return bytes.HasPrefix(head, []byte{0x1f, 0x8b}) }

var (
	kaldiLine   = regexp.MustCompile(`^\d+(\s+\d+\s+\S+(\s+\S+)?)?(\s+[^\s,]+,[^\s,]+(,[\d_]*)?)?$`)
	archiveName = regexp.MustCompile(`^lats?(\.\d+)?$|\.(ark|lats)(\.\d+)?(\.txt)?$|^lats?(\.\d+)?\.txt$`)
)

var (
	latticeExtensions = []string{".lat", ".slf", ".htk", ".lattice", ".fst", ".nbest", ".score", ".mlf"}
	audioExtensions   = []string{".plp", ".mfc", ".mfcc", ".fbk", ".fea", ".wav", ".sph", ".flac", ".raw", ".rec", ".lab", ".txt", ".hyp"}
)

// formatSphinx3 is PocketSphinx's default output, which has no posteriors and is refused.
const formatSphinx3 = "s3"

// tellFormat tells a text file's format from its name and first two lines; "" if
// it has none. Plain n-best lists look like many other tables, so they are taken
// only where lattices are expected.
func tellFormat(path string, head []string, expected bool) string {
	if len(head) == 0 {
		return ""
	}
	fields := strings.Fields(head[0])
	switch {
	case latticefile.IsSLFLine(head[0]):
		return formatSLF
	case head[0] == mlfHeader || strings.HasPrefix(head[0], srilmHeader) || isPocketSphinxList(path, fields):
		return formatNBest
	case len(head) > 1 && kaldiLine.MatchString(head[1]) && strings.Contains(head[1], ","):
		return formatKaldi
	case len(head) > 1 && fields[0] == "Frames" && strings.HasPrefix(head[1], "Nodes "):
		return formatSphinx3
	case !expected:
		return ""
	case len(fields) == 1 && (len(head) == 1 || kaldiLine.MatchString(head[1]) || len(strings.Fields(head[1])) == 1):
		return formatKaldi
	case isSRILMList(fields) || isNBestTable(fields):
		return formatNBest
	}
	return ""
}

func isSRILMList(fields []string) bool {
	return len(fields) >= 3 && isNumber(fields[0]) && !isDigits(fields[0]) && isNumber(fields[1]) && isDigits(fields[2])
}

func isPocketSphinxList(path string, fields []string) bool {
	if len(fields) == 0 {
		return false
	}
	score, negative := strings.CutPrefix(fields[len(fields)-1], "-")
	return filepath.Ext(plainName(path)) == ".hyp" && negative && isDigits(score)
}

// isNBestTable takes no whole number for a score, as a CTM's channel or a symbol's
// id would pass for one; 0 only before a word.
func isNBestTable(fields []string) bool {
	return len(fields) >= 2 && isNumber(fields[1]) &&
		(!isDigits(fields[1]) || fields[1] == "0" && len(fields) > 2 && !slices.ContainsFunc(fields[2:], isNumber))
}

func isNumber(field string) bool {
	_, err := strconv.ParseFloat(field, 64)
	return err == nil && strings.ContainsAny(field, "0123456789")
}

func plainName(path string) string {
	return strings.TrimSuffix(strings.ToLower(filepath.Base(path)), ".gz")
}

func namedLikeArchive(path string) bool { return archiveName.MatchString(plainName(path)) }

func namedLikeLattices(path string) bool {
	name := plainName(path)
	extension := filepath.Ext(name)
	return slices.Contains(latticeExtensions, extension) || namedLikeArchive(path) ||
		strings.Contains(name, "nbest") && !slices.Contains([]string{".log", ".ctm", ".sh"}, extension)
}

// utteranceOf turns a path, of a lattice or of the audio, into an utterance's ID.
func utteranceOf(path string) string {
	name := path[strings.LastIndexAny(path, `/\`)+1:]
	for {
		extension := strings.ToLower(filepath.Ext(name))
		known := extension == ".gz" || slices.Contains(latticeExtensions, extension) || slices.Contains(audioExtensions, extension)
		if !known || len(extension) == len(name) {
			return name
		}
		name = name[:len(name)-len(filepath.Ext(name))]
	}
}
