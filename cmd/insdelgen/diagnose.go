package main

import (
	"bytes"
	"fmt"
	"io"
	"math/bits"
	"slices"
	"time"
	"unicode/utf8"

	"github.com/insdelgen/insdelgen/internal/reads/text"
	"github.com/insdelgen/insdelgen/model/stream"
)

// whyNoFrame says why the binary form has given nothing. It tries the start of the input in other guises.
func whyNoFrame(j *job) string {
	head := j.Head()
	if len(head) == 0 {
		return "the input is empty"
	}
	head = head[:min(len(head), 8*j.code.WireBytes()+1024)]
	if advice := text.Container(head); advice != "" {
		return "the input " + advice
	}
	for _, guise := range []struct {
		undo   func(byte) byte
		advice string
	}{
		{func(b byte) byte { return ^b }, "every bit of the input is inverted; check the polarity of the link"},
		{bits.Reverse8, "the bits of each byte are in reverse order; check the link, or the lock's --bit-order"},
		{func(b byte) byte { return bits.Reverse8(^b) }, "the bits of each byte are inverted and in reverse order; check the link"},
	} {
		undone := slices.Clone(head)
		for i, b := range undone {
			undone[i] = guise.undo(b)
		}
		if j.hasFrames(undone) {
			return guise.advice
		}
	}
	if utf8.Valid(head[:max(len(head)-utf8.UTFMax, 0)]) && j.packets == nil {
		return "the input is text; if it was encoded with --symbols, give the same flag"
	}
	return "check that the input was encoded with this code"
}

func (j *job) hasFrames(wire []byte) bool {
	if j.packets != nil {
		_, err := j.packets.NewReader(j.ctx, bytes.NewReader(wire)).ReadPacket()
		return err == nil
	}
	r := j.stream.NewReader(j.ctx, bytes.NewReader(wire))
	r.Read(make([]byte, 1))
	return r.Stats().Frames > 0
}

// swappedBits returns a clue if the text form of a binary code has frames once its two symbols change places.
func swappedBits(j *job, letters string) (clues []string) {
	if len(letters) != 2 {
		return nil
	}
	swapped := letters[1:] + letters[:1]
	symbols, _ := stream.NewSymbols(swapped, 2)
	opts := stream.PoolOptions{Symbols: symbols, KeepGoing: func(*stream.Fault) {}}
	if s, _ := j.stream.Recover(j.ctx, io.Discard, opts, bytes.NewReader(j.Head())); s.Frames > 0 {
		clues = append(clues, "every bit of the input is inverted; try --symbols "+swapped)
	}
	return clues
}

// A drought notices that input keeps coming and gives no frames.
type drought struct {
	frameLen      int64
	frames, bytes int64     // at the latest frame
	since         time.Time // the first bytes after it
	told          bool
}

// So many frames' worth are worth a note at once, and a few after a while, as on a slow port.
const (
	droughtFrames, droughtBytes = 64, 1 << 20
	slowDroughtFrames           = 4
	slowDrought                 = 3 * time.Second
)

// note takes the counts so far. It returns a note once for each drought, and otherwise nothing.
func (d *drought) note(frames, bytes int64) string {
	if frames != d.frames || bytes == d.bytes {
		*d = drought{frameLen: d.frameLen, frames: frames, bytes: bytes, since: time.Now()}
	}
	dry := bytes - d.bytes
	long := dry > max(droughtFrames*d.frameLen, droughtBytes) ||
		dry > slowDroughtFrames*d.frameLen && time.Since(d.since) > slowDrought
	if d.told || !long {
		return ""
	}
	d.told = true
	return fmt.Sprintf("note: the last %d bytes have given no frame; check the speed of the port, and that both ends have the same code", dry)
}

// A watchedInput is the input of a job, which says so when it gives no frames.
type watchedInput struct {
	*job
	drought
	frames func() int64
	read   int64
}

func newWatchedInput(j *job) *watchedInput {
	return &watchedInput{job: j, drought: drought{frameLen: int64(j.code.WireBytes())}}
}

func (in *watchedInput) Read(b []byte) (int, error) {
	if note := in.note(in.frames(), in.read); note != "" {
		in.screen.Say(note)
	}
	n, err := in.job.Read(b)
	in.read += int64(n)
	return n, err
}
