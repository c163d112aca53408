package paired

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/internal/contract"
	"github.com/insdelgen/insdelgen/model/outer"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// A shape is the inner code alone, in which the slots may hold anything.
type shape struct {
	model.Params
	columns, pad, rows int
}

func (s shape) encode(slots []model.Symbol) (word []model.Symbol) {
	for i := s.pad; i < len(slots); i++ {
		if i > s.pad && i%s.columns == 0 {
			word = append(word, 0, 0)
		}
		word = append(word, slots[i], s.Field().Mul(slots[i], s.Field().Exp(i)))
	}
	return word
}

func (s shape) spoiled(table string, slots, received []model.Symbol) (rows int) {
	got := make([]model.Symbol, len(slots))
	rt.Unpair(table, s.Alphabet-1, s.columns, s.pad, s.MaxEdits, got, received)
	clear(got[:s.pad])
	for at := 0; at < len(slots); at += s.columns {
		if !slices.Equal(got[at:at+s.columns], slots[at:at+s.columns]) {
			rows++
		}
	}
	return rows
}

// The counting argument, on every content of the slots and every edit.
func TestAnEditSpoilsOneRow(t *testing.T) {
	shapes := []struct{ alphabet, edits, columns, pad, rows int }{
		{2, 1, 1, 0, 7}, {3, 1, 3, 1, 2}, {3, 2, 1, 0, 4}, {3, 2, 2, 1, 3}, {3, 3, 1, 0, 3},
		{4, 2, 2, 0, 2}, {4, 2, 3, 2, 2}, {4, 3, 1, 0, 2}, {5, 2, 1, 0, 3},
	}
	if contract.Long() {
		shapes = append(shapes, []struct{ alphabet, edits, columns, pad, rows int }{
			{3, 3, 1, 0, 5}, {3, 2, 2, 0, 4}, {4, 3, 2, 1, 3}, {4, 4, 1, 0, 3}, {5, 3, 2, 0, 2},
		}...)
	}
	for _, c := range shapes {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			t.Parallel()
			s := shape{model.Params{Alphabet: c.alphabet, MaxEdits: c.edits}, c.columns, c.pad, c.rows}
			if !distinct(s.Params, s.columns) {
				t.Fatal("the shape is not one that the family accepts")
			}
			table := outer.FieldTable(s.Field())
			for content := range contract.Words(c.alphabet, c.rows*c.columns-c.pad) {
				slots := slices.Concat(make([]model.Symbol, c.pad), content)
				for received, edits := range contract.Ball(s.encode(slots), c.alphabet, c.edits) {
					if rows := s.spoiled(table, slots, received); rows > edits {
						t.Fatalf("%v as %v: %d edits spoil %d rows", slots, received, edits, rows)
					}
				}
			}
		})
	}
}

// The climb writes zeros, and slots whose ratios name a nearby slot one symbol off.
func TestClimbing(t *testing.T) {
	for _, c := range [][3]int{{5, 4, 2}, {7, 6, 3}, {8, 8, 1}, {16, 12, 4}, {256, 8, 3}} {
		s := shape{model.Params{Alphabet: c[0], MaxEdits: c[1]}, c[2], 0, 3 * c[1]}
		f, table := s.Field(), outer.FieldTable(s.Field())
		slotsOf := func(word []model.Symbol) []model.Symbol {
			slots := make([]model.Symbol, s.rows*s.columns)
			for i := range slots {
				slots[i] = word[2*i+2*(i/s.columns)]
			}
			return slots
		}
		change := func(r *rand.Rand, slots []model.Symbol, i int) {
			slots[i] = model.Symbol(r.IntN(2) * r.IntN(s.Alphabet))
			if i > 0 && r.IntN(2) == 0 {
				slots[i] = f.Mul(f.Mul(slots[i-1], f.Exp(i-1)), f.Exp(i+r.IntN(3)-1))
			}
		}
		_, rows := contract.Climb{
			Alphabet: s.Alphabet, Edits: s.MaxEdits,
			Damage: func(t contract.Attempt) int {
				return s.spoiled(table, slotsOf(t.Word), contract.Apply(t.Word, t.Edits))
			},
			Start: func(r *rand.Rand) []model.Symbol {
				slots := make([]model.Symbol, s.rows*s.columns)
				for i := range slots {
					change(r, slots, i)
				}
				return s.encode(slots)
			},
			Change: func(r *rand.Rand, t contract.Attempt) {
				slots := slotsOf(t.Word)
				change(r, slots, r.IntN(len(slots)))
				copy(t.Word, s.encode(slots))
			},
		}.Run(contract.Effort(4), 3000)
		if rows != s.MaxEdits {
			t.Errorf("%v: %d edits spoil at worst %d rows", c, s.MaxEdits, rows)
		}
	}
}

func TestLengthsAndAttacks(t *testing.T) {
	for _, c := range [][4]int{
		{256, 128, 8, 470}, {256, 1024, 4, 2434}, {256, 1024, 32, 3288},
		{9, 50, 2, 240}, {65536, 500, 128, 3100}, {2, 30, 1, 200},
	} {
		code := contract.Build(t, Family, contract.Request(c[0], c[1], c[2]))
		if code.Len() > c[3] {
			t.Errorf("%v: the codeword has %d symbols", c, code.Len())
		}
		if err := contract.Attack(code, contract.Effort(200_000/code.Len())); err != nil {
			t.Errorf("%v: %v", c, err)
		}
	}
}

func TestEveryMessageAndEdit(t *testing.T) {
	for _, c := range [][4]int{{2, 4, 1, 1}, {3, 3, 1, 1}, {4, 3, 1, 4}, {7, 1, 2, 0}, {5, 2, 1, 1}} {
		if err := contract.Exhaust(contract.Build(t, Family, contract.Request(c[0], c[1], c[2])), c[3]); err != nil {
			t.Errorf("%v: %v", c, err)
		}
	}
}

func TestTooLittleParityFails(t *testing.T) {
	req := contract.Request(256, 128, 8)
	weak, _ := outer.Shortest(256, 128, 14)
	c := newCode(req.Params, weak)
	if _, err := c.Certify(t.Context()); err == nil {
		t.Error("the code is certified")
	}
	if contract.Attack(&model.Code{Request: req, Family: Family, Scheme: c}, 2000) == nil {
		t.Error("the attack finds nothing")
	}
}
