package rt_test

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/insdelgen/insdelgen/internal/engine/tables"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// markedWord spreads data a bit at a time over a random period of marks. The last byte may end in padding.
func markedWord(r *rand.Rand, data []byte) (l tables.Layout, word []byte) {
	period, density := make([]int, 1+r.IntN(40)), r.IntN(11)
	for i := range period {
		if r.IntN(10) < density {
			period[i] = 1 + r.IntN(2)
		}
	}
	for bit := 0; bit < 8*len(data); {
		mark := period[len(word)%len(period)]
		value := byte(mark / 2)
		s, fixed := value, byte(0xff)
		for k := 7; k >= min(mark, 1) && bit < 8*len(data); k, bit = k-1, bit+1 {
			s, fixed = s|data[bit/8]>>(7-bit%8)&1<<k, fixed&^(1<<k)
		}
		l.Data, l.Fixed, l.Value, word = append(l.Data, ^fixed), append(l.Fixed, fixed), append(l.Value, value), append(word, s)
	}
	l.PeriodBits, l.Regular = 8*len(period), len(word)-2
	return l, word
}

func TestShuffleBlocks(t *testing.T) {
	rt.WithEachUnit(t, func(t *testing.T, room func(int) []byte) {
		r := rand.New(rand.NewPCG(2, 2))
		for trial := range 300 {
			data := noise(r, room(32+r.IntN(1+r.IntN(1500))))
			l, want := markedWord(r, data)
			s, ok := l.Shuffles()
			if !ok {
				t.Fatalf("trial %d: a layout of bytes has no shuffles", trial)
			}
			word, back := noise(r, room(len(want))), noise(r, room(len(data)))
			if _, ok := rt.ShuffleBlocks(s.Scatter, word, data); !ok {
				return
			}
			wrong, _ := rt.ShuffleBlocks(s.Gather, back, want)
			if wrong != 0 || !bytes.Equal(word, want) || !bytes.Equal(back, data) {
				t.Fatalf("trial %d: the bits are moved wrongly", trial)
			}
			for at := range word {
				word[at] ^= l.Fixed[at] & 1
				wrong, _ := rt.ShuffleBlocks(s.Gather, back, word)
				if (wrong != 0) != (word[at] != want[at]) || !bytes.Equal(back, data) {
					t.Fatalf("trial %d: a wrong mark at %d goes unnoticed, or spoils data", trial, at)
				}
				word[at] = want[at]
			}
		}
	})
}

// Released packages give Shuffle the entries for a whole word.
func TestShuffle(t *testing.T) {
	rt.WithEachUnit(t, func(t *testing.T, room func(int) []byte) {
		r := rand.New(rand.NewPCG(3, 3))
		entries := func(table string) string { return table[12:][:rt.TableEntry(table, 4)] }
		for trial := range 50 {
			data := noise(r, room(32+r.IntN(800)))
			l, want := markedWord(r, data)
			l.Regular = 0
			s, _ := l.Shuffles()
			word, back := room(len(want)), room(len(data))
			if _, ok := rt.Shuffle(entries(s.Scatter), word, data); !ok {
				return
			}
			wrong, _ := rt.Shuffle(entries(s.Gather), back, want)
			if wrong != 0 || !bytes.Equal(word, want) || !bytes.Equal(back, data) {
				t.Fatalf("trial %d: the bits are moved wrongly", trial)
			}
		}
	})
}
