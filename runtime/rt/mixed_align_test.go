package rt

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/insdelgen/insdelgen/internal/testutil/damage"
)

// fewestMoves is the textbook table, kept to the diagonals that the given edits can visit.
func fewestMoves(m, n, edits int, fits func(i, j int) bool) int {
	const impossible = 1 << 20
	row := make([]int, n+1)
	for i := 0; i <= m; i++ {
		corner := 0
		for j := range row {
			cost := impossible
			if d := i - j; max(d, -d)+max(m-n-d, d-m+n) <= edits {
				if i == 0 && j == 0 {
					cost = 0
				}
				if i > 0 {
					cost = min(cost, row[j]+1)
				}
				if j > 0 {
					cost = min(cost, row[j-1]+1)
				}
				if i > 0 && j > 0 && fits(i-1, j-1) {
					cost = min(cost, corner)
				} else if i > 0 && j > 0 {
					cost = min(cost, corner+1)
				}
			}
			corner, row[j] = row[j], cost
		}
	}
	return row[n]
}

// Certificates rely on the moves being fewest, within the band, and made only where a symbol does not fit.
func TestAlignMixed(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for range 6000 {
		n, edits, substitutions := 1+r.IntN(1+r.IntN(160)), 1+r.IntN(5), 1+r.IntN(5)
		fixed, value := make([]byte, n), damage.Word(r, n, 2)
		for i, density := 0, 1+r.IntN(6); i < n; i++ {
			fixed[i] = byte(1 - min(r.IntN(density), 1))
		}
		changed := slices.Clone(value)
		for range r.IntN(8) {
			changed[r.IntN(n)] ^= 1
		}
		received, most := damage.Anywhere(r, changed, r.IntN(edits+2), 2), edits+substitutions
		fits := func(i, j int) bool { return fixed[i] == 0 || value[i] == received[j] }
		want := fewestMoves(n, len(received), edits, fits)
		moves, ok := AlignMixed(string(bitmap(fixed)), string(bitmap(value)), n, edits, substitutions, bitmap(received),
			len(received), make([]Move, most), make([]int32, (most+1)*(edits+1)))
		if ok != (want <= most) || ok && len(moves) != want {
			t.Fatalf("%v %v %v: got %v, %v; want %d moves", fixed, value, received, moves, ok, want)
		}
		if !ok {
			continue
		}
		var read []byte
		lowest, highest, rest := 0, 0, moves
		for j := 0; len(read) < n || j < len(received); lowest, highest = min(lowest, len(read)-j), max(highest, len(read)-j) {
			switch i := len(read); {
			case i < n && j < len(received) && fits(i, j):
				read, j = append(read, received[j]), j+1
			case len(rest) == 0 || int(rest[0].At) != i:
				t.Fatalf("%v %v %v: at %d, %d the moves that are left are %v", fixed, value, received, i, j, rest)
			case rest[0].Shift == 1:
				read, rest = append(read, 0), rest[1:]
			case rest[0].Shift == 0:
				read, j, rest = append(read, received[j]), j+1, rest[1:]
			default:
				j, rest = j+1, rest[1:]
			}
		}
		word := slices.Repeat([]byte{9}, n)
		UndoMoves(word, received, moves)
		if len(rest) > 0 || highest-lowest > edits || !slices.Equal(word, read) {
			t.Fatalf("%v %v %v: the moves %v span diagonals %d to %d, and give %v", fixed,
				value, received, moves, lowest, highest, word)
		}
	}
}

func TestPackAt(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for range 500 {
		width, start := 1+r.IntN(8), r.IntN(20)
		symbols := damage.Word(r, r.IntN(30), 1<<width)
		got := make([]byte, (start+width*len(symbols)+7)/8+1)
		want := make([]byte, (start+width*len(symbols)+7)/8+1)
		back := make([]byte, len(symbols))
		for i := range width * len(symbols) {
			want[(start+i)/8] |= symbols[i/width] >> (width - 1 - i%width) & 1 << (7 - (start+i)%8)
		}
		PackAt(width, start, got, symbols)
		UnpackAt(width, start, back, got)
		if !slices.Equal(got, want) || !slices.Equal(back, symbols) {
			t.Fatalf("%v at width %d from bit %d: packed as %v, and unpacked as %v", symbols, width, start, got, back)
		}
	}
}
