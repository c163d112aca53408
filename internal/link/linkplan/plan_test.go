package linkplan

import (
	"bytes"
	"io"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/model"
)

func demand(t *testing.T, spec string) Demand {
	d := Demand{Failure: 1e-4, Span: DefaultSpan, Base: model.Request{
		Params:  model.Params{Alphabet: 256, MessageLen: 8, MaxEdits: 1},
		Choices: model.Choices{Family: model.Auto, Decoder: model.FewestEdits},
	}}
	if err := d.Channel.UnmarshalText([]byte(spec)); err != nil {
		t.Fatal(err)
	}
	return d
}

// The noise here shares nothing with the channel that the planner simulates.
func TestAPlannedStreamArrivesWhole(t *testing.T) {
	for _, proved := range []bool{true, false} {
		d := demand(t, "del=3e-3,sub=6e-3")
		d.Span, d.ProvedOnly, d.KeepSize, d.KeepEdits, d.KeepSubstitutions = 6000, proved, true, true, true
		d.Base.MessageLen, d.Base.MaxEdits = 48, 2
		d.Base.Family = "marker"
		p, err := Choose(t.Context(), d)
		if err != nil || (p.Trial == nil) != proved || (p.Data+p.Spare)*p.WireBytes > d.Span ||
			p.Failure > d.Failure || p.Code.Request.MessageLen != 48 {
			t.Fatalf("got %+v and %v", p, err)
		}
		l, _ := link.New(p.Code)
		random, file := rand.New(rand.NewPCG(1, 2)), make([]byte, 200*p.Data*p.Payload)
		var sent, received bytes.Buffer
		w := l.NewWriter(&sent)
		w.SetID(7)
		w.Write(file)
		w.Close()
		for _, b := range sent.Bytes() {
			if fate := random.Float64(); fate > 9e-3 {
				received.WriteByte(b)
			} else if fate > 3e-3 {
				received.WriteByte(b ^ byte(1+random.IntN(255)))
			}
		}
		r := l.NewReader(t.Context(), &received)
		if proved {
			r = l.NewExactReader(&received)
		}
		if got, err := io.ReadAll(r); err != nil || !bytes.Equal(got, file) ||
			math.Abs(float64(sent.Len())/float64(len(file))/p.Cost()-1) > 0.005 {
			t.Errorf("%d wire bytes, planned at %.3f each, give %d of %d bytes and %v", sent.Len(), p.Cost(), len(got), len(file), err)
		}
		lost, planned := float64(r.Stats().Rebuilt), float64(r.Stats().Frames)*p.FrameLoss
		if lost > planned+3*math.Sqrt(planned) || planned > 20 && lost < planned/3 {
			t.Errorf("%.0f frames are lost, and the plan has %.1f", lost, planned)
		}
	}
}

func TestTheSeparatorsFlagsChooseItsFamily(t *testing.T) {
	d := demand(t, "del=1e-6")
	d.KeepSize, d.KeepEdits, d.Base.Runs = true, true, model.RandomRuns
	if p, err := Choose(t.Context(), d); err != nil || p.Code.Family.Name != "separator" {
		t.Errorf("got %+v and %v", p, err)
	}
}

func TestAnImpossibleChannelIsRefused(t *testing.T) {
	for _, spec := range []string{"del=0.6", "loss=1", "hole=1e-3:30000-40000"} {
		d := demand(t, spec)
		d.Base.Family = "vt"
		if p, err := Choose(t.Context(), d); err == nil || !strings.Contains(err.Error(), "found no stream") {
			t.Errorf("%s gives %+v and %v", spec, p, err)
		}
		if a, ok := d.Alternative(); ok {
			t.Errorf("%s has the alternative %+v", spec, a)
		}
	}
}
