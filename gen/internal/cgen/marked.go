package cgen

import (
	"encoding/binary"
	"slices"

	"github.com/insdelgen/insdelgen/gen/internal/blueprint"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/marker"
)

// maxUnrolled is the longest layout that is written out in full. That spares a division for
// each symbol, which a small processor does in software.
const maxUnrolled = 512

// A marked is a marker code. Its outer word is the bytes that are sent, with no zeros before
// them to fill a row or an element.
type marked struct {
	*marker.Code
	Periodic int    // the positions that are left to the period
	Marks    string // of those after them
	Moves    int    // the most that the aligner makes

	Element                string // the type of an element of the outer code
	Span, RowLen, OuterLen int    // the bytes of an element, a row and the word
	Columns, Rows, Roots   int
	Generator              []byte // as logarithms, or in GF(65536) as pairs of bytes
	Reduction              int    // what x^16 is in GF(65536)

	SpareBits int // of a plain code: zeros in the first byte

	// Of a mixed code: the masks of each byte. The first Cycle repeat up to Mixed.Regular.
	Roles [][3]byte
	Cycle int
}

func newMarked(b *blueprint.Blueprint) *marked {
	c, o := b.Marker.Code, b.Outer
	m := &marked{
		Code: c, Moves: c.Band(), Element: "uint8_t", Span: o.Span, RowLen: o.Columns * o.Span,
		Columns: o.Columns, Rows: o.Rows(), Roots: o.Roots, Reduction: o.Field.Modulus() - o.Field.Size(),
	}
	m.Marks, m.Periodic = marksOf(c)
	for _, g := range o.Generator()[1:] {
		if o.Span == 2 {
			m.Element, m.Generator = "uint16_t", binary.BigEndian.AppendUint16(m.Generator, g)
		} else {
			// No coefficient is zero, since the generator is a codeword of the least weight.
			m.Generator = append(m.Generator, byte(o.Field.Log(g)))
		}
	}
	if c.Mixed == nil {
		m.OuterLen, m.SpareBits = model.CeilDiv(c.DataBits(), 8), -c.DataBits()&7
		return m
	}

	x := c.Mixed
	m.OuterLen, m.Moves = x.PackedLen, c.MaxEdits+c.MaxSubstitutions
	for j := range x.PackedLen {
		m.Roles = append(m.Roles, [3]byte{x.Data[j], x.Fixed[j], x.Value[j]})
	}
	// As many bytes as the period has symbols hold whole periods.
	cycle := len(c.Period)
	if 3*x.PackedLen > maxUnrolled && 2*cycle <= x.Regular && slices.Equal(m.Roles[cycle:x.Regular], m.Roles[:x.Regular-cycle]) {
		m.Cycle, m.Roles = cycle, slices.Delete(m.Roles, cycle, x.Regular)
	}
	return m
}

// marksOf returns the marks that are written out, and the number before them. The last marks
// of a mixed code may differ from its period.
func marksOf(c *marker.Code) (rest string, periodic int) {
	marks := make([]byte, c.Len())
	for i := range marks {
		marks[i] = '.'
		if c.Pattern.Fixed[i/8]>>(i%8)&1 != 0 {
			marks[i] = '0' + c.Pattern.Value[i/8]>>(i%8)&1
		}
	}
	if len(marks) > max(maxUnrolled, len(c.Period)) {
		for periodic < len(marks) && marks[periodic] == c.Period[periodic%len(c.Period)] {
			periodic++
		}
	}
	return string(marks[periodic:]), periodic
}

// Odd reports whether the first element lacks its high byte.
func (m *marked) Odd() bool { return m.OuterLen%m.Span != 0 }

// Get returns an expression for the element of outer whose last byte has the given index.
func (m *marked) Get(index string) string {
	if m.Span == 2 {
		return "element(outer, " + index + ")"
	}
	return "outer[" + index + "]"
}

// RowIndex returns an expression for that index in the row named row.
func (m *marked) RowIndex() string {
	switch {
	case m.Columns > 1:
		return "column - row * ROW_LEN"
	case m.Span == 2:
		return "OUTER_LEN - 1 - 2 * row"
	}
	return "OUTER_LEN - 1 - row"
}

// ParityIndex returns one for the parity row that comes k after the first.
func (m *marked) ParityIndex() string {
	switch {
	case m.Columns > 1:
		return "column - (ROOTS - 1 - k) * ROW_LEN"
	case m.Span == 2:
		return "DATA_LEN + 2 * k + 1"
	}
	return "DATA_LEN + k"
}
