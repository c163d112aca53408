package rt

// On a 32-bit target, flash is scarcer than time. There a short code uses the plain
// loops below in place of its unrolled code and its larger tables.

// Narrow is set on a 32-bit target.
const Narrow = ^uint(0)>>32 == 0

// SmallScatter fills word with the bits of outer, eight to a symbol, or seven and the low
// bit that the layout fixes. Outer has a spare byte.
func SmallScatter(fixed, value string, word, outer []byte) {
	bit := uint(0)
	for i := range word {
		mark := fixed[i>>3] >> (i & 7) & 1
		window := uint(outer[bit>>3])<<8 | uint(outer[bit>>3+1])
		word[i] = byte(window<<(bit&7)>>8)&^mark | value[i>>3]>>(i&7)&1
		bit += 8 - uint(mark)
	}
}

// SmallGather is the inverse of SmallScatter. It reports whether the fixed bits were
// right, and the bits after the last whole byte were zeros.
func SmallGather(fixed, value string, outer, word []byte) bool {
	var held, count, done, wrong uint
	for i, s := range word {
		mark := uint(fixed[i>>3]) >> (i & 7) & 1
		wrong |= uint(s^value[i>>3]>>(i&7)) & mark
		held, count = (held<<8|uint(s))>>mark, count+8-mark
		if count >= 8 {
			count -= 8
			outer[done] = byte(held >> (count & 7))
			done++
		}
	}
	return wrong|held&(1<<(count&7)-1) == 0
}

// DivideBytes stores the parity of one column over GF(256), given the table of RepairBytes and
// the generator's coefficients after the leading one.
func DivideBytes(field, generator string, parity, data []byte) {
	clear(parity)
	for _, lead := range data {
		lead ^= parity[0]
		for k, next := len(parity)-1, byte(0); k >= 0; k-- {
			parity[k], next = next^smallMul(field, lead, generator[k]), parity[k]
		}
	}
}

// RepairSmall is RepairBytes for one column, and without the parity of its data. It needs
// 3·(roots+1) bytes of work.
func RepairSmall(field string, roots int, word []byte, erased []uint16, work []byte) bool {
	// The polynomials have their lowest coefficient first.
	clear(work)
	syndromes, locator, previous := work[:roots+1], work[roots+1:][:roots+1], work[2*roots+2:][:roots+1]
	locator[0], previous[0] = 1, 1

	// Berlekamp-Massey, whose first steps multiply in the erased rows.
	degree := len(erased)
	for i := 0; i < roots; i++ {
		syndromes[i] = smallHorner(field, word, field[i])
		miss := smallConvolve(field, locator, syndromes[:i+1])
		if i < len(erased) {
			miss = field[erased[i]&0xff]
		}
		grow := i >= len(erased) && miss != 0 && 2*degree <= i+len(erased)
		if grow {
			degree = i + 1 + len(erased) - degree
		}
		shifted := byte(0)
		for k, old := range locator {
			locator[k] ^= smallMul(field, miss, shifted)
			if i < len(erased) {
				shifted = locator[k]
			} else if grow {
				shifted = smallDiv(field, old, miss)
			}
			shifted, previous[k] = previous[k], shifted
		}
	}

	// Forney: the error at X is Ω(1/X) over the odd terms of Λ(1/X). Reading a polynomial
	// backwards at X gives its value at 1/X, times a power of X that cancels.
	evaluator, odd := syndromes, previous
	for k := roots; k >= 0; k-- {
		evaluator[k], odd[k] = smallConvolve(field, locator, syndromes[:k+1]), locator[k]*byte(k&1)
	}
	evaluator[roots] = 0
	found := 0
	for i := range word {
		if x := field[len(word)-1-i]; smallHorner(field, locator, x) == 0 {
			word[i] ^= smallDiv(field, smallHorner(field, evaluator, x), smallHorner(field, odd, x))
			found++
		}
	}
	return found == degree && 2*degree-len(erased) <= roots
}

// smallHorner returns p(x). The highest coefficient is first.
//
//go:noinline
func smallHorner(field string, p []byte, x byte) (y byte) {
	for _, c := range p {
		y = smallMul(field, y, x) ^ c
	}
	return y
}

// smallConvolve returns the coefficient of a·b that has the degree of b's last.
//
//go:noinline
func smallConvolve(field string, a, b []byte) (sum byte) {
	for i, c := range b {
		sum ^= smallMul(field, a[len(b)-1-i], c)
	}
	return sum
}

//go:noinline
func smallMul(field string, a, b byte) byte { return byteMul(field, a, b) }

//go:noinline
func smallDiv(field string, a, b byte) byte {
	return smallMul(field, a, field[255-field[byteLogs+int(b)]])
}
