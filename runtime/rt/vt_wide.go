package rt

// These are Steps, Accumulate and Moment for bytes, eight at a time. The first two
// need an alphabet that is a power of two.

const (
	pairLanes = 0x0001000100010001 // a product with it has the running sums of 16-bit lanes
	evenBytes = 0xff * pairLanes
	topBits   = 0x80 * lanes
)

// StepsWide is Steps.
func StepsWide(q int, steps, word []byte) {
	steps = steps[:len(word)]
	mask, i := uint64(q-1)*lanes, 1+stepsStart(steps[1:], word, byte(q-1))
	steps[0] = word[0]
	for ; !Narrow && i+8 <= len(word); i += 8 {
		pair := (*[9]byte)(word[i-1:])
		x, before := loadLE(pair[1:]), loadLE(pair[:])
		if q == 256 {
			storeLE(steps[i:i+8], (x|topBits)-(before&^topBits)^(x^^before)&topBits)
		} else {
			storeLE(steps[i:i+8], ((x|topBits)-before)&mask)
		}
	}
	for ; i < len(word); i++ {
		steps[i] = (word[i] - word[i-1]) & byte(mask)
	}
}

// AccumulateWide is Accumulate.
func AccumulateWide(q int, word []byte) {
	mask, sum := uint64(q-1)*pairLanes, uint64(0)
	if n := accumulateStart(word, byte(q-1)); n > 0 {
		sum, word = uint64(word[n-1]), word[n:]
	}
	for ; !Narrow && len(word) >= 8; word = word[8:] {
		x := loadLE(word)
		if q <= 16 { // no sum carries out of its byte
			x *= lanes
			storeLE(word, (x+sum&uint64(q-1)*lanes)&(uint64(q-1)*lanes))
			sum += x >> 56
			continue
		}
		odd := x >> 8 & evenBytes
		pairs := (x&evenBytes + odd) * pairLanes
		x = pairs + sum&0xff*pairLanes
		storeLE(word, x&mask<<8|(x-odd)&mask)
		sum += pairs >> 48
	}
	for i, step := range word {
		sum += uint64(step)
		word[i] = byte(sum & mask)
	}
}

// MomentWide is Moment.
func MomentWide(steps []byte) (sum, moment int64) {
	n, sum, moment := momentStart(steps)
	for steps = steps[n:]; !Narrow && len(steps) >= 8; {
		// Over eight words, every sum below fits its 16-bit lane. The even bytes are
		// what the odd ones leave of the whole words.
		var all, odd, allSums, oddSums uint64
		size := min(len(steps)&^7, 64)
		for block := steps[:size]; len(block) >= 8; block = block[8:] {
			x := loadLE(block)
			allSums, oddSums = allSums+all, oddSums+odd
			all, odd = all+x, odd+x>>8&evenBytes
		}
		even := all - odd<<8
		earlier := (allSums - oddSums<<8 + oddSums) * pairLanes >> 48
		within := (even+odd)*0x0007000500030001>>48 + even*pairLanes>>48
		moment += sum*int64(size) + int64(8*earlier+within)
		sum += int64((even + odd) * pairLanes >> 48)
		steps = steps[size:]
	}
	for _, step := range steps {
		sum += int64(step)
		moment += sum
	}
	return sum, moment
}
