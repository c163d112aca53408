package cli

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"slices"
	"time"
)

// A stream's identity is a hash of all its input, so that one file always gives the same
// bytes, and two files that start alike are still told apart. A pipe is therefore copied to
// a file first. It may never end, so these limit the copy.
const (
	maxSpoolBytes = 256 << 20
	maxSpoolWait  = time.Second
)

// Preview returns the input without consuming it, or nil if its end is not in sight.
func (p *Pipe) Preview() (io.Reader, error) {
	var parts []io.Reader
	for i, in := range p.in {
		if in.chunks != nil {
			spool, ended, err := in.spool(p.ctx, p.guard)
			in = (source{spool, p})
			if err != nil || !ended {
				p.in = slices.Insert(p.in, i, in)
				return nil, err
			}
			p.in[i] = in
		}
		at, err := in.file.Seek(0, io.SeekCurrent)
		if err != nil {
			return nil, err
		}
		parts = append(parts, io.NewSectionReader(in.file, at, 1<<62))
	}
	return io.MultiReader(parts...), nil
}

// spool moves what comes soon from a pipe to a temporary file, and reports whether the pipe has ended.
func (in *input) spool(ctx context.Context, guard *Guard) (spool *input, ended bool, err error) {
	spool = &input{name: in.name}
	guard.Hold(func() bool {
		// Where an open file can be removed, not even a kill leaves it behind.
		spool.file, err = os.CreateTemp("", "insdelgen")
		if err == nil && os.Remove(spool.file.Name()) != nil {
			guard.AtExit(func() {
				spool.file.Close()
				os.Remove(spool.file.Name())
			})
		}
		return false
	})
	buf := make([]byte, ChunkLen)
	for patience := maxSpoolWait; err == nil && spool.size < maxSpoolBytes; {
		start := time.Now()
		wait, cancel := context.WithTimeout(ctx, patience)
		n, stop := in.read(wait, buf)
		cancel()
		patience -= time.Since(start)
		ended = stop == io.EOF
		if ended || errors.Is(stop, context.DeadlineExceeded) {
			break
		}
		_, err = spool.file.Write(buf[:n])
		spool.size, err = spool.size+int64(n), cmp.Or(stop, err)
	}
	if err == nil {
		_, err = spool.file.Seek(0, io.SeekStart)
	}
	return spool, ended, err
}
