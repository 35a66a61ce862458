package transcript

import (
	"path/filepath"

	"github.com/rovertune/rovertune/internal/base/textio"
)

// applyIDPattern renames the file's recordings. An id that the pattern does not
// match stays, as other files may have their ids in the short form already.
func (p *parser) applyIDPattern() error {
	pattern := p.options.IDPattern
	if pattern == nil {
		return nil
	}
	before := make(map[recordingKey]string, len(p.recordings))
	for i := range p.recordings {
		r := &p.recordings[i]
		old := r.ID
		spellings := []string{old}
		if p.namedByFile {
			spellings = append(spellings, filepath.Base(p.path), filepath.ToSlash(p.path))
		}
		for _, spelling := range spellings {
			if id, found := textio.FirstGroup(pattern, spelling); found {
				r.ID = id
				break
			}
		}
		key := keyOf(r.ID, r.Channel)
		if other, taken := before[key]; taken {
			return textio.Errorf(p.name, 0, "the id pattern makes %s of both %s and %s", quote(r.ID), quote(other), quote(old))
		}
		before[key] = old
	}
	return nil
}
