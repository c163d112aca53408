package main

import (
	"context"
	"io"
	"time"
)

// chunkLen is the most that is read at a time.
const chunkLen = 32 << 10

// An input reads in the background, so that an interrupt ends a wait for it.
type input struct {
	chunks chan []byte // closed once err is set
	err    error
	rest   []byte
}

func newInput(r io.Reader) *input {
	in := &input{chunks: make(chan []byte)}
	go func() {
		defer close(in.chunks)
		// A buffer is free again once the other has been taken.
		for buffers, i := new([2][chunkLen]byte), 0; in.err == nil; {
			var n int
			if n, in.err = r.Read(buffers[i][:]); n > 0 {
				in.chunks <- buffers[i][:n]
				i = 1 - i
			}
		}
	}()
	return in
}

func (in *input) read(ctx context.Context, b []byte) (int, error) {
	if len(in.rest) == 0 {
		select {
		case <-ctx.Done():
			return 0, ctx.Err()
		case in.rest = <-in.chunks:
		}
	}
	if len(in.rest) == 0 {
		return 0, in.err
	}
	n := copy(b, in.rest)
	in.rest = in.rest[n:]
	return n, nil
}

// ready returns the bytes that can be read at once, having waited a moment for some.
func (in *input) ready() int {
	if len(in.rest) == 0 {
		select {
		case <-time.After(20 * time.Millisecond):
		case in.rest = <-in.chunks:
		}
	}
	return len(in.rest)
}
