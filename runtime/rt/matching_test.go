package rt

import (
	"math/rand/v2"
	"testing"

	"github.com/insdelgen/insdelgen/internal/testutil/damage"
)

// A matchingCase has the positions, from 1, of the slots and of the non-zero symbols.
type matchingCase struct{ p, q []int }

// literal is the paper's recurrence: f(i, j) is the best objective of a matching that
// ends with (i, j).
func (c matchingCase) literal() (best int) {
	f := make([][]int, len(c.p))
	for i := range c.p {
		f[i] = make([]int, len(c.q))
		for j := range c.q {
			if c.p[i] == c.q[j] {
				f[i][j] = 1
			}
			for a := range i {
				for b := range j {
					if c.p[i]-c.p[a] == c.q[j]-c.q[b] {
						f[i][j] = max(f[i][j], f[a][b]+1)
					} else {
						f[i][j] = max(f[i][j], f[a][b])
					}
				}
			}
			best = max(best, f[i][j])
		}
	}
	return best
}

// brute tries every matching of what follows the match (p, q).
func (c matchingCase) brute(p, q int) (best int) {
	for i := range c.p {
		for j := range c.q {
			rest := matchingCase{c.p[i+1:], c.q[j+1:]}.brute(c.p[i], c.q[j])
			if c.p[i]-p == c.q[j]-q {
				rest++
			}
			best = max(best, rest)
		}
	}
	return best
}

func TestMatch(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for trial := range 3000 {
		var c matchingCase
		var runs, sent []byte
		for range 1 + r.IntN([]int{6, 24}[trial%2]) {
			run := 1 + r.IntN(4)
			runs, sent = append(runs, byte(run), 0), append(append(sent, make([]byte, run)...), byte(min(r.IntN(4), 1)))
			c.p = append(c.p, len(sent))
		}
		received := damage.Anywhere(r, sent, r.IntN(5), 2)
		for j, s := range received {
			if s != 0 {
				c.q = append(c.q, j+1)
				received[j] = byte(len(c.q))
			}
		}
		slots := make([]byte, len(c.p))
		got, ok := Match(string(runs), slots, received, make([]int32, len(c.q)),
			make([]uint16, len(c.p)*len(c.q)), make([]uint16, len(sent)+len(received)+1))
		if !ok || got != c.literal() || trial%2 == 0 && got != c.brute(0, 0) {
			t.Fatalf("%+v: objective %d, want %d", c, got, c.literal())
		}
		// The slots must hold a matching that has this objective.
		good, lastP, lastQ := 0, 0, 0
		for i, s := range slots {
			if s == 0 {
				continue
			}
			if c.q[s-1] <= lastQ {
				t.Fatalf("%+v: the matching %v is not in order", c, slots)
			}
			if c.p[i]-lastP == c.q[s-1]-lastQ {
				good++
			}
			lastP, lastQ = c.p[i], c.q[s-1]
		}
		if good != got {
			t.Fatalf("%+v: the matching %v has objective %d, want %d", c, slots, good, got)
		}
	}
}
