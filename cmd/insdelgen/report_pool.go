package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/insdelgen/insdelgen/internal/base/plural"
	"github.com/insdelgen/insdelgen/internal/reads/pool"
	"github.com/insdelgen/insdelgen/internal/reads/text"
)

// The most faults of a kind, and the most other streams, that are named.
const maxFaultsTold, maxStreamsNamed = 20, 10

// tell reports a fault that the decoding goes past.
func (d *poolDecoding) tell(f *pool.Fault) {
	if d.faults[f.Kind]++; d.faults[f.Kind] <= maxFaultsTold || f.Kind == pool.Lost {
		d.pipe.screen.say(d.describe(f))
	}
}

// describe says what a fault is, and why it came about.
func (d *poolDecoding) describe(f *pool.Fault) string {
	var message string
	unit := d.pool.Summary().Unit
	where := fmt.Sprintf(", at byte %d of the output", d.offset)
	switch f.Kind {
	case pool.Lost:
		if message = pool.Frames(f.Frame, f.Count) + " are lost" + where; f.Count == 1 {
			message = pool.Frames(f.Frame, f.Count) + " is lost" + where
		}
		if f.Place != (text.Place{}) {
			message += fmt.Sprintf(" and %v of the input", f.Place)
		}
		if f.Cause == "" {
			message += fmt.Sprintf(": nothing in the input gave that part, and the code has no spare %ss", unit)
		}
	case pool.CutOff:
		message = fmt.Sprintf("the stream is cut off before frame %d%s and %v of the input", f.Frame, where, d.place)
		if s := d.pool.Summary(); f.Frame == 0 && s.Decoded+s.Salvaged == 0 {
			return message + "; " + d.whyNothing(s)
		}
		message += ": its last " + unit + " is missing"
	case pool.Conflict:
		return fmt.Sprintf("%v holds a frame of another stream: %s, and format 1 cannot tell which reads belong together", f.Place, f.Cause)
	case pool.Mismatch:
		message = "the check of the whole stream fails"
	}
	if f.Cause != "" {
		message += ": " + f.Cause
	}
	return message
}

// whyNothing says why the reads gave no frame of the stream.
func (d *poolDecoding) whyNothing(s pool.Summary) string {
	if len(s.Streams) > 1 {
		return fmt.Sprintf("nothing in the input belongs to stream %v", streamID(s.Streams[0].ID))
	} else if s.Seen() == 0 && d.Symbols != "" {
		return "no frame was found, since the input has no reads in --symbols " + d.Symbols
	}
	return noFrameAdvice
}

// clues says what the reads that gave no frame have in common, if they are many.
func (d *poolDecoding) clues(s pool.Summary) (clues string) {
	missed, slack := s.Damaged+s.Short+s.Unlike, d.pipe.code.Request.Slack()
	switch wrong := s.CommonLen < s.WordLen-slack || s.CommonLen > s.WordLen+slack && 2*missed > s.Seen() && s.Frames == 0; {
	case 8*s.Unsealed > missed:
		clues = fmt.Sprintf(" (the codewords in %s hold no frame of a known stream: they were made with format 1, another --trailer, --group or --spare, or their stream has lost all its first strands and needs --id)", plural.Count(s.Unsealed, "read"))
	case wrong && 4*s.CommonCount > missed:
		clues = fmt.Sprintf(" (the length of %s is %d, and a codeword has %d symbols)", plural.Count(s.CommonCount, "read"), s.CommonLen, s.WordLen)
	case 4*s.Short > missed:
		clues = fmt.Sprintf(" (the length of %s is too short for a codeword of %d symbols)", plural.Count(s.Short, "read"), s.WordLen)
	case s.Frames == 0 && missed > 0:
		clues = fmt.Sprintf(" (the commonest length of a read is %d, and a codeword has %d symbols)", s.CommonLen, s.WordLen)
	}
	if d.stray != "" {
		clues += " (" + d.stray + ")"
	}
	return clues
}

// refusal returns the error for the fault that stops the decoding.
func (d *poolDecoding) refusal(f *pool.Fault) error {
	s, message := d.pool.Summary(), d.describe(f)
	switch {
	case f.Kind == pool.Conflict:
		message += "; decode each stream's reads apart, or let --keep-going take the frames with most reads"
	case f.Kind == pool.Mismatch:
		message += "; --keep-going writes the likeliest bytes"
	case s.Frames > 0:
		message += d.clues(s) + "; " + keepGoingAdvice
	default:
		message += d.clues(s)
	}
	return errors.New(message)
}

// report prints the summary, and returns the verdict or the error for a fault that stopped the output.
func (d *poolDecoding) report(stop *pool.Fault) (verdict, error) {
	s, say := d.pool.Summary(), d.pipe.screen.say
	if len(s.Streams) > 1 {
		say(d.otherStreams(s.Streams))
	}
	if s.Former {
		say(formerNote)
	}
	if !d.Quiet && s.Seen() > 0 {
		say(d.readCounts(s))
		if s.Strands > 0 {
			say(d.strandCounts(s))
		}
	}
	if stop != nil {
		return verdict{}, d.refusal(stop)
	}
	v := verdict{summary: frameCounts(s.Frames, s.Edits, s.Lost), incomplete: true, frames: s.Frames}
	switch gaps := d.faults[pool.Lost] + d.faults[pool.CutOff]; {
	case gaps > 0:
		v.summary = withGaps(gaps, v.summary) + d.clues(s)
	case d.faults[pool.Conflict] > 0:
		v.summary = fmt.Sprintf("the output may mix two streams, with %s: %s", plural.Count(d.faults[pool.Conflict], "conflict"), v.summary)
	case d.faults[pool.Mismatch] > 0:
		v.summary = "the output has wrong bytes: " + v.summary
	default:
		v.incomplete = false
	}
	return v, nil
}

// count names a number of reads, or in the binary form of frames.
func (d *poolDecoding) count(n int64) string {
	if d.Symbols == "" {
		return plural.Count(n, "frame")
	}
	return plural.Count(n, "read")
}

func (d *poolDecoding) otherStreams(streams []pool.Stream) string {
	var names []string
	for _, s := range streams[:min(len(streams), 1+maxStreamsNamed)] {
		names = append(names, fmt.Sprintf("%v (%s)", streamID(s.ID), d.count(s.Reads)))
	}
	if rest := len(streams) - len(names); rest > 0 {
		names = append(names, fmt.Sprint("and ", rest, " more"))
	}
	return fmt.Sprintf("decoding stream %s; the pool also holds %s, which --id chooses", names[0], strings.Join(names[1:], ", "))
}

func (d *poolDecoding) readCounts(s pool.Summary) string {
	line := fmt.Sprintf("%s seen: %d decoded, %d salvaged, %d foreign", d.count(s.Seen()), s.Decoded, s.Salvaged, s.Foreign())
	if d.Symbols != "" {
		line += fmt.Sprintf(", %d too damaged", s.Damaged)
	}
	if s.Overruled > 0 {
		line += fmt.Sprintf(", %d overruled", s.Overruled)
	}
	return line
}

func (d *poolDecoding) strandCounts(s pool.Summary) string {
	line := fmt.Sprintf("%s: %d missing, %d rebuilt", plural.Count(s.Strands, s.Unit), s.Missing, s.Rebuilt)
	if len(s.Streams) > 0 {
		line = fmt.Sprintf("stream %v, %s", streamID(s.Streams[0].ID), line)
	}
	if spare := d.pipe.code.Request.Framing.Spare; spare > 0 {
		return line + fmt.Sprintf(", %d of %d spare left in the worst group", s.SpareLeft, spare)
	}
	return line + ", and the code has no spare ones"
}
