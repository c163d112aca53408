package stream_test

import (
	"bytes"
	"io"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"github.com/insdelgen/insdelgen/internal/testutil/damage"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/channel"
	"github.com/insdelgen/insdelgen/model/plan"
	"github.com/insdelgen/insdelgen/model/stream"
)

func TestSalvageOnAllCoresGivesTheSame(t *testing.T) {
	req := model.Request{Params: model.Params{MessageLen: 490, MaxEdits: 1}, Choices: model.Choices{Layout: "7+011:10x2"}}
	code, err := plan.Build(t.Context(), req)
	check(t, err)
	s, err := stream.New(code)
	check(t, err)
	var clean, wire bytes.Buffer
	w := s.NewWriter(&clean)
	w.SetID(1)
	w.Write(damage.Word(rand.New(rand.NewPCG(1, 1)), 400_000, 256))
	var noise channel.Spec
	check(t, noise.UnmarshalText([]byte("del=4e-3,sub=4e-3,hole=1e-4:1-600,junk=1e-4:1-600")))
	link := channel.New(noise.Noise(), 256, 1)
	check(t, s.Relay(&wire, &clean, func(word []model.Symbol) []model.Symbol {
		word, _ = link.Send(word)
		return word
	}))

	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var outputs [2]bytes.Buffer
	var stats [2]stream.Stats
	for i, cores := range []int{1, 4} {
		runtime.GOMAXPROCS(cores)
		r := s.NewFileReader(t.Context(), bytes.NewReader(wire.Bytes()))
		for _, err := io.Copy(&outputs[i], r); err != nil; _, err = io.Copy(&outputs[i], r) {
			outputs[i].WriteString(err.Error())
		}
		stats[i] = r.Stats()
	}
	if !bytes.Equal(outputs[0].Bytes(), outputs[1].Bytes()) || stats[0] != stats[1] ||
		stats[0].Lost == 0 || stats[0].Salvaged < 400 {
		t.Errorf("one core gives %+v, and four %+v", stats[0], stats[1])
	}
}

// The strands are checked as text, by counts that share nothing with the writer's.
func TestEveryStrandMeetsTheLimits(t *testing.T) {
	const left, right = "TGGCTCATTTCACAATCGGG", "AAATGACCTGCCGTGCAA"
	for _, family := range []string{"vt", "marker"} {
		req := model.Request{
			Params: model.Params{Alphabet: 4, MessageLen: 100, MaxEdits: 1}, Choices: model.Choices{Family: family},
		}
		req.Framing = model.Framing{Group: 20, Spare: 5, Limits: model.Limits{MaxRun: 3, MinGC: 45, MaxGC: 55}}
		code, err := plan.Build(t.Context(), req)
		check(t, err)
		check(t, stream.CheckLimits(code))
		s, err := stream.New(code)
		check(t, err)
		bases, _ := stream.NewSymbols("ACGT", 4)
		var order, got strings.Builder
		w, err := s.NewStrandWriter(&order, bases, stream.StrandOptions{Primers: left + "," + right})
		check(t, err)
		file := strings.Repeat("\x00", 10_000)
		io.WriteString(w, file)
		check(t, w.Close())
		for _, strand := range strings.Fields(order.String()) {
			for _, part := range []string{strand, strand[len(left) : len(strand)-len(right)]} {
				gc := float64(strings.Count(part, "G")+strings.Count(part, "C")) / float64(len(part))
				for _, run := range []string{"AAAA", "CCCC", "GGGG", "TTTT"} {
					if strings.Contains(part, run) || gc < 0.45 || gc > 0.55 {
						t.Fatalf("%s breaks the limits", part)
					}
				}
			}
		}
		_, err = s.Recover(t.Context(), &got, stream.PoolOptions{Symbols: bases}, strings.NewReader(order.String()))
		if err != nil || got.String() != file {
			t.Errorf("%d bytes come back, with %v", got.Len(), err)
		}
	}
}
