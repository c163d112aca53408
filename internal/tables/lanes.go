package tables

import (
	"encoding/binary"
	"math/bits"
)

// LaneBytes is the number of bytes that rt.DepositBytes and rt.ExtractBytes load and store at a time.
const LaneBytes = 16

// A lane is an entry of their tables.
type lane struct {
	order         [32]byte
	factors       [16]uint16
	keep, value   [32]byte
	read, written int
}

func (l *lane) appendTo(table []byte) []byte {
	table, _ = binary.Append(append(table, l.order[:]...), binary.LittleEndian, l.factors)
	return append(append(append(table, l.keep[:]...), l.value[:]...), byte(l.read), byte(l.written))
}

// Lanes returns the tables with which rt.DepositBytes and rt.ExtractBytes do the first end bytes
// of a layout that has Shuffles.
func (l Layout) Lanes(end int) (scatter, gather string) {
	starts := make([]int, end+1) // the first data bit of each byte
	for i := range end {
		starts[i+1] = starts[i] + bits.OnesCount8(l.Data[i])
	}
	var table []byte
	for at := 0; at < end; {
		var e lane
		first := starts[at] / 8
		for ; e.written < LaneBytes && at < end && starts[at]/8-first < LaneBytes-1; e.written, at = e.written+1, at+1 {
			i, source := e.written, byte(starts[at]/8-first)
			e.order[2*i], e.order[2*i+1], e.factors[i] = source+1, source, 1<<(starts[at]%8)
			e.keep[i], e.value[i] = l.Data[at], l.Value[at]
		}
		e.read = starts[at]/8 - first
		table = e.appendTo(table)
	}
	return string(table), l.gatherLanes(starts)
}

// gatherLanes also makes the byte that the data after the end start in.
func (l Layout) gatherLanes(starts []int) string {
	var table []byte
	end := len(starts) - 1
	for at, made := 0, 0; made <= starts[end]/8; {
		e, last := lane{}, min(at+LaneBytes, end)
		if e.written = min(starts[last]/8-made, LaneBytes); last == end {
			e.written = min(starts[end]/8+1-made, LaneBytes)
		}
		for i := range e.order {
			e.order[i] = 0x80 // gives zero
		}
		for i := range LaneBytes {
			place := i%2*LaneBytes + i&^1 // the even bytes are in one half, and the odd ones in the other
			if e.keep[place] = 0xff; at+i >= end {
				continue
			}
			e.keep[place], e.value[place], e.factors[place/2] = l.Data[at+i], l.Value[at+i], 256>>(starts[at+i]%8)
			for b := starts[at+i] / 8; b <= (starts[at+i+1]-1)/8; b++ {
				if b >= made && b < made+e.written {
					e.order[i%2*LaneBytes+b-made] = byte(i&^1 + 1 - (b - starts[at+i]/8))
				}
			}
		}
		for made += e.written; at < end && starts[at+1] <= 8*made; at++ {
			e.read++
		}
		table = e.appendTo(table)
	}
	return string(table)
}
