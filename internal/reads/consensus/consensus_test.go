package consensus

import (
	"bytes"
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/insdelgen/insdelgen/internal/testutil/damage"
)

func TestTheStoreGivesItsReadsBack(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	var s Store
	var want [][]byte
	for range 20_000 {
		want = append(want, damage.Word(r, r.IntN(200), 4))
		s.Add(want[len(want)-1])
	}
	for batch := range s.Drain() {
		if !slices.EqualFunc(batch, want[:len(batch)], bytes.Equal) {
			t.Fatal("a batch differs")
		}
		want = want[len(batch):]
	}
	if len(want) > 0 || s.Bytes() > 0 {
		t.Errorf("%d reads are lost, and %d bytes are left", len(want), s.Bytes())
	}
}

func TestReadsAreGroupedAndTheirStrandsFound(t *testing.T) {
	const strands, length, depth = 200, 120, 4
	r, known := rand.New(rand.NewPCG(2, 2)), NewIndex(strands/2, length)
	var reads [][]byte
	missing := map[string]bool{}
	for i := range strands {
		strand := damage.Word(r, length, 4)
		missing[string(strand)] = i%2 == 0
		if i%2 == 1 {
			known.Add(strand)
		}
		for range depth {
			reads = append(reads, damage.Anywhere(r, strand, 3, 4))
		}
	}
	groups := Cluster(slices.DeleteFunc(reads, known.Knows), 0)
	beam, found := NewBeam(NewShape(bytes.Repeat([]byte{AnyBase}, length), 8)), 0
	for _, group := range groups {
		if slices.ContainsFunc(beam.Search(group, 8), func(strand []byte) bool { return missing[string(strand)] }) {
			found++
		}
	}
	if len(groups) > strands/2+5 || found < strands/2-5 {
		t.Errorf("%d groups give %d of the %d strands that are missing", len(groups), found, strands/2)
	}
}

func TestBringBest(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	falling := func(a, b step) int { return cmp.Compare(b.score, a.score) }
	for range 2000 {
		steps := make([]step, 2+r.IntN(40))
		for i := range steps {
			steps[i].score = float64(r.IntN(20))
		}
		want, n := slices.SortedFunc(slices.Values(steps), falling), 1+r.IntN(len(steps)-1)
		bringBest(steps, n)
		if got := slices.SortedFunc(slices.Values(steps[:n]), falling); !slices.Equal(got, want[:n]) {
			t.Fatalf("the best %d are %v, want %v", n, got, want[:n])
		}
	}
}
