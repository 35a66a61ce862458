package feature

import (
	"math"

	"github.com/rovertune/rovertune/internal/methods/learned/internal/choice"
)

// A dense feature is a level on a fixed scale, so a model stores no bounds.
// Level 0 means that the input is absent.
const absent = 0

// linear spreads low to high over the levels.
func linear(x, low, high float32) uint8 {
	level := (x - low) / (high - low) * (choice.Levels - 1)
	if !(level > 0) {
		return 1
	}
	if level >= choice.Levels-2 {
		return choice.Levels - 1
	}
	return uint8(level) + 1
}

func whole(n int) uint8 { return uint8(min(max(n, 0), choice.Levels-2)) + 1 }

func flag(b bool) uint8 {
	if b {
		return 2
	}
	return 1
}

// log2 is exact at powers of two, and straight between them.
func log2(x float32) float32 { return float32(float32(int32(math.Float32bits(x))-127<<23) / (1 << 23)) }

// chance is fine near 0 and 1.
func chance(p float32) uint8 {
	p = min(max(p, 0), 1)
	return linear(log2((p+0.002)/(1.002-p)), -9, 9)
}

// amount is fine near 0, and reaches about a thousand.
func amount(x float32) uint8 { return linear(log2(max(x, 0)+0.125), -3, 10) }

// signed is fine near 0, and reaches about 15 units either way.
func signed(x, unit float32) uint8 {
	if x < 0 {
		return linear(-log2(1-x/unit), -4, 4)
	}
	return linear(log2(1+x/unit), -4, 4)
}
