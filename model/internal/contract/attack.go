package contract

import (
	"math/rand/v2"
	"slices"

	"github.com/insdelgen/insdelgen/model"
)

// An Edit deletes the symbol at a position of the sent word, or inserts one before it.
// If Change is set, it is a substitution instead, which XORs Symbol into that position.
type Edit struct {
	At             int
	Insert, Change bool
	Symbol         model.Symbol
}

// Apply returns word after edits. A position is deleted only once.
func Apply(word []model.Symbol, edits []Edit) []model.Symbol {
	word = slices.Clone(word)
	for _, e := range edits {
		if e.Change {
			word[min(max(e.At, 0), len(word)-1)] ^= e.Symbol
		}
	}
	edits = slices.DeleteFunc(slices.Clone(edits), func(e Edit) bool { return e.Change })
	slices.SortStableFunc(edits, func(a, b Edit) int { return a.At - b.At })
	received, done := make([]model.Symbol, 0, len(word)+len(edits)), 0
	for _, e := range edits {
		at := min(max(e.At, done), len(word))
		received, done = append(received, word[done:at]...), at
		if e.Insert {
			received = append(received, e.Symbol)
		} else if done < len(word) {
			done++
		}
	}
	return append(received, word[done:]...)
}

// Message returns a message of a kind that troubles decoders: zero, constant, sparse,
// periodic, of two symbols, or random.
func Message(r *rand.Rand, p model.Params) []model.Symbol {
	msg := make([]model.Symbol, p.MessageLen)
	kind, period, pair := r.IntN(7), 1+r.IntN(2*p.MaxEdits+2), [2]int{r.IntN(p.Alphabet), r.IntN(p.Alphabet)}
	for i := range msg {
		switch s := model.Symbol(r.IntN(p.Alphabet)); {
		case kind == 0, kind == 1 && r.IntN(8) > 0:
		case kind == 2 && i > 0:
			msg[i] = msg[0]
		case kind == 3 && i >= period:
			msg[i] = msg[i-period]
		case kind == 4:
			msg[i] = model.Symbol(pair[r.IntN(2)])
		default:
			msg[i] = s
		}
	}
	return msg
}

// Edits returns n edits of word: anywhere, in a burst, at both ends, or in two bursts
// that shift what lies between them. The inserted symbols are zeros, copies of a
// neighbour, random, or now and then outside the alphabet.
func Edits(r *rand.Rand, word []model.Symbol, alphabet, n int) []Edit {
	edits := make([]Edit, n)
	placing, mix := r.IntN(4), r.IntN(4)
	starts, width := [2]int{r.IntN(len(word)), r.IntN(len(word))}, 1+r.IntN(3*n+1)
	if placing == 2 {
		starts = [2]int{0, max(len(word)-width+1, 0)}
	}
	flip := r.IntN(2)
	for i := range edits {
		e := &edits[i]
		e.At = starts[i%2] + r.IntN(width)
		switch placing {
		case 0:
			e.At = r.IntN(len(word) + 1)
		case 1:
			e.At = starts[0] + r.IntN(width)
		}
		e.Insert = mix == 0 || mix == 1 && r.IntN(2) == 0 || mix == 2 && i%2 == flip
		switch r.IntN(7) {
		case 0, 1:
			e.Symbol = word[min(max(e.At-r.IntN(3), 0), len(word)-1)]
		case 2, 3:
			e.Symbol = model.Symbol(r.IntN(alphabet))
		case 4:
			e.Symbol = model.Symbol(alphabet + r.IntN(3))
		}
	}
	return edits
}

// Substitutions returns n substitutions of word: anywhere, or in a burst that may lie beside one
// of the given edits. They flip the low bit, change any bits, or now and then leave the alphabet.
func Substitutions(r *rand.Rand, word []model.Symbol, alphabet, n int, beside []Edit) []Edit {
	changes := make([]Edit, n)
	start, width, lowOnly := 0, len(word), r.IntN(3) == 0
	if r.IntN(3) > 0 {
		start, width = r.IntN(len(word)), 1+r.IntN(4*n+1)
		if len(beside) > 0 && r.IntN(4) > 0 {
			start = beside[r.IntN(len(beside))].At - r.IntN(2)*width
		}
	}
	for i := range changes {
		changes[i] = Edit{At: start + r.IntN(width), Change: true, Symbol: 1}
		if !lowOnly {
			changes[i].Symbol = model.Symbol(1 + r.IntN(alphabet-1+r.IntN(8)/7*alphabet))
		}
	}
	return changes
}

// Attack checks the contract on troublesome messages and edits, at the full budget and
// just beyond.
func Attack(code *model.Code, trials int) error {
	r, p := rand.New(rand.NewPCG(1, uint64(code.Len()))), code.Request.Params
	for trial := range trials {
		msg := Message(r, p)
		word, n := code.Encode(msg), p.MaxEdits+[...]int{0, 0, 0, 1, 0, 0, -1, 2}[trial%8]
		edits := Edits(r, word, p.Alphabet, n)
		if s := p.MaxSubstitutions; s > 0 {
			edits = append(edits, Substitutions(r, word, p.Alphabet, s+[...]int{0, 0, 0, 1, 0, -1, 0}[trial%7], edits)...)
		}
		if err := Check(code, msg, Apply(word, edits)); err != nil {
			return err
		}
	}
	return nil
}

// An Attempt is a sent word and its edits.
type Attempt struct {
	Word  []model.Symbol
	Edits []Edit
}

// A Climb searches for the trial that does the most damage.
type Climb struct {
	Start    func(r *rand.Rand) []model.Symbol // returns a sent word
	Change   func(r *rand.Rand, t Attempt)     // changes t.Word in place
	Damage   func(Attempt) int
	Alphabet int
	Edits    int
	// Substitutions follow the edits in a trial. Each changes the low bit, or if Wide may change the next.
	Substitutions int
	Wide          bool
}

// Run climbs from several starts, with the given steps for each.
func (c Climb) Run(starts, steps int) (worst Attempt, damage int) {
	r := rand.New(rand.NewPCG(2, uint64(c.Edits)))
	for range starts {
		now := Attempt{Word: c.Start(r)}
		now.Edits = Edits(r, now.Word, c.Alphabet, c.Edits)
		if c.Substitutions > 0 {
			now.Edits = append(now.Edits, Substitutions(r, now.Word, 2, c.Substitutions, now.Edits)...)
			for i := range c.Substitutions {
				now.Edits[c.Edits+i].Symbol = 1
			}
		}
		score := c.Damage(now)
		for range steps {
			next := Attempt{slices.Clone(now.Word), slices.Clone(now.Edits)}
			for range 1 + r.IntN(3) {
				c.step(r, next)
			}
			if s := c.Damage(next); s >= score || s >= score-2 && r.IntN(200) == 0 {
				now, score = next, s
			}
			if score > damage {
				worst, damage = now, score
			}
		}
	}
	return worst, damage
}

func (c Climb) step(r *rand.Rand, t Attempt) {
	e, other := &t.Edits[r.IntN(len(t.Edits))], t.Edits[r.IntN(len(t.Edits))]
	switch move := r.IntN(9); {
	case move == 0:
		e.At = r.IntN(len(t.Word) + 1)
	case move == 1:
		e.At = other.At + r.IntN(65) - 32
	case move <= 3:
		e.At += r.IntN(9) - 4
	case move == 4 && e.Change:
		e.At, e.Symbol = other.At+r.IntN(9)-4, 1
	case move == 4:
		e.Insert = !e.Insert
	case move == 5 && e.Change:
		if c.Wide {
			e.Symbol ^= 1 ^ 2
		}
	case move == 5:
		e.Symbol = model.Symbol(r.IntN(2) * r.IntN(c.Alphabet))
	default:
		c.Change(r, t)
	}
	e.At = min(max(e.At, 0), len(t.Word))
}
