package cgen_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/insdelgen/insdelgen/gen"
	"github.com/insdelgen/insdelgen/gen/internal/gentest"
	"github.com/insdelgen/insdelgen/internal/testutil/skip"
	"github.com/insdelgen/insdelgen/model"
)

// checkEncoding compares the C encoder of a subject with the reference.
func (d *cDriver) checkEncoding(t testing.TB, subject int, msg, want []model.Symbol) {
	t.Helper()
	if got := d.ask(t, subject, 'e', convert[byte](msg)); !bytes.Equal(got, convert[byte](want)) {
		t.Fatalf("%.200x encodes to %.200x, want %.200x", convert[byte](msg), got, convert[byte](want))
	}
}

// checkDecoding does so for the decoder, and reports whether the word decodes.
func (d *cDriver) checkDecoding(t testing.TB, subject int, code *model.Code, received []byte) bool {
	t.Helper()
	msg, changes, err := code.Decode(convert[model.Symbol](received))
	want := append(appendNumbers(nil, changes), convert[byte](msg)...)
	if err != nil {
		want = append(appendNumbers(nil, -1), bytes.Repeat([]byte{0xa5}, code.Request.MessageLen)...)
	}
	if got := d.ask(t, subject, 'd', received); !bytes.Equal(got, want) {
		t.Fatalf("%.200x gives the count and message %.200x, want %.200x", received, got, want)
	}
	return err == nil
}

// spoil returns word after some edits and substitutions, which lie close together, at the ends
// or anywhere. The new symbols are neighbours, have one bit changed, or are any byte.
func spoil(r *rand.Rand, word []byte, edits, substitutions int) []byte {
	word = slices.Clone(word)
	start, width := r.IntN(len(word)), 1+r.IntN(1+r.IntN(len(word)))
	if r.IntN(4) == 0 {
		width = 2 * (edits + substitutions + 1)
		start = len(word) - width/2
	}
	for n := edits + substitutions; n > 0 && len(word) > 1; n-- {
		at := (start + len(word)*width + r.IntN(width)) % (len(word) + 1)
		near := word[min(max(at-r.IntN(3), 0), len(word)-1)]
		symbol := [...]byte{near, near, near ^ 1, near ^ 1, near >> 1, byte(r.Uint32())}[r.IntN(6)]
		switch {
		case n <= substitutions:
			word[at%len(word)] = symbol
		case r.IntN(2) == 0:
			word = slices.Insert(word, at, symbol)
		default:
			word = slices.Delete(word, at%len(word), at%len(word)+1)
		}
	}
	return word
}

// checkCodec runs the cases of the emitted Go, and more at the budget and just past it.
func (d *cDriver) checkCodec(t *testing.T, subject int, code *model.Code) {
	if !bytes.Equal(d.ask(t, subject, 't', nil), appendNumbers(nil, 1)) {
		t.Error("the self-test fails")
	}
	c, p, r := gentest.ReferenceCases(code), code.Request.Params, rand.New(rand.NewPCG(3, 3))
	for _, e := range c.Decodings {
		d.checkDecoding(t, subject, code, convert[byte](e.Received))
	}
	for _, e := range c.Encodings {
		d.checkEncoding(t, subject, e.Message, e.Codeword)
		for trial := range 1 + min(4000/code.Len(), 15) {
			past := [...]int{0, 0, 0, 1}[trial%4]
			received := spoil(r, convert[byte](e.Codeword), p.MaxEdits-trial/8, p.MaxSubstitutions+past)
			if !d.checkDecoding(t, subject, code, received) && past == 0 {
				t.Fatalf("%x is within the budget, and is refused", received)
			}
		}
	}
	// A symbol outside the alphabet is sent as its remainder.
	msg, reduced := make([]model.Symbol, p.MessageLen), make([]model.Symbol, p.MessageLen)
	for i := range msg {
		msg[i] = model.Symbol(r.IntN(256))
		reduced[i] = msg[i] % model.Symbol(p.Alphabet)
	}
	d.checkEncoding(t, subject, msg, code.Encode(reduced))
}

// pairsIn returns the lines of a file of numbers, two at a time, or none if there is no file.
func pairsIn(t *testing.T, path string) [][][]model.Symbol {
	text, _ := os.ReadFile(path)
	var lines [][]model.Symbol
	for line := range strings.Lines(string(text)) {
		var word []model.Symbol
		for field := range strings.FieldsSeq(line) {
			n, err := strconv.Atoi(field)
			must(t, err)
			word = append(word, model.Symbol(n))
		}
		lines = append(lines, word)
	}
	return slices.Collect(slices.Chunk(lines, 2))
}

// checkSamples runs the words that are stored beside a lock.
func (d *cDriver) checkSamples(t *testing.T, subject int, s cSubject) {
	pairs := pairsIn(t, filepath.Join(s.dir, "codewords.txt"))
	for _, pair := range pairs {
		d.checkEncoding(t, subject, pair[0], pair[1])
		d.checkDecoding(t, subject, s.code, convert[byte](pair[1][s.code.Request.MaxEdits:]))
	}
	for _, pair := range pairsIn(t, filepath.Join(s.dir, "worst.txt")) {
		if !d.checkDecoding(t, subject, s.code, convert[byte](pair[1])) {
			t.Errorf("%s: a worst word is refused", s.dir)
		}
	}
	streams, _ := filepath.Glob(filepath.Join(s.dir, "*.bin"))
	if !s.stream {
		streams = nil
	}
	for _, path := range streams {
		wire, err := os.ReadFile(path)
		must(t, err)
		payload, err := os.ReadFile(filepath.Join(s.dir, "../payload.bin"))
		must(t, err)
		if got := newCLink(t, d, subject, s).compare(t, path, wire, 1); got != fmt.Sprintf("%x (end) ", payload) {
			t.Errorf("%s arrives as %s", path, got)
		}
	}
	if len(pairs)+len(streams) == 0 {
		t.Errorf("%s has no samples", s.dir)
	}
}

func TestCAgreesWithReference(t *testing.T) {
	t.Parallel()
	subjects, compilers := cSubjects(t, skip.Thorough()), []string{"gcc"}
	if skip.Thorough() {
		compilers = append(compilers, "clang")
	}
	for _, compiler := range compilers {
		t.Run(compiler, func(t *testing.T) {
			driver := buildCDriver(t, compiler, subjects)
			for i, s := range subjects {
				t.Run(s.name, func(t *testing.T) {
					d := startCDriver(t, driver)
					d.checkCodec(t, i, s.code)
					if s.stream && s.dir == "" {
						newCLink(t, d, i, s).check(t)
					}
					if s.code.Request.Framing.Packets {
						d.checkPackets(t, i, s.code)
					} else if s.dir != "" {
						d.checkSamples(t, i, s)
					}
				})
			}
		})
	}
}

func TestCRefusals(t *testing.T) {
	for _, c := range []struct {
		code *model.Code
		opts gen.Options
		want string
	}{
		{gentest.Open(t, "../../../testdata/frozen/paired"), gen.Options{Package: "codec"}, "try --family marker"},
		{cConfig{"vt", 512, 4, 1, 0, ""}.subject(t).code, gen.Options{Package: "codec"}, "try --alphabet 256"},
		{gentest.Open(t, "../../../testdata/frozen/marker"), gen.Options{Package: "codec", Stream: true},
			"no streams of format 1"},
		{gentest.Open(t, "../../../testdata/frozen/marker"), gen.Options{Package: "stdint"}, "would hide"},
	} {
		c.opts.COut = "c"
		if _, err := gen.Render(c.code, c.opts); !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}
