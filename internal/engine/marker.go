package engine

import (
	"github.com/insdelgen/insdelgen/internal/engine/tables"
	"github.com/insdelgen/insdelgen/model/marker"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// A plainMarker follows templates/marker.go.tmpl.
type plainMarker struct {
	code                     *marker.Code
	mover                    *mover
	width, cellBits, padBits int

	aligner     aligner
	outer       outerWord
	packed, msg []byte
	erased      []uint16
}

func prepareMarker(c *marker.Code) func() family {
	t, width := newOuterTables(c.Outer), c.SymbolBits()
	cellBits, padBits := marker.CellBits(width), 8*t.dataLen-c.MessageLen*width
	layout := tables.MarkedLayout(c.Pattern, len(c.Period), width, cellBits, padBits, c.DataBits())
	mover := newMover(layout)
	return func() family {
		return &plainMarker{
			c, mover, width, cellBits, padBits, newAligner(c.Pattern, c.Band()), t.newWord(),
			make([]byte, len(layout.Data)+spare), make([]byte, c.MessageLen), make([]uint16, c.Band()*c.Reach),
		}
	}
}

func (m *plainMarker) encode(body, msg []byte) {
	clear(m.outer.word[:m.padBits/8])
	pack(m.width, m.padBits, m.outer.word, msg)
	m.outer.addParity()
	m.spread(body)
}

// spread stores the body of the outer word.
func (m *plainMarker) spread(body []byte) {
	m.mover.scatter(m.packed, m.outer.word)
	unpack(m.cellBits, 0, body, m.packed)
}

func (m *plainMarker) check(_, body []byte) []byte {
	pack(m.cellBits, 0, m.packed, body)
	if !m.mover.gather(m.outer.word, m.packed) || !m.outer.isCodeword() {
		return nil
	}
	return m.message()
}

// message returns the message in the outer word.
func (m *plainMarker) message() []byte {
	if m.width == 8 {
		return m.outer.word[m.padBits/8:][:len(m.msg)]
	}
	unpack(m.width, m.padBits, m.msg, m.outer.word)
	return m.msg
}

func (m *plainMarker) guess(body, received []byte) []byte {
	c := m.code
	rt.MarkOdd(m.aligner.marks, received)
	script, ok := m.aligner.realign(body, received)
	if !ok {
		return nil
	}
	pack(m.cellBits, 0, m.packed, body)
	m.mover.gather(m.outer.word, m.packed)
	erased := rt.EraseRows(c.Pattern.Fixed, m.width, c.DataBits(), c.Outer.RowBits(), c.Reach, c.Ahead, script, m.erased)
	if !m.outer.repair(erased) || !startsClear(m.outer.word, m.padBits) {
		return nil
	}
	m.spread(body)
	return m.message()
}

// A mixedMarker follows templates/mixed.go.tmpl.
type mixedMarker struct {
	code                   *marker.Code
	mover                  *mover
	fixed, value, steering string // of the parity

	outer            outerWord
	marks, bits, msg []byte
	moves            []rt.Move
	trace            []int32
	erased           []uint16
}

func prepareMixed(c *marker.Code) func() family {
	t, m, most := newOuterTables(c.Outer), c.Mixed, c.MaxEdits+c.MaxSubstitutions
	n := m.PackedLen - m.ParityLen
	mover := newMover(tables.MixedLayout(c))
	fixed, value, steering := string(m.Fixed[n:]), string(m.Value[n:]), string(m.Steering)
	return func() family {
		return &mixedMarker{
			c, mover, fixed, value, steering, t.newWord(),
			make([]byte, (c.Len()+c.MaxEdits)/8+9), make([]byte, n+spare), make([]byte, c.MessageLen),
			make([]rt.Move, most), make([]int32, (most+1)*(c.MaxEdits+1)), make([]uint16, most*c.Reach),
		}
	}
}

func (m *mixedMarker) encode(body, msg []byte) {
	mixed, o := m.code.Mixed, &m.outer
	pack(m.code.SymbolBits(), 0, m.bits, msg)
	clear(o.word[:mixed.PadBytes])
	m.mover.scatter(o.word[mixed.PadBytes:], m.bits)
	o.addParity()
	if mixed.SteerLen > 0 {
		rt.Steer(m.fixed, m.value, m.steering, mixed.SteerLen, o.word[:o.dataLen], o.whole()[o.dataLen:])
		o.addParity()
	}
	unpack(mixed.CellBits, 0, body, o.word[mixed.PadBytes:])
}

func (m *mixedMarker) check(_, body []byte) []byte {
	mixed, o := m.code.Mixed, &m.outer
	packed := o.word[mixed.PadBytes:]
	clear(o.word[:mixed.PadBytes])
	pack(mixed.CellBits, 0, packed, body)
	if !m.mover.gather(m.bits, packed) || !rt.Steered(m.fixed, m.value, o.whole()[o.dataLen:]) || !o.isCodeword() {
		return nil
	}
	unpack(m.code.SymbolBits(), 0, m.msg, m.bits)
	return m.msg
}

func (m *mixedMarker) guess(body, received []byte) []byte {
	c, mixed, o := m.code, m.code.Mixed, &m.outer
	rt.MarkOdd(m.marks, received)
	moves, ok := rt.AlignMixed(c.Pattern.Fixed, c.Pattern.Value, c.Len(), c.MaxEdits,
		c.MaxSubstitutions, m.marks, len(received), m.moves, m.trace)
	if !ok {
		return nil
	}
	packed := o.word[mixed.PadBytes:]
	rt.UndoMoves(body, received, moves)
	clear(o.word[:mixed.PadBytes])
	pack(mixed.CellBits, 0, packed, body)
	if !o.repair(rt.EraseMoves(c.Len(), mixed.Fill, mixed.RowLen, c.Reach, c.Hit, c.Ahead, moves, m.erased)) ||
		!startsClear(o.word, 8*mixed.PadBytes) || !rt.Steered(m.fixed, m.value, o.whole()[o.dataLen:]) ||
		!m.mover.gather(m.bits, packed) {
		return nil
	}
	unpack(mixed.CellBits, 0, body, packed)
	unpack(c.SymbolBits(), 0, m.msg, m.bits)
	return m.msg
}
