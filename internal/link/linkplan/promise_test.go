package linkplan

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/insdelgen/insdelgen/internal/testutil/skip"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/plan"
	"github.com/insdelgen/insdelgen/model/rng"
)

// The trials are kept short, except in a long run.
func TestMain(m *testing.M) {
	longTrial.symbols, shortTrial.symbols = skip.Effort(1<<20, longTrial.symbols), skip.Effort(1<<18, shortTrial.symbols)
	m.Run()
}

// feasible reports whether any code of a small grid meets a demand, by building every one.
func feasible(t *testing.T, d Demand, codes []*model.Code) bool {
	for _, code := range codes {
		p, err := NewPlan(code)
		if err != nil {
			t.Fatal(err)
		}
		if d.settled().proved(p).rank < unmet {
			return true
		}
	}
	return false
}

func TestAStreamIsFoundIfOneExists(t *testing.T) {
	skip.LeaveToCI(t, "trying every code of a grid")
	t.Parallel()
	var codes []*model.Code
	base := demand(t, "del=0").Base
	base.MessageLen, base.Family = 15, "marker"
	for base.MaxEdits = 1; base.MaxEdits <= 3; base.MaxEdits++ {
		for base.MaxSubstitutions = 0; base.MaxSubstitutions <= skip.Effort(1, 3); base.MaxSubstitutions++ {
			code, err := plan.Build(t.Context(), base)
			if err != nil {
				t.Fatal(err)
			}
			codes = append(codes, code)
		}
	}
	r, found := rand.New(rand.NewPCG(1, 1)), 0
	for found < skip.Effort(2, 60) {
		d := demand(t, fmt.Sprintf("del=%.1e,sub=%.1e", math.Pow(10, -2-2*r.Float64()), math.Pow(10, -2-2*r.Float64())))
		d.Base.MessageLen, d.KeepSize, d.ProvedOnly = 15, true, true
		d.Span, d.Failure = 20+r.IntN(60), math.Pow(10, -2-3*r.Float64())
		d.KeepSpare, d.Base.Framing.Group = r.IntN(2) == 0, r.IntN(2)
		// The hard ones are those that only a few codes meet.
		if !feasible(t, d, codes) || feasible(t, d, codes[:len(codes)/3]) {
			continue
		}
		found++
		p, err := Choose(t.Context(), d)
		if err != nil || p.Failure > d.Failure || (p.Data+p.Spare)*p.WireBytes > d.Span || d.KeepSpare && p.Spare != 0 ||
			d.Base.Framing.Group == 1 && p.Data != 1 {
			t.Errorf("%v in %d bytes at %g: got %+v and %v", d.Channel, d.Span, d.Failure, p.Group, err)
		}
	}
}

func TestARefusalNamesASpanThatServes(t *testing.T) {
	d := demand(t, "hole=1e-6:4000-4100")
	d.Span = 2048
	d.Base.Family = "vt"
	_, err := Choose(t.Context(), d)
	_, advice, _ := strings.Cut(fmt.Sprint(err), "try --span ")
	if _, failed := fmt.Sscanf(advice, "%d,", &d.Span); failed != nil {
		t.Fatalf("got %v", err)
	}
	if _, err := Choose(t.Context(), d); err != nil {
		t.Error(err)
	}
}

// Losses that are counted at the channel's own rates must agree with those that are weighted back from raised ones.
func TestRaisedRatesGiveTheSameLoss(t *testing.T) {
	t.Parallel()
	d := demand(t, "del=2e-3,sub=2e-3")
	d.Base.MessageLen, d.Base.Layout = 490, "7+011:10x2"
	code, err := plan.Build(t.Context(), d.Base)
	if err != nil {
		t.Fatal(err)
	}
	p, _ := NewPlan(code)
	frames := skip.Effort(15_000, 400_000)
	lost := 0
	for _, r := range p.send(t.Context(), d.Channel.Noise(), frames, rng.New(9)) {
		lost += r.frames
	}
	trial := d.try(t.Context(), p, effort{symbols: frames * p.symbols() / 20, losses: 1000, seed: 1},
		func(Trial) bool { return false })
	share, deviation := trial.estimate()
	counted, spread := float64(lost)/float64(frames), math.Sqrt(float64(lost))/float64(frames)
	t.Logf("counted %.2g ± %.1g; weighted %.2g ± %.1g, at up to %.1f times the rates", counted, spread, share, deviation, trial.Raised())
	if trial.Raised() == 1 || lost < 5 || math.Abs(share-counted) > 3*math.Hypot(spread, deviation) {
		t.Error("they disagree")
	}
}
