package pool

import (
	"fmt"

	"github.com/insdelgen/insdelgen/internal/base/plural"
	"github.com/insdelgen/insdelgen/internal/reads/locate"
	"github.com/insdelgen/insdelgen/internal/reads/text"
)

// A FaultKind is a way in which a stream is not whole.
type FaultKind int

// The kinds of faults.
const (
	Lost     FaultKind = iota // frames are missing before a later one
	CutOff                    // the last frame is missing
	Conflict                  // format 1: reads of two streams are mixed
	Mismatch                  // from format 2 on: no choice among the reads passes the check of the whole
)

// A Fault tells where a stream is not whole, and why.
type Fault struct {
	Kind         FaultKind
	Frame, Count int64      // the first frame that it concerns, and how many are lost
	Place        text.Place // of the next good frame, or of the read in conflict
	Cause        string     // may be empty
}

// A Stream is one of those in a pool, from format 2 on.
type Stream struct {
	ID    uint32
	Reads int64
}

// A Summary counts what became of the reads and of the strands. A line with several
// codewords counts as so many reads, and the lines of a wrapped one as one.
type Summary struct {
	WordLen, Slack int // the length of a codeword, and how far that of a read may differ
	Bases          bool
	Unit           string // what carries a frame: "strand", or in the binary form "frame"

	// The reads.
	Decoded, Salvaged int64 // they gave a frame that was used
	Overruled         int64 // they gave a frame of this stream that other reads or the checks refute
	Strangers         int64 // they gave a frame of another stream
	locate.Misses
	Offers int64 // the words that had to pass a trailer

	// The data frames.
	Frames, Rebuilt, Lost int64
	Edits                 int64 // in the best read of each

	// The strands, spare ones too, as far as the stream is known.
	Strands, Missing int64
	Agreed           int64 // only a consensus of their reads gave them
	// SpareLeft is how many more strands the worst group could have lost.
	SpareLeft int

	Streams []Stream // the one that was recovered, and then the others, most reads first
	Former  bool     // the first of those is of format 2, under a lock of format 3
	Checked bool     // the check of the whole stream passed
}

// Foreign returns the reads that are another stream's, or that look like no strand.
func (s Summary) Foreign() int64 { return s.Strangers + s.Short + s.Unlike }

// Seen returns the number of reads.
func (s Summary) Seen() int64 { return s.Decoded + s.Salvaged + s.Overruled + s.Damaged + s.Foreign() }

// use counts the reads of a frame that is part of the stream.
func (s *Summary) use(v *version) {
	s.Decoded, s.Salvaged = s.Decoded+v.decoded, s.Salvaged+v.salvaged
	if v.single() == 0 {
		s.Agreed++
	}
}

// Frames names a run of frames.
func Frames(first, count int64) string {
	if count == 1 {
		return fmt.Sprint("frame ", first)
	}
	return fmt.Sprint("frames ", first, " to ", first+count-1)
}

// LooksUnmerged reports whether most reads gave nothing and have one length, at which a
// pair could span a strand and one read cannot.
func (s Summary) LooksUnmerged() bool {
	const primer = 25
	return s.Bases && 2*s.CommonCount > s.Seen() && 8*s.Unsealed <= s.CommonCount && 2*s.CommonLen > s.WordLen &&
		(s.CommonLen < s.WordLen-s.Slack || s.CommonLen > s.WordLen+s.Slack && s.CommonLen < s.WordLen+primer)
}

// Clues says what the reads that gave no frame have in common, if they are many.
func (s Summary) Clues() []string {
	missed, common := s.Damaged+s.Short+s.Unlike, plural.Count(s.CommonCount, "read")
	wrongLen := s.CommonLen < s.WordLen-s.Slack || s.CommonLen > s.WordLen+s.Slack && 2*missed > s.Seen() && s.Frames == 0
	var clue string
	switch {
	case 8*s.Unsealed > missed:
		clue = fmt.Sprintf("the codewords in %s hold no frame of a known stream: they were made with format 1, another --trailer, "+
			"--group or --spare, or their stream has lost all its first strands and needs --id", plural.Count(s.Unsealed, "read"))
	case s.Skimmed > 0:
		clue = fmt.Sprintf("%d symbols in very long reads were searched for damaged strands only in samples; "+
			"to search them all, which is slow, wrap the lines with fold -w %d", s.Skimmed, s.WordLen/2)
	case s.LooksUnmerged():
		clue = fmt.Sprintf("the length of %s is %d, and a codeword has %d symbols besides its primers; "+
			"if they are paired reads, merge each pair first, as fastp --merge does", common, s.CommonLen, s.WordLen)
	case wrongLen && 4*s.CommonCount > missed:
		clue = fmt.Sprintf("the length of %s is %d, and a codeword has %d symbols", common, s.CommonLen, s.WordLen)
	case 4*s.Short > missed:
		clue = fmt.Sprintf("the length of %s is too short for a codeword of %d symbols", plural.Count(s.Short, "read"), s.WordLen)
	case s.Frames == 0 && missed > 0:
		clue = fmt.Sprintf("the commonest length of a read is %d, and a codeword has %d symbols", s.CommonLen, s.WordLen)
	default:
		return nil
	}
	return []string{clue}
}
