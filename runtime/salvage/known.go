package salvage

// forget opens every column, so that only the marks are known.
func (d *decoder) forget() {
	if d.open == d.Columns && !d.stale {
		return
	}
	clear(d.decoded)
	marks := uint(0)
	for at := range d.known {
		fixed, value := d.mark(at)
		d.known[at], marks = uint16(fixed<<8|value), marks+fixed
	}
	d.open, d.stale, d.marks = d.Columns, false, int(marks)
	d.endBit = d.PadBits + d.Len*d.CellBits
	if d.CellBits == 0 {
		d.endBit += d.Len*d.Width - d.marks
	}
	d.steps -= int64(d.Len)
}

// marksIn returns how many marks so many positions have on average.
func (d *decoder) marksIn(positions int) int {
	return int(int64(positions) * int64(d.marks) / int64(d.Len))
}

// learn lists the known bits of each position: its mark, and those of the decoded columns. The
// high byte is their mask. It reports whether the two agree.
func (d *decoder) learn() bool {
	// These numbers hold bits in their low half, and in their high half the mask of those that are known.
	const halves = 1<<32 | 1
	var pending, wrong uint64
	size, symbolMask, elementMask := d.ElementBits, uint64(1)<<d.Width-1, uint64(d.order)<<32
	count, index := -(d.PadBits % size), d.PadBits/size
	column, known := index%d.Columns, d.known
	d.stale = true
	for at := range known {
		held, below := d.held(at)
		for ; count < held; count, index = count+size, index+1 {
			pending = pending & (0xff * halves) << (size & 31)
			if index < len(d.elements) && d.decoded[column] != 0 {
				pending |= uint64(d.elements[index].value) | elementMask
			}
			column++
			if column == d.Columns {
				column = 0
			}
		}
		count -= held
		own := pending >> (count & 31) & (halves<<(held&15) - halves)
		own <<= below & 1
		value, mask := own&0xff, own>>32
		fixed, mark := d.mark(at)
		wrong |= (value^uint64(mark))&mask&uint64(fixed) | value&^symbolMask
		known[at] = uint16(mask&symbolMask<<8|value&symbolMask) | uint16(fixed<<8|mark)
	}
	d.steps -= 4 * int64(d.Len)
	return wrong == 0
}

// readMessage stores the message of the outer word in d.msg.
func (d *decoder) readMessage() {
	if d.Width == 8 && d.MessageMask == "" && d.PadBits%8 == 0 {
		for i, first := 0, d.PadBits/8; i < len(d.msg); i++ {
			d.msg[i] = d.byteAt(first + i)
		}
		return
	}
	var held uint
	count, msg := -(d.PadBits % 8), d.msg
	for at := d.PadBits / 8; len(msg) > 0; at++ {
		b := uint(d.byteAt(at))
		if d.MessageMask == "" || d.MessageMask[at-d.PadBits/8] == 0xff {
			held, count = held<<8|b, count+8
		} else {
			for mask, bit := d.MessageMask[at-d.PadBits/8], 7; bit >= 0; bit-- {
				take := mask >> bit & 1
				held, count = held<<take|b>>bit&uint(take), count+int(take)
			}
		}
		for ; count >= d.Width && len(msg) > 0; msg = msg[1:] {
			count -= d.Width
			msg[0] = byte(held >> (count & 31) & (1<<(d.Width&15) - 1))
		}
	}
}

// byteAt returns a byte of the outer word.
func (d *decoder) byteAt(at int) byte {
	wide := d.ElementBits >> 4 & 1
	return byte(d.elements[at>>wide].value >> (wide &^ at * 8))
}
