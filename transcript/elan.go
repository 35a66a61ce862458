package transcript

import (
	"cmp"
	"time"
)

// ELAN's EAF, from its schema. Times are milliseconds.
//
//	<TIME_SLOT TIME_SLOT_ID TIME_VALUE>
//	<TIER TIER_ID PARTICIPANT PARENT_REF>
//	  <ALIGNABLE_ANNOTATION ANNOTATION_ID TIME_SLOT_REF1 TIME_SLOT_REF2> or <REF_ANNOTATION ANNOTATION_REF>
//	    <ANNOTATION_VALUE>

func claimsELAN(s sample) bool { return s.xmlRoot == "ANNOTATION_DOCUMENT" }

func readELAN(p *parser) error {
	document, err := p.xmlDocument("ANNOTATION_DOCUMENT")
	if err != nil {
		return err
	}
	times, err := p.elanTimes(document)
	if err != nil {
		return err
	}
	nodes := document.all("TIER")
	speakers := map[string]string{}
	for _, node := range nodes {
		name := node.attribute("TIER_ID")
		speakers[name] = cmp.Or(node.attribute("PARTICIPANT"), newTier(name).speaker)
	}
	var a annotation
	for _, node := range nodes {
		t := newTier(node.attribute("TIER_ID"))
		parent := node.attribute("PARENT_REF")
		t.speaker = cmp.Or(node.attribute("PARTICIPANT"), speakers[parent], t.speaker)
		if parent != "" && t.kind == unknownTier {
			t.kind = otherTier
		}
		for _, n := range node.all("ALIGNABLE_ANNOTATION") {
			t.add(n.content(), times[n.attribute("ANNOTATION_ID")])
		}
		for _, n := range node.all("REF_ANNOTATION") {
			// Words that only subdivide a phrase have no times of their own.
			if t.kind == wordTier {
				t.kind = otherTier
			}
			t.add(n.content(), times[n.attribute("ANNOTATION_REF")])
		}
		a.tiers = append(a.tiers, t)
	}
	return p.addAnnotation(a)
}

// elanTimes maps the ids of annotations to their times. A slot may have none.
func (p *parser) elanTimes(document *xmlNode) (map[string]span, error) {
	slots := map[string]string{}
	for _, slot := range document.all("TIME_SLOT") {
		slots[slot.attribute("TIME_SLOT_ID")] = inSeconds(slot.attribute("TIME_VALUE"), time.Millisecond)
	}
	times := map[string]span{}
	for _, n := range document.all("ALIGNABLE_ANNOTATION") {
		p.position = n.position
		start, hasStart := slots[n.attribute("TIME_SLOT_REF1")]
		end, hasEnd := slots[n.attribute("TIME_SLOT_REF2")]
		if !hasStart || !hasEnd {
			return nil, p.errorf("an annotation names a time slot that the file lacks")
		}
		at, err := p.span(start, end)
		if err != nil {
			return nil, err
		}
		times[n.attribute("ANNOTATION_ID")] = at
	}
	for _, n := range document.all("REF_ANNOTATION") {
		times[n.attribute("ANNOTATION_ID")] = times[n.attribute("ANNOTATION_REF")]
	}
	return times, nil
}
