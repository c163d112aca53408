package stream_test

import (
	"slices"
	"testing"

	"github.com/insdelgen/insdelgen/internal/testutil/skip"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

// scriptLen returns the most events in a script.
func scriptLen() int {
	if skip.AllTargets() {
		return skip.Effort(6, 8)
	}
	return skip.Effort(5, 8)
}

func eachStage(t *testing.T, test func(*testing.T, *stage)) {
	for _, shared := range stages {
		g := *shared
		t.Run(g.name, func(t *testing.T) {
			t.Parallel()
			g.prepare()
			test(t, &g)
		})
	}
}

func TestEverySequence(t *testing.T) {
	eachStage(t, func(t *testing.T, g *stage) {
		var reports []told
		scripts, owed, faults := 0, 0, 0
		for script := range g.scripts(scriptLen()) {
			reports = g.play(script, g.sizes(), false, reports[:0])
			o := oracle{stage: g}
			if err := o.check(script, reports); err != nil {
				t.Errorf("%s: %v\n%v", nameOfScript(script), err, reports)
				faults++
			}
			if faults == 3 {
				return
			}
			scripts, owed = scripts+1, owed+min(len(o.debts(script)), 1)
		}
		t.Logf("%d scripts, of which %d owe a frame", scripts, owed)
		if owed < scripts/3 {
			t.Error("the oracle asks too little")
		}
	})
}

// The oracle must notice a report that is left out, doubled or changed.
func TestTheOracleCanFail(t *testing.T) {
	g := *stages[0]
	g.prepare()
	var script []step
	for next, events := [2]int{}, "aasalab"; events != ""; events = events[1:] {
		var s step
		s, next, _ = g.happen(events[0], next)
		script = append(script, s)
	}
	reports, o := g.play(script, g.sizes(), false, nil), oracle{stage: &g}
	if err := o.check(script, reports); err != nil || len(reports) != 9 {
		t.Fatalf("%v, %+v", err, reports)
	}
	for i, r := range reports {
		forged := [][]told{slices.Delete(slices.Clone(reports), i, i+1)}
		if !r.cutOff {
			forged = append(forged, slices.Insert(slices.Clone(reports), i, r), slices.Clone(reports), slices.Clone(reports))
			forged[2][i].lost += smallLap
			forged[3][i].end = true
		}
		for _, f := range forged {
			if o.check(script, f) == nil {
				t.Errorf("it passes %+v", f)
			}
		}
	}
}

// Format 1 has no identity. Every frame is delivered in the order of the input and under its own
// number, but one that is the same as the frame before it, which may be dropped unless it is a short frame 0.
func TestEverySequenceOfFormat1(t *testing.T) {
	g := stage{events: "asre0bcp"}
	for sender, frames := range []int{6, 2} {
		for number := range frames {
			h := stream.Header{
				Tag: uint32(10*sender + number), Position: number, Kind: []stream.Kind{stream.Full, stream.Short}[sender],
			}
			if number == frames-1 {
				h.Kind = stream.Last
			}
			g.sent[sender] = append(g.sent[sender], sentFrame{h, sender, number, []byte{byte(sender), byte(number)}})
		}
	}
	for script := range g.scripts(scriptLen()) {
		var got []*sentFrame
		due, open := 0, true
		d := stream.NewDriver(stream.Format1{}, 9, frameLen, stream.Sizes{}, func(r stream.Report) {
			open = !r.CutOff && !r.End
			if !r.CutOff {
				f := &g.sent[r.Payload[0]][r.Payload[1]]
				if due+int(r.Lost) != f.number || r.End != (f.Kind == stream.Last) {
					t.Fatalf("%s: frame %d is reported as %+v", nameOfScript(script), f.number, r)
				}
				got, due = append(got, f), f.number+1
			}
			if !open {
				due = 0
			}
		})
		var arrived []*sentFrame
		for _, s := range script {
			if s.frame == nil {
				d.Pause()
				continue
			}
			d.Arrive(s.frame.Header, s.frame.body, int64(len(arrived))*frameLen)
			arrived = append(arrived, s.frame)
		}
		d.End(int64(len(arrived)) * frameLen)
		for i, f := range arrived {
			again := i > 0 && f == arrived[i-1]
			if len(got) > 0 && got[0] == f && (!again || f.number == 0) {
				got = got[1:]
			} else if !again || f.Kind == stream.Short {
				t.Fatalf("%s: arrival %d is dropped", nameOfScript(script), i)
			}
		}
		if len(got) > 0 || open {
			t.Fatalf("%s: a frame comes twice, or the input ends in silence", nameOfScript(script))
		}
	}
}
