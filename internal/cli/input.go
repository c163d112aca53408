package cli

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"time"
)

// ChunkLen is the most that is read at a time.
const ChunkLen = 64 << 10

// An input is a file that a command reads.
type input struct {
	name  string
	file  *os.File    // nil for a FIFO whose turn has not come
	info  fs.FileInfo // may be nil
	size  int64       // zero unless it is a regular file
	port  bool
	named *Port // takes the place of file

	// Unless the file is regular it is read in the background, so that a wait for it can end.
	chunks chan []byte // closed once err is set
	begun  bool
	err    error
	rest   []byte
}

// openInput opens a file, or for "-" standard input. A FIFO is opened only when its turn comes, since
// that waits for a writer, who may be busy with an earlier input.
func openInput(name string, baud int, guard *Guard) (*input, error) {
	in := &input{name: "standard input", file: os.Stdin}
	if name != "-" && name != "" {
		in = &input{name: name}
		if info, err := os.Stat(name); err == nil && info.Mode()&fs.ModeNamedPipe != 0 {
			in.chunks = make(chan []byte)
			return in, nil
		}
		port, err := guard.portNamed(name, baud)
		if port != nil {
			in.port, in.named, in.chunks = true, port, make(chan []byte)
			return in, nil
		} else if err == nil {
			err = in.open()
		}
		if err != nil {
			return nil, err
		}
	}
	in.info, _ = in.file.Stat()
	if in.info != nil && in.info.Mode().IsRegular() {
		in.size = in.info.Size()
		return in, nil
	}
	drain, err := guard.adopt(in.file, baud)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", in.name, err)
	}
	in.port, in.chunks = drain != nil, make(chan []byte)
	return in, nil
}

func (in *input) open() (err error) {
	in.file, err = os.OpenFile(in.name, os.O_RDONLY|noTakeover, 0)
	return err
}

// ErrTooLarge is what ReadFile returns for a file past its limit.
var ErrTooLarge = errors.New("the file is too large")

// ReadFile returns all of a file, a pipe or a port, or for "-" of standard input.
func ReadFile(ctx context.Context, guard *Guard, name string, limit int64) ([]byte, error) {
	in, err := openInput(name, 0, guard)
	if err != nil {
		return nil, err
	}
	defer in.close()
	if in.size > limit {
		return nil, ErrTooLarge
	}
	data, err := io.ReadAll(io.LimitReader(source{in, &Pipe{ctx: ctx, Out: bufio.NewWriter(io.Discard)}}, limit+1))
	if int64(len(data)) > limit {
		return nil, ErrTooLarge
	}
	return data, err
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
	var from io.Reader = in.named
	if in.named == nil {
		if in.file == nil {
			in.err = in.open()
		}
		from = in.file
	}
	// A buffer is free again once the other has been taken.
	for buffers, i := new([2][ChunkLen]byte), 0; in.err == nil; {
		var n int
		n, in.err = from.Read(buffers[i][:])
		if n > 0 {
			in.chunks <- buffers[i][:n]
			i = 1 - i
		}
	}
	if in.port && isGone(in.err) { // the other end has hung up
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
