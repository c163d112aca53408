package marker

import (
	"bytes"
	"cmp"
	"math"
	"slices"

	"github.com/insdelgen/insdelgen/internal/base/parallel"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/rng"
)

// The first stage of the search breeds periods by an estimate that ignores rows
// and is far cheaper than the certificate. It proves nothing.

// A sketch is a period with its estimate.
type sketch struct {
	period []byte
	rating
	estimate int64 // set by rank
}

// A rating says how well a period resists being read at a wrong shift.
type rating struct {
	stretch int   // positions that the edits can leave misread
	gap     int   // the most that one edit can
	thin    int   // sixteen times the positions for each clash, at the shift that has the fewest
	spread  int64 // the sum over shifts and positions of the run to the next clash
}

// A rater rates periods for k edits, and reuses its memory.
type rater struct {
	k          int
	runs       []int32 // for each drift and phase, the positions before a clash
	now, after []int32
	steps      int64
}

// maxHopCells is the largest table for which a rater follows every edit.
const maxHopCells = 100_000

func (r *rater) rate(period []byte) (out rating) {
	n, k := len(period), r.k
	size := (2*k + 1) * n
	r.runs = slices.Grow(r.runs[:0], size)[:size]
	worst := 0
	for d := 1; d <= k; d++ {
		ahead, behind := r.runs[(k+d)*n:][:n], r.runs[(k-d)*n:][:n]
		run, longest := int32(4*n), int32(0) // a shift without a clash
		for range 2 {
			longest = 0
			for i, j := n-1, (n-1+d*(n-1))%n; i >= 0; i-- {
				run++
				if clash(period[i], period[j]) {
					run = 0
				}
				ahead[i], behind[j], longest = run, run, max(longest, run)
				j--
				if j < 0 {
					j = n - 1
				}
			}
		}
		clashes := 0
		for _, run := range ahead {
			out.spread += int64(run) * int64(2*k+1-d)
			if run == 0 {
				clashes++
			}
		}
		out.thin = max(out.thin, 64*n/max(4*clashes, 1))
		if d == 1 {
			out.gap = int(longest) + 1
		}
		worst = max(worst, int(longest))
	}
	r.steps += int64(2 * size)
	if n*k*k > maxHopCells {
		mean := 2 * out.spread / (int64(n) * int64(k) * int64(3*k+1))
		out.stretch = k*(4*int(mean)+1) + 2*worst
	} else {
		out.stretch = r.hop(n)
	}
	return out
}

// hop returns the most positions that 2k steps of the drift, from 0 back to 0,
// can leave misread.
func (r *rater) hop(n int) int {
	k, size := r.k, len(r.runs)
	r.now, r.after = slices.Grow(r.now[:0], size)[:size], slices.Grow(r.after[:0], size)[:size]
	// After each step, an entry is the most that the remaining steps can add.
	clear(r.now[k*n:][:n])
	for left := 1; left <= 2*k; left++ {
		far, near := min(left, 2*k-left), min(left-1, 2*k-left+1)
		for d := -far; d <= far; d += 2 {
			best := r.after[(k+d)*n:][:n]
			clear(best)
			for _, next := range [2]int{d - 1, d + 1} {
				if next < -near || next > near {
					continue
				}
				rest, runs := r.now[(k+next)*n:][:n], r.runs[(k+next)*n:][:n]
				advance := (next - d + 1) / 2 // raising the drift uses up a position
				for i := range best {
					at, run := i+advance, 0
					if at == n {
						at = 0
					}
					if next != 0 {
						run = int(runs[at])
					}
					for at += run; at >= n; at -= n {
					}
					best[i] = max(best[i], int32(advance+run)+rest[at])
				}
			}
			if d == 0 { // in agreement, the next edit may come at any phase
				most := slices.Max(best)
				for i := range best {
					best[i] = most
				}
			}
			r.steps += int64(2 * n)
		}
		r.now, r.after = r.after, r.now
	}
	return int(r.now[k*n])
}

// climb improves s for about the given number of steps, keeping its length and
// its number of marks.
func (s sketch) climb(p model.Params, steps int64, random *rng.Source) sketch {
	k := p.MaxEdits
	r := rater{k: k}
	s.rating = r.rate(s.period)
	score := func(x rating) int64 {
		return (int64(x.stretch)+3*int64(p.MaxSubstitutions)*int64(x.thin)/32)*int64(len(s.period)*k) + x.spread
	}
	best, trial := s, make([]byte, len(s.period))
	s.period = slices.Clone(s.period)
	for tries := 0; r.steps < steps && tries < triesForEachMark*k*countMarks(s.period); tries++ {
		copy(trial, s.period)
		for range 1 + random.Below(3)/2 {
			rearrange(trial, k, random)
		}
		slack := score(s.rating) * int64(random.Below(32)) / 1024 * (steps - r.steps) / steps
		if x := r.rate(trial); score(x) <= score(s.rating)+slack {
			s.period, trial, s.rating = trial, s.period, x
			if score(x) < score(best.rating) {
				best = sketch{period: slices.Clone(s.period), rating: x}
			}
		}
	}
	return best
}

// rearrange flips a mark of period, or moves it next to a mark.
func rearrange(period []byte, k int, random *rng.Source) {
	from := randomMark(period, random)
	if random.Below(3) == 0 {
		period[from] ^= '0' ^ '1'
		return
	}
	to := nearby(randomMark(period, random), k, len(period), random)
	period[from], period[to] = period[to], period[from]
}

// randomMark returns the position of a mark, of which period has at least one.
func randomMark(period []byte, random *rng.Source) int {
	skip := random.Below(countMarks(period))
	return bytes.IndexFunc(period, func(mark rune) bool {
		if mark != free {
			skip--
		}
		return skip < 0
	})
}

// nearby returns a position up to k away from at, in a cycle of n.
func nearby(at, k, n int, random *rng.Source) int {
	return (at + n*k - k + random.Below(2*k+1)) % n
}

// breed returns the most promising periods. It starts from every
// size and density, and gives more steps to the fewer that remain after a round.
func breed(m *meter, req model.Request, steps int64) []sketch {
	k, width := req.MaxEdits, req.SymbolBits()
	var pool []sketch
	// With substitutions it is the share of clashes that counts, which grows with more marks.
	extra := min(2*req.MaxSubstitutions, k+3)
	for marks := 2; marks <= 2*k+3+extra; marks += 1 + marks/6 {
		for n := max(marks, k+1); n <= maxPeriod/2; n += 1 + n/10 {
			// Past this size, the parity costs far more than the marks save.
			saved := int64(req.MessageLen) * int64(marks*marks)
			if int64(n*n)*int64((k+req.MaxSubstitutions)*width) > 2*saved && n > max(marks, k+1)*3/2+3 {
				break
			}
			if marks*marks < 2*k || width*n <= marks {
				continue
			}
			period := bytes.Repeat([]byte{free}, n)
			random := rng.New(req.Seed, marks, n)
			for placed, at := 0, 0; placed < marks; at = nearby(at, k, n, random) {
				if period[at] == free {
					period[at] = byte('0' + placed%2)
					placed++
				}
			}
			pool = append(pool, sketch{period: period})
		}
	}
	for round := range breedingRounds {
		share := steps / breedingRounds / int64(len(pool))
		pool = parallel.Map(len(pool), func(i int) sketch {
			if !m.advance(share / 8) {
				return pool[i]
			}
			return pool[i].climb(req.Params, share, rng.New(req.Seed, round, i, 0))
		})
		if m.ctx.Err() != nil {
			return nil
		}
		// Each field and each guess at the weight picks in turn.
		keep := min(len(pool), max(len(pool)*3/5, leastSketchesKept))
		for turn := range 12 {
			rank(pool[keep*turn/12:], req.Params, 1+turn%2, [...]int{middleWeight, waryWeight, hopefulWeight}[turn%3])
		}
		pool = pool[:keep]
	}
	return pool
}

// rank sorts sketches by their estimated cost over one field.
func rank(sketches []sketch, p model.Params, elementBytes, weight int) {
	for i := range sketches {
		s := &sketches[i]
		s.estimate = math.MaxInt64
		for _, c := range shapes(p, *s, elementBytes) {
			s.estimate = min(s.estimate, c.costAt(p, s.guessParity(p, c, weight)))
		}
	}
	slices.SortStableFunc(sketches, func(a, b sketch) int { return cmp.Compare(a.estimate, b.estimate) })
}

// guessParity estimates the damage for the rows of c: of edits that lie apart,
// or of one long stretch at weight/4 for each row. A flip hides a clash, and lets the aligner
// leave another wrong, so it adds the positions of one as wrong and of one as erased.
func (r rating) guessParity(p model.Params, c candidate, weight int) int {
	rows := func(positions int) int { return 1 + model.CeilDiv(max(positions-1, 0)*positionBits(p), c.rowBits()) }
	apart := p.MaxEdits * (c.reach + 2*max(rows(r.gap)-c.reach, 0))
	flips := p.MaxSubstitutions * max(32, 16*c.hit, 3*r.thin*positionBits(p)/c.rowBits()) / 16
	return max(apart, rows(r.stretch)*weight/4) + flips
}
