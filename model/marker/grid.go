package marker

import "bytes"

// A position's mark is '0' or '1' if the layout fixes its low bit.
const (
	free    = '.'
	endMark = '$' // stands past the last position, and fits no symbol
)

// A grid is a layout at full length, with its rows. In a plain code these hold the data
// bits, which fill the bits that are not fixed, in order. In a mixed code they hold the bytes
// of the packed word. The last row ends where those do.
type grid struct {
	marks    []byte
	period   int // the marks repeat after this many positions, up to the irregular ones
	width    int // bits in a symbol
	dataBits int
	rowBits  int
	reach    int
	ahead    int // as in rt.EraseRows and rt.EraseMoves
	hit      int // zero in a plain code
}

// newGrid lays out a period in the memory of buf.
func newGrid(buf []byte, l layoutSection, period []byte, width, dataBits, rowBits int) grid {
	g := grid{layOut(buf[:0], period, width, dataBits), len(period), width, dataBits, rowBits, l.Reach, l.Ahead, l.Hit}
	if g.hit > 0 {
		g.freeOddColumns()
	}
	return g
}

// freeOddColumns removes the marks that no word of a mixed code can meet. Its rows add up to
// zero. So if a place is marked in every row, and in an odd number of them with 1, the last of
// those marks has to go.
func (g *grid) freeOddColumns() {
	rowLen := g.rowBits / CellBits(g.width)
	for last := max(len(g.marks)-rowLen, 0); last < len(g.marks); last++ {
		at, ones := last, 0
		for ; at >= 0 && g.marks[at] != free; at -= rowLen {
			ones += int(g.marks[at] - '0')
		}
		if at < 0 && ones%2 == 1 {
			g.marks[last] = free
		}
	}
}

// irregular returns the number of positions at the end whose marks may depart from the period.
func (g *grid) irregular() int {
	if g.hit == 0 {
		return 0
	}
	return g.rowBits / CellBits(g.width)
}

// layOut repeats period until it holds dataBits, and appends the marks to buf.
func layOut(buf, period []byte, width, dataBits int) []byte {
	for i := 0; dataBits > 0; i++ {
		if i == len(period) {
			i = 0
		}
		buf = append(buf, period[i])
		dataBits -= bitsAt(period[i], width)
	}
	return buf
}

// lengthOf returns the length that layOut would reach. The period must hold at
// least one bit.
func lengthOf(period []byte, width, dataBits int) int64 {
	room := width*len(period) - countMarks(period)
	whole := (dataBits - 1) / room
	dataBits -= whole * room
	rest := 0
	for ; dataBits > 0; rest++ {
		dataBits -= bitsAt(period[rest], width)
	}
	return int64(whole)*int64(len(period)) + int64(rest)
}

// bitsAt returns the number of data bits that a position can hold.
func bitsAt(mark byte, width int) int {
	if mark == free {
		return width
	}
	return width - 1
}

func countMarks(marks []byte) int { return len(marks) - bytes.Count(marks, []byte{free}) }

// rowShare returns the number of bits that a position has in the rows.
func (g *grid) rowShare(mark byte) int {
	if g.hit > 0 {
		return CellBits(g.width)
	}
	return bitsAt(mark, g.width)
}

// bitsBefore returns the shares of the positions before the given one.
func (g *grid) bitsBefore(at int) int {
	marks := countMarks(g.marks[:at])
	return marks*g.rowShare('0') + (at-marks)*g.rowShare(free)
}

// row returns the row, from the last, of the bit before the given one. The
// first row also stands for the start of the word.
func (g *grid) row(bit int) int {
	end := g.dataBits
	if g.hit > 0 {
		end = 8 * packedLen(g.width, len(g.marks))
	}
	return (end - max(min(bit, end), 1)) / g.rowBits
}

// cycle returns a number of positions after which marks and rows both repeat.
func (g *grid) cycle() int64 {
	return int64(g.period) * int64(g.rowBits/gcd(g.bitsBefore(min(g.period, len(g.marks))), g.rowBits))
}

func gcd(a, b int) int {
	for a != 0 {
		a, b = b%a, a
	}
	return b
}

// A span says how a position lies in the rows. Between two positions, the walk's
// current row is the last that an insertion there would erase.
type span struct {
	enters    bool // the current row changes before the position's last bit
	data      bool // the position holds data bits
	leaves    bool // the current row changes after its last bit
	straddles bool // and some of its bits lie in the new row
}

// span describes the position whose data bits are start to end−1.
func (g *grid) span(start, end int) span {
	if start == end {
		return span{}
	}
	last := g.row(end)
	return span{g.row(end+g.ahead) != last, true, g.row(start+g.ahead) != last, g.row(start+1) != last}
}
