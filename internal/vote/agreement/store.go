package agreement

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/rovertune/rovertune/internal/base/wire"
	"github.com/rovertune/rovertune/internal/words/vocab"
)

var profileKind = wire.Kind{Name: "agreement profile", Version: 1}

func (s *System) rates() []*float32 {
	return []*float32{&s.Error, &s.Outvoted, &s.Sub, &s.Del, &s.Ins, &s.Fluency}
}

// Encode returns the profile's file. It holds hashes of the input's words, and no text.
func (p *Profile) Encode() []byte {
	out := wire.NewWriter(profileKind)
	out.Uint(uint64(len(p.systems)))
	for _, s := range p.systems {
		out.Text(s.Name)
		for _, rate := range s.rates() {
			out.Uint(uint64(math.Float32bits(*rate)))
		}
	}
	out.Uint(uint64(p.words))
	out.Flag(p.crowd)
	out.Uint(uint64(len(p.pairs)))
	for _, key := range p.sortedPairs() {
		for _, n := range []int64{int64(key.a), int64(key.b), p.pairs[key].differing, p.pairs[key].words} {
			out.Uint(uint64(n))
		}
	}
	out.Uint(uint64(len(p.lexicon.words)))
	for _, hash := range slices.Sorted(maps.Keys(p.lexicon.words)) {
		u := p.lexicon.words[hash]
		for _, n := range []uint64{uint64(hash), uint64(u.agreed), uint64(u.disputed), u.users} {
			out.Uint(n)
		}
	}
	out.Uint(uint64(len(p.lexicon.pairs)))
	for _, hash := range slices.Sorted(maps.Keys(p.lexicon.pairs)) {
		out.Uint(uint64(hash))
		out.Uint(uint64(p.lexicon.pairs[hash]))
	}
	return out.Finish()
}

// DecodeProfile reads what Encode returned, for the named systems, which may be
// only some of the profile's.
func DecodeProfile(file []byte, systems []string) (*Profile, error) {
	in, err := wire.NewReader(profileKind, file)
	if err != nil {
		return nil, err
	}
	p := &Profile{systems: make([]System, in.Len(7)), pairs: map[pair]distance{}}
	places := map[string]int{}
	for i := range p.systems {
		s := &p.systems[i]
		s.Name = in.Text()
		places[s.Name] = i
		for _, rate := range s.rates() {
			*rate = math.Float32frombits(uint32(in.Uint(math.MaxUint32)))
			if !(*rate >= -1 && *rate < 1e6) {
				in.Fail("a rate is out of range")
			}
		}
		if s.Error <= 0 {
			in.Fail("a system has no errors")
		}
	}
	const mostWords = 1 << 50
	count := func() int32 { return int32(in.Uint(math.MaxInt32)) }
	p.words = int64(in.Uint(mostWords))
	p.crowd = in.Uint(1) == 1
	for range in.Len(4) {
		key := pair{count(), count()}
		p.pairs[key] = distance{int64(in.Uint(mostWords)), int64(in.Uint(mostWords))}
	}
	p.lexicon = lexicon{map[vocab.Hash]usage{}, map[vocab.Hash]int32{}}
	for range in.Len(4) {
		hash := vocab.Hash(in.Uint(math.MaxUint64))
		p.lexicon.words[hash] = usage{count(), count(), in.Uint(math.MaxUint64)}
	}
	for range in.Len(2) {
		hash := vocab.Hash(in.Uint(math.MaxUint64))
		p.lexicon.pairs[hash] = count()
	}
	if err := in.Finish(); err != nil {
		return nil, err
	}
	for _, name := range systems {
		place, known := places[name]
		if !known {
			return nil, fmt.Errorf("has no estimates for the system %q", name)
		}
		p.place = append(p.place, place)
	}
	return p, nil
}
