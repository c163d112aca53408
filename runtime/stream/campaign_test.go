package stream_test

import (
	"bytes"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/internal/testutil/skip"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

// These tests see a reader from outside, at its real sizes.

// A wordCounter counts the cuts that decode, each of which may be a wrong word.
type wordCounter struct {
	stream.Codec
	words int
}

func (c *wordCounter) DecodeFrame(frame, word []byte) (int, bool) {
	edits, ok := c.Codec.DecodeFrame(frame, word)
	if ok {
		c.words++
	}
	return edits, ok
}

// campaign runs trials on every short code with every trailer, and compares the failures with the
// chances that lead to one. Each trial is given a way to read a wire.
func campaign(t *testing.T, trials int, fatal func(chances) float64, trial func(r *rand.Rand,
	l *link.Link, read func([]byte) *stream.Reader) (ok bool)) {
	r, specs := rand.New(rand.NewPCG(4, 4)), shortCodes()
	for trailer := 4; trailer <= 7; trailer++ {
		var failures tally
		each := trials/4/len(specs) + 1
		for i, s := range specs {
			g := [][2]int{{16, 4}, {4, 2}, {7, 1}, {2, 3}, {1, 1}}[(i+trailer)%5]
			s.Framing, s.format = model.Framing{Trailer: trailer, Group: g[0], Spare: g[1]}.Canonical(), 3-i%4/3
			l := s.build(t)
			counted, codec := l.Runtime(), &wordCounter{Codec: l.NewCodec()}
			counted.Codec = codec
			for n := range each {
				failures.add(!trial(r, l, func(wire []byte) *stream.Reader {
					if n%2 == 0 {
						return stream.NewReader(counted, fileOf(wire))
					}
					return stream.NewReader(counted, inReadsOf(1+r.IntN(32), wire))
				}), 0)
			}
			failures.allowed += float64(codec.words) * fatal(chancesOf(l.Framing, realSizes(l.Framing), l.Payload()))
		}
		t.Logf("trailer %d, %d codes, %d trials: failures %v", trailer, len(specs), each*len(specs), failures)
		if failures.tooMany() {
			t.Error("that is too many")
		}
	}
}

// A stream of one group is the hardest, since no earlier frame tells the reader whose it is.
func TestGroupsThatLoseExactlyTheirSparesComeBack(t *testing.T) {
	fatal := func(c chances) float64 { return c.data + c.spare + c.repeat + c.opener }
	campaign(t, skip.Effort(8000, 1_000_000), fatal, func(r *rand.Rand, l *link.Link, read func([]byte) *stream.Reader) bool {
		data := randomBytes(r, (l.Framing.Group-1)*l.Payload()+r.IntN(max(l.Payload()-4, 1)))
		frames := send(l, r.Uint32(), data)
		for _, i := range r.Perm(len(frames))[:l.Framing.Spare] {
			f, at := frames[i], r.IntN(len(frames[i]))
			frames[i] = [][]byte{nil, f[:at], f[at+1:], slices.Concat(f[:at/2], f[at:]), randomBytes(r, len(f))}[r.IntN(5)]
		}
		got, err := io.ReadAll(read(slices.Concat(frames...)))
		return err == nil && bytes.Equal(got, data)
	})
}

func TestJoinsGiveNoByteThatWasNotSent(t *testing.T) {
	var data, wire []byte
	var sender *link.Link
	fatal := func(c chances) float64 { return c.data + c.spare + c.opener + c.pair }
	campaign(t, skip.Effort(20_000, 10_000_000), fatal, func(r *rand.Rand, l *link.Link, read func([]byte) *stream.Reader) bool {
		// Each byte of a stream is joined at once, and three frames' worth is read from it.
		if span := 3 * l.WireBytes(); sender != l || len(wire) < span {
			data = randomBytes(r, 20*l.Payload())
			sender, wire = l, slices.Concat(send(l, r.Uint32(), data)...)[r.IntN(8*span/3):]
		}
		wire = wire[1:]
		at := 0
		for _, e := range events(read(wire[:min(len(wire), 3*l.WireBytes())])) {
			if lost, ok := e.err.(*stream.LostError); ok {
				at += int(lost.Count) * l.Payload()
			}
			if len(e.payload) > 0 && (at > len(data) || !bytes.HasPrefix(data[at:], e.payload)) {
				return false
			}
			at += len(e.payload)
		}
		return true
	})
}
