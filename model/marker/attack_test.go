package marker

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/insdelgen/insdelgen/gf"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/internal/contract"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// A target runs the real aligner on a layout. Each sent symbol carries its position
// above its low bit, so a position that gets another's symbol counts as wrong in all of
// its data bits, which is the worst that data can do.
type target struct {
	grid
	edits   int
	pattern model.Pattern
	rowsOf  [][2]int // the last and the first row of each position, from the end
}

func newTarget(g grid, edits int) target {
	t := target{grid: g, edits: edits, pattern: patternOf(g.marks)}
	left := g.dataBits
	for _, mark := range g.marks {
		first := (left - 1) / g.rowBits
		if left -= g.width; mark != '.' {
			left++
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
func (t target) word(bit func(i int) int) []model.Symbol {
	word := make([]model.Symbol, len(t.marks))
	for i, mark := range t.marks {
		low := int(mark - '0')
		if mark == '.' {
			low = bit(i)
		}
		word[i] = model.Symbol(2*(i%32000+1) + low)
	}
	return word
}

func (t target) damage(trial contract.Trial) int {
	word, script, ok := t.pattern.Align(t.edits, contract.Apply(trial.Word, trial.Edits), func(s model.Symbol) bool { return s&1 != 0 })
	if !ok {
		return 1 << 20
	}
	cost := make([]int, t.rowsOf[0][1]+t.dataBits/t.rowBits+1)
	for i, rows := range t.rowsOf {
		for row := rows[0]; word[i] != trial.Word[i] && row <= rows[1]; row++ {
			cost[row] = 2
		}
	}
	for _, row := range rt.EraseRows(t.pattern.Fixed, t.width, t.dataBits, t.rowBits, t.reach, t.ahead, script, make([]uint16, t.edits*t.reach)) {
		if cost[row] == 1 {
			return 1 << 20 // the outer decoder needs distinct rows
		}
		cost[row] = 1
	}
	total := 0
	for _, c := range cost {
		total += c
	}
	return total
}

// worst tries every choice of free bits with every script.
func (t target) worst() (most int) {
	var free []int
	for i, mark := range t.marks {
		if mark == '.' {
			free = append(free, i)
		}
	}
	for bits := range 1 << len(free) {
		word := t.word(func(i int) int { return bits >> slices.Index(free, i) & 1 })
		var extend func(edits []contract.Edit, from int)
		extend = func(edits []contract.Edit, from int) {
			most = max(most, t.damage(contract.Trial{Word: word, Edits: edits}))
			for at := from; at <= len(word) && len(edits) < t.edits; at++ {
				extend(append(edits, contract.Edit{At: at, Insert: true}), at)
				extend(append(edits, contract.Edit{At: at, Insert: true, Symbol: 1}), at)
				if at < len(word) {
					extend(append(edits, contract.Edit{At: at}), at+1)
				}
			}
		}
		extend(nil, 0)
	}
	return most
}

// climb looks for the worst trial. Its moves make the free bits imitate the marks at a
// wrong shift.
func (t target) climb(starts, steps int) (contract.Trial, int) {
	imitate := func(word []model.Symbol, from, to, shift int) {
		for i := max(from, 0, -shift); i < min(to, len(word), len(word)-shift); i++ {
			if mark := t.marks[i+shift]; t.marks[i] == '.' && mark != '.' {
				word[i] = word[i]&^1 | model.Symbol(mark-'0')
			}
		}
	}
	shift := func(r *rand.Rand) int { return (1 + r.IntN(1+r.IntN(t.edits))) * (2*r.IntN(2) - 1) }
	return contract.Climb{
		Alphabet: 2, Edits: t.edits, Damage: t.damage,
		Start: func(r *rand.Rand) []model.Symbol {
			word := t.word(func(int) int { return r.IntN(2) })
			for range 3 {
				imitate(word, 0, len(word), shift(r))
			}
			return word
		},
		Change: func(r *rand.Rand, trial contract.Trial) {
			reach := 1 + r.IntN(4*t.rowBits*t.reach/t.width+8)
			at := trial.Edits[r.IntN(t.edits)].At + r.IntN(2*reach) - reach/2
			imitate(trial.Word, at, at+1+r.IntN(reach), shift(r))
		},
	}.Run(starts, steps)
}

func randomGrid(r *rand.Rand, positions, periodLen int) grid {
	for {
		period := make([]byte, 1+r.IntN(periodLen))
		for i := range period {
			period[i] = ".01"[r.IntN(3)]
		}
		width := 1 << r.IntN(4)
		if room := width*len(period) - countMarks(period); room > 0 {
			dataBits := max(positions*room/len(period)-r.IntN(width), 1)
			rowBits := width + r.IntN(2*width+1)
			return grid{layOut(nil, period, width, dataBits), len(period), width, dataBits, rowBits, 1 + r.IntN(4), r.IntN(2)}
		}
	}
}

func TestCertificateOnEverySmallInput(t *testing.T) {
	r, tight, layouts := rand.New(rand.NewPCG(1, 1)), 0, contract.Effort(400)
	for i := range layouts {
		k := 1 + i%2
		if i%20 == 0 {
			k = 3
		}
		g := randomGrid(r, 15-3*k+r.IntN(3), 9)
		if len(g.marks)-countMarks(g.marks) > 9-k {
			layouts--
			continue
		}
		worst, exact := newTarget(g, k).worst(), newWalker(exactBudget(k)).damage(g, 1000, nil)
		priced := newWalker(pricedBudget(k, tariff{r.IntN(24), r.IntN(24)})).damage(g, 1000, nil)
		if worst > exact || exact > priced {
			t.Fatalf("%s %+v, %d edits: reached %d, exact %d, priced %d", g.marks, g, k, worst, exact, priced)
		}
		if worst == exact {
			tight++
		}
	}
	if t.Logf("the certificate is reached on %d of %d layouts", tight, layouts); 2*tight < layouts {
		t.Error("the attack is too weak, or the certificate too loose")
	}
}

// On these layouts the worst case deletes a position that holds no data, at the edge of a row.
func TestCertificateAtRowEdges(t *testing.T) {
	for _, c := range []struct {
		period                 string
		dataBits, reach, edits int
	}{{".010", 2, 2, 3}, {".1100..", 5, 2, 2}, {".101.", 4, 3, 3}, {".01", 2, 4, 3}} {
		g := grid{layOut(nil, []byte(c.period), 1, c.dataBits), len(c.period), 1, c.dataBits, 1, c.reach, 1}
		if worst, exact := newTarget(g, c.edits).worst(), newWalker(exactBudget(c.edits)).damage(g, 1000, nil); worst > exact {
			t.Errorf("%s: reached %d, and the certificate is %d", g.marks, worst, exact)
		}
	}
}

// Skipping cycles must give what the whole walk gives.
func TestCyclesAreSkippedSoundly(t *testing.T) {
	r, skipped := rand.New(rand.NewPCG(2, 2)), 0
	for i := range contract.Effort(150) {
		g, k := randomGrid(r, 200+r.IntN(600), 12), 1+i%4
		for _, b := range []*budget{exactBudget(k), pricedBudget(k, tariff{r.IntN(60), r.IntN(60)})} {
			quick, slow, aperiodic := newWalker(b), newWalker(b), g
			aperiodic.period = len(g.marks)
			if got, want := quick.damage(g, 1e5, nil), slow.damage(aperiodic, 1e5, nil); got != want {
				t.Fatalf("%s %+v, %d edits: %d with skipping, %d without", g.marks[:g.period], g, k, got, want)
			}
			if quick.steps < slow.steps {
				skipped++
			}
		}
	}
	if skipped == 0 {
		t.Error("no walk skipped a cycle")
	}
}

// realMessage returns a message whose codeword has the low bits of a trial's word, as
// far as the message reaches, and otherwise random bits.
func realMessage(c *Code, word []model.Symbol, r *rand.Rand) []model.Symbol {
	var bits []model.Symbol
	for i, mark := range c.grid.marks {
		for range c.SymbolBits() - 1 {
			bits = append(bits, model.Symbol(r.IntN(2)))
		}
		if mark == '.' {
			bits = append(bits, word[i]&1)
		}
	}
	return gf.Regroup(bits, 1, c.SymbolBits(), c.MessageLen)
}

// attack climbs on a code, and replays the worst trial with real messages.
func attack(code *model.Code, starts, steps int) (damage int, err error) {
	c, r := code.Scheme.(*Code), rand.New(rand.NewPCG(3, 3))
	worst, damage := newTarget(c.grid, c.MaxEdits).climb(starts, steps)
	for range 20 {
		msg := realMessage(c, worst.Word, r)
		if err := contract.Check(code, msg, contract.Apply(code.Encode(msg), worst.Edits)); err != nil {
			return damage, err
		}
	}
	if damage > c.certificate.Damage {
		return damage, fmt.Errorf("damage %d passes the certificate of %d", damage, c.certificate.Damage)
	}
	return damage, nil
}
