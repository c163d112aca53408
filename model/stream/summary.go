package stream

import (
	"fmt"

	"github.com/insdelgen/insdelgen/internal/reads/pool"
	"github.com/insdelgen/insdelgen/internal/reads/text"
)

// A Summary counts what became of a pool. A line with several codewords counts as so many reads, and in
// the binary form each frame that was found is a read.
type Summary struct {
	// The reads.
	Reads             int64
	Decoded, Salvaged int64 // they gave a frame that was used
	Overruled         int64 // they gave a frame of this stream that other reads or the checks refute
	Foreign           int64 // they are of another stream, or look like no strand
	Damaged           int64 // they look like strands, and gave no frame

	// The data frames.
	Frames, Rebuilt, Lost int64
	Edits                 int64 // in the best read of each

	// The strands, spare ones too, as far as the stream is known.
	Strands, Missing int64
	Agreed           int64 // no read gave them alone, and a consensus of several did
	SpareLeft        int   // how many more the worst group could have lost

	Streams []Found // the one that was recovered, and then the others, most reads first
	Former  bool    // the first of those has format 2, while the code has format 3
	// Clues say what the reads that gave no frame have in common, if they are many.
	Clues []string
}

// A Found is one of the streams in a pool.
type Found struct {
	ID    uint32
	Reads int64
}

func (r *recovery) summary() Summary {
	s := r.pool.Summary()
	summary := Summary{
		Reads: s.Seen(), Decoded: s.Decoded, Salvaged: s.Salvaged, Overruled: s.Overruled,
		Foreign: s.Foreign(), Damaged: s.Damaged,
		Frames: s.Frames, Rebuilt: s.Rebuilt, Lost: s.Lost, Edits: s.Edits,
		Strands: s.Strands, Missing: s.Missing, Agreed: s.Agreed, SpareLeft: s.SpareLeft, Former: s.Former, Clues: s.Clues(),
	}
	for _, found := range s.Streams {
		summary.Streams = append(summary.Streams, Found(found))
	}
	if r.clue != "" {
		summary.Clues = []string{r.clue}
	} else if stray := r.firstStray(); stray != "" {
		summary.Clues = append(summary.Clues, stray)
	}
	return summary
}

// A FaultKind is a way in which a stream is not whole.
type FaultKind int

// The kinds of faults.
const (
	Lost     = FaultKind(pool.Lost)     // frames are missing before a later one
	CutOff   = FaultKind(pool.CutOff)   // the last frame is missing
	Conflict = FaultKind(pool.Conflict) // in format 1, reads of two streams are mixed
	Mismatch = FaultKind(pool.Mismatch) // no choice among the reads passes the check of the whole stream
)

// A Fault tells where a stream from a pool is not whole, and why.
type Fault struct {
	Kind         FaultKind
	Frame, Count int64 // the first frame that it concerns, and how many are lost
	Offset       int64 // the bytes that were written before it

	line    int64 // of the input
	message string
}

func (f *Fault) Error() string { return f.message }

// describe words a fault of the pool.
func (r *recovery) describe(f *pool.Fault) *Fault {
	fault := &Fault{Kind: FaultKind(f.Kind), Frame: f.Frame, Count: f.Count, Offset: r.offset, line: f.Place.Line}
	s, cause, where := r.pool.Summary(), f.Cause, fmt.Sprintf(", at byte %d of the output", r.offset)
	switch f.Kind {
	case pool.Lost:
		fault.message = pool.Frames(f.Frame, f.Count) +
			map[bool]string{true: " is", false: " are"}[f.Count == 1] + " lost" + where
		if f.Place != (text.Place{}) {
			fault.message += fmt.Sprintf(" and %v of the input", f.Place)
		}
		if cause == "" {
			cause = fmt.Sprintf("nothing in the input gave that part, and the code has no spare %ss", s.Unit)
		}
	case pool.CutOff:
		fault.line = r.place.Line
		if s.Frames+s.Decoded+s.Salvaged == 0 {
			fault.message = r.whyNoFrame(s)
			return fault
		}
		cause = "its last " + s.Unit + " is missing"
		fault.message = fmt.Sprintf("the stream is cut off before frame %d%s and %v of the input", f.Frame, where, r.place)
	case pool.Conflict:
		fault.message = fmt.Sprintf("%v holds a frame of another stream", f.Place)
		cause += ", and format 1 cannot tell which reads belong together"
	case pool.Mismatch:
		fault.line, fault.message = r.place.Line, "the check of the whole stream fails"
	}
	fault.message += ": " + cause
	return fault
}

func (r *recovery) whyNoFrame(s pool.Summary) string {
	switch {
	case len(s.Streams) > 1:
		return fmt.Sprintf("nothing in the input belongs to stream %06x", s.Streams[0].ID)
	case r.clue != "" || s.LooksUnmerged() || r.Symbols == nil:
		return "no frame was found"
	case s.Seen() == 0:
		return fmt.Sprintf("no frame was found, since the input has no reads in --symbols %v", r.Symbols.alphabet)
	}
	return "no frame was found, so check that the input was encoded with this code and the same --symbols"
}
