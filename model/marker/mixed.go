package marker

import (
	"crypto/subtle"
	"errors"
	"math/bits"
	"slices"

	"github.com/insdelgen/insdelgen/gf"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/outer"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// Mixed describes a code whose packed codeword is a word of the outer code, marks
// included, so that a changed symbol spoils one row.
//
// Each symbol is packed in a cell, the first in the high bits of a byte. The encoder places
// the message and the fixed bits, and computes the parity. It then sets a few steering bits,
// just before the parity, so that the fixed bits within the parity come out right too.
type Mixed struct {
	CellBits  int // bits that a symbol takes in the packed word
	PackedLen int // bytes of the packed word
	PadBytes  int // zeros before it in the outer word, which are not sent
	ParityLen int // its last bytes
	Fill      int // empty cells in its last byte
	RowLen    int // positions in a row

	// Masks over the packed word. A bit in neither Data nor Fixed is parity, or steers it.
	Data  []byte // the bits that carry the message, most significant first
	Fixed []byte // the bits that all codewords share: the marks, and zeros where nothing is carried
	Value []byte // what they are
	// Regular is the number of bytes at the start in which every bit of a symbol but its mark is in Data.
	Regular int

	// Steering has SteerLen bytes for each fixed bit of the parity. Adding them to the bytes
	// just before the parity flips that bit, and no other that can be steered. They are zeros
	// for a bit that follows from the other fixed bits.
	Steering []byte
	SteerLen int
}

// CellBits returns the number of bits that a symbol of the given width takes when whole
// symbols are packed in bytes.
func CellBits(width int) int { return 1 << bits.Len(uint(width-1)) }

// packedLen returns the bytes that hold the cells of n symbols.
func packedLen(width, n int) int { return model.CeilDiv(n*CellBits(width), 8) }

// dataBitsOf returns the bits that are not fixed in a code with the given outer code. In a
// mixed one the unused bits of the cells are zeros in every row, which makes the rows add up to
// zero there for nothing.
func dataBitsOf(p model.Params, mixed bool, parityRows, rowBits int) int {
	width := p.SymbolBits()
	if !mixed {
		return p.MessageLen*width + parityRows*rowBits
	}
	return p.MessageLen*width + (parityRows-1)*rowBits + rowBits/CellBits(width)*width
}

// newMixed returns the packed word of g, and its outer code.
func newMixed(g grid, messageBits int, spec outer.Spec) (*Mixed, *outer.Code, error) {
	cell, size := CellBits(g.width), packedLen(g.width, len(g.marks))
	m := &Mixed{
		CellBits: cell, PackedLen: size, ParityLen: spec.Roots * g.rowBits / 8,
		Fill: 8*size/cell - len(g.marks), RowLen: g.rowBits / cell,
	}
	code, err := outer.OpenBytes(spec, 8*m.dataLen())
	if err != nil {
		return nil, nil, err
	}
	m.PadBytes = code.Rows()*g.rowBits/8 - size

	open, value := make([]gf.Elem, len(g.marks)), make([]gf.Elem, len(g.marks))
	for i, mark := range g.marks {
		open[i] = 1<<g.width - 1
		if mark != free {
			open[i], value[i] = open[i]-1, gf.Elem(mark-'0')
		}
	}
	m.Data, m.Value = m.pack(open), m.pack(value)
	for _, b := range m.Data {
		m.Fixed = append(m.Fixed, ^b)
	}
	clear(m.Data[m.dataLen():])
	if err := m.steer(code); err != nil {
		return nil, nil, err
	}
	// The few bits that the message leaves over are zeros.
	unused := -messageBits
	for _, b := range m.Data {
		unused += bits.OnesCount8(b)
	}
	if unused < 0 {
		return nil, nil, errors.New("layout: leaves too little room for the message")
	}
	for i := m.dataLen() - 1; unused > 0; {
		if last := m.Data[i] & -m.Data[i]; last == 0 {
			i--
		} else {
			m.Data[i], m.Fixed[i], m.Regular, unused = m.Data[i]^last, m.Fixed[i]|last, min(m.Regular, i), unused-1
		}
	}
	return m, code, nil
}

// dataLen returns the number of packed bytes before the parity.
func (m *Mixed) dataLen() int { return m.PackedLen - m.ParityLen }

// pack returns the packed form of a word. It drops the bits that do not fit in a cell.
func (m *Mixed) pack(word []model.Symbol) []byte {
	return toBytes(gf.Regroup(word, m.CellBits, 8, m.PackedLen))
}

func toBytes(elements []gf.Elem) []byte {
	b := make([]byte, len(elements))
	for i, e := range elements {
		b[i] = byte(e)
	}
	return b
}

// toBits returns the bits of b, most significant first.
func toBits(b []byte) []gf.Elem {
	all := make([]gf.Elem, 8*len(b))
	for i := range all {
		all[i] = gf.Elem(b[i/8] >> (7 - i%8) & 1)
	}
	return all
}

func (c *Code) encodeMixed(msg []model.Symbol) []model.Symbol {
	m, width := c.Mixed, c.SymbolBits()
	data, message := slices.Clone(m.Value[:m.dataLen()]), gf.Regroup(msg, width, 1, len(msg)*width)
	for i, carries := range toBits(m.Data) {
		if carries != 0 {
			data[i/8], message = data[i/8]|byte(message[0])<<(7-i%8), message[1:]
		}
	}
	word := c.Outer.EncodeBits(toBits(data))
	steered, rows := data[len(data)-m.SteerLen:], m.Steering
	for i := 8 * len(data); i < len(word); i++ {
		if shift := 7 - i%8; m.Fixed[i/8]>>shift&1 != 0 {
			if byte(word[i]) != m.Value[i/8]>>shift&1 {
				subtle.XORBytes(steered, steered, rows[:m.SteerLen])
			}
			rows = rows[m.SteerLen:]
		}
	}
	return gf.Regroup(c.Outer.EncodeBits(toBits(data)), 1, m.CellBits, c.Len())
}

// aligner returns rt.AlignMixed for the code, with a workspace of its own.
func (c *Code) aligner() func(marks []byte, n int) ([]rt.Move, bool) {
	most := c.MaxEdits + c.MaxSubstitutions
	moves, trace := make([]rt.Move, most), make([]int32, (most+1)*(c.MaxEdits+1))
	return func(marks []byte, n int) ([]rt.Move, bool) {
		return rt.AlignMixed(c.Pattern.Fixed, c.Pattern.Value, c.Len(), c.MaxEdits, c.MaxSubstitutions, marks, n, moves, trace)
	}
}

func (c *Code) screenMixed() model.Screen {
	align, marks := c.aligner(), make([]byte, (c.Len()+c.MaxEdits)/8+9)
	return func(received []byte) bool {
		if len(received) > c.Len()+c.MaxEdits {
			return false
		}
		rt.MarkOdd(marks, received)
		_, ok := align(marks, len(received))
		return ok
	}
}

func (c *Code) guessMixed(received []model.Symbol) ([]model.Symbol, bool) {
	moves, ok := c.aligner()(model.Bitmap(len(received), func(j int) bool { return odd(received[j]) }), len(received))
	if !ok {
		return nil, false
	}
	m, word := c.Mixed, make([]model.Symbol, c.Len())
	rt.UndoMoves(word, received, moves)
	erased := rt.EraseMoves(c.Len(), m.Fill, m.RowLen, c.Reach, c.Hit, c.Ahead, moves, make([]uint16, len(moves)*c.Reach))
	data, ok := c.Outer.DecodeBits(toBits(m.pack(word)), erased)
	message := data[:0]
	for i, carries := range toBits(m.Data[:m.dataLen()]) {
		if carries != 0 {
			message = append(message, data[i])
		}
	}
	return gf.Regroup(message, 1, c.SymbolBits(), c.MessageLen), ok
}
