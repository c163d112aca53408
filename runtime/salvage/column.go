package salvage

import "math/bits"

// set changes the value of an element, and its column's syndromes with it.
func (d *decoder) set(index int, value uint16) {
	if e := &d.elements[index]; e.value != value {
		d.addToSyndromes(index, e.value^value)
		e.value = value
		d.steps -= int64(d.Roots)
	}
}

func (d *decoder) addToSyndromes(index int, change uint16) {
	if change != 0 {
		row := int(uint32(index) / uint32(d.Columns))
		d.addPowers(d.syndromes[(index-row*d.Columns)*d.Roots:][:d.Roots], d.log(change), d.Rows-1-row)
	}
}

// sum computes all syndromes afresh, far faster than set would. They are those of the word minus the codeword of
// its data, which leaves only the parity rows.
func (d *decoder) sum() {
	size, data := d.ElementBits/8, 0
	var parity []byte
	if d.Outer != nil {
		data = len(d.elements) - len(d.syndromes)
		word := d.bytes[:size*data]
		for i := range d.elements[:data] {
			value := d.elements[i].value
			word[size*i] = byte(value >> 8)
			word[size*i+size-1] = byte(value)
		}
		parity = d.bytes[len(word):]
		d.Outer.ComputeParity(parity, word)
	}
	clear(d.syndromes)
	for i := data; i < len(d.elements); i++ {
		var expected uint16
		for _, b := range parity[:min(size, len(parity))] {
			expected, parity = expected<<8|uint16(b), parity[1:]
		}
		d.addToSyndromes(i, d.elements[i].value^expected)
	}
}

// index returns the element at a row of a column.
func (d *decoder) index(column int, row uint16) int { return (d.Rows-1-int(row))*d.Columns + column }

// scramble is a fixed hash, which stands in for random choices.
func scramble(x uint32) uint32 {
	x = (x ^ x>>16) * 0x7feb352d
	x = (x ^ x>>15) * 0x846ca68b
	return x ^ x>>16
}

// draw gives a column the values of one alignment: for seed 0 the median one, and otherwise
// one at a random quantile in each zone. It lists in d.doubts the rows whose values would
// change first if the quantile did, and returns how many of them have no value at all.
func (d *decoder) draw(column int, seed uint32) (blank int) {
	d.doubts = d.doubts[:0]
	for row, index := d.Rows-1, column; row >= 0; row, index = row-1, index+d.Columns {
		e := &d.elements[index]
		if e.zone == 0 {
			continue
		}
		quantile, trust := quantiles/2, 0
		if seed != 0 {
			quantile = int(scramble(seed<<8|uint32(e.zone))>>16)*(quantiles-2*extremeQuantiles)>>16 + extremeQuantiles
		}
		for _, r := range e.list[:e.count] {
			below, above := quantile+1-int(r.from), int(r.to)-quantile
			if below > 0 && above > 0 {
				if r.from == 0 {
					below = quantiles
				}
				if r.to == quantiles {
					above = quantiles
				}
				trust = min(below, above)
				d.set(index, r.value)
			}
		}
		if trust == 0 {
			blank++
		}
		d.doubt(trust, row)
	}
	d.steps -= int64(d.Rows)
	return blank
}

// doubt puts a row in its place among the least trusted.
func (d *decoder) doubt(trust, row int) {
	key, k := uint32(trust<<16|row), len(d.doubts)
	for d.doubts = append(d.doubts, key); k > 0 && d.doubts[k-1] > key; k-- {
		d.doubts[k] = d.doubts[k-1]
	}
	d.steps -= int64(len(d.doubts) - k + 12)
	d.doubts[k] = key
	d.doubts = d.doubts[:min(len(d.doubts), d.Roots)]
}

// cost estimates how unlikely a value of an element is, in quarters of a bit.
func (d *decoder) cost(e *Element, value uint16) int {
	if e.zone == 0 {
		return min(int(value^e.value), 1) * (4*d.ElementBits + 4*int(d.changed) - 4)
	}
	same, other := 0, quantiles
	for _, r := range e.list[:e.count] {
		other -= int(r.to - r.from)
		if r.value == value {
			same += int(r.to - r.from)
		}
	}
	if same > 0 {
		return surprise(same)
	}
	return 4*d.ElementBits + min(surprise(other), 4*int(d.changed)-4)
}

// surprise returns about 4·log₂(256/(n+1)).
func surprise(n int) int {
	whole := bits.Len(uint(n+1)) - 1
	return 4*(8-whole) - (n+1)<<2>>whole&3
}

// correct decodes a column with the given number of its doubts erased. If that gives a
// codeword, it leaves their fixes in d.rows and d.fixes, and estimates their margin.
func (d *decoder) correct(column, erasures int) (margin int, ok bool) {
	d.rows = d.rows[:0]
	copy(d.modified, d.syndromes[column*d.Roots:])
	for _, doubt := range d.doubts[:erasures] {
		d.erase(uint16(doubt))
	}
	degree := d.findLocator()
	d.steps -= int64(d.Roots*erasures + (d.Roots-erasures)*(degree+2))
	if 2*degree+erasures > d.Roots {
		return 0, false
	}
	d.steps -= int64(degree * d.Rows)
	if !d.findRows(degree, d.Rows) {
		return 0, false
	}
	d.findEvaluator(degree)

	margin = 4 * d.Roots * d.ElementBits
	d.fixes = d.fixes[:len(d.rows)]
	d.steps -= int64(len(d.rows) * (2*len(d.rows) + degree + 8))
	for k, row := range d.rows {
		index := d.index(column, row)
		e := &d.elements[index]
		d.fixes[k] = d.fix(row)
		if pad := d.PadBits - index*d.ElementBits; pad > 0 && (e.value^d.fixes[k])>>max(d.ElementBits-pad, 0) != 0 {
			return 0, false
		}
		margin -= d.cost(e, e.value^d.fixes[k])
	}
	return margin / 4, true
}

// toggle applies the fixes to a column and counts it as decoded, or undoes both.
func (d *decoder) toggle(column int) {
	for k, row := range d.rows {
		index := d.index(column, row)
		d.set(index, d.elements[index].value^d.fixes[k])
	}
	d.decoded[column] ^= 1
	d.open += 1 - 2*int(d.decoded[column])
}
