// Package grid holds the values, axes and points of a quantized parameter space,
// and ranges of numbered points. It knows nothing of speech.
package grid

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// One is the number 1 in a Value. Values are whole millionths, so that equal
// scores are equal on every machine.
const One = 1_000_000

// A Value is one setting of an axis: a name if Name is set, else a number.
type Value struct {
	Fixed int64 // in millionths
	Name  string
}

// Number returns the value nearest to x.
func Number(x float64) Value { return Value{Fixed: int64(math.Round(x * One))} }

// Name returns the value with that name. "true" and "false" are stored as booleans.
func Name(name string) Value { return Value{Name: name} }

// Float returns the value as a number.
func (v Value) Float() float64 { return float64(v.Fixed) / One }

// Int returns the whole part of the number.
func (v Value) Int() int { return int(v.Fixed / One) }

// String returns the name, or the number in its shortest exact form.
func (v Value) String() string {
	if v.Name != "" {
		return v.Name
	}
	sign, size := "", v.Fixed
	if size < 0 {
		sign, size = "-", -size
	}
	whole := sign + strconv.FormatInt(size/One, 10)
	if size%One == 0 {
		return whole
	}
	return whole + strings.TrimRight(fmt.Sprintf(".%06d", size%One), "0")
}

// isSwitch tells whether the value is "true" or "false".
func (v Value) isSwitch() bool { return v.Name == "true" || v.Name == "false" }

// Compare orders names before numbers, and each among their own kind.
func (v Value) Compare(w Value) int {
	if (v.Name == "") != (w.Name == "") {
		return cmp.Compare(w.Name, v.Name)
	}
	return cmp.Or(cmp.Compare(v.Name, w.Name), cmp.Compare(v.Fixed, w.Fixed))
}

// MarshalJSON writes a number, a boolean or a string.
func (v Value) MarshalJSON() ([]byte, error) {
	if v.Name == "" || v.isSwitch() {
		return []byte(v.String()), nil
	}
	return json.Marshal(v.Name)
}

// UnmarshalJSON reads what MarshalJSON writes.
func (v *Value) UnmarshalJSON(data []byte) error {
	*v = Name(string(data))
	if v.isSwitch() {
		return nil
	}
	if x, err := strconv.ParseFloat(string(data), 64); err == nil {
		*v = Number(x)
		return nil
	}
	return json.Unmarshal(data, &v.Name)
}
