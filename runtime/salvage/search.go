package salvage

import (
	"math/bits"

	"github.com/insdelgen/insdelgen/runtime/rt"
)

// A Query says where in its input a word lies, and how hard to look.
type Query struct {
	Input []byte
	// The word starts from First to Last, and likeliest at Likely.
	First, Likely, Last int
	// Open is set if the word need not end where the input does. What is missing of it then
	// counts as erased.
	Open bool
	// Quick stops the search after the likeliest alignment without holes.
	Quick bool
	// Refused is set if the message starts as one that was offered before.
	Refused bool
}

// A Result says whether a message was taken. For an open query it also says where the word
// likeliest lay, or has End 0 if none did, and counts the edits of one that was taken.
type Result struct {
	Taken             bool
	Start, End, Edits int
	Steps             int64 // the effort spent
}

// A decoder is the state of one call of Search.
type decoder struct {
	Code
	input, msg []byte
	outside    uint64 // the bits that no symbol of a group has
	steps      int64  // that are left
	found      Result

	// The layout, with the decoded columns.
	known         []uint16 // for each position, a mask of bits and then their values
	stale         bool     // known may hold more than the marks
	marks, endBit int      // their number, and the bit of the outer word after the last position

	// The lattice.
	hypothesis
	cells, last            []uint32 // all rows, and the last
	rowLen, segment, scale int      // cells in a row, rows in a segment, log₂ of the last one's unit
	lasting                uint64   // the weight of going on in a hole, with 24 more bits
	patience               int      // errors that may come before any evidence of a word
	knownFit               int      // the fit with the decoded columns
	farGone                bool     // the latest sweep left far more in doubt than the parity can settle
	refitted               bool     // the lattice has them all

	// The outer word.
	algebra
	elements           []Element
	bytes              []byte   // room for their values
	filled             bool     // a sweep has given them values
	syndromes, decoded []uint16 // for each column
	open               int      // columns that are not decoded
	doubts             []uint32 // the trust and the row of the least trusted in a column
	seed               uint32

	// Hashes of the columns that were verified lately, and of the messages offered.
	judged              [32]uint32
	offered             [MaxOffers]uint32
	offers, leastMargin int
}

// Search stores likely messages in msg, and calls accept for each, until it takes one.
func Search(c Code, w Work, q Query, msg []byte, accept func() bool) Result {
	if q.First < 0 || q.First > q.Likely || q.Likely > q.Last || q.Likely >= len(q.Input) {
		return Result{}
	}
	d := decoder{Code: c, input: q.Input, msg: msg, outside: 0xff << c.Width & 0xff * ones, steps: c.Effort()}
	d.carve(w)
	if q.Refused {
		d.remember()
	}
	starts := span{q.First + c.Prefix, min(q.Last, len(q.Input)) + c.Prefix}
	if c.Prefix > 0 {
		// Edits in the message's copy move the start of the rest.
		if !q.Open {
			starts = span{min(starts.first, len(q.Input)-c.Len), max(starts.last, len(q.Input)-c.Len)}
		}
		starts = span{max(starts.first-2*c.Edits-4, 0), starts.last + 2*c.Edits + 2}
	}
	// No more can be missing than the parity is worth.
	starts.last = min(starts.last, len(q.Input)-c.Len+c.parityLen()+c.Edits)
	if starts.first <= starts.last {
		d.leastMargin = offeredMargin + bits.Len(uint(starts.last-starts.first)/8)
		if best := d.explore(q, starts, min(q.Likely+c.Prefix, starts.last), accept); q.Open && d.found.End == 0 {
			d.locate(best)
		}
		d.found.Start = max(d.found.Start-c.Prefix, 0)
	}
	if copied := q.Input[q.Likely:]; !d.found.Taken && c.Prefix > 0 && len(copied) >= c.Prefix {
		copy(msg, copied)
		if rt.InAlphabet(1<<c.Width, msg) && d.offer(accept) && d.found.End == 0 {
			d.found.Start, d.found.End = q.Likely, q.Likely+c.Prefix+c.Len
		}
	}
	d.found.Steps += c.Effort() - d.steps
	return d.found
}

// carve divides the memory, and starts from the outer word of zeros.
func (d *decoder) carve(w Work) {
	n := d.Roots + 1
	d.doubts, d.cells, d.elements, d.bytes = w.Cells[:0:n], w.Cells[n:], w.Elements, w.Bytes
	take := func(n int) []uint16 {
		part := w.Numbers[:n:n]
		w.Numbers = w.Numbers[n:]
		return part
	}
	d.known, d.syndromes, d.decoded = take(d.Len), take(d.Columns*d.Roots), take(d.Columns)
	d.algebra = algebra{
		field{d.Field, 1<<d.ElementBits - 1}, take(n), take(n), take(d.Roots), take(n),
		take(n), take(n), take(n), take(chienBatch),
	}
	clear(d.elements)
	clear(d.syndromes)
}

// locate finds where the word lay: exactly if it is known, and otherwise by the best hypothesis.
func (d *decoder) locate(best hypothesis) {
	if d.found.Taken {
		if d.learn() && d.trace() {
			return
		}
		best, d.found.Edits = d.hypothesis, 0
	} else if best.evidence <= leastEvidence {
		return
	}
	start, end := best.start.middle(), best.end.middle()
	if d.found.Taken && d.refit(impossible) != impossible {
		start, end, d.found.Edits = d.sweep()
	}
	d.found.Start, d.found.End = start, max(end, start+1)
}

// offer calls accept for the message, unless it has had it or too many.
func (d *decoder) offer(accept func() bool) bool {
	d.found.Taken = d.offers < MaxOffers && d.remember() && accept()
	return d.found.Taken
}

const fnvPrime = 16777619

// remember counts the message as offered, and reports whether it is new.
func (d *decoder) remember() bool {
	hash, rest := uint32(1), d.msg
	for ; len(rest) >= 8; rest = rest[8:] {
		word := rt.LoadBE(rest)
		hash = scramble(hash^uint32(word>>32)) ^ uint32(word)
	}
	for _, b := range rest {
		hash = scramble(hash) ^ uint32(b)
	}
	for _, old := range d.offered[:d.offers] {
		if old == hash {
			return false
		}
	}
	d.offered[d.offers] = hash
	d.offers++
	return true
}
