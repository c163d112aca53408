package rt

// lanes has the low bit of every byte set.
const lanes = 0x0101010101010101

// laneBits gathers the low bits of the bytes of x, which has no other bit set.
func laneBits(x uint64) byte { return byte(x * 0x0102040810204080 >> 56) }

// markVectors sets bit j of marks if received[j]&mask is not zero, and clears it otherwise.
// It returns the rest of both, after the whole vectors.
func markVectors(mask byte, marks, received []byte) (moreMarks, rest []byte) {
	n := vectorLen(received)
	if n > 0 {
		marksAVX2(marks[:n/8], received[:n], mask)
	}
	return marks[n/8:], received[n:]
}

// MarkOdd sets bit j of marks to the low bit of received[j].
func MarkOdd(marks, received []byte) {
	if Narrow {
		clear(marks)
		for j, s := range received {
			marks[j>>3] |= s & 1 << (j & 7)
		}
		return
	}
	if vectorUnits&unitAVX2 != 0 {
		marks, received = markVectors(1, marks, received)
	}
	for ; len(received) >= 32 && len(marks) >= 4; received, marks = received[32:], marks[4:] {
		a, b, c, d := loadLE(received), loadLE(received[8:]), loadLE(received[16:]), loadLE(received[24:])
		marks[0], marks[1], marks[2], marks[3] = laneBits(a&lanes), laneBits(b&lanes), laneBits(c&lanes), laneBits(d&lanes)
	}
	for ; len(received) >= 8; received, marks = received[8:], marks[1:] {
		marks[0] = laneBits(loadLE(received) & lanes)
	}
	marks[0] = 0
	for j, s := range received {
		marks[0] |= s & 1 << j
	}
}

// MarkNonZero sets bit j of marks if received[j] is not zero, and clears it
// otherwise.
func MarkNonZero(marks, received []byte) {
	if vectorUnits&unitAVX2 != 0 {
		marks, received = markVectors(0xff, marks, received)
	}
	for ; len(received) >= 8; received, marks = received[8:], marks[1:] {
		x := loadLE(received)
		marks[0] = laneBits((x&(0x7f*lanes) + 0x7f*lanes | x) >> 7 & lanes)
	}
	MarkNonZeroUnits(marks, received)
}

// MarkNonZeroUnits is MarkNonZero for symbols of any size.
func MarkNonZeroUnits[S Unit](marks []byte, received []S) {
	clear(marks[:len(received)/8+1])
	for j, s := range received {
		if s != 0 {
			marks[j>>3] |= 1 << (j & 7)
		}
	}
}
