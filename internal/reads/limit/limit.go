// Package limit keeps strands within their limits on runs and on G and C. It seals a frame again with each value
// of its byte for redrawing, until the codeword meets them. This file is all of it.
package limit

import (
	"fmt"
	"slices"
	"strings"

	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/internal/reads/text"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/rng"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

const (
	draws = 256
	// If so many draws meet the limits, a strand finds none less than once in 10⁸.
	leastShare = 0.07
	// That share is counted on all the draws of so many frames.
	sampleFrames = 32
)

// A traits is what the limits ask about a strand.
type traits struct{ longestRun, gc, length int }

// traitsOf takes the letter of each symbol.
func traitsOf(strand []byte, letters string) traits {
	t, run := traits{length: len(strand)}, 0
	for i, symbol := range strand {
		if i == 0 || symbol != strand[i-1] {
			run = 0
		}
		run++
		t.longestRun = max(t.longestRun, run)
		if int(symbol) < len(letters) && (letters[symbol] == 'G' || letters[symbol] == 'C') {
			t.gc++
		}
	}
	return t
}

func (t traits) meets(l model.Limits) bool {
	return (l.MaxRun == 0 || t.longestRun <= l.MaxRun) &&
		(l.MaxGC == 0 || l.MinGC*t.length <= 100*t.gc && 100*t.gc <= l.MaxGC*t.length)
}

// Check returns an error, with the nearest limits that work, unless a byte of redrawing can meet those of a code.
func Check(l *link.Link) error {
	var sample []traits
	random, codec := rng.New(1), l.NewCodec()
	frame, word := make([]byte, l.FrameBytes()), make([]byte, l.Code.Len())
	for range sampleFrames {
		for i := range frame {
			frame[i] = byte(random.Uint64())
		}
		l.Seal(frame)
		for draw := range draws {
			l.Framing.Draw(frame, byte(draw))
			codec.EncodeFrame(word, frame)
			sample = append(sample, traitsOf(word, "ACGT"))
		}
	}
	works := func(limits model.Limits) bool {
		met := slices.DeleteFunc(slices.Clone(sample), func(t traits) bool { return !t.meets(limits) })
		return float64(len(met)) >= leastShare*float64(len(sample))
	}
	asked := l.Code.Request.Framing.Limits
	if works(asked) {
		return nil
	}
	nearest := asked
	for !works(model.Limits{MaxRun: nearest.MaxRun}) {
		nearest.MaxRun++
	}
	for !works(nearest) {
		nearest.MinGC, nearest.MaxGC = max(nearest.MinGC-1, 0), min(nearest.MaxGC+1, 100)
	}
	return fmt.Errorf("%s: too few strands of %d symbols meet that for one byte of redrawing to find one; try%s, or a shorter codeword",
		strings.TrimSpace(asked.Flags()), l.Code.Len(), nearest.Flags())
}

// An Encoder makes codewords that meet the limits, alone and between the primers.
type Encoder struct {
	link    *link.Link
	codec   stream.Codec
	limits  model.Limits
	letters string
	strand  []byte
	word    []byte // a part of strand
}

// NewEncoder returns an encoder, or why the symbols or the primers cannot keep the limits of the code.
func NewEncoder(l *link.Link, alphabet *text.Alphabet, primers text.Primers) (*Encoder, error) {
	e := &Encoder{
		link: l, codec: l.NewCodec(), limits: l.Code.Request.Framing.Limits, letters: strings.ToUpper(alphabet.String()),
	}
	e.strand = slices.Concat(primers.Left, make([]byte, l.Code.Len()), primers.Right)
	e.word = e.strand[len(primers.Left):][:l.Code.Len()]
	if e.limits.MaxGC != 0 && !alphabet.Bases() {
		return nil, fmt.Errorf("--symbols %s: the lock limits G and C, so the symbols must be bases; try --symbols ACGT", alphabet)
	}
	for _, primer := range [][]byte{primers.Left, primers.Right} {
		if t := traitsOf(primer, e.letters); !t.meets(model.Limits{MaxRun: e.limits.MaxRun}) {
			return nil, fmt.Errorf("--primers: %s has a run of %d, and the lock allows %d; choose another primer, or a lock with --max-run %[2]d",
				alphabet.Append(nil, primer), t.longestRun, e.limits.MaxRun)
		}
	}
	return e, nil
}

// Encode returns the codeword of a sealed frame, which it may seal anew. That is valid until the next call.
func (e *Encoder) Encode(frame []byte) ([]byte, error) {
	for draw := range draws {
		if draw > 0 {
			e.link.Framing.Draw(frame, byte(draw))
		}
		e.codec.EncodeFrame(e.word, frame)
		if e.limits == (model.Limits{}) || traitsOf(e.word, e.letters).meets(e.limits) &&
			traitsOf(e.strand, e.letters).meets(e.limits) {
			return e.word, nil
		}
	}
	return nil, fmt.Errorf("no draw of a strand meets%s; try other --primers, or another --id", e.limits.Flags())
}
