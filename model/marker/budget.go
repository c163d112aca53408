package marker

import (
	"cmp"
	"slices"

	"github.com/insdelgen/insdelgen/model"
)

// A budget is the automaton that limits the edits and the flips along a walk. A flip is a
// substitution that changes a mark. A node knows the drift: the aligner's position minus the
// channel's, at the same received symbol. Each move is a step backwards.
type budget struct {
	nodes  []node  // a move that keeps the aligner's position leads to a later node, or stays
	agreed []int32 // the nodes without drift
	start  int

	edits, substitutions int

	// A score counts unit for an erased row, less a price for every edit and flip of the channel
	// and every move of the aligner. The refund is the most that those can cost, and
	// also pays for the rows that other substitutions spoil.
	unit, channelPrice, flipPrice, alignerPrice, refund int32
}

// Where a received symbol comes from.
const (
	kept = iota
	flipped
	inserted
)

// What the aligner makes of a received symbol.
const (
	fits = iota
	wrongMark
	skips // it takes the symbol for an inserted one
)

// A node names the node after each move, or −1 if the move is not allowed.
type node struct {
	drift          int32
	channelDeletes int32
	alignerDeletes int32
	consumes       [3][3]int32 // by a symbol's origin, and by what the aligner makes of it
}

// A tally is the state of a budget, or a move's share of it.
type tally struct {
	used   int // channel edits
	flips  int
	drift  int
	excess int // the aligner's moves minus the channel's edits and flips, since the two last agreed
}

// The limits of an exact budget. That on its nodes matters only with substitutions.
const (
	maxExactEdits = 40
	maxExactNodes = 150_000
)

// exactNodes estimates the size of exactBudget(p).
func exactNodes(p model.Params) int {
	k, s := p.MaxEdits, p.MaxSubstitutions
	if s == 0 {
		return k*k*k/2 + 4
	}
	return (k + 1) * (s + 1) * (2*k + 1) * (k + s + 2) / 2
}

// fitsExactWalk reports whether a lock may ask for exactBudget(p). Locks depend on it.
func fitsExactWalk(p model.Params) bool {
	return p.MaxEdits <= maxExactEdits && exactNodes(p) <= maxExactNodes
}

// exactBudget allows the channel the edits and substitutions of p.
func exactBudget(p model.Params) *budget {
	k, s := p.MaxEdits, p.MaxSubstitutions
	b := newBudget(p, func(t, move tally) (tally, bool) {
		t = tally{t.used + move.used, t.flips + move.flips, t.drift + move.drift, t.excess + move.excess}
		size := max(t.drift, -t.drift)
		// The aligner is optimal, so from any point to the next agreement it makes
		// at most |drift| more moves than the channel: it could have moved to the
		// channel's path and followed that.
		if t.excess > size {
			return t, false
		}
		if size == 0 {
			t.excess = 0
		}
		// On the way back to agreement size+excess must fall to zero. An edit takes
		// at most 2 from it, a flip 1, and a move of the aligner nothing.
		return t, t.used <= k && t.flips <= s && size+t.excess <= 2*(k-t.used)+s-t.flips && (s == 0 || size <= k)
	})
	b.unit = 1
	b.setPrices(tariff{Flip: 2})
	return b
}

// A tariff is what a priced budget takes for an edit of the channel, a move of the aligner and
// a flip. The aligner makes no more moves than the channel makes edits and flips, so the bound
// is sound at any prices that are not negative.
type tariff struct {
	Channel int `json:"channel"`
	Aligner int `json:"aligner"`
	Flip    int `json:"flip,omitempty"`
}

// Prices count in these fractions of an erased row.
const (
	plainPriceScale = 4
	mixedPriceScale = 32
)

// pricedBudget tracks only the drift, so it has 2k+1 nodes.
func pricedBudget(p model.Params, prices tariff) *budget {
	b := newBudget(p, func(t, move tally) (tally, bool) {
		t.drift += move.drift
		return t, -p.MaxEdits <= t.drift && t.drift <= p.MaxEdits
	})
	b.unit = plainPriceScale
	if p.MaxSubstitutions > 0 {
		b.unit = mixedPriceScale
	}
	b.setPrices(prices)
	return b
}

func (b *budget) setPrices(p tariff) {
	b.channelPrice, b.alignerPrice, b.flipPrice = int32(p.Channel), int32(p.Aligner), int32(p.Flip)
	// A substitution is a flip, or else it spoils at most one row.
	b.refund = int32(b.edits)*(b.channelPrice+b.alignerPrice) + int32(b.substitutions)*max(b.flipPrice+b.alignerPrice, 2*b.unit)
}

// newBudget numbers the tallies that step can reach.
func newBudget(p model.Params, step func(t, move tally) (tally, bool)) *budget {
	origins := [...]tally{kept: {}, flipped: {flips: 1, excess: -1}, inserted: {used: 1, drift: -1, excess: -1}}
	readings := [...]tally{fits: {}, wrongMark: {excess: 1}, skips: {drift: 1, excess: 1}}
	link := func(t tally, number func(tally) int32) node {
		after := func(move tally) int32 {
			if to, ok := step(t, move); ok {
				return number(to)
			}
			return -1
		}
		n := node{
			drift: int32(t.drift), channelDeletes: after(tally{used: 1, drift: 1, excess: -1}),
			alignerDeletes: after(tally{drift: -1, excess: 1}),
		}
		for origin, o := range origins {
			for reading, r := range readings {
				n.consumes[origin][reading] = -1
				if p.MaxSubstitutions > 0 || origin != flipped && reading != wrongMark {
					n.consumes[origin][reading] = after(tally{o.used, o.flips, o.drift + r.drift, o.excess + r.excess})
				}
			}
		}
		return n
	}
	tallies, index := []tally{{}}, map[tally]int32{{}: 0}
	for i := 0; i < len(tallies); i++ {
		link(tallies[i], func(t tally) int32 {
			if _, seen := index[t]; !seen {
				index[t], tallies = 0, append(tallies, t)
			}
			return 0
		})
	}
	slices.SortFunc(tallies, func(a, b tally) int {
		return cmp.Or(a.used-b.used, a.flips-b.flips, a.drift-b.drift, a.excess-b.excess)
	})
	b := &budget{edits: p.MaxEdits, substitutions: p.MaxSubstitutions}
	for i, t := range tallies {
		index[t] = int32(i)
		if t.drift == 0 {
			b.agreed = append(b.agreed, int32(i))
		}
	}
	b.start = int(index[tally{}])
	for _, t := range tallies {
		b.nodes = append(b.nodes, link(t, func(t tally) int32 { return index[t] }))
	}
	return b
}
