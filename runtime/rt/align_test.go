package rt

import (
	"math/rand/v2"
	"testing"

	"github.com/insdelgen/insdelgen/internal/testutil/damage"
)

// fewestEdits is the textbook table, for any notion of fitting.
func fewestEdits(m, n int, fits func(i, j int) bool) int {
	row := make([]int, n+1)
	for j := range row {
		row[j] = j
	}
	for i := range m {
		corner := row[0]
		row[0]++
		for j := range n {
			cost := 1 + min(row[j], row[j+1])
			if fits(i, j) {
				cost = min(cost, corner)
			}
			corner, row[j+1] = row[j+1], cost
		}
	}
	return row[n]
}

func bitmap(bits []byte) []byte {
	b := make([]byte, len(bits)/8+9)
	for i, bit := range bits {
		b[i/8] |= bit << (i % 8)
	}
	return b
}

func TestDistance(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 4000 {
		alphabet, band := 2+r.IntN(2)*254, r.IntN(7)
		a := damage.Word(r, r.IntN(1+r.IntN(300)), alphabet)
		b := damage.Anywhere(r, a, r.IntN(8), alphabet)
		want := fewestEdits(len(a), len(b), func(i, j int) bool { return a[i] == b[j] })
		if got, ok := Distance(band, a, b, make([]int32, 2*band+3)); ok != (want <= band) || ok && got != want {
			t.Fatalf("Distance(%d, %v, %v) = %d, %v; want %d", band, a, b, got, ok, want)
		}
		wide := func(s []byte) (w []uint16) {
			for _, c := range s {
				w = append(w, uint16(c)<<8)
			}
			return w
		}
		if got, ok := Distance(band, wide(a), wide(b), make([]int32, 2*band+3)); ok != (want <= band) || ok && got != want {
			t.Fatalf("as wide symbols, %v and %v are at %d, %v; want %d", a, b, got, ok, want)
		}
	}
}

// Certificates rely on the edits being fewest, and made only where a symbol does not fit.
func TestAlign(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 6000 {
		n, band := 1+r.IntN(1+r.IntN(250)), 1+r.IntN(6)
		fixed, value := make([]byte, n), damage.Word(r, n, 2)
		for i, density := 0, 1+r.IntN(12); i < n; i++ {
			fixed[i] = byte(1 - min(r.IntN(density), 1))
		}
		received := damage.Anywhere(r, value, r.IntN(8), 2)
		fits := func(i, j int) bool { return fixed[i] == 0 || value[i] == received[j] }
		want := fewestEdits(n, len(received), fits)
		script, ok := Align(string(bitmap(fixed)), string(bitmap(value)), n, band, bitmap(received),
			len(received), make([]Edit, band), make([]int32, (band+1)*(band+2)/2))
		if ok != (want <= band) || ok && len(script) != want {
			t.Fatalf("%v %v %v: got %v, %v; want %d edits", fixed, value, received, script, ok, want)
		}
		for i, j := 0, 0; ok && (i < n || j < len(received)); {
			switch {
			case i < n && j < len(received) && fits(i, j):
				i, j = i+1, j+1
			case len(script) > 0 && script[0] == Edit{int32(i + 1), true}:
				i, script = i+1, script[1:]
			case len(script) > 0 && script[0] == Edit{int32(i), false}:
				j, script = j+1, script[1:]
			default:
				t.Fatalf("%v %v %v: at %d, %d the rest of the script is %v", fixed, value, received, i, j, script)
			}
		}
	}
}
