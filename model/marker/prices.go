package marker

// maxPricingSteps leaves a sizer time to walk the word at the prices that it has found.
const maxPricingSteps = maxProofSteps / lanes / 3

// A pricing is a descent towards prices at which the bound of the priced walk is low. The bound
// is convex in them, but has narrow valleys.
type pricing struct {
	*sizer
	candidate candidate
	parity    int

	lastStep int64 // the descent ends when the sizer has made this many

	best  tariff
	rows  int   // the bound at those prices
	score int32 // and before rounding
}

var (
	plainDirections = []tariff{{-1, -1, 0}, {-1, 0, 0}, {0, -1, 0}, {1, -2, 0}, {-2, 1, 0}, {1, 0, 0}, {0, 1, 0}}
	mixedDirections = []tariff{
		{0, 0, -1}, {0, -1, 0}, {-1, 0, 0}, {1, -1, 0}, {-1, 1, -1}, {-2, 1, -2}, {-2, 1, -1},
		{-1, 1, -2}, {1, 0, -1}, {2, -1, 1}, {1, -2, 1}, {-2, 0, 1},
		{4, 0, -1}, {4, -1, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1},
	}
)

// findPrices sets and returns prices for c, in ever smaller steps from those that it has, or
// else from high ones.
func (j *sizer) findPrices(c candidate, parity int) *tariff {
	step := int(j.unit) * parity / (j.MaxEdits + j.MaxSubstitutions)
	start, directions := tariff{}.plus(tariff{2, 2, 2}, step), mixedDirections
	if p := c.cert.Prices; p != nil {
		step = 1 + (p.Channel+p.Aligner)/16
		start = p.plus(tariff{3, 3, 3}, step)
	}
	if c.hit == 0 {
		start.Flip, directions = 0, plainDirections
	}
	p := pricing{
		sizer: j, candidate: c, parity: parity, lastStep: j.steps + maxPricingSteps, best: start,
		rows: 8 * parity, score: int32(8*parity+1) * j.unit,
	}
	if !p.try(start) {
		step = 0
	}
	// On a window, which only ranks candidates, prices within a few percent will do.
	for ; step > 0 && (j.window == 0 || 32*step > p.best.Channel+p.best.Aligner); step /= 2 {
		for from := (tariff{-1, -1, -1}); from != p.best; {
			from = p.best
			for _, d := range directions {
				for p.try(p.best.plus(d, step)) {
				}
			}
		}
	}
	j.setPrices(p.best)
	return &p.best
}

// try takes the given prices if they are better.
func (p *pricing) try(t tariff) bool {
	p.setPrices(t)
	if p.refund >= p.score || p.steps > p.lastStep {
		return false
	}
	rows := p.walk(p.candidate, p.parity, p.rows)
	if rows > p.rows || p.walker.score() >= p.score {
		return false
	}
	p.best, p.rows, p.score = t, rows, p.walker.score()
	return true
}

// plus returns t moved in a direction, within the limits of a price.
func (t tariff) plus(direction tariff, steps int) tariff {
	moved := func(price, by int) int { return min(max(price+by*steps, 0), maxPrice) }
	return tariff{moved(t.Channel, direction.Channel), moved(t.Aligner, direction.Aligner), moved(t.Flip, direction.Flip)}
}
