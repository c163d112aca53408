package marker

import (
	"math/rand/v2"
	"slices"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/internal/contract"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// lost is the damage of a word that the aligner refuses.
const lost = 1 << 20

// A target runs the real aligner and the real erasure rule on a layout. Each sent symbol
// carries its position above its two low bits, so a position that gets another's symbol
// counts as wrong in all of its data bits, which is the worst that data can do.
type target struct {
	grid
	edits, substitutions int
	pattern              model.Pattern
	rowsOf               [][2]int // the last and the first row of each position's data, from the end
	fill, rowLen         int      // in a mixed code

	// The workspace of a trial.
	low    []byte
	script []rt.Edit
	moves  []rt.Move
	trace  []int32
	read   []model.Symbol
	erased []uint16
	cost   []int // by row
}

func newTarget(g grid, p model.Params) *target {
	most := p.MaxEdits + p.MaxSubstitutions
	t := &target{
		grid: g, edits: p.MaxEdits, substitutions: p.MaxSubstitutions, pattern: patternOf(g.marks),
		low: make([]byte, (len(g.marks)+most)/8+9), script: make([]rt.Edit, most), moves: make([]rt.Move, most),
		trace: make([]int32, (most+1)*(most+2)), read: make([]model.Symbol, len(g.marks)), erased: make([]uint16, most*g.reach),
	}
	left, cell := g.dataBits, [...]int{1: 1, 2, 4, 4, 8, 8, 8, 8}[g.width]
	if g.hit > 0 {
		left = (len(g.marks)*cell + 7) &^ 7
		t.fill, t.rowLen = left/cell-len(g.marks), g.rowBits/cell
	}
	t.cost = make([]int, (left-1)/g.rowBits+1)
	for _, mark := range g.marks {
		first := (left - 1) / g.rowBits
		switch {
		case g.hit > 0:
			left -= cell
		case mark == '.':
			left -= g.width
		default:
			left -= g.width - 1
		}
		if last := max(left, 0) / g.rowBits; mark == '.' || g.width > 1 {
			t.rowsOf = append(t.rowsOf, [2]int{last, first})
		} else {
			t.rowsOf = append(t.rowsOf, [2]int{1, 0})
		}
	}
	return t
}

// word returns the sent word whose free low bits come from bit.
func (t *target) word(bit func(i int) int) []model.Symbol {
	word := make([]model.Symbol, len(t.marks))
	for i, mark := range t.marks {
		low := int(mark - '0')
		if mark == '.' {
			low = bit(i)
		}
		word[i] = model.Symbol(4*(i%16000+1) + low)
	}
	return word
}

// align stores what the decoder reads in t.read, and returns the rows that it erases.
func (t *target) align(received []model.Symbol) (erased []uint16, ok bool) {
	clear(t.low)
	for j, s := range received {
		t.low[j/8] |= byte(s&1) << (j % 8)
	}
	p := t.pattern
	if t.hit == 0 {
		script, ok := rt.Align(p.Fixed, p.Value, p.Len, t.edits, t.low, len(received), t.script, t.trace)
		rt.Realign(t.read, received, script)
		return rt.EraseRows(p.Fixed, t.width, t.dataBits, t.rowBits, t.reach, t.ahead, script, t.erased), ok
	}
	moves, ok := rt.AlignMixed(p.Fixed, p.Value, p.Len, t.edits, t.substitutions, t.low, len(received), t.moves, t.trace)
	rt.UndoMoves(t.read, received, moves)
	return rt.EraseMoves(p.Len, t.fill, t.rowLen, t.reach, t.hit, t.ahead, moves, t.erased), ok
}

func (t *target) damage(sent, received []model.Symbol) (total int) {
	erased, ok := t.align(received)
	if !ok {
		return lost
	}
	clear(t.cost)
	for i, s := range t.read {
		if s == sent[i] {
			continue
		}
		for row := t.rowsOf[i][0]; row <= t.rowsOf[i][1]; row++ {
			t.cost[row] = 2
		}
		if t.hit > 0 && (s^sent[i])&1 != 0 { // the marks are in the rows too
			t.cost[(len(sent)+t.fill-1-i)/t.rowLen] = 2
		}
	}
	for _, row := range erased {
		if t.cost[row] == 1 {
			return lost // the outer decoder needs distinct rows
		}
		t.cost[row] = 1
	}
	for _, c := range t.cost {
		total += c
	}
	return total
}

// worst tries every choice of free bits, edits and flipped marks. Any other substitution leaves
// the low bits as some choice of free bits has them, and so can only spoil its own row. It is
// counted as if it always found a row to spoil, so that a short word hides no fault of the walk.
func (t *target) worst() (most int) {
	var free []int
	for i, mark := range t.marks {
		if mark == '.' {
			free = append(free, i)
		}
	}
	var sent []model.Symbol
	var send func(received []model.Symbol, at, edits, substitutions int)
	send = func(received []model.Symbol, at, edits, substitutions int) {
		for ; ; received, at = append(received, sent[at]), at+1 {
			if edits > 0 {
				send(append(received, 0), at, edits-1, substitutions)
				send(append(received, 1), at, edits-1, substitutions)
			}
			if at == len(sent) {
				most = max(most, t.damage(sent, received)+2*substitutions)
				return
			}
			if edits > 0 {
				send(received, at+1, edits-1, substitutions)
			}
			if substitutions > 0 && t.marks[at] != '.' {
				send(append(received, sent[at]^1), at+1, edits, substitutions-1)
			}
		}
	}
	for bits := range 1 << len(free) {
		sent = t.word(func(i int) int { return bits >> slices.Index(free, i) & 1 })
		send(make([]model.Symbol, 0, len(sent)+t.edits), 0, t.edits, t.substitutions)
	}
	return most
}

// climb looks for the worst trial. Its moves make the free bits imitate the marks at a
// wrong shift.
func (t *target) climb(starts, steps int) (contract.Attempt, int) {
	imitate := func(word []model.Symbol, from, to, shift int) {
		for i := max(from, 0, -shift); i < min(to, len(word), len(word)-shift); i++ {
			if mark := t.marks[i+shift]; t.marks[i] == '.' && mark != '.' {
				word[i] = word[i]&^1 | model.Symbol(mark-'0')
			}
		}
	}
	shift := func(r *rand.Rand) int { return (1 + r.IntN(1+r.IntN(t.edits))) * (2*r.IntN(2) - 1) }
	return contract.Climb{
		Alphabet: 2, Edits: t.edits, Substitutions: t.substitutions, Wide: t.width > 1,
		Damage: func(trial contract.Attempt) int { return t.damage(trial.Word, contract.Apply(trial.Word, trial.Edits)) },
		Start: func(r *rand.Rand) []model.Symbol {
			word := t.word(func(int) int { return r.IntN(2) })
			for range 3 {
				imitate(word, 0, len(word), shift(r))
			}
			return word
		},
		Change: func(r *rand.Rand, trial contract.Attempt) {
			reach := 1 + r.IntN(4*t.rowBits*t.reach/t.width+8)
			at := trial.Edits[r.IntN(len(trial.Edits))].At + r.IntN(2*reach) - reach/2
			imitate(trial.Word, at, at+1+r.IntN(reach), shift(r))
		},
	}.Run(starts, steps)
}

// randomGrid returns a layout of about the given positions. Its rows are a few of them long,
// which in a mixed code is not always whole bytes.
func randomGrid(r *rand.Rand, positions, periodLen int, mixed bool) grid {
	for {
		period, kinds := make([]byte, 1+r.IntN(periodLen)), [...]string{".01", ".01", ".0101", "01"}[r.IntN(4)]
		for i := range period {
			period[i] = kinds[r.IntN(len(kinds))]
		}
		width := [...]int{1, 1, 2, 2, 3, 4, 5, 6, 7, 8}[r.IntN(10)]
		room := width*len(period) - countMarks(period)
		if room == 0 {
			continue
		}
		dataBits := max(positions*room/len(period)-r.IntN(width), 1)
		g := grid{
			layOut(nil, period, width, dataBits), len(period), width, dataBits,
			width + r.IntN(2*width+1), 1 + r.IntN(4), r.IntN(2), 0,
		}
		if mixed {
			// The fill must lie in the last row, as it does in rows of whole bytes.
			cell := CellBits(width)
			g.hit, g.rowBits = 1+r.IntN(g.reach), cell*(1+r.IntN(3)+-len(g.marks)&(8/cell-1))
			g.freeOddColumns()
		}
		return g
	}
}

func randomTariff(r *rand.Rand, g grid, rows int) tariff {
	if g.hit == 0 {
		return tariff{r.IntN(rows * plainPriceScale), r.IntN(rows * plainPriceScale), 0}
	}
	return tariff{r.IntN(rows * mixedPriceScale), r.IntN(rows * mixedPriceScale), r.IntN(rows * mixedPriceScale)}
}
