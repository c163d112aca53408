// Package measure finds a link's rates of errors from the bytes that were sent over it and
// the bytes that arrived. Read rates.go first.
package measure

import (
	"bytes"
	"context"
	"errors"
	"math/bits"

	"github.com/insdelgen/insdelgen/model"
)

const (
	// anchorLen equal bytes show that the two sides are in step again.
	anchorLen = 16
	// probes is the number of places of each side from which an anchor is sought in a window.
	probes = 256
	// maxCells limits the table that explains one gap between anchors.
	maxCells = 1 << 22
)

// Counts are the errors between the first bytes that the two sides share and the last.
type Counts struct {
	Sent    int // bytes in that stretch
	Changed int
	// For each length, how often so many bytes in a row were dropped, and inserted.
	Runs, Bursts map[int]int
	Places       []int // of the errors in what was sent; a run is one
	// What was sent before and after the stretch: a capture may start late and end early.
	Before, After int
}

// Align counts the errors that turn sent into received.
func Align(ctx context.Context, sent, received []byte) (Counts, error) {
	c := Counts{Runs: map[int]int{}, Bursts: map[int]int{}}
	i, j, found := nextAnchor(sent, received)
	j0 := j
	c.Before = i
	for found {
		for i < len(sent) && j < len(received) && sent[i] == received[j] {
			i, j = i+1, j+1
		}
		var a, b int
		a, b, found = nextAnchor(sent[i:], received[j:])
		if found {
			for range c.explain(sent[i:i+a], received[j:j+b]) {
				c.Places = append(c.Places, i-c.Before)
			}
			i, j = i+a, j+b
		}
		if err := model.Step(ctx, "aligning", int64(i), int64(len(sent))); err != nil {
			return c, err
		}
	}
	c.Sent, c.After = i-c.Before, len(sent)-i
	if c.Sent == 0 || 2*(j-j0) < min(len(sent), len(received)) || 4*(c.Changed+c.Bursts[1]) > c.Sent {
		return c, errors.New("the two files have too little in common; give what was sent first, and then what arrived of it")
	}
	return c, nil
}

// nextAnchor returns the likeliest way back into step: how many bytes of each side to
// pass. It looks in ever larger windows.
func nextAnchor(sent, received []byte) (a, b int, found bool) {
	// Many bytes are dropped at once more readily than inserted.
	cost := func(a, b int) int {
		if a > b {
			return b + 2*bits.Len(uint(a-b))
		}
		return a + 2*(b-a)
	}
	try := func(i, j int) {
		for i > 0 && j > 0 && sent[i-1] == received[j-1] {
			i, j = i-1, j-1
		}
		if !found || cost(i, j) < cost(a, b) {
			a, b, found = i, j, true
		}
	}
	for window := probes; !found && window/4 < max(len(sent), len(received), probes); window *= 4 {
		s, r := sent[:min(len(sent), window+anchorLen)], received[:min(len(received), window+anchorLen)]
		// An anchor may be any distance into one side, so the first probes stay close on the other.
		for n := 0; n < probes; n++ {
			at := n + n*n*(window/probes-1)/probes
			if found && at > cost(a, b) {
				break
			}
			if at+anchorLen <= len(r) {
				near := min(max(at-anchorLen, 0), len(s))
				if i := bytes.Index(s[near:], r[at:at+anchorLen]); i >= 0 {
					try(near+i, at)
				}
				if at+anchorLen <= len(s) && bytes.Equal(s[at:at+anchorLen], r[at:at+anchorLen]) {
					try(at, at)
				}
			}
			if at+anchorLen <= len(s) && at < len(r) {
				if j := bytes.Index(r[at:], s[at:at+anchorLen]); j >= 0 {
					try(at, at+j)
				}
			}
		}
	}
	return a, b, found
}

// The costs of errors, in about the bits that it takes to name one. A run of dropped
// bytes costs the same at any length.
const (
	changeCost = 16
	burstCost  = 2
	insertCost = 16 // for each byte of a burst
	dropCost   = 11
)

// explain counts the cheapest errors that turn sent into received, by Gotoh's method. It returns their number.
func (c *Counts) explain(sent, received []byte) (errors int) {
	width := len(received) + 1
	if len(sent)+1 > maxCells/width {
		common := min(len(sent), len(received))
		c.Changed += common
		return common + c.explainRest(len(sent)-common, len(received)-common)
	}
	// Entry (i, j) is the least cost of the first i and j bytes. Above holds the least of a
	// column so far, from which a run may be dropped.
	cost, above := make([]int32, (len(sent)+1)*width), make([]int32, width)
	step := func(i, j int) int32 {
		if sent[i-1] == received[j-1] {
			return cost[(i-1)*width+j-1]
		}
		return cost[(i-1)*width+j-1] + changeCost
	}
	for j := 1; j < width; j++ {
		cost[j], above[j] = int32(burstCost+j*insertCost), int32(burstCost+j*insertCost)
	}
	for i := 1; i <= len(sent); i++ {
		cost[i*width] = dropCost
		inBurst := int32(dropCost + burstCost)
		for j := 1; j < width; j++ {
			inBurst = min(inBurst, cost[i*width+j-1]+burstCost) + insertCost
			cost[i*width+j] = min(step(i, j), inBurst, above[j]+dropCost)
			above[j] = min(above[j], cost[i*width+j])
		}
	}
	i, j := len(sent), len(received)
	for i > 0 && j > 0 {
		here := cost[i*width+j]
		if here == step(i, j) {
			i, j = i-1, j-1
			if sent[i] != received[j] {
				c.Changed, errors = c.Changed+1, errors+1
			}
			continue
		}
		for run := 1; ; run++ {
			if run <= j && cost[i*width+j-run]+burstCost+int32(run)*insertCost == here {
				j, errors = j-run, errors+c.explainRest(0, run)
				break
			}
			if run <= i && cost[(i-run)*width+j]+dropCost == here {
				i, errors = i-run, errors+c.explainRest(run, 0)
				break
			}
		}
	}
	return errors + c.explainRest(i, j)
}

// explainRest counts a run of dropped bytes and a burst of inserted ones, and returns how many of the two there are.
func (c *Counts) explainRest(dropped, inserted int) (errors int) {
	if dropped > 0 {
		c.Runs[dropped]++
	}
	if inserted > 0 {
		c.Bursts[inserted]++
	}
	return min(dropped, 1) + min(inserted, 1)
}
