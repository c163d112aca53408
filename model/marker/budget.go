package marker

import (
	"cmp"
	"slices"
)

// A budget is the automaton that limits the edits along a walk. A node knows
// the drift: the aligner's position minus the channel's, at the same received
// symbol. Each move is a step backwards.
type budget struct {
	nodes []node // a move that keeps the aligner's position leads to a later node, or stays
	start int
	edits int

	// A score counts unit for an erased row, less a price for every edit. The
	// refund is the most that the edits can cost.
	unit, channelPrice, alignerPrice, refund int32
}

// A node names the node after each move, or −1 if the move is not allowed.
type node struct {
	drift          int32
	channelDeletes int32
	channelInserts int32 // and the aligner takes the symbol
	alignerDeletes int32
	alignerInserts int32 // over a symbol that was sent
	bothInsert     int32
}

const priceScale = 4

// A tally is the state of a budget.
type tally struct {
	used   int // channel edits
	drift  int
	excess int // aligner edits minus channel edits since the two last agreed
}

// exactBudget allows the channel k edits. It has about k³/2 nodes.
func exactBudget(k int) *budget {
	b := newBudget(func(t tally, channel, aligner, drift int) (tally, bool) {
		t = tally{t.used + channel, t.drift + drift, t.excess + aligner - channel}
		size := max(t.drift, -t.drift)
		// The aligner is optimal, so from any point to the next agreement it makes
		// at most |drift| more edits than the channel: it could have moved to the
		// channel's path and followed that.
		if t.excess > size {
			return t, false
		}
		if size == 0 {
			t.excess = 0
		}
		// The way back to agreement takes (size+excess)/2 more channel edits.
		return t, t.used+max(size+t.excess, 0)/2 <= k
	})
	b.edits, b.unit = k, 1
	return b
}

// A tariff is what a priced budget takes for an edit, in quarters of an erased
// row. Channel and aligner each make at most k edits, so the bound is sound at
// any prices that are not negative.
type tariff struct {
	Channel int `json:"channel"`
	Aligner int `json:"aligner"`
}

// pricedBudget tracks only the drift, so it has 2k+1 nodes.
func pricedBudget(k int, p tariff) *budget {
	b := newBudget(func(t tally, _, _, drift int) (tally, bool) {
		t.drift += drift
		return t, -k <= t.drift && t.drift <= k
	})
	b.edits, b.unit = k, priceScale
	b.setPrices(p)
	return b
}

func (b *budget) setPrices(p tariff) {
	b.channelPrice, b.alignerPrice = int32(p.Channel), int32(p.Aligner)
	b.refund = int32(b.edits * (p.Channel + p.Aligner))
}

// newBudget numbers the tallies that step can reach.
func newBudget(step func(t tally, channel, aligner, drift int) (tally, bool)) *budget {
	moves := [...][3]int{{1, 0, 1}, {1, 0, -1}, {0, 1, -1}, {0, 1, 1}, {1, 1, 0}} // in the order of node
	tallies, index := []tally{{}}, map[tally]int{{}: 0}
	for i := 0; i < len(tallies); i++ {
		for _, m := range moves {
			t, ok := step(tallies[i], m[0], m[1], m[2])
			if _, seen := index[t]; ok && !seen {
				index[t] = 0
				tallies = append(tallies, t)
			}
		}
	}
	slices.SortFunc(tallies, func(a, b tally) int {
		return cmp.Or(a.used-b.used, a.drift-b.drift, a.excess-b.excess)
	})
	for i, t := range tallies {
		index[t] = i
	}
	b := &budget{start: index[tally{}]}
	for _, t := range tallies {
		var next [len(moves)]int32
		for i, m := range moves {
			next[i] = -1
			if to, ok := step(t, m[0], m[1], m[2]); ok {
				next[i] = int32(index[to])
			}
		}
		b.nodes = append(b.nodes, node{int32(t.drift), next[0], next[1], next[2], next[3], next[4]})
	}
	return b
}
