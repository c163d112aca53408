package cli

import (
	"context"
	"errors"
	"io"

	"github.com/insdelgen/insdelgen/model"
)

// A source reads one input of a pipe.
type source struct {
	*input
	pipe *Pipe
}

// Name returns what messages call the input.
func (s source) Name() string { return s.name }

// Read implements io.Reader.
func (s source) Read(b []byte) (int, error) {
	p := s.pipe
	if s.mayWait() {
		if err := p.Out.Flush(); err != nil {
			return 0, err
		}
	}
	n, err := s.read(p.ctx, b)
	p.done += int64(n)
	p.head = append(p.head, b[:min(n, ChunkLen-len(p.head))]...)
	if p.stage != "" {
		model.Step(p.ctx, p.stage, p.done, p.total)
	}
	if p.live && errors.Is(err, context.Canceled) {
		err = io.EOF
	}
	return n, err
}

// Buffered is positive if a read would not wait, which lets a stream reader look ahead.
func (s source) Buffered() int {
	if s.mayWait() {
		s.pipe.Out.Flush() // an error comes back with the next write
	}
	if s.ready() {
		return 1
	}
	return 0
}

// Read reads the inputs as one.
func (p *Pipe) Read(b []byte) (int, error) {
	for {
		n, err := p.in[0].Read(b)
		if err != io.EOF || len(p.in) == 1 {
			return n, err
		}
		p.in = p.in[1:]
	}
}

// Head returns the first bytes that were read.
func (p *Pipe) Head() []byte { return p.head }

// Buffered is that of the current input.
func (p *Pipe) Buffered() int { return p.in[0].Buffered() }
