package engine

import (
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/boundary"
	"github.com/insdelgen/insdelgen/model/outer"
	"github.com/insdelgen/insdelgen/model/paired"
	"github.com/insdelgen/insdelgen/model/separator"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// A slotted is a family that sends each symbol of an outer word in a slot.
type slotted struct {
	outer outerWord
	write func(body, word []byte)
	read  func(word, body, received []byte) bool // body is scratch
}

func (s *slotted) encode(body, msg []byte) {
	clear(s.outer.word[:s.outer.Pad()])
	copy(s.outer.word[s.outer.Pad():], msg)
	s.outer.addParity()
	s.write(body, s.outer.whole())
}

func (s *slotted) guess(body, received []byte) []byte {
	if !s.read(s.outer.whole(), body, received) {
		return nil
	}
	clear(s.outer.word[:s.outer.Pad()])
	if !s.outer.repair(nil) {
		return nil
	}
	msg := s.outer.word[s.outer.Pad():s.outer.dataLen]
	s.encode(body, msg)
	return msg
}

func prepareSeparator(p model.Params, c *separator.Code) func() family {
	t, pad := newOuterTables(c.Outer), c.Outer.Pad()
	write := func(body, word []byte) {
		clear(body)
		for i, at := range c.Slots {
			body[at] = word[pad+i]
		}
	}
	return func() family {
		aligner := newAligner(c.Pattern, p.MaxEdits)
		return &slotted{t.newWord(), write, func(word, body, received []byte) bool {
			rt.MarkNonZero(aligner.marks, received)
			if _, ok := aligner.realign(body, received); !ok {
				return false
			}
			for i, at := range c.Slots {
				word[pad+i] = body[at]
			}
			rt.Sanitize(p.Alphabet, word)
			return true
		}}
	}
}

func preparePaired(p model.Params, c *paired.Code) func() family {
	t, field, order := newOuterTables(c.Outer), outer.FieldTable(p.Field()), p.Alphabet-1
	write := func(body, word []byte) { rt.Pair(field, order, t.Columns, t.Pad(), body, word) }
	read := func(word, _, received []byte) bool {
		rt.Unpair(field, order, t.Columns, t.Pad(), p.MaxEdits, word, received)
		return true
	}
	return func() family { return &slotted{t.newWord(), write, read} }
}

// A stuffed follows templates/boundary.go.tmpl.
type stuffed struct {
	blocks        rt.Blocks
	band, padBits int

	outer                outerWord
	claims, content, msg []byte
	erased               []uint16
}

func prepareBoundary(p model.Params, c *boundary.Code) func() family {
	t := newOuterTables(c.Outer)
	blocks := rt.Blocks{Sync: outer.Table(c.Sync), SyncBits: c.SyncBits, Group: c.Group, RowBytes: t.RowBits() / 8}
	return func() family {
		return &stuffed{
			blocks, p.MaxEdits, 8*t.dataLen - p.MessageLen, t.newWord(),
			make([]byte, t.Rows()), make([]byte, c.SyncBits+t.RowBits()), make([]byte, p.MessageLen), make([]uint16, t.Rows()),
		}
	}
}

func (s *stuffed) encode(body, msg []byte) {
	clear(s.outer.word[:s.padBits/8])
	pack(1, s.padBits, s.outer.word, msg)
	s.outer.addParity()
	rt.WriteBlocks(s.blocks, body, s.outer.whole())
}

func (s *stuffed) guess(body, received []byte) []byte {
	if !s.outer.repair(rt.ReadBlocks(s.blocks, s.band, s.outer.whole(), received, s.claims, s.content, s.erased)) {
		return nil
	}
	unpack(1, s.padBits, s.msg, s.outer.word)
	s.encode(body, s.msg)
	return s.msg
}
