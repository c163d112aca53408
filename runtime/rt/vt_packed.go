package rt

import "math/bits"

// These are the steps of a Varshamov-Tenengolts code of n symbols, packed as by Pack. Every
// slice has PackedSpare bytes after its symbols, so that eight can be moved at a time.

// PackedSpare is the room that must follow the packed symbols of a Varshamov-Tenengolts code.
const PackedSpare = 16

// topWeight returns the greatest power of the alphabet that is less than n. For bits, n is
// never a power itself.
func topWeight(width, n int) int { return 1 << ((bits.Len(uint(n-1)) - 1) / width * width) }

// firstCheck returns the bit at which the first check step starts, and the weight of the next.
func firstCheck(width, n int) (bit, weight int) {
	if width == 1 {
		return n - topWeight(width, n), topWeight(width, n) >> 1
	}
	return 0, topWeight(width, n)
}

// OpenChecks stores msg in steps, with zeros for the checks and after the end.
func OpenChecks(width, n int, steps, msg []byte) {
	check, weight := firstCheck(width, n)
	for at, from := 0, 0; at < n*width; at, from = at+56, from+56 {
		x := LoadBE(msg[from>>3:]) << (from & 7)
		for ; check < at+56; check, weight, from = (n-weight)*width, weight>>width, from-width {
			after := ^uint64(0) >> ((check - at) & 63)
			if check == n*width {
				x &^= after
				break
			}
			x = x&^after | x&after>>width
		}
		StoreBE(steps[at>>3:], x&^0xff)
	}
}

// CloseChecks is the inverse of OpenChecks. It reports whether the digits in the checks are those
// of a remainder, as in ChecksFit.
func CloseChecks(width, n int, msg, steps []byte) bool {
	check, weight := firstCheck(width, n)
	var held, spelt uint64
	for at, to := 0, 0; at < n*width; at += 56 {
		x, kept := LoadBE(steps[at>>3:])&^0xff, 56
		for ; check < min(at+56, n*width); check, weight, kept = (n-weight)*width, weight>>width, kept-width {
			place := (check - at + kept - 56) & 63
			if width == 1 || check > 0 {
				spelt = spelt<<width | x<<place>>(64-width)
			}
			after := ^uint64(0) >> place
			x = x&^after | x<<width&after
		}
		x = held | x>>(to&7)
		StoreBE(msg[to>>3:], x)
		held, to = x<<((to&7+kept)&56), to+kept
	}
	return spelt < uint64(n) || width == 1 && spelt == uint64(n)
}

// PackedLack returns what the moment of steps lacks of a multiple of the modulus. It overwrites
// sums, which is as long as steps.
func PackedLack(width, n int, steps, sums []byte) uint32 {
	// Each byte gets the sum of its steps, and early what they weigh more than its last.
	const twos, fours = 0x33 * lanes, 0x0f * lanes
	size, perByte, early := (n*width+63)/64*8, int64(8/width), int64(0)
	for in, out := steps[:size], sums[:size]; len(in) >= 8 && len(out) >= 8; in, out = in[8:], out[8:] {
		x, more := loadLE(in), uint64(0)
		if width == 1 {
			more = x >> 1 & (0x55 * lanes)
			x, more = x-more, (more+more>>2)&twos
		}
		if width <= 2 {
			high := x >> 2 & twos
			x, more = x&twos+high, more+high*uint64(2/width)
			more = (more + more>>4) & fours
		}
		high := x >> 4 & fours
		storeLE(out, x&fours+high)
		early += int64((more + high*uint64(4/width)) * lanes >> 56)
	}
	sum, moment := MomentWide(sums[:size])
	return vtLack(1<<width, n, perByte*moment+early-sum*(perByte*int64(size+1)-1-int64(n)))
}

// SetPackedChecks is SetChecks, given what the moment lacks.
func SetPackedChecks(width, n int, steps []byte, lack uint32) {
	if width > 1 {
		steps[0], lack = steps[0]|byte(lack/uint32(n))<<(8-width), lack%uint32(n)
	}
	for weight := 1; weight < n; weight, lack = weight<<width, lack>>width {
		bit := (n - weight) * width
		steps[bit>>3] |= byte(lack) << (8 - width) >> (bit & 7)
	}
}

// symbolLanes has the low bit of every symbol set.
func symbolLanes(width int) uint64 { return ^uint64(0) / (1<<width - 1) }

// AccumulatePacked is Accumulate for symbols of 2 or 4 bits. It leaves zeros after the end.
func AccumulatePacked(width, n int, word []byte) {
	tops, last := symbolLanes(width)<<(width-1), uint64(0)
	add := func(a, b uint64) uint64 { return (a&^tops + b&^tops) ^ (a^b)&tops }
	for rest := word[:(n*width+63)/64*8]; len(rest) >= 8; rest = rest[8:] {
		x := LoadBE(rest)
		if width == 2 {
			x = add(x, x>>2)
		}
		x = add(x, x>>4)
		x = add(x, x>>8)
		x = add(x, x>>16)
		x = add(x, x>>32)
		StoreBE(rest, add(x, last&(1<<width-1)*symbolLanes(width)))
		last += x
	}
	TrimPacked(width, n, word)
}

// StepsPacked is the inverse of AccumulatePacked.
func StepsPacked(width, n int, word []byte) {
	tops, last := symbolLanes(width)<<(width-1), uint64(0)
	for rest := word[:(n*width+63)/64*8]; len(rest) >= 8; rest = rest[8:] {
		x := LoadBE(rest)
		before := last<<(64-width) | x>>width
		StoreBE(rest, (x|tops)-before&^tops^(x^^before)&tops)
		last = x
	}
	TrimPacked(width, n, word)
}

// TrimPacked clears the rest of the eight bytes in which the symbols end.
func TrimPacked(width, n int, word []byte) {
	end := word[n*width/64*8:]
	StoreBE(end, LoadBE(end)&^(^uint64(0)>>(n*width%64)))
}
