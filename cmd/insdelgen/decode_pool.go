package main

import (
	"errors"
	"fmt"
	"runtime/debug"
	"strings"

	"github.com/insdelgen/insdelgen/internal/base/plural"
	"github.com/insdelgen/insdelgen/model/stream"
)

// The most faults of a kind, and the most other streams, that are named.
const maxFaultsTold, maxStreamsNamed = 20, 10

// decodePool recovers a stream from reads, or from frames in any order.
func (c *decodeCmd) decodePool(j *job) (verdict, error) {
	// Most of a pool's memory has no pointers, so collecting more often costs little and keeps the peak near it.
	debug.SetGCPercent(30)
	opts := stream.PoolOptions{
		Symbols: j.symbols, Primers: c.Primers, ID: (*uint32)(c.ID), Single: c.Single, Fill: c.Fill,
		Warn: func(damage error) { j.screen.Say(fmt.Sprintf("warning: %v; the reads before that are used", damage)) },
		Dry: func(bytes int64) {
			j.screen.Say(fmt.Sprintf("note: the last %d bytes have given no frame; check that they were encoded with this code", bytes))
		},
	}
	faults := map[stream.FaultKind]int{}
	if c.KeepGoing {
		opts.KeepGoing = func(f *stream.Fault) {
			faults[f.Kind]++
			if faults[f.Kind] <= maxFaultsTold || f.Kind == stream.Lost {
				j.screen.Say(f.Error())
			}
		}
	}
	s, err := j.stream.Recover(j.ctx, j.Out, opts, j.Inputs()...)
	stop, stopped := errors.AsType[*stream.Fault](err)
	if err != nil && !stopped {
		return verdict{}, err
	}
	if s.Frames == 0 && j.symbols == nil {
		s.Clues = append(s.Clues, whyNoFrame(j))
	} else if s.Frames == 0 {
		s.Clues = append(swappedBits(j, c.Symbols), s.Clues...)
	}
	r := poolReport{s, "read", "strand"}
	if j.symbols == nil {
		r.read, r.strand = "frame", "frame"
	}
	r.print(j, c.Quiet)
	if stopped {
		return verdict{}, r.refusal(stop)
	}
	return r.verdict(faults), nil
}

// A poolReport words a summary, with the nouns of the text form or of the binary one.
type poolReport struct {
	stream.Summary
	read, strand string
}

func (r poolReport) print(j *job, quiet bool) {
	if len(r.Streams) > 1 {
		j.screen.Say(r.otherStreams())
	}
	if r.Former {
		j.screen.Say(formerNote)
	}
	if quiet || r.Reads == 0 {
		return
	}
	j.screen.Say(r.readCounts(j.symbols != nil))
	if r.Strands > 0 {
		j.screen.Say(r.strandCounts(j.code.Request.Framing.Spare))
	}
}

func (r poolReport) clues() (text string) {
	for _, clue := range r.Clues {
		text += " (" + clue + ")"
	}
	return text
}

// refusal returns the error for the fault that stops the decoding.
func (r poolReport) refusal(f *stream.Fault) error {
	switch {
	case f.Kind == stream.Conflict:
		return fmt.Errorf("%w; decode each stream's reads apart, or let --keep-going take the frames with most reads", f)
	case f.Kind == stream.Mismatch:
		return fmt.Errorf("%w; --keep-going writes the likeliest bytes", f)
	case r.Frames > 0:
		return fmt.Errorf("%w%s; %s", f, r.clues(), keepGoingAdvice)
	}
	return fmt.Errorf("%w%s", f, r.clues())
}

func (r poolReport) verdict(faults map[stream.FaultKind]int) verdict {
	v := verdict{summary: frameCounts(r.Frames, r.Edits, r.Lost), incomplete: true, frames: r.Frames}
	switch gaps := faults[stream.Lost] + faults[stream.CutOff]; {
	case gaps > 0:
		v.summary = withGaps(gaps, v.summary) + r.clues()
	case faults[stream.Conflict] > 0:
		v.summary = fmt.Sprintf("the output may mix two streams, with %s: %s",
			plural.Count(faults[stream.Conflict], "conflict"), v.summary)
	case faults[stream.Mismatch] > 0:
		v.summary = "the output has wrong bytes: " + v.summary
	default:
		v.incomplete = false
	}
	return v
}

func (r poolReport) otherStreams() string {
	var names []string
	for _, s := range r.Streams[:min(len(r.Streams), 1+maxStreamsNamed)] {
		names = append(names, fmt.Sprintf("%v (%s)", streamID(s.ID), plural.Count(s.Reads, r.read)))
	}
	if rest := len(r.Streams) - len(names); rest > 0 {
		names = append(names, fmt.Sprint("and ", rest, " more"))
	}
	return fmt.Sprintf("decoding stream %s; the pool also holds %s, which --id chooses", names[0], strings.Join(names[1:], ", "))
}

func (r poolReport) readCounts(text bool) string {
	line := fmt.Sprintf("%s seen: %d decoded, %d salvaged, %d foreign",
		plural.Count(r.Reads, r.read), r.Decoded, r.Salvaged, r.Foreign)
	if text {
		line += fmt.Sprintf(", %d too damaged", r.Damaged)
	}
	if r.Overruled > 0 {
		line += fmt.Sprintf(", %d overruled", r.Overruled)
	}
	return line
}

func (r poolReport) strandCounts(spare int) string {
	line := fmt.Sprintf("%s: %d missing, %d rebuilt", plural.Count(r.Strands, r.strand), r.Missing, r.Rebuilt)
	if r.Agreed > 0 {
		line += fmt.Sprintf(", %d found by consensus", r.Agreed)
	}
	if len(r.Streams) > 0 {
		line = fmt.Sprintf("stream %v, %s", streamID(r.Streams[0].ID), line)
	}
	if spare > 0 {
		return line + fmt.Sprintf(", %d of %d spare left in the worst group", r.SpareLeft, spare)
	}
	return line + ", and the code has no spare ones"
}
