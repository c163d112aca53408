package stream_test

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/insdelgen/insdelgen/runtime/rt"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

// This file makes every short sequence of events for a sequencer. The frames are a real writer's,
// under headers whose lap has a few frames.

const (
	smallLap     = 4
	smallHorizon = 3
	smallPayload = 8
	frameLen     = 14 // in the input
	lapStep      = 0x9e3779
)

// A sentFrame is a frame, with all that its sender knows of it.
type sentFrame struct {
	stream.Header
	sender int
	number int // of a spare frame, that of its group's final data frame
	body   []byte
}

// A stage has two senders, and says which events may happen to their frames.
type stage struct {
	name         string
	group, spare int
	flushEvery   int    // data frames, or 0
	frames       [2]int // data frames of each stream, with its last
	repeatable   bool   // the first stream has an identity from its content
	events       string

	sent [2][]sentFrame
}

// The events. Each but the last three makes a frame arrive.
const (
	eventNext    = 'a' // the first sender's next frame
	eventSkip    = 's' // the one after that
	eventSkipTwo = 't'
	eventLeap    = 'l' // one that is a lap further on
	eventAgain   = 'r' // the latest once more
	eventBefore  = 'e' // the one before the latest, after which the sender goes on where it was
	eventBack    = 'k' // one that is more than a lap back, and the sender goes on from there
	eventRewind  = '0' // its first frame, likewise
	eventOther   = 'b' // the second sender's next frame
	eventOthers  = 'c' // the one after that
	eventWrong   = 'w' // a wrong word that opens
	eventPause   = 'p'
	eventEnd     = 'z' // of the input, after which more comes
)

var stages = []*stage{
	{name: "plain", frames: [2]int{40, 2}, events: "aslk0bcp"},
	{name: "ends", frames: [2]int{3, 1}, events: "asre0bwz"},
	{name: "file", frames: [2]int{3, 3}, repeatable: true, events: "asr0bwpz"},
	{name: "1+1", group: 1, spare: 1, frames: [2]int{40, 2}, events: "aslk0bcp"},
	{name: "2+1", group: 2, spare: 1, frames: [2]int{5, 3}, events: "astebcwp"},
	{name: "3+2", group: 3, spare: 2, frames: [2]int{40, 2}, flushEvery: 4, events: "astlrkcp"},
	{name: "2+2", group: 2, spare: 2, frames: [2]int{4, 1}, flushEvery: 1, events: "aste0cwz"},
}

func (g *stage) framing() stream.Framing {
	return stream.Framing{Trailer: 4, Group: g.group, Spare: g.spare, Digest: stream.CRCs{}}
}

func (g *stage) format() stream.Format {
	return stream.Format2{Framing: g.framing(), Spares: stream.Products(rt.AddProducts)}
}

func (g *stage) sizes() stream.Sizes {
	return stream.Sizes{IDBits: 8, PositionBits: 2, Horizon: smallHorizon, SpareHorizon: g.spare + 2, Tracks: 4, Candidates: 4}
}

// prepare lets the senders write. A payload starts with its sender and its number.
func (g *stage) prepare() {
	// The second identity is half the circle of tags from the first.
	for sender, id := range []int{5, 5 + 128} {
		g.sent[sender] = nil
		w := stream.NewFrameWriter(g.format(), smallPayload+4, func(frame []byte) error {
			frame = slices.Clone(frame)
			h, _ := g.framing().Open(frame)
			number := h.Position
			h.Tag, h.Position, h.Later = uint32((id+number/smallLap*lapStep)%256), number%smallLap, h.Spare == 0 &&
				number >= smallLap
			g.sent[sender] = append(g.sent[sender], sentFrame{h, sender, number, frame[:smallPayload]})
			return nil
		})
		if g.repeatable && sender == 0 {
			w.SetContentID(uint32(id))
		} else {
			w.SetID(uint32(id))
		}
		for number := range g.frames[sender] {
			flushed := g.flushEvery > 0 && (number+1)%g.flushEvery == 0
			if last := number == g.frames[sender]-1; last || flushed {
				w.Write([]byte{byte(sender), byte(number)})
			} else {
				w.Write([]byte{byte(sender), byte(number), 1, 2, 3, 4, 5, 6})
			}
			if flushed && number < g.frames[sender]-1 {
				w.Flush()
			}
		}
		w.Close()
	}
}

// wrongWord fits neither stream, and is no frame 0.
var wrongWord = sentFrame{Header: stream.Header{Tag: 77, Position: 1}, sender: -1, body: []byte("nonsense")}

// A step is an event, and the frame that it brings.
type step struct {
	event byte
	frame *sentFrame // nil for a pause or an end
}

func nameOfScript(script []step) string {
	var text strings.Builder
	for _, s := range script {
		switch f := s.frame; {
		case f == nil || f.sender < 0:
			fmt.Fprintf(&text, "%c ", s.event)
		case f.Spare > 0:
			fmt.Fprintf(&text, "%c%d/%d ", 'A'+f.sender, f.number, f.Spare)
		default:
			fmt.Fprintf(&text, "%c%d ", 'A'+f.sender, f.number)
		}
	}
	return text.String()
}

// happen returns the step of an event, and where the senders then are. It fails if there is no such frame.
func (g *stage) happen(event byte, next [2]int) (step, [2]int, bool) {
	perLap := smallLap + smallLap*g.spare/max(g.group, 1)
	sender, at := 0, next[0]
	switch event {
	case eventPause, eventEnd:
		return step{event, nil}, next, true
	case eventWrong:
		return step{event, &wrongWord}, next, true
	case eventOther:
		sender, at = 1, next[1]
	case eventOthers:
		sender, at = 1, next[1]+1
	case eventRewind:
		at = 0
	default:
		at += map[byte]int{
			eventNext: 0, eventSkip: 1, eventSkipTwo: 2, eventLeap: perLap, eventAgain: -1,
			eventBefore: -2, eventBack: -perLap - 2,
		}[event]
	}
	if at < 0 || at >= len(g.sent[sender]) {
		return step{}, next, false
	}
	if event != eventBefore {
		next[sender] = at + 1
	}
	return step{event, &g.sent[sender][at]}, next, true
}

// scripts yields every sequence of up to so many events. A script is valid until the next.
func (g *stage) scripts(events int) iter.Seq[[]step] {
	return func(yield func([]step) bool) {
		var extend func(script []step, next [2]int) bool
		extend = func(script []step, next [2]int) bool {
			if !yield(script) {
				return false
			}
			for i := 0; i < len(g.events) && len(script) < events; i++ {
				if s, after, ok := g.happen(g.events[i], next); ok && !extend(append(script, s), after) {
					return false
				}
			}
			return true
		}
		extend(make([]step, 0, events), [2]int{})
	}
}

// A told is what a sequencer has reported: a frame, perhaps after a loss and before an end, or a cut.
type told struct {
	step                  int // of the script; its length stands for the end that follows it
	sender, number, lost  int
	end, mismatch, cutOff bool
}

func (t told) String() string {
	if t.cutOff {
		return fmt.Sprintf("%d:cut", t.step)
	}
	return fmt.Sprintf("%d:%s%c%d%s%s", t.step, strings.Repeat("-", t.lost), 'A'+t.sender, t.number,
		map[bool]string{true: "."}[t.end], map[bool]string{true: "!"}[t.mismatch])
}

// play runs a script, and ends the input.
func (g *stage) play(script []step, sizes stream.Sizes, pauseAlways bool, all []told) []told {
	i, at := 0, int64(0)
	d := stream.NewDriver(g.format(), smallPayload+4, frameLen, sizes, func(r stream.Report) {
		t := told{step: i, lost: int(r.Lost), end: r.End, mismatch: r.Mismatch, cutOff: r.CutOff}
		if !r.CutOff {
			t.sender, t.number = int(r.Payload[0]), int(r.Payload[1])
		}
		all = append(all, t)
	})
	for ; i < len(script); i++ {
		s := script[i]
		if s.frame != nil {
			d.Arrive(s.frame.Header, s.frame.body, at)
			at += frameLen
		}
		if s.event == eventEnd {
			d.End(at)
		} else if s.event == eventPause || pauseAlways {
			d.Pause()
		}
	}
	d.End(at)
	return all
}
