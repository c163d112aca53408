package salvage

import "github.com/insdelgen/insdelgen/runtime/rt"

// chienBatch is the number of rows at which a locator is evaluated at a time.
const chienBatch = 256

// A field is GF(256) or GF(65536).
type field struct {
	table string
	order int // of α
}

// wrap reduces an exponent below twice the order, without a branch.
func (f field) wrap(i int) int { return i - f.order&((f.order-1-i)>>31) }

func (f field) exp(i int) uint16 { return uint16(rt.TableEntry(f.table, i)) }

func (f field) log(a uint16) int { return rt.TableEntry(f.table, f.order+1+int(a)) }

// addScaled adds α^i·src to dst, from the top down, so dst may start within src.
func (f field) addScaled(dst, src []uint16, i int) {
	for k := min(len(dst), len(src)) - 1; k >= 0; k-- {
		if a := src[k]; a != 0 {
			dst[k] ^= f.exp(f.wrap(f.log(a) + i))
		}
	}
}

// addPowers adds α^(start + k·step) to every dst[k].
func (f field) addPowers(dst []uint16, start, step int) {
	if f.order == 255 {
		// Adding the carry back reduces a sum to 1…255. Two exponents advance side by side,
		// since each waits for its last value.
		table, x, y, twice := f.table[:512], uint(start), uint(f.wrap(start+step)), uint(f.wrap(2*step))
		for k := 1; k < len(dst); k += 2 {
			dst[k-1] ^= uint16(table[2*uint(uint8(x))])
			dst[k] ^= uint16(table[2*uint(uint8(y))])
			x, y = x+twice, y+twice
			x, y = x&0xff+x>>8, y&0xff+y>>8
		}
		dst, start = dst[len(dst)&^1:], int(x)
	}
	if f.order == 65535 {
		table, x, y, twice := f.table[:2<<16], uint32(start), uint32(f.wrap(start+step)), uint32(f.wrap(2*step))
		for k := 1; k < len(dst); k += 2 {
			dst[k-1] ^= uint16(rt.TableEntry(table, int(uint16(x))))
			dst[k] ^= uint16(rt.TableEntry(table, int(uint16(y))))
			x, y = x+twice, y+twice
			x, y = x&0xffff+x>>16, y&0xffff+y>>16
		}
		dst, start = dst[len(dst)&^1:], int(x)
	}
	for k := range dst {
		dst[k] ^= f.exp(start)
		start = f.wrap(start + step)
	}
}

// An algebra decodes a column with errors and erasures. Rows are numbered from the last, and
// polynomials have their lowest coefficient first.
type algebra struct {
	field
	rows                     []uint16 // the erased ones, and then the wrong ones
	fixes                    []uint16 // what each of them is wrong by
	modified                 []uint16 // the syndromes times the locator of the erased rows
	locator, previous, spare []uint16
	evaluator, values        []uint16
}

// erase adds a row to the erased ones.
func (a *algebra) erase(row uint16) {
	a.addScaled(a.modified[1:], a.modified, int(row))
	a.rows = append(a.rows, row)
}

// findLocator runs Berlekamp-Massey on what the erasures leave of the syndromes, and returns
// the number of wrong rows.
func (a *algebra) findLocator() (degree int) {
	syndromes := a.modified[len(a.rows):]
	locator, previous, spare := a.locator[:len(syndromes)+1], append(a.previous[:0], 1), a.spare
	clear(locator)
	locator[0] = 1
	for i, shift, lastMiss := 0, 1, 0; i < len(syndromes); i, shift = i+1, shift+1 {
		miss := syndromes[i]
		for k := 1; k <= degree; k++ {
			if c, s := locator[k], syndromes[i-k]; c != 0 && s != 0 {
				miss ^= a.exp(a.wrap(a.log(c) + a.log(s)))
			}
		}
		if miss == 0 {
			continue
		}
		grow := 2*degree <= i
		if grow {
			spare = append(spare[:0], locator[:degree+1]...)
		}
		a.addScaled(locator[shift:], previous, a.wrap(a.log(miss)+a.order-lastMiss))
		if grow {
			previous, spare = spare, previous
			degree, shift, lastMiss = i+1-degree, 0, a.log(miss)
		}
	}
	return degree
}

// findRows appends the rows that the locator names, and reports whether they are as many as
// its degree, and new.
func (a *algebra) findRows(degree, rows int) bool {
	erased := len(a.rows)
	for base := 0; base < rows && len(a.rows) < erased+degree; base += chienBatch {
		// The sum of locator[k]·X^(degree−k) vanishes at X = α^row.
		values := a.values[:min(chienBatch, rows-base)]
		clear(values)
		for k, c := range a.locator[:degree] {
			if c != 0 {
				start := (uint32(a.log(c)) + uint32(degree-k)*uint32(base)) % uint32(a.order)
				a.addPowers(values, int(start), degree-k)
			}
		}
		for i, v := range values {
			if v != a.locator[degree] {
				continue
			}
			for _, row := range a.rows {
				if int(row) == base+i {
					return false
				}
			}
			a.rows = append(a.rows, uint16(base+i))
		}
	}
	return len(a.rows) == erased+degree
}

// findEvaluator prepares fix, once all rows are found.
func (a *algebra) findEvaluator(degree int) {
	evaluator := a.evaluator[:len(a.rows)]
	clear(evaluator)
	for k, c := range a.locator[:degree+1] {
		if c != 0 {
			a.addScaled(evaluator[k:], a.modified, a.log(c))
		}
	}
}

// fix returns what a row is wrong by. By Forney's formula, that is the evaluator read
// backwards at its point, over the product of the differences from the other rows' points.
func (a *algebra) fix(row uint16) uint16 {
	var sum uint16
	point, gaps, power := a.exp(int(row)), uint32(0), 0
	for k, other := range a.rows {
		if c := a.evaluator[len(a.rows)-1-k]; c != 0 {
			sum ^= a.exp(a.wrap(a.log(c) + power))
		}
		power = a.wrap(power + int(row))
		if other != row {
			gaps += uint32(a.log(point ^ a.exp(int(other))))
		}
	}
	if sum == 0 {
		return 0
	}
	return a.exp(a.wrap(a.log(sum) + a.order - int(gaps%uint32(a.order))))
}
