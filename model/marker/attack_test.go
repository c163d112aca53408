package marker

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/insdelgen/insdelgen/gf"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/internal/contract"
)

func budgets(edits, substitutions int) model.Params {
	return model.Params{MaxEdits: edits, MaxSubstitutions: substitutions}
}

func TestCertificateOnEverySmallInput(t *testing.T) {
	for _, c := range []struct{ edits, substitutions, positions, mostFree, layouts int }{
		{1, 0, 12, 8, 200}, {2, 0, 9, 7, 200}, {3, 0, 6, 6, 30},
		{1, 1, 8, 4, 1400}, {1, 2, 8, 3, 500}, {1, 4, 10, 2, 30},
		{2, 1, 6, 3, 250}, {2, 2, 6, 2, 80}, {2, 3, 9, 1, 4}, {3, 1, 5, 2, 30},
	} {
		t.Run(fmt.Sprintf("%d-%d", c.edits, c.substitutions), func(t *testing.T) {
			t.Parallel()
			p := budgets(c.edits, c.substitutions)
			r, w := rand.New(rand.NewPCG(uint64(c.edits), uint64(c.substitutions))), newWalker(exactBudget(p))
			layouts, tight := contract.Effort(c.layouts), 0
			for done := 0; done < layouts; {
				g := randomGrid(r, c.positions+r.IntN(3), 9, c.substitutions > 0)
				if len(g.marks)-countMarks(g.marks) > c.mostFree || len(g.marks) > c.positions+5 {
					continue
				}
				worst, exact := newTarget(g, p).worst(), w.damage(g, 1000, nil)
				priced := newWalker(pricedBudget(p, randomTariff(r, g, 6))).damage(g, 1000, nil)
				if worst > exact || exact > priced {
					t.Fatalf("%s %+v: reached %d, exact %d, priced %d", g.marks, g, worst, exact, priced)
				}
				done++
				if worst == exact {
					tight++
				}
			}
			t.Logf("the certificate is reached on %d of %d layouts", tight, layouts)
			if 3*tight < layouts {
				t.Error("the attack is too weak, or the certificate too loose")
			}
		})
	}
}

// On these layouts the worst case deletes a position that holds no data, at the edge of a row.
func TestCertificateAtRowEdges(t *testing.T) {
	for _, c := range []struct {
		period                 string
		dataBits, reach, edits int
	}{{".010", 2, 2, 3}, {".1100..", 5, 2, 2}, {".101.", 4, 3, 3}, {".01", 2, 4, 3}} {
		g := grid{layOut(nil, []byte(c.period), 1, c.dataBits), len(c.period), 1, c.dataBits, 1, c.reach, 1, 0}
		p := budgets(c.edits, 0)
		if worst, exact := newTarget(g, p).worst(), newWalker(exactBudget(p)).damage(g, 1000, nil); worst > exact {
			t.Errorf("%s: reached %d, and the certificate is %d", g.marks, worst, exact)
		}
	}
}

// Skipping cycles must give what the whole walk gives.
func TestCyclesAreSkippedSoundly(t *testing.T) {
	for _, mixed := range []bool{false, true} {
		r, skipped := rand.New(rand.NewPCG(2, 2)), 0
		for i := range contract.Effort(100) {
			g, p := randomGrid(r, 200+r.IntN(600), 12, mixed), budgets(1+i%4, 0)
			if mixed {
				p = budgets(1+i%2, 1+i%3)
			}
			for _, b := range []*budget{exactBudget(p), pricedBudget(p, randomTariff(r, g, 15))} {
				quick, slow, aperiodic := newWalker(b), newWalker(b), g
				aperiodic.period = len(g.marks)
				if got, want := quick.damage(g, 1e5, nil), slow.damage(aperiodic, 1e5, nil); got != want {
					t.Fatalf("%s %+v, %s: %d with skipping, %d without", g.marks[:g.period], g, budgetName(p), got, want)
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
}

// realMessage returns a message whose codeword has the low bits of a trial's word, as
// far as the message reaches, and otherwise random bits.
func realMessage(c *Code, word []model.Symbol, r *rand.Rand) []model.Symbol {
	var bits []model.Symbol
	for i, mark := range c.grid.marks {
		for b := c.SymbolBits() - 1; b >= 0; b-- {
			carries := b > 0 || mark == '.'
			if m := c.Mixed; m != nil {
				at := (i+1)*m.CellBits - 1 - b
				carries = m.Data[at/8]<<(at%8)&0x80 != 0
			}
			if carries && b > 0 {
				bits = append(bits, model.Symbol(r.IntN(2)))
			} else if carries {
				bits = append(bits, word[i]&1)
			}
		}
	}
	return gf.Regroup(bits, 1, c.SymbolBits(), c.MessageLen)
}

// attack climbs on a code, and replays the worst trial with real messages.
func attack(code *model.Code, starts, steps int) (damage int, err error) {
	c, r := code.Scheme.(*Code), rand.New(rand.NewPCG(3, 3))
	worst, damage := newTarget(c.grid, c.walked()).climb(starts, steps)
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
