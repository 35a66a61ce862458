package textio

import (
	"cmp"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Expand returns the files that a path stands for, sorted: the file itself, all
// files in and below a folder, or all that a pattern of filepath.Match finds.
// Folders and patterns leave out hidden files and editors' backups.
func Expand(path string) ([]string, error) {
	files, err := expand(path)
	if err != nil {
		return nil, err
	}
	return files, checkFiles(path, files)
}

func expand(path string) ([]string, error) {
	if path == "-" {
		return []string{path}, nil
	}
	info, err := os.Stat(path)
	var files []string
	switch {
	case err == nil && !info.IsDir():
		return []string{path}, nil
	case err == nil:
		files, err = filesBelow(path)
		if err == nil && len(files) == 0 {
			err = Errorf(path, 0, "the folder holds no files")
		}
	case strings.ContainsAny(path, "*?["):
		files, err = filesMatching(path)
		if err == nil && len(files) == 0 {
			err = Errorf(path, 0, "no file matches the pattern")
		}
	default:
		err = pathError(path, err)
	}
	if err != nil {
		return nil, err
	}
	slices.Sort(files)
	return files, nil
}

func filesBelow(folder string) (files []string, err error) {
	// The separator makes WalkDir enter a folder that is itself a link.
	root := folder + string(filepath.Separator)
	err = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return pathError(path, err)
		case path == root:
		case isClutter(entry.Name()) && entry.IsDir():
			return fs.SkipDir
		case !isClutter(entry.Name()) && !entry.IsDir():
			files = append(files, path)
		}
		return nil
	})
	return files, err
}

func filesMatching(pattern string) (files []string, err error) {
	matches, err := filepath.Glob(pattern)
	if err != nil {
		return nil, pathError(pattern, err)
	}
	for _, match := range matches {
		if isClutter(filepath.Base(match)) {
			continue
		}
		below := []string{match}
		if info, err := os.Stat(match); err == nil && info.IsDir() {
			below, err = filesBelow(match)
			if err != nil {
				return nil, err
			}
		}
		files = append(files, below...)
	}
	return files, nil
}

func isClutter(name string) bool {
	switch strings.ToLower(name) {
	case "thumbs.db", "desktop.ini", "__macosx":
		return true
	}
	return strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$") || strings.HasSuffix(name, "~")
}

// Stem returns a file's name without its folder, ".gz" and extension, and the
// extension in lower case.
func Stem(path string) (stem, extension string) {
	name := filepath.Base(path)
	if strings.EqualFold(filepath.Ext(name), ".gz") {
		name = name[:len(name)-len(".gz")]
	}
	extension = filepath.Ext(name)
	return name[:len(name)-len(extension)], strings.ToLower(extension)
}

var mediaExtensions = strings.Fields(".wav .flac .mp3 .m4a .ogg .opus .sph .aac .aif .aiff .wma .amr .webm .mp4 .mkv .mov .avi")

// IsMedia tells whether a name ends as an audio or video file's does.
func IsMedia(name string) bool {
	return slices.Contains(mediaExtensions, strings.ToLower(filepath.Ext(name)))
}

// MediaStem returns "call" for "audio/call.wav", whichever system wrote the
// path. Other names stay as they are.
func MediaStem(name string) string {
	if !IsMedia(name) {
		return name
	}
	name = name[strings.LastIndexAny(name, `/\`)+1:]
	return cmp.Or(strings.TrimSuffix(name, filepath.Ext(name)), name)
}
