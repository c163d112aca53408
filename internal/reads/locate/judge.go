// Package locate finds the frames in reads: on either strand, between primers or stray
// symbols, several in a line or one across lines. It works on all cores, and its results
// do not depend on their number. Read finder.go first.
package locate

import (
	"github.com/insdelgen/insdelgen/internal/reads/text"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

// A Verdict is what a Judge makes of a message.
type Verdict int

// Only Take ends the search of a piece of a read.
const (
	Refuse Verdict = iota // it is no frame
	Doubt                 // it may prove to be one, when more is known
	Hint                  // as Doubt, and Learn should see it
	Take
)

// A Judge tells frames from the other messages that pieces of reads decode to.
type Judge interface {
	// Open judges a message with the odds of a Hit, and leaves the Frame of that Hit in opened.
	// It is called from many goroutines, but never during Learn.
	Open(opened, message []byte, odds int) (stream.Header, Verdict)
	// Learn sees the latest frames taken, and the doubts. It reports whether Open now takes
	// more, in which case the reads in doubt are searched again.
	Learn(taken []Hit, doubts Doubts) bool
}

// Doubts sum up the latest reads in doubt.
type Doubts struct {
	Hints  []Hit
	Words  int // about how many codewords the reads have room for
	Offers int // the messages that they decoded to
}

// SureOdds are those of a word that the code vouches for by itself.
const SureOdds = 8

// A Hit is a frame that was found in a read.
type Hit struct {
	Header stream.Header
	Frame  []byte // as Open left it
	Edits  int
	// Odds is what the code itself says for the frame, in bits: a search like the one
	// that found it gets so near a codeword in about one random read of 2^Odds.
	Odds     int
	Salvaged bool
	Agreed   bool // it is the consensus of several reads, and no read
	Primed   bool // it lay between the primers that were given
	Place    text.Place
	Order    int64 // of its read in the input

	span
	strand int
}

// A span is a piece of a read, by the positions of the strand as it was read.
type span struct{ from, to int }

func (s span) len() int { return s.to - s.from }
