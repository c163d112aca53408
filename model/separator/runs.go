package separator

import (
	"fmt"
	"math/bits"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/rng"
)

// Sources of uneven runs.
const (
	smallBias = model.SmallBiasRuns
	random    = model.RandomRuns
)

// layout is the lock's layout section.
type layout struct {
	MinRun int    `json:"min_run"`
	MaxRun int    `json:"max_run"`
	Source string `json:"source,omitempty"` // absent if the runs are all alike
	Seed   uint64 `json:"seed,omitempty,string"`
}

func (l layout) check() error {
	if l.MinRun < 1 || l.MinRun > l.MaxRun || l.MaxRun > maxRun {
		return fmt.Errorf("layout: runs must lie between 1 and %d", maxRun)
	}
	if uneven := l.Source == smallBias || l.Source == random; uneven != (l.MinRun < l.MaxRun) || !uneven && l.Source != "" {
		return fmt.Errorf("layout: uneven runs, and no others, need the source %q or %q", smallBias, random)
	}
	return nil
}

// runs returns the number of zeros before each of n slots. Fewer slots give a
// prefix. Only the matching decoder needs the first run.
func (l layout) runs(n int, leading bool) []int {
	next := func() int { return 0 }
	switch l.Source {
	case smallBias:
		next = newPowering(l.Seed).next
	case random:
		source := rng.New(l.Seed)
		next = func() int { return source.Below(1 << 16) }
	}
	runs := make([]int, n)
	for i := range runs {
		runs[i] = l.MinRun + next()*(l.MaxRun-l.MinRun+1)>>16
	}
	if !leading {
		runs[0] = 0
	}
	return runs
}

// positions returns the position of each slot.
func positions(runs []int) ([]int, error) {
	slots, at := make([]int, len(runs)), 0
	for i, run := range runs {
		slots[i] = at + run
		at = slots[i] + 1
		if at > model.MaxCodewordLen {
			return nil, model.TooLong(int64(at))
		}
	}
	return slots, nil
}

// slotSet reports for each position, plus margin, whether it is a slot. It has
// margin more entries at each end.
func slotSet(slots []int, margin int) []bool {
	set := make([]bool, slots[len(slots)-1]+1+2*margin)
	for _, p := range slots {
		set[p+margin] = true
	}
	return set
}

// A powering is the small-bias generator of Alon, Goldreich, Håstad and Peralta:
// bit i is the inner product of y and x^i in GF(2^32).
type powering struct {
	timesX   [4][256]uint32 // the product of x and each byte of an element
	power, y uint32
}

// newPowering returns generator number seed. The numbers run through all pairs
// (x, y) in a scrambled order, because the small pairs give poor strings.
func newPowering(seed uint64) *powering {
	pair := rng.New(seed).Uint64()
	p, x := &powering{power: 1, y: uint32(pair)}, uint32(pair>>32)
	for bit := range 32 {
		table, low := &p.timesX[bit/8], 1<<(bit%8)
		for i := range low {
			table[low+i] = table[i] ^ x
		}
		x = x<<1 ^ x>>31*0x8d // modulo t^32 + t^7 + t^3 + t^2 + 1
	}
	return p
}

// next returns the next 16 bits.
func (p *powering) next() (n int) {
	for range 16 {
		n = n<<1 | bits.OnesCount32(p.power&p.y)&1
		a := p.power
		p.power = p.timesX[0][byte(a)] ^ p.timesX[1][byte(a>>8)] ^ p.timesX[2][byte(a>>16)] ^ p.timesX[3][a>>24]
	}
	return n
}
