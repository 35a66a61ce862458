package choice

import "math"

// Absent is the level of an input that is not there. A dense feature is a level
// on a fixed scale, so a model stores no bounds.
const Absent = 0

// Scaled spreads low to high over the levels.
func Scaled(x, low, high float32) uint8 {
	level := (x - low) / (high - low) * (Levels - 1)
	if !(level > 0) {
		return 1
	}
	if level >= Levels-2 {
		return Levels - 1
	}
	return uint8(level) + 1
}

// Whole is a level for each small number.
func Whole(n int) uint8 { return uint8(min(max(n, 0), Levels-2)) + 1 }

// Flag is a level for yes, and one for no.
func Flag(b bool) uint8 {
	if b {
		return 2
	}
	return 1
}

// Log2 is exact at powers of two, and straight between them.
func Log2(x float32) float32 { return float32(float32(int32(math.Float32bits(x))-127<<23) / (1 << 23)) }

// Chance is fine near 0 and 1.
func Chance(p float32) uint8 {
	p = min(max(p, 0), 1)
	return Scaled(Log2((p+0.002)/(1.002-p)), -9, 9)
}

// Amount is fine near 0, and reaches about a thousand.
func Amount(x float32) uint8 { return Scaled(Log2(max(x, 0)+0.125), -3, 10) }

// Signed is fine near 0, and reaches about 15 units either way.
func Signed(x, unit float32) uint8 {
	if x < 0 {
		return Scaled(-Log2(1-x/unit), -4, 4)
	}
	return Scaled(Log2(1+x/unit), -4, 4)
}
