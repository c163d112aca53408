//go:build unix

package main

import (
	"bytes"
	"io"
	"os"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/insdelgen/insdelgen/generated/serial"
	"github.com/insdelgen/insdelgen/internal/testutil/skip"
)

// The sender pauses after each piece until the receiver has it, so a reader that waited
// for the next frame would hang.
func TestFileCrossesTheTerminals(t *testing.T) {
	file, err := os.ReadFile("../../../generated/serial/insdel_runtime.go")
	if err != nil {
		t.Fatal(err)
	}
	for name, wrap := range map[string]func(io.Reader) io.Reader{"one byte": iotest.OneByteReader, "half": iotest.HalfReader} {
		link, err := newLossyLink()
		if err != nil {
			skip.Lacking(t, "there is no pseudo-terminal: "+err.Error())
		}
		w, r := serial.NewWriter(link.sender), serial.NewReader(wrap(link.receiver))
		for piece := range slices.Chunk(file, 500) {
			w.Write(piece)
			got := make([]byte, len(piece))
			if err := w.Flush(); err != nil {
				t.Fatal(err)
			}
			if _, err := io.ReadFull(r, got); err != nil || !bytes.Equal(got, piece) {
				t.Fatalf("%s: got %q and %v", name, got, err)
			}
		}
		w.Close()
		if rest, err := io.ReadAll(r); err != nil || len(rest) > 0 || r.Stats().Edits < r.Stats().Frames/2 {
			t.Errorf("%s: the end gives %q and %v, with %+v", name, rest, err, r.Stats())
		}
		link.sender.Close()
		link.receiver.Close()
	}
}
