package pool

import (
	"bytes"
	"slices"

	"github.com/insdelgen/insdelgen/gf"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

// A shape is what a spare frame says about its group.
type shape struct {
	final int64 // the number of the last data frame in it
	size  int
	kind  stream.Kind // of that frame
}

func (s shape) first() int64 { return s.final + 1 - int64(s.size) }

// A group has the frames that one set of spare frames protects.
type group struct {
	shape
	slots []*slot // of the data frames and then of the spare ones; nil if no read gave one
	solution
}

// A solution is what the versions in use make of a group.
type solution struct {
	bodies  [][]byte // of the data frames; nil if lost
	kinds   []stream.Kind
	missing int    // frames of either sort that are not in use
	whole   bool   // no data frame is lost
	agreed  bool   // no spare frame contradicts the bodies
	sum     uint32 // of their shares
}

// inUse returns the body of each frame, or nil.
func (g *group) inUse() [][]byte {
	bodies := make([][]byte, len(g.slots))
	for i, s := range g.slots {
		if v := s.chosen(); v != nil {
			bodies[i] = v.body
		}
	}
	return bodies
}

// confirmed reports whether spare frames were left over, and agree.
func (g *group) confirmed() bool { return g.whole && g.agreed && g.missing < len(g.slots)-g.size }

// solve rebuilds what it can from the versions in use.
func (a *assembly) solve(g *group) {
	bodies := g.inUse()
	data, spares := bodies[:g.size], bodies[g.size:]
	g.solution = solution{bodies: data, kinds: make([]stream.Kind, g.size), agreed: true}
	for _, body := range bodies {
		if body == nil {
			g.missing++
		}
	}
	g.whole = a.erasure.Rebuild(make([]byte, min(g.missing, len(spares))*a.payload), data, spares)
	for i := range data {
		if v := g.slots[i].chosen(); v != nil {
			g.kinds[i] = v.kind
		}
	}
	if !g.whole {
		return
	}
	// The spare frames cover only the bodies, so the kinds of rebuilt frames are inferred.
	if last := g.size - 1; slices.ContainsFunc(spares, func(b []byte) bool { return b != nil }) {
		clear(g.kinds)
		g.kinds[last] = g.kind
		if g.kind == stream.Last && last > 0 {
			g.kinds[last-1] = stream.KindBefore(data[last])
		}
		g.agreed = !slices.ContainsFunc(a.residues(data, spares), func(r []byte) bool {
			return bytes.Count(r, []byte{0}) < len(r)
		})
	}
	for i, body := range data {
		g.sum += a.sealing.Share(body, g.first()+int64(i), g.kinds[i])
	}
}

// residues returns each spare frame that is at hand, less what the data at hand give for it.
func (a *assembly) residues(data, spares [][]byte) (residues [][]byte) {
	sums := make([]byte, len(spares)*a.payload)
	for j, body := range spares {
		if body != nil {
			residues = append(residues, sums[j*a.payload:][:a.payload])
			copy(residues[len(residues)-1], body)
		}
	}
	for i, body := range data {
		if body != nil {
			a.erasure.Add(sums, i, data[i:i+1])
		}
	}
	return residues
}

// settle solves a group. If the spare frames contradict the likeliest versions, it sets
// aside those that they show to be wrong, or else those that the reads dispute.
func (a *assembly) settle(g *group) {
	a.solve(g)
	if g.agreed {
		return
	}
	disputed := slices.DeleteFunc(slices.Clone(g.slots), func(s *slot) bool { return !s.contested() })
	for _, wrong := range [][]*slot{a.wrongFrames(g), disputed} {
		for _, s := range wrong {
			s.choice = len(s.versions)
		}
		a.solve(g)
		if g.whole && g.agreed {
			return
		}
		for _, s := range wrong {
			s.choice = 0
		}
	}
	a.solve(g)
}

// wrongFrames finds wrong frames by the method of Metzner and Kapturowski. Each frame has a
// column of factors in the equations of the spare frames. Each byte of the residues is a sum
// of the columns of the missing and the wrong frames, and together those bytes nearly always
// span the latter. While an equation is left over, no other column lies in that span.
func (a *assembly) wrongFrames(g *group) (wrong []*slot) {
	bodies := g.inUse()
	residues := a.residues(bodies[:g.size], bodies[g.size:])
	m := make(gf.Matrix, len(residues))
	for row, residue := range residues {
		for _, b := range residue {
			m[row] = append(m[row], gf.Elem(b))
		}
	}
	addColumns := func(present bool) (added []*slot) {
		for i, body := range bodies {
			if (body != nil) != present {
				continue
			}
			factors := make([]byte, len(bodies)-g.size)
			if i < g.size {
				a.erasure.Add(factors, i, [][]byte{{1}})
			} else {
				factors[i-g.size] = 1
			}
			row := 0
			for j, factor := range factors {
				if bodies[g.size+j] != nil {
					m[row], row = append(m[row], gf.Elem(factor)), row+1
				}
			}
			added = append(added, g.slots[i])
		}
		return added
	}
	spanning := a.payload + len(addColumns(false))
	present := addColumns(true)
	field, _ := gf.New(256)
	rank, _ := slices.BinarySearch(field.Reduce(m), spanning)
	for i, s := range present {
		if rank < len(m) && !slices.ContainsFunc(m[rank:], func(row []gf.Elem) bool { return row[spanning+i] != 0 }) {
			wrong = append(wrong, s)
		}
	}
	return wrong
}
