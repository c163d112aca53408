package stream

import (
	"io"
	"math/bits"
)

// An input holds what has arrived, unpacked: a symbol takes one byte or two.
type input struct {
	src      io.Reader
	buffered interface{ Buffered() int } // src, if it has that method
	packer   Packer
	perByte  int
	live     bool

	buf     []byte
	raw     []byte // packed input
	dropped int64  // what came before buf
	pending error  // what src returned with its latest bytes
	stall   error  // from src, to be passed on once buf has no more frames
	stopped bool   // it means that the sender has paused

	read, readBefore int // the sizes of the latest two reads; that of one that filled buf is 0
	idle, patience   int // empty reads in a row, and the most that have come within this frame
}

// offset returns the byte of the source that holds a position.
func (in *input) offset(at int) int64 {
	return max(in.dropped+int64(at), 0) >> bits.TrailingZeros(uint(in.perByte))
}

// moreIsReady reports whether the source says that it can be read without waiting.
func (in *input) moreIsReady() bool {
	return in.buffered != nil && in.pending == nil && in.stall == nil && in.buffered.Buffered() > 0
}

// drop forgets the start of buf.
func (in *input) drop(n int) {
	in.buf, in.dropped = in.buf[:copy(in.buf, in.buf[n:])], in.dropped+int64(n)
}

// fill reads more, or returns why there is no more.
func (in *input) fill() error {
	err := in.pending
	in.pending = nil
	free := in.buf[len(in.buf):cap(in.buf)]
	into := free
	if in.raw != nil {
		into = in.raw[:len(free)/in.perByte]
	}
	for tries := 0; err == nil && (tries == 0 || !in.live); tries++ {
		if tries == 100 {
			return io.ErrNoProgress
		}
		var n int
		n, err = in.src.Read(into)
		if n == 0 {
			continue
		}
		if in.raw != nil {
			in.packer.Unpack(free[:n*in.perByte], into[:n])
		}
		in.buf, in.pending = in.buf[:len(in.buf)+n*in.perByte], err
		in.read, in.readBefore = n*in.perByte, in.read
		if n == len(into) {
			in.read = 0
		}
		return nil
	}
	if in.live && (err == nil || err == io.EOF) {
		return IdleError{}
	}
	return err
}

// paused takes what fill returned, and reports whether the sender seems to have stopped. A port that
// is polled is idle between any two bytes of a frame, so only a longer silence than those counts.
func (in *input) paused(err error, inFrame bool) bool {
	if err == nil {
		in.patience = max(in.patience, in.idle)
		if !inFrame {
			in.patience = 0
		}
		in.idle = 0
		return false
	}
	_, idle := err.(IdleError)
	in.idle = min(in.idle+1, 1<<29)
	return !idle || in.idle > 2*in.patience
}
