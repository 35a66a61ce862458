package transcript

import (
	"slices"
	"strings"
	"time"
)

// This file settles the ids that only the other sources can tell.

func settleIDs(groups []group) {
	inDoubt := func(p *parser) bool { return p.annotation != nil || p.otherIDs != nil }
	if !slices.ContainsFunc(groups, func(g group) bool { return slices.ContainsFunc(g.files, inDoubt) }) {
		return
	}
	ids := evidence{}
	for i, g := range groups {
		for _, p := range g.files {
			for _, r := range p.recordings {
				if !inDoubt(p) {
					ids.add(r.ID, i)
				}
			}
		}
	}
	for i, g := range groups {
		isKnown := func(id string) bool { return ids.outside(i, id) > 0 }
		joinSpeakerFiles(g.files, isKnown)
		for _, p := range g.files {
			p.takeKnownIDs(isKnown)
		}
	}
}

// takeKnownIDs renames recordings whose ids no other source has, such as cuts
// with random ids, if the other sources know them by another name.
func (p *parser) takeKnownIDs(isKnown func(string) bool) {
	if p.otherIDs == nil || slices.ContainsFunc(p.recordings, func(r Recording) bool { return isKnown(r.ID) }) {
		return
	}
	for k := range p.otherIDs[0] {
		distinct := map[recordingKey]bool{}
		anyKnown := false
		for _, ids := range p.otherIDs {
			distinct[keyOf(ids[k], "")] = true
			anyKnown = anyKnown || isKnown(ids[k])
		}
		if !anyKnown || len(distinct) < len(p.recordings) || distinct[recordingKey{}] {
			continue
		}
		for i, ids := range p.otherIDs {
			p.recordings[i].ID = ids[k]
		}
		p.noteFile("no other file has the cuts' ids: they go by the ids of their supervisions or recordings", 1)
		return
	}
}

// cutSpeakerSuffix splits "call_doctor". A number is no speaker, but a part of the audio.
func cutSpeakerSuffix(stem string) (id, speaker string) {
	i := strings.LastIndexAny(stem, "_-.")
	if i <= 0 || i == len(stem)-1 || isNumber(stem[i+1:]) {
		return stem, ""
	}
	return stem[:i], stem[i+1:]
}

// joinSpeakerFiles makes one recording of call_doctor.TextGrid and
// call_patient.TextGrid. All such sets must be of audio of one length each, with
// one speaker a file, and no other source may have the files' own names.
func joinSpeakerFiles(files []*parser, isKnown func(string) bool) {
	const slack = 100 * time.Millisecond
	sets := map[string][]*parser{}
	speakers := map[string]bool{}
	for _, p := range files {
		id, speaker := cutSpeakerSuffix(p.stem())
		if p.annotation == nil || speaker == "" {
			continue
		}
		if isKnown(p.stem()) || len(p.annotation.tiers) > 1 || p.annotation.length == 0 {
			return
		}
		for _, other := range sets[id][:min(len(sets[id]), 1)] {
			if (other.annotation.length-p.annotation.length).Abs() > slack || other.stem() == p.stem() {
				return
			}
			_, first := cutSpeakerSuffix(other.stem())
			speakers[first], speakers[speaker] = true, true
		}
		sets[id] = append(sets[id], p)
	}
	for id, set := range sets {
		var tiers []tier
		for _, p := range set {
			_, speaker := cutSpeakerSuffix(p.stem())
			if !speakers[speaker] {
				break
			}
			for _, t := range p.annotation.tiers {
				t.speaker = speaker
				tiers = append(tiers, t)
			}
			p.recordings = nil
		}
		if first := set[0]; first.recordings == nil {
			first.recordings = []Recording{{ID: id}}
			first.addTiers(&first.recordings[0], tiers)
			first.noteFile("files that differ in the end of their names, with audio of one length, are read as the speakers of one recording", 1)
		}
	}
}
