package transcript

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
)

// A segLSTRecord is a segment as MeetEval takes it. records.go reads them.
type segLSTRecord struct {
	Session string      `json:"session_id"`
	Channel string      `json:"channel,omitempty"`
	Speaker string      `json:"speaker"`
	Start   json.Number `json:"start_time,omitempty"`
	End     json.Number `json:"end_time,omitempty"`
	Words   string      `json:"words"`
}

// writeSegLST writes a record a line. A recording without words gets an empty
// one, which tells MeetEval that it was not lost.
func writeSegLST(out *bufio.Writer, t *Transcript) error {
	anyTimes := checkTimes(t, "") == nil
	var line bytes.Buffer
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	out.WriteByte('[')
	separator := "\n"
	for i := range t.Recordings {
		r := &t.Recordings[i]
		segments := segmentsOf(r)
		if len(segments) == 0 {
			segments = []Segment{{}}
		}
		for _, s := range segments {
			record := segLSTRecord{
				Session: r.ID, Channel: r.Channel, Speaker: cmp.Or(s.Speaker, r.Speaker, r.Channel, r.ID),
				Words: string(appendProse(nil, r, s.From, s.To)),
			}
			if anyTimes {
				record.Start = json.Number(appendSeconds(nil, s.Start))
				record.End = json.Number(appendSeconds(nil, s.End))
			}
			line.Reset()
			if err := encoder.Encode(record); err != nil {
				return err
			}
			out.WriteString(separator)
			out.Write(bytes.TrimSpace(line.Bytes()))
			separator = ",\n"
		}
	}
	_, err := out.WriteString("\n]\n")
	return err
}
