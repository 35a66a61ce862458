package transcript

import (
	"slices"
	"strings"
)

// A jsonPath leads from an object to a value. Keys are spelled as for
// jsonObject.get and joined by dots. Of several ways, parted by spaces, the first
// that leads to something is taken. "." is the object itself.
type jsonPath string

// value takes the first item of each list on the way, but not of the last.
func (path jsonPath) value(o jsonObject) jsonValue {
	for way := range strings.FieldsSeq(string(path)) {
		key, rest, nested := strings.Cut(way, ".")
		v := o.get(key)
		if nested && v.isArray() {
			v = v.first()
		}
		if nested {
			v = jsonPath(rest).value(v.object())
		}
		if v.exists() {
			return v
		}
	}
	return jsonValue{}
}

// text is "" for a list or an object.
func (path jsonPath) text(o jsonObject) string {
	v := path.value(o)
	if v.isArray() || v.isObject() {
		return ""
	}
	return v.text()
}

// all returns the items of the list that the path leads to, or its one object.
func (path jsonPath) all(v jsonValue, o jsonObject) []jsonValue {
	for way := range strings.FieldsSeq(string(path)) {
		found := v
		if way != "." {
			found = jsonPath(way).value(o)
		}
		if found.isObject() {
			return []jsonValue{found}
		}
		if items := slices.Collect(found.items()); items != nil {
			return items
		}
	}
	return nil
}

// A jsonMatch holds of an object that has one of the values under one of the paths.
type jsonMatch map[jsonPath][]string

func (m jsonMatch) holds(o jsonObject) bool {
	for path, values := range m {
		if slices.Contains(values, path.text(o)) {
			return true
		}
	}
	return false
}

// firstJSONObjects returns the records that a file begins with. A stream's first
// messages often say nothing of their maker.
func firstJSONObjects(text string) (records []jsonObject) {
	const enough = 64 << 10
	s := jsonScanner{text: text}
	s.accept('[')
	for s.peek() == '{' && (records == nil || s.at < enough) {
		v := s.value(0)
		if s.problem != "" {
			break
		}
		records = append(records, v.object())
		s.accept(',')
	}
	return records
}
