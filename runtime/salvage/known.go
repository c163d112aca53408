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
	var values, masks, wrong uint
	count, index := -(d.PadBits % d.ElementBits), d.PadBits/d.ElementBits
	column, symbolMask := index%d.Columns, uint(1)<<d.Width-1
	d.stale = true
	for at := range d.known {
		held, below := d.held(at)
		for ; count < held; count, index = count+d.ElementBits, index+1 {
			values, masks = values<<(d.ElementBits&31), masks<<(d.ElementBits&31)
			if index < len(d.elements) && d.decoded[column] != 0 {
				values, masks = values|uint(d.elements[index].value), masks|uint(d.order)
			}
			column++
			if column == d.Columns {
				column = 0
			}
		}
		count -= held
		own := uint(1)<<(held&15) - 1
		value, mask := values>>(count&31)&own<<(below&1), masks>>(count&31)&own<<(below&1)
		fixed, mark := d.mark(at)
		wrong |= (value^mark)&mask&fixed | value&^symbolMask
		d.known[at] = uint16((mask&symbolMask|fixed)<<8 | value&symbolMask | mark)
	}
	d.steps -= 4 * int64(d.Len)
	return wrong == 0
}

// readMessage stores the message of the outer word in d.msg.
func (d *decoder) readMessage() {
	var held uint
	count, msg := -(d.PadBits % 8), d.msg
	for at := d.PadBits / 8; len(msg) > 0; at++ {
		b := uint(d.elements[at>>(d.ElementBits>>4)].value)
		if d.ElementBits == 16 && at&1 == 0 {
			b >>= 8
		}
		if d.MessageMask == "" {
			held, count = held<<8|b&0xff, count+8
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
