package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"syscall"
	"time"
)

// chunkLen is the most that is read at a time.
const chunkLen = 64 << 10

// An input is a file that a command reads.
type input struct {
	name string
	file *os.File
	size int64 // zero unless it is a regular file
	port bool

	// Unless the file is regular it is read in the background, so that a wait for it can end.
	chunks chan []byte // closed once err is set
	begun  bool
	err    error
	rest   []byte
}

// openInput opens a file, or for "-" standard input.
func openInput(name string, guard *guard) (in *input, err error) {
	if in = (&input{name: name}); name == "-" || name == "" {
		in.name, in.file = "standard input", os.Stdin
	} else if in.file, err = os.OpenFile(name, os.O_RDONLY|noTakeover, 0); err != nil {
		return nil, err
	}
	if info, err := in.file.Stat(); err == nil && info.Mode().IsRegular() {
		in.size = info.Size()
		return in, nil
	}
	if in.port, err = guard.rawIfPort(in.file); err != nil {
		return nil, fmt.Errorf("%s: %w", in.name, err)
	}
	in.chunks = make(chan []byte)
	return in, nil
}

// arrivals returns the chunks. They are fetched only from the input's turn on, since an
// earlier input may be the same pipe.
func (in *input) arrivals() <-chan []byte {
	if !in.begun {
		in.begun = true
		go in.fetch()
	}
	return in.chunks
}

func (in *input) fetch() {
	defer close(in.chunks)
	// A buffer is free again once the other has been taken.
	for buffers, i := new([2][chunkLen]byte), 0; in.err == nil; {
		var n int
		if n, in.err = in.file.Read(buffers[i][:]); n > 0 {
			in.chunks <- buffers[i][:n]
			i = 1 - i
		}
	}
	if in.port && errors.Is(in.err, syscall.EIO) { // the other end has hung up
		in.err = io.EOF
	}
}

// mayWait reports whether the next read may block.
func (in *input) mayWait() bool { return in.chunks != nil && len(in.rest) == 0 }

func (in *input) read(ctx context.Context, b []byte) (int, error) {
	if in.chunks == nil {
		n, err := in.file.Read(b)
		return n, cmp.Or(err, ctx.Err())
	}
	if len(in.rest) == 0 {
		select {
		case <-ctx.Done():
			return 0, ctx.Err()
		case in.rest = <-in.arrivals():
		}
	}
	if len(in.rest) == 0 {
		return 0, in.err
	}
	n := copy(b, in.rest)
	in.rest = in.rest[n:]
	return n, nil
}

// ready reports whether a read would not wait, having waited a moment for that.
func (in *input) ready() bool {
	if in.mayWait() {
		select {
		case <-time.After(20 * time.Millisecond):
		case in.rest = <-in.arrivals():
		}
	}
	return !in.mayWait()
}

// close lets go of a regular file, which Windows must before it is replaced.
func (in *input) close() {
	if in.chunks == nil {
		in.file.Close()
	}
}
