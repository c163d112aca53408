package marker

import (
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/internal/contract"
)

// A forward is the joint walk of docs/internals/marker.md, written from that page alone. It goes from the
// start of the word to its end, visits every position, and takes nothing from the walker but
// the description of a layout.
type forward struct {
	layout               grid
	edits, substitutions int
	firstBit             []int // of each position in the rows, and then the end
	rows, padBits        int   // rows count from the first, which starts with padBits
	known                map[point]int
}

// A point is what the conditions need to know of the past.
type point struct {
	aligner, channel int // their next positions
	edits, flips     int
	allowance        int    // the most moves that the aligner may make, beyond the channel's, up to the next agreement
	next             symbol // zero while the channel may still delete
	wrong, erased    uint64 // rows that may yet change, from the one that base gives
}

// A symbol is a received one, or the end of the received word.
type symbol struct {
	lowBits             string // those that it may have
	inserted, flip, end bool
}

const impossible = -1 << 20

func newForward(g grid, p model.Params) *forward {
	f := &forward{layout: g, edits: p.MaxEdits, substitutions: p.MaxSubstitutions, firstBit: []int{0}, known: map[point]int{}}
	end, share := g.dataBits, map[bool]int{false: g.width, true: g.width - 1}
	if g.hit > 0 {
		cell := 1
		for cell < g.width {
			cell *= 2
		}
		end, share = (cell*len(g.marks)+7)/8*8, map[bool]int{false: cell, true: cell}
	}
	for i, mark := range g.marks {
		f.firstBit = append(f.firstBit, min(f.firstBit[i]+share[mark != '.'], end))
	}
	f.rows = (end + g.rowBits - 1) / g.rowBits
	f.padBits = f.rows*g.rowBits - end
	return f
}

// row returns the row of a bit. The first and the last bit stand for those beyond them.
func (f *forward) row(bit int) int {
	return (f.padBits + max(min(bit, f.firstBit[len(f.layout.marks)]-1), 0)) / f.layout.rowBits
}

// base returns the first row that can change once the aligner is at a position.
func (f *forward) base(at int) int { return max(f.row(f.firstBit[at]-1)-f.layout.reach, 0) }

func (f *forward) mask(p point, first, last int) (mask uint64) {
	for row := max(first, 0); row <= last; row++ {
		mask |= 1 << (row - f.base(p.aligner))
	}
	return mask
}

// spoil makes the aligner's position wrong in every row in which it has data.
func (f *forward) spoil(p point) point {
	if f.layout.width > 1 || f.layout.marks[p.aligner] == '.' {
		p.wrong |= f.mask(p, f.row(f.firstBit[p.aligner]), f.row(f.firstBit[p.aligner+1]-1))
	}
	return p
}

// move makes a move of the aligner, which erases rows. It takes up a position, or does not.
func (f *forward) move(p point, rows int, takesPosition bool) point {
	bit := f.firstBit[p.aligner] - 1 + f.layout.ahead
	if takesPosition && f.firstBit[p.aligner+1] > f.firstBit[p.aligner] {
		bit = f.firstBit[p.aligner+1] - 1
	}
	p.erased |= f.mask(p, f.row(bit)-rows+1, f.row(bit))
	p.allowance--
	return p
}

func damageOf(wrong, erased uint64) int {
	return 2*bits.OnesCount64(wrong&^erased) + bits.OnesCount64(erased)
}

// advance moves the aligner to its next position, and returns the most damage from there on.
func (f *forward) advance(p point) int {
	settled := f.base(p.aligner+1) - f.base(p.aligner)
	damage := damageOf(p.wrong&(1<<settled-1), p.erased&(1<<settled-1))
	p.aligner, p.wrong, p.erased = p.aligner+1, p.wrong>>settled, p.erased>>settled
	return damage + f.most(p)
}

// most returns the most damage from p on, less 2 for each flip.
func (f *forward) most(p point) int {
	drift := max(p.aligner-p.channel, p.channel-p.aligner)
	if p.edits > f.edits || p.flips > f.substitutions || f.substitutions > 0 && drift > f.edits ||
		drift == 0 && p.allowance < 0 || p.allowance+f.edits-p.edits+f.substitutions-p.flips < 0 {
		return impossible
	}
	p.allowance, p.wrong = min(p.allowance, drift), p.wrong&^p.erased
	best, ok := f.known[p]
	if !ok {
		if p.next == (symbol{}) {
			best = f.channelTurn(p)
		} else {
			best = f.alignerTurn(p)
		}
		f.known[p] = best
	}
	return best
}

func (f *forward) channelTurn(p point) int {
	// With substitutions the walk follows each low bit. Without, one that is not known may be both.
	unknown := []string{"01"}
	if f.substitutions > 0 {
		unknown = []string{"0", "1"}
	}
	best, choices := impossible, []symbol{}
	for _, low := range unknown {
		choices = append(choices, symbol{lowBits: low, inserted: true})
	}
	if p.channel == len(f.layout.marks) {
		choices = append(choices, symbol{end: true})
	} else {
		deleted := p
		deleted.channel, deleted.edits, deleted.allowance = p.channel+1, p.edits+1, p.allowance+1
		best = f.most(deleted)
		if mark := f.layout.marks[p.channel]; mark != '.' {
			choices = append(choices, symbol{lowBits: string(mark)}, symbol{lowBits: string(mark ^ 1), flip: true})
		} else {
			for _, low := range unknown {
				choices = append(choices, symbol{lowBits: low})
			}
		}
	}
	for _, p.next = range choices {
		best = max(best, f.most(p))
	}
	return best
}

func (f *forward) alignerTurn(p point) int {
	s, atEnd := p.next, p.aligner == len(f.layout.marks)
	if s.end && atEnd {
		return damageOf(p.wrong, p.erased)
	}
	mayFit, mayContradict := !atEnd, atEnd || s.end
	if !atEnd && !s.end && f.layout.marks[p.aligner] != '.' {
		mark := f.layout.marks[p.aligner]
		mayFit, mayContradict = s.lowBits != string(mark^1), s.lowBits != string(mark)
	}
	best := impossible
	if mayContradict && !atEnd {
		best = f.advance(f.move(f.spoil(p), f.layout.reach, true))
	}
	if s.end {
		return best
	}
	// Both consume the symbol.
	right, price := p.aligner == p.channel && !s.inserted, 0
	p.next = (symbol{})
	if s.inserted {
		p.edits, p.allowance = p.edits+1, p.allowance+1
	} else {
		p.channel++
	}
	if s.flip && !s.inserted {
		p.flips, p.allowance, price = p.flips+1, p.allowance+1, 2
	}
	if mayContradict {
		best = max(best, f.most(f.move(p, f.layout.reach, false))-price)
	}
	if mayContradict && !atEnd && f.substitutions > 0 {
		best = max(best, f.advance(f.move(p, f.layout.hit, true))-price)
	}
	if mayFit {
		if !right {
			p = f.spoil(p)
		}
		best = max(best, f.advance(p)-price)
	}
	return best
}

func TestWalkAgreesWithTheForwardOne(t *testing.T) {
	for _, mixed := range []bool{false, true} {
		r, skipped := rand.New(rand.NewPCG(5, 5)), 0
		for i := range contract.Effort(60) {
			p, positions := budgets(1+i%3, 0), 4+r.IntN(12)
			if mixed {
				p = budgets(1+i%2+i%50/49, 1+i%3)
			}
			if i%6 == 0 || i%40 == 1 {
				positions += 70
			}
			g := randomGrid(r, positions, 7, mixed)
			w := newWalker(exactBudget(p))
			if got, want := w.damage(g, 1e5, nil), newForward(g, p).most(point{})+2*p.MaxSubstitutions; got != want {
				t.Fatalf("%s %+v, %s: the walker gives %d, and the forward walk %d", g.marks, g, budgetName(p), got, want)
			}
			if w.steps < int64(len(w.nodes)*len(g.marks)) {
				skipped++
			}
		}
		if skipped == 0 {
			t.Error("no walk skipped a cycle")
		}
	}
}
