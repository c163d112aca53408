package stream_test

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/internal/testutil/skip"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/runtime/rt"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

// These tests count the events of the table of chances in docs/internals/reader.md.

// shortCodes are the layouts in which a wrong word is likeliest.
func shortCodes() (specs []spec) {
	for _, bytes := range []int{12, 15, 21, 28, 36} {
		for _, s := range []spec{
			{family: "marker", alphabet: 256, edits: 1}, {family: "vt", alphabet: 256, edits: 1},
			{family: "marker", alphabet: 2, edits: 1}, {family: "vt", alphabet: 4, edits: 1},
			{family: "marker", alphabet: 32, edits: 2}, {family: "marker", alphabet: 256, edits: 1, substitutions: 1},
		} {
			s.message = model.CeilDiv(8*bytes, model.Params{Alphabet: s.alphabet}.SymbolBits())
			specs = append(specs, s)
		}
	}
	return append(specs, spec{family: "repetition", message: 12, edits: 1}, spec{family: "paired", message: 14, edits: 1})
}

// chances are the rows of that table, for each wrong word.
type chances struct{ data, spare, repeat, opener, pair, held, heldFirst float64 }

func chancesOf(f stream.Framing, z stream.Sizes, payload int) chances {
	g, r := float64(f.Group), float64(f.Spare)
	roles := math.Exp2(float64(f.RoleBits()))
	places := roles * math.Exp2(float64(z.PositionBits))
	headers := places * math.Exp2(float64(z.IDBits))
	kinds := 1.01
	if payload <= 4 {
		kinds = 2.01
	}
	c := chances{data: kinds * (float64(z.Horizon) + g) / headers, spare: 3 * g * r * float64(z.SpareHorizon) / headers}
	c.repeat, c.pair = 8*(c.data+c.spare), 8*(c.data+c.spare)
	c.opener = (kinds+3*r)/places + 8*kinds/headers
	c.held, c.heldFirst = (2*kinds+3*r*r)/roles, (kinds*g+3*r*r)/places
	return c
}

func realSizes(f stream.Framing) stream.Sizes {
	return stream.Sizes{IDBits: f.IDBits(), PositionBits: f.PositionBits(), Horizon: f.Horizon(), SpareHorizon: f.SpareHorizon()}
}

// A tally compares a count with what its stated chance allows.
type tally struct{ count, allowed float64 }

func (c *tally) add(happened bool, chance float64) {
	c.allowed += chance
	if happened {
		c.count++
	}
}

func (c tally) tooMany() bool { return c.count > c.allowed+5*math.Sqrt(c.allowed)+1 }

func (c tally) String() string { return fmt.Sprintf("%.0f of %.1f allowed", c.count, c.allowed) }

// The ways in which wrong words reach a reader.
var wreckers = map[string]func(r *rand.Rand, l *link.Link, word [][]byte) [][]byte{
	"misplaced cuts": func(r *rand.Rand, _ *link.Link, word [][]byte) [][]byte {
		from := r.IntN(len(word))
		return slices.Delete(word, from, from+1+r.IntN(len(word)-from))
	},
	"miscorrections": func(r *rand.Rand, l *link.Link, word [][]byte) [][]byte { return damage(r, l, damage(r, l, word)) },
	"salvage": func(r *rand.Rand, l *link.Link, word [][]byte) [][]byte {
		return damage(r, l, damage(r, l, damage(r, l, damage(r, l, word))))
	},
}

// The check is shrunk to 15 bits: a trailer of three bytes, of whose tag and position only a few bits count.
func TestWrongWordsPassAsOftenAsStated(t *testing.T) {
	sizes := stream.Sizes{IDBits: 2, PositionBits: 5, Horizon: 8, SpareHorizon: 4}
	for name, wreck := range wreckers {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r, words, rows := rand.New(rand.NewPCG(1, uint64(len(name)))), 0, map[string]*tally{}
			for _, row := range []string{"data", "spare", "repeat", "opener", "pair", "held", "held first"} {
				rows[row] = new(tally)
			}
			for i, s := range shortCodes() {
				l := s.build(t)
				f := stream.Framing{Trailer: 3, Group: 3 * (i % 3), Spare: i % 3, Digest: stream.CRCs{}}
				small, stated := l.Runtime(), chancesOf(f, sizes, l.FrameBytes()-3)
				small.Format = stream.Format2{Framing: f, Spares: stream.Products(rt.AddProducts)}
				streams := skip.Effort(30, 3000)
				if name == "salvage" {
					small.Salvage, streams = stream.SalvageWith(l.NewSalvager()), streams/6
				}
				for range streams {
					sent, wire := wreckedStream(r, l, small, wreck)
					seen := map[string]bool{}
					events(stream.NewSpiedReader(small, fileOf(wire), sizes, func(frame []byte) bool {
						return sent[string(frame)]
					}, func(frame []byte, b stream.Belief) {
						if seen[string(frame)] {
							return
						}
						seen[string(frame)] = true
						words++
						rows["data"].add(b.Member && !b.Spare, stated.data)
						rows["spare"].add(b.Member && b.Spare, stated.spare)
						rows["repeat"].add(b.Repeat, stated.repeat)
						rows["opener"].add(b.Opener, stated.opener)
						rows["pair"].add(b.BearsOut, stated.pair)
						rows["held"].add(b.Held, stated.held)
						rows["held first"].add(b.HeldFirst, stated.heldFirst)
					}))
				}
			}
			t.Logf("%d wrong words: %v", words, rows)
			for row, c := range rows {
				if c.tooMany() {
					t.Errorf("%s: %v", row, c)
				}
			}
			if rows["data"].count == 0 || rows["held"].count < rows["held"].allowed/2 {
				t.Error("too few are counted for the test to mean anything")
			}
		})
	}
}

// wreckedStream returns the frames of a stream, and its wire after half of them have been wrecked.
func wreckedStream(r *rand.Rand, l *link.Link, small stream.Link, wreck func(*rand.Rand,
	*link.Link, [][]byte) [][]byte) (sent map[string]bool, wire []byte) {
	var rec recorder
	w := stream.NewWriter(small, &rec)
	w.SetID(r.Uint32())
	w.Write(randomBytes(r, 20*(l.FrameBytes()-3)))
	w.Close()
	sent, frame := map[string]bool{}, make([]byte, l.FrameBytes())
	var symbols [][]byte
	for _, f := range rec.frames {
		word := symbolsOf(l, f)
		small.Codec.DecodeFrame(frame, bytes.Join(word[l.Sync:][:l.Code.Len()], nil))
		sent[string(frame)] = true
		if r.IntN(2) == 0 {
			word = wreck(r, l, word)
		}
		symbols = append(symbols, word...)
	}
	return sent, wireOf(l, symbols)
}

// Every misplaced cut of undamaged frames is tried. The codes that vouch must have no shift at which
// such a cut is a codeword more often than stated, and some of the others do have one.
func TestMisplacedCutsAreSeldomCodewords(t *testing.T) {
	specs := shortCodes()
	for _, alphabet := range []int{2, 4, 16, 256} {
		for _, bits := range []int{96, 160, 512} {
			specs = append(specs, spec{
				family: "marker", alphabet: alphabet, message: bits / model.Params{Alphabet: alphabet}.SymbolBits(), edits: 2,
			})
		}
	}
	r, frames := rand.New(rand.NewPCG(2, 2)), skip.Effort(300, 300_000)
	var vouching, others tally
	codes := 0
	for _, s := range specs {
		l := s.build(t)
		if !l.Code.Vouches() && others.tooMany() {
			continue
		}
		data, _ := fullFrames(r, l, frames)
		wire := bytes.Join(symbolsOf(l, slices.Concat(send(l, 1, data)...)), nil)
		codec, frame, stride := l.NewCodec(), make([]byte, l.FrameBytes()), len(wire)/(frames+1)
		for shift := 1; shift < stride; shift++ {
			var c tally
			for at := l.Sync + shift; at+l.Code.Len() <= len(wire); at += stride {
				edits, ok := codec.DecodeFrame(frame, wire[at:][:l.Code.Len()])
				c.add(ok && edits == 0, 1.0/(1<<16))
			}
			switch {
			case !l.Code.Vouches() && c.tooMany():
				others = c
			case c.tooMany():
				t.Errorf("%v, shifted by %d: %v", s, shift, c)
			case l.Code.Vouches():
				vouching = tally{vouching.count + c.count, vouching.allowed + c.allowed}
			}
		}
		if l.Code.Vouches() {
			codes++
		}
	}
	t.Logf("%d codes vouch, with %v; a shift of one that does not has %v", codes, vouching, others)
	if codes < 8 || !others.tooMany() {
		t.Error("the test does not tell the two sorts apart")
	}
}

// With a trailer of four bytes an identity has 8 bits, and with a payload of one the check of the whole has 6.
func TestIdentitiesAndTheCheckOfTheWhole(t *testing.T) {
	l := spec{family: "vt", message: 5, edits: 1, Framing: model.Framing{Trailer: 4}}.build(t)
	r := rand.New(rand.NewPCG(3, 3))
	var drawn, hashed, spliced tally
	identities := func() (random, content uint32) {
		w := l.NewFrameWriter(func(frame []byte) error {
			h, _ := l.Framing.Open(frame)
			random = h.Tag
			return io.EOF
		})
		w.Write([]byte{0})
		content, _ = l.ContentID(bytes.NewReader(randomBytes(r, 9)))
		return random, content
	}
	for range skip.Effort(10_000, 1_000_000) {
		a, b := identities()
		c, d := identities()
		drawn.add(a == c, 1.0/256)
		hashed.add(b == d, 1.0/256)

		data := randomBytes(r, 5)
		other := slices.Clone(data)
		other[2] ^= byte(1 + r.IntN(255))
		_, err := io.ReadAll(l.NewExactReader(fileOf(slices.Concat(send(l, a, other)[:3], send(l, a, data)[3:])...)))
		spliced.add(err == nil, 1.0/64)
	}
	t.Logf("random identities: %v; from the content: %v; splices that pass: %v", drawn, hashed, spliced)
	for _, c := range []tally{drawn, hashed, spliced} {
		if c.tooMany() || c.count < c.allowed/4 {
			t.Error(c)
		}
	}
}
