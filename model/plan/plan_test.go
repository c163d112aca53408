package plan

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/insdelgen/insdelgen/gf"
	"github.com/insdelgen/insdelgen/internal/link/least"
	"github.com/insdelgen/insdelgen/internal/testutil/skip"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/channel"
	"github.com/insdelgen/insdelgen/model/internal/contract"
)

func compare(t *testing.T, req model.Request) (codes []*model.Code) {
	options, err := Compare(t.Context(), req)
	if err != nil {
		t.Fatal(err)
	}
	for _, o := range options {
		if o.Err == nil {
			codes = append(codes, o.Code)
		}
	}
	return codes
}

func TestMatrixAndLinearity(t *testing.T) {
	r, seen := rand.New(rand.NewPCG(1, 1)), map[string]bool{}
	for i, q := range []int{2, 3, 4, 7, 9, 16, 256, 65536} {
		req := contract.Request(q, 5, 1+i%2)
		req.Systematic = i%3 == 1
		for _, code := range compare(t, req) {
			seen[code.Family.Name] = true
			if code.Family.Kind() != model.KindNonlinear {
				checkMatrix(t, r, code)
			}
			if code.Family.Kind() == model.KindLinear {
				checkLinear(t, r, code)
			}
			if err := contract.Attack(code, 1+4000/code.Len()); err != nil {
				t.Errorf("%s %s: %v", code.Family.Name, req.Flags(), err)
			}
		}
	}
	if len(seen) != len(families) {
		t.Errorf("only %v are tested", seen)
	}
}

func checkMatrix(t *testing.T, r *rand.Rand, code *model.Code) {
	a, req := code.Affine(), code.Request
	f, _ := gf.New(a.Field)
	var g gf.Matrix
	for _, row := range a.Generator() {
		g = append(g, row)
	}
	digits := func(word []model.Symbol) (out []gf.Elem) {
		for _, s := range word {
			for d := a.Digits - 1; d >= 0; d-- {
				out = append(out, gf.Elem(int(s)>>d%a.Field))
			}
		}
		return out
	}
	for range 20 {
		msg := contract.Message(r, req.Params)
		want, word := f.MulVec(digits(msg), g), code.Encode(msg)
		f.AddScaled(want, a.Offset, 1)
		if !slices.Equal(digits(word), want) {
			t.Fatalf("%s %s: the codeword of %v is not xG + b", code.Family.Name, req.Flags(), msg)
		}
		if req.Systematic && !slices.Equal(word[:len(msg)], msg) {
			t.Fatalf("%s %s: the message does not come first", code.Family.Name, req.Flags())
		}
	}
}

// checkLinear tries every scalar, or in the largest field 256 of them.
func checkLinear(t *testing.T, r *rand.Rand, code *model.Code) {
	req := code.Request
	for scalar := 0; scalar < req.Alphabet; scalar += 1 + req.Alphabet/257 {
		x, y := contract.Message(r, req.Params), contract.Message(r, req.Params)
		want := code.Encode(x)
		req.Field().AddScaled(want, code.Encode(y), gf.Elem(scalar))
		req.Field().AddScaled(x, y, gf.Elem(scalar))
		if !slices.Equal(code.Encode(x), want) {
			t.Fatalf("%s %s: not linear at the scalar %d", code.Family.Name, req.Flags(), scalar)
		}
	}
}

func TestAutoIsShortestAndWithinTheBounds(t *testing.T) {
	// The most words in a binary code of each length that corrects two deletions (OEIS A057591).
	twoDeletions := []int{1, 1, 2, 2, 2, 4, 5, 7, 11, 16, 24}
	winners := map[string]bool{}
	sizes := [][3]int{{2, 1, 2}, {256, 1, 2}, {256, 3, 2}, {256, 12, 1}} // the alphabet, the message and the edits
	if skip.Thorough() {
		sizes = append(sizes, [][3]int{{2, 2, 2}, {2, 3, 2}, {2, 24, 1}, {3, 4, 1}, {64, 100, 5}}...)
	}
	for _, c := range sizes {
		for _, linear := range []bool{true, false} {
			req := contract.Request(c[0], c[1], c[2])
			req.Linear = linear
			best, err := Build(t.Context(), req)
			if err != nil {
				t.Fatal(err)
			}
			winners[best.Family.Name] = true
			if linear && !best.Family.Linear {
				t.Errorf("%s gives a %s code", req.Flags(), best.Family.Name)
			}
			for _, code := range compare(t, req) {
				n := code.Len()
				if n < best.Len() && code.Request == req {
					t.Errorf("%s gives %d symbols, and %s has %d", req.Flags(), best.Len(), code.Family.Name, n)
				}
				if n < least.Len(req.Params) {
					t.Errorf("%s %s is shorter than any code can be", code.Family.Name, req.Flags())
				}
				if code.Family.Linear && n < 2*c[1]+c[2]-1 {
					t.Errorf("%s %s passes the half-Singleton bound", code.Family.Name, req.Flags())
				}
				if c[0] == 2 && c[2] == 2 && n <= len(twoDeletions) && 1<<c[1] > twoDeletions[n-1] {
					t.Errorf("%s %s has more words than any code can", code.Family.Name, req.Flags())
				}
			}
		}
	}
	for _, name := range []string{"repetition", "paired", "marker", "random"} {
		if skip.Thorough() && !winners[name] {
			t.Errorf("%s never wins", name)
		}
	}
}

func TestPaperConstants(t *testing.T) {
	if got := Bounds(contract.Request(256, 64, 4).Params)[0].Len; (got+50_000)/100_000 != 219 {
		t.Errorf("got %d symbols, want 21.9 million", got)
	}
}

func TestEditsForIsLeast(t *testing.T) {
	var rates channel.Rates
	var failure channel.Probability
	if rates.UnmarshalText([]byte("del=1e-4,ins=1e-5,sub=1e-5")) != nil || failure.UnmarshalText([]byte("1e-9")) != nil {
		t.Fatal("the channel does not parse")
	}
	req := contract.Request(256, 100, 0)
	req.Family = "paired"
	chosen, err := EditsFor(t.Context(), req, rates, failure)
	if err != nil {
		t.Fatal(err)
	}
	for req.MaxEdits = 1; req.MaxEdits <= chosen; req.MaxEdits++ {
		code, _ := Build(t.Context(), req)
		if tail := rates.Tails(code.Len(), req.MaxEdits)[req.MaxEdits].Float64(); (tail <= 1e-9) != (req.MaxEdits == chosen) {
			t.Errorf("%d edits are chosen, and %d fail with probability %g", chosen, req.MaxEdits, tail)
		}
	}
	rates.UnmarshalText([]byte("del=0.9"))
	if _, err := EditsFor(t.Context(), req, rates, failure); err == nil || !strings.Contains(err.Error(), "more than 128 edits") {
		t.Errorf("a hopeless channel gives %v", err)
	}
}

func TestBudgetForIsShortest(t *testing.T) {
	skip.LeaveToCI(t, "trying every budget")
	var link channel.Spec
	var failure channel.Probability
	if link.UnmarshalText([]byte("del=2e-4,sub=2e-3")) != nil || failure.UnmarshalText([]byte("1e-3")) != nil {
		t.Fatal("the channel does not parse")
	}
	req := contract.Request(256, 16, 1)
	req.Family = "marker"
	chosen, err := BudgetFor(t.Context(), req, true, link, failure)
	if err != nil || chosen.MaxSubstitutions == 0 {
		t.Fatalf("got %s and %v", chosen.Flags(), err)
	}
	var hopeless channel.Spec
	hopeless.UnmarshalText([]byte("del=0.1,sub=0.1"))
	if _, err := BudgetFor(t.Context(), contract.Request(256, 4096, 1), true, hopeless, failure); err == nil {
		t.Error("a hopeless channel gets a budget")
	}
	best, _ := Sketch(t.Context(), chosen)
	for req.MaxEdits = 1; req.MaxEdits <= 3; req.MaxEdits++ {
		for req.MaxSubstitutions = 0; req.MaxSubstitutions <= 3; req.MaxSubstitutions++ {
			code, _ := Sketch(t.Context(), req)
			holds := link.Beyond(code.Len(), req.MaxEdits, req.MaxSubstitutions).AtMost(failure)
			if req == chosen && !holds || holds && code.Len() < best.Len() {
				t.Errorf("%s is chosen, with %d symbols; %s has %d, and holds: %v", chosen.Flags(),
					best.Len(), req.Flags(), code.Len(), holds)
			}
		}
	}
}

func TestCodewordTakesTheLargestMessage(t *testing.T) {
	for _, c := range []struct {
		family                    string
		alphabet, edits, codeword int
	}{
		{"vt", 4, 1, 129}, {"vt", 256, 1, 258}, {"vt", 2, 1, 3}, {"paired", 256, 3, 1000},
		{"repetition", 3, 4, 24}, {"marker", 256, 1, 30},
	} {
		req := contract.Request(c.alphabet, 1, c.edits)
		req.Family, req.Codeword = c.family, c.codeword
		code, err := Build(t.Context(), req)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := openText(t.Context(), code.Lock().Bytes()); err != nil {
			t.Errorf("%v: the lock does not open: %v", c, err)
		}
		req.Codeword, req.MessageLen = 0, code.Request.MessageLen+1
		if larger, _ := Build(t.Context(), req); code.Len() > c.codeword || larger.Len() <= c.codeword {
			t.Errorf("%v: %d symbols take %d, and one more %d", c, code.Request.MessageLen, code.Len(), larger.Len())
		}
	}
}

func TestNoMessageFitsInTheShortestCodewords(t *testing.T) {
	req := contract.Request(256, 1, 2)
	for _, req.Codeword = range []int{-1, 1, 2} {
		if _, err := Sketch(t.Context(), req); err == nil || !strings.Contains(err.Error(), "--codeword") {
			t.Errorf("%s gives %v", req.Flags(), err)
		}
	}
}

func TestThePapersRunsAtAnySize(t *testing.T) {
	for _, c := range [][3]int{{256, 1, 1}, {256, 8, 2}, {3, 20, 2}, {256, 300, 9}, {2, 300_000, 2}} {
		for _, runs := range []string{model.RandomRuns, model.SmallBiasRuns} {
			req := contract.Request(c[0], c[1], c[2])
			req.Runs = runs
			code, err := Build(t.Context(), req)
			if err == nil {
				err = contract.Attack(code, 20_000/code.Len())
			}
			if err != nil || !strings.Contains(string(code.Lock().Layout), runs) {
				t.Errorf("%s: %v", req.Flags(), err)
			}
		}
	}
}
