package locate

import (
	"bytes"
	"math/bits"

	"github.com/insdelgen/insdelgen/internal/engine/salvager"
	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/internal/reads/text"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/runtime/rt"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

const (
	// maxGuesses limits the ways in which the unknown symbols of a word are filled in.
	maxGuesses = 256
	// salvageOdds stands for the offers of one salvage, which may use up all the parity.
	salvageOdds = -4
	// maxCountedEdits limits the count of the edits in a salvaged word.
	maxCountedEdits = 256
)

// sizes are the lengths that a search goes by.
type sizes struct {
	length int // of a codeword
	slack  int // how far the length of a word within the budget may differ
	reach  int // and that of a word that is worth salvaging
}

func sizesOf(code *model.Code) sizes {
	slack := code.Request.Slack()
	return sizes{code.Len(), slack, min(slack+code.Len()/8, code.Len()-1)}
}

// near reports whether n is within by of a codeword's length.
func (s sizes) near(n, by int) bool { return s.length-by <= n && n <= s.length+by }

// Refusals are what came of the messages that a judge did not take.
type refusals struct {
	hints   []Hit
	doubted bool
	sure    bool // one had SureOdds
	offers  int  // with those that it took
}

// A wordDecoder decodes single words, and puts their messages before a judge.
type wordDecoder struct {
	sizes
	code     *model.Code
	codec    stream.Codec
	salvager *salvager.Salvager
	judge    Judge

	refusals // since the start of the read

	taken                Hit
	acceptSalvaged       func(frame []byte) bool
	frame, other, opened []byte
	word, guess, step    []byte
	front                []int32
}

func newWordDecoder(l *link.Link, judge Judge) *wordDecoder {
	code := l.Code
	t := &wordDecoder{
		sizes: sizesOf(code), code: code, codec: l.NewCodec(), salvager: salvager.New(code), judge: judge,
		frame: make([]byte, l.FrameBytes()), other: make([]byte, l.FrameBytes()), opened: make([]byte, l.FrameBytes()),
		word: make([]byte, code.Len()), step: make([]byte, code.Len()), front: make([]int32, 2*maxCountedEdits+3),
	}
	t.acceptSalvaged = func(frame []byte) bool { return t.offer(frame, Hit{Odds: salvageOdds, Salvaged: true}) }
	return t
}

// offer stores hit in t.taken, with its frame, if the judge takes that.
func (t *wordDecoder) offer(frame []byte, hit Hit) bool {
	t.offers++
	header, verdict := t.judge.Open(t.opened, frame, hit.Odds)
	if verdict >= Hint {
		hit.Header, hit.Frame = header, bytes.Clone(t.opened)
	}
	switch verdict {
	case Take:
		t.taken = hit
	case Hint:
		t.hints = append(t.hints, hit)
	}
	t.doubted, t.sure = t.doubted || verdict == Doubt || verdict == Hint, t.sure || verdict != Take && hit.Odds >= SureOdds
	return verdict == Take
}

// decode tries a word without unknown symbols, as one of so many that a search tries.
func (t *wordDecoder) decode(word []byte, among int) bool {
	edits, ok := t.codec.DecodeFrame(t.frame, word)
	if !ok {
		return false
	}
	r := &t.code.Request
	width := r.SymbolBits()
	// An edit has about length·alphabet forms.
	odds := (t.length-r.MessageLen)*width - edits*(bits.Len(uint(t.length))-1+width) - bits.Len(uint(among-1))
	return t.offer(t.frame, Hit{Edits: edits, Odds: odds})
}

// decodeWhole tries a word whose ends are known. It tries each value for the first few
// unknown symbols, so that they cost no edits, and takes the rest for zeros.
func (t *wordDecoder) decodeWhole(word []byte) bool {
	if !t.near(len(word), t.slack) {
		return false
	}
	unknown := bytes.Count(word, []byte{text.Unknown})
	if unknown == 0 {
		return t.decode(word, 1)
	} else if 2*unknown > len(word) {
		return false
	}
	var open []int
	guesses, alphabet := 1, t.code.Request.Alphabet
	t.guess = append(t.guess[:0], word...)
	for i, symbol := range word {
		if symbol == text.Unknown {
			t.guess[i] = 0
			if guesses*alphabet <= maxGuesses {
				open, guesses = append(open, i), guesses*alphabet
			}
		}
	}
	for guess := range guesses {
		for _, at := range open {
			t.guess[at], guess = byte(guess%alphabet), guess/alphabet
		}
		if t.decode(t.guess, guesses) {
			return true
		}
	}
	return false
}

// tighten moves the ends of a cut that has just been taken, while that saves edits.
func (t *wordDecoder) tighten(word []byte, cut span) span {
	for moved := true; moved && t.taken.Edits > 0; {
		moved = false
		for _, c := range [...]span{
			{cut.from + 1, cut.to}, {cut.from, cut.to + 1}, {cut.from - 1, cut.to}, {cut.from, cut.to - 1},
		} {
			if c.from < 0 || c.to > len(word) || !t.near(c.len(), t.slack) {
				continue
			}
			edits, ok := t.codec.DecodeFrame(t.other, word[c.from:c.to])
			if ok && edits < t.taken.Edits && bytes.Equal(t.other, t.frame) {
				cut, t.taken.Edits, moved = c, edits, true
				break
			}
		}
	}
	return cut
}

// salvageWhole tries a word whose ends are known, and that decodeWhole has refused.
func (t *wordDecoder) salvageWhole(word []byte) bool {
	if mender, ok := t.code.Scheme.(model.Mender); ok {
		return t.mend(mender, word)
	}
	if !t.salvager.SalvageWhole(t.frame, word, t.acceptSalvaged) {
		return false
	}
	t.codec.EncodeFrame(t.word, t.frame)
	t.taken.Edits, _ = rt.Distance(maxCountedEdits, t.word, word, t.front)
	if t.taken.Edits == 0 {
		t.taken.Edits = maxCountedEdits
	}
	return true
}

// mend tries the codewords that differ from word in one symbol.
func (t *wordDecoder) mend(mender model.Mender, word []byte) bool {
	if len(word) != t.length || bytes.IndexByte(word, text.Unknown) >= 0 {
		return false
	}
	t.guess = append(t.guess[:0], word...)
	body := t.guess[t.code.Prefix():]
	if !mender.Mend(body, t.step[:len(body)], func() bool { return t.decode(t.guess, len(body)*t.code.Request.Alphabet) }) {
		return false
	}
	t.taken.Edits, t.taken.Salvaged = 2, true
	return true
}
