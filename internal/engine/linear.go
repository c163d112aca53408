package engine

import (
	"bytes"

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
	peek  func(word, body []byte)                // reads the data of an undamaged body
}

func (s *slotted) encode(body, msg []byte) {
	clear(s.outer.word[:s.outer.Pad()])
	copy(s.outer.word[s.outer.Pad():], msg)
	s.outer.addParity()
	s.write(body, s.outer.whole())
}

func (s *slotted) check(scratch, body []byte) []byte {
	s.peek(s.outer.word[:s.outer.dataLen], body)
	return ifEncodes(s, s.outer.word[s.outer.Pad():s.outer.dataLen], scratch, body)
}

// ifEncodes returns msg if body is its encoding, and otherwise nil.
func ifEncodes(f family, msg, scratch, body []byte) []byte {
	f.encode(scratch, msg)
	if !bytes.Equal(scratch, body) {
		return nil
	}
	return msg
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
	gather := func(word, body []byte) {
		slots := word[pad:]
		for i, at := range c.Slots[:len(slots)] {
			slots[i] = body[at]
		}
	}
	if c.Matching {
		return func() family { return &slotted{t.newWord(), write, newMatcher(p, c), gather} }
	}
	return func() family {
		aligner := newAligner(c.Pattern, p.MaxEdits)
		read := func(word, body, received []byte) bool {
			rt.MarkNonZero(aligner.marks, received)
			if _, ok := aligner.realign(body, received); !ok {
				return false
			}
			gather(word, body)
			rt.Sanitize(p.Alphabet, word)
			return true
		}
		return &slotted{t.newWord(), write, read, gather}
	}
}

// newMatcher returns the read of a separator with the paper's decoder.
func newMatcher(p model.Params, c *separator.Code) func(word, body, received []byte) bool {
	runs, most := outer.Table(c.Runs), len(c.Slots)+p.MaxEdits
	nonZero, score, diagonals := make([]int32, most), make([]uint16, len(c.Slots)*most), make([]uint16, 2*c.Len()+p.Slack()+1)
	return func(word, _, received []byte) bool {
		_, ok := rt.Match(runs, word[c.Outer.Pad():], received, nonZero, score, diagonals)
		rt.Sanitize(p.Alphabet, word)
		return ok
	}
}

func preparePaired(p model.Params, c *paired.Code) func() family {
	t, field, order := newOuterTables(c.Outer), outer.FieldTable(p.Field()), p.Alphabet-1
	write := func(body, word []byte) { rt.Pair(field, order, t.Columns, t.Pad(), body, word) }
	read := func(word, _, received []byte) bool {
		rt.Unpair(field, order, t.Columns, t.Pad(), p.MaxEdits, word, received)
		return true
	}
	peek := func(word, body []byte) { rt.Firsts(t.Columns, t.Pad(), word, body) }
	return func() family { return &slotted{t.newWord(), write, read, peek} }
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

func (s *stuffed) check(scratch, body []byte) []byte {
	rt.ReadBlocks(s.blocks, s.band, s.outer.whole(), body, s.claims, s.content, s.erased)
	unpack(1, s.padBits, s.msg, s.outer.word)
	return ifEncodes(s, s.msg, scratch, body)
}

func (s *stuffed) guess(body, received []byte) []byte {
	if !s.outer.repair(rt.ReadBlocks(s.blocks, s.band, s.outer.whole(), received, s.claims, s.content, s.erased)) {
		return nil
	}
	unpack(1, s.padBits, s.msg, s.outer.word)
	s.encode(body, s.msg)
	return s.msg
}
