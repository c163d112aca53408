package engine

import (
	"math/bits"
	"sync"

	"github.com/insdelgen/insdelgen/internal/engine/tables"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// A mover moves bits between a packed word and the string that holds its data. Both have spare bytes.
type mover struct {
	start, last int // the first byte of the data, and the last of the word
	shuffles    tables.Shuffles
	table       string
	steps       func() []step // made only where there is no kernel
}

// A step is a chunk, and the lifts that open and close its gaps.
type step struct {
	tables.Chunk
	lifts
	offset, zeros, advance int // as the chunk gives them
}

type lifts struct {
	packed           uint64 // the data bits before the opening
	opening, closing []lift
}

// A lift is a tables.Lift with its factor worked out.
type lift struct{ mask, factor uint64 }

func liftsOf(from []tables.Lift) (lifts []lift) {
	for _, l := range from {
		lifts = append(lifts, lift{l.Mask, l.Factor()})
	}
	return lifts
}

func apply(lifts []lift, x uint64) uint64 {
	for _, l := range lifts {
		x += x & l.mask * l.factor
	}
	return x
}

func newMover(l tables.Layout) *mover {
	chunks := l.Chunks(0, len(l.Data), l.Start)
	m := &mover{start: l.Start / 8, last: len(l.Data) - 1, table: tables.ChunkTable(chunks)}
	m.shuffles, _ = l.Shuffles()
	m.steps = sync.OnceValue(func() (steps []step) {
		known := map[uint64]*lifts{}
		for _, c := range chunks {
			if known[c.Data] == nil {
				packed, opening := c.Opening()
				known[c.Data] = &lifts{packed, liftsOf(opening), liftsOf(c.Closing())}
			}
			steps = append(steps, step{c, *known[c.Data], c.Offset(), bits.LeadingZeros64(c.Data), (c.Bit%8 + c.DataBits()) &^ 7})
		}
		return steps
	})
	return m
}

// scatter spreads data over word, and sets the fixed bits. It may clear bytes after the word.
func (m *mover) scatter(word, data []byte) {
	if m.shuffles.Scatter != "" {
		if _, ok := rt.ShuffleBlocks(m.shuffles.Scatter, word, data[m.start:]); ok {
			return
		}
	}
	if rt.Deposit(m.table, word, data[m.start:]) {
		return
	}
	steps := m.steps()
	for i := range steps {
		s := &steps[i]
		x := bits.RotateLeft64(rt.LoadBE(data[s.Bit>>3:]), s.offset) & s.packed
		rt.StoreBE(word[s.At:], apply(s.opening, x)|s.Value)
	}
}

// gather is the inverse of scatter. It reports whether the fixed bits were right.
func (m *mover) gather(data, word []byte) bool {
	clear(data[:m.start+1])
	if m.shuffles.Gather != "" {
		if wrong, ok := rt.ShuffleBlocks(m.shuffles.Gather, data[m.start:], word); ok {
			return wrong == 0 && word[m.last]&m.shuffles.Padding == 0
		}
	}
	var wrong, held uint64
	if rt.Extract(m.table, data[m.start:], word, &wrong) {
		return wrong == 0
	}
	steps := m.steps()
	for i := range steps {
		s := &steps[i]
		x := rt.LoadBE(word[s.At:])
		wrong |= x&s.Fixed ^ s.Value
		held |= apply(s.closing, x&s.Data) << (s.zeros & 63) >> (s.Bit & 7)
		rt.StoreBE(data[s.Bit>>3:], held)
		held <<= uint(s.advance)
	}
	return wrong == 0
}
