package agreement

import (
	"fmt"
	"slices"
	"strings"
)

// Habit says whether a system drops or invents clearly more words than the others; "" if not.
func (p *Profile) Habit(system int) string {
	if len(p.place) < 3 {
		return "" // of two, one's insertion is the other's deletion
	}
	standsOut := func(rate func(*System) float32) bool {
		var all []float32
		for other := range p.place {
			all = append(all, rate(p.System(other)))
		}
		slices.Sort(all)
		own := rate(p.System(system))
		return own > 0.02 && own > 2*all[(len(all)-1)/2] && own*float32(p.words) >= 10
	}
	var habits []string
	if standsOut(func(s *System) float32 { return s.Del }) {
		habits = append(habits, fmt.Sprintf("drops words (%.0f%%)", 100*p.System(system).Del))
	}
	if standsOut(func(s *System) float32 { return s.Ins }) {
		habits = append(habits, fmt.Sprintf("adds words that the others lack (%.0f%%)", 100*p.System(system).Ins))
	}
	return strings.Join(habits, " and ")
}

// Describe says in a few lines what the profile holds.
func (p *Profile) Describe() (lines []string) {
	names := func(systems []int) string {
		const most = 8
		var names []string
		for _, system := range systems[:min(len(systems), most)] {
			names = append(names, p.System(system).Name)
		}
		if len(systems) > most {
			names = append(names, fmt.Sprintf("and %d more", len(systems)-most))
		}
		return strings.Join(names, ", ")
	}
	order := p.Order()
	switch {
	case p.IsCrowd():
		return []string{fmt.Sprintf("a crowd of %d workers; each recording is decided by those who have it, weighted by their agreement elsewhere", len(order))}
	case len(order) == 1:
		return []string{"one system, whose words are kept"}
	case len(order) == 2:
		return []string{"agreement cannot rank two systems, so the words themselves decide; a third system would help"}
	}
	lines = append(lines, "most reliable first: "+names(order))
	for _, twins := range p.Twins() {
		lines = append(lines, "near twins, who share their vote: "+names(twins))
	}
	habits := 0
	for _, system := range order {
		if habit := p.Habit(system); habit != "" && habits < 4 {
			lines = append(lines, p.System(system).Name+" "+habit)
			habits++
		}
	}
	return lines
}
