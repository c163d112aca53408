package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/internal/outdir"
	"github.com/insdelgen/insdelgen/internal/text"
	"github.com/insdelgen/insdelgen/model"
)

// pipeFlags are the flags of the commands that read and write a stream.
type pipeFlags struct {
	locked
	Files   []string `arg:"" optional:"" name:"file" help:"The input, as for --in."`
	In      []string `short:"i" sep:"none" placeholder:"FILE" help:"Read this file instead of standard input. Several are read in turn."`
	Out     string   `short:"o" placeholder:"FILE" help:"Write this file instead of standard output. It is replaced only when it is whole."`
	Symbols string   `placeholder:"CHARS" help:"Use the text form, a codeword a line, as in 01 or ACGT."`
}

// A pipe is a command's input and output. The output is flushed before a read that may wait.
type pipe struct {
	code     *model.Code
	link     *link.Link
	alphabet *text.Alphabet // nil for the binary form
	out      *bufio.Writer
	screen   *screen

	ctx         context.Context
	stage       string   // of progress, or empty for none
	in          []source // those not yet read to their end
	done, total int64
	live        bool
}

// The stages of the commands. Only decoding may write text.
const decoding = "decoding"

// run calls work with a pipe. If work fails, a file named by --out stays as it was.
func (f *pipeFlags) run(ctx context.Context, screen *screen, guard *guard, stage string, work func(*pipe) error) error {
	p := &pipe{ctx: ctx, screen: screen, stage: stage}
	if err := f.openCode(p); err != nil {
		return err
	}
	out, draft, err := f.openOutput(guard)
	if err != nil {
		return fmt.Errorf("--out: %w", err)
	}
	if p.out = bufio.NewWriterSize(out, chunkLen); isConsole(out) {
		switch p.stage = ""; {
		case f.Out != "":
		case stage == decoding:
			p.out.Reset(textOnly{out})
		case p.alphabet == nil:
			return errBinary
		}
	}
	names := slices.Concat(f.In, f.Files)
	if len(names) == 0 {
		names = []string{"-"}
	}
	for _, name := range names {
		in, err := openInput(name, guard)
		if err != nil {
			return err
		}
		p.in, p.total = append(p.in, source{in, p}), p.total+in.size
	}
	if slices.ContainsFunc(p.in, func(in source) bool { return in.chunks != nil }) {
		p.total = 0
	}

	inputs, done := slices.Clone(p.in), false
	finish := func() { err, done = cmp.Or(work(p), p.out.Flush()), true }
	// A port has no end and cannot be read twice, so a signal ends its input, and what came is kept.
	info, _ := out.Stat()
	if p.live = stage == decoding && inputs[0].port && info != nil && info.Mode().IsRegular(); !p.live {
		finish()
	}
	guard.hold(func() (changed bool) {
		if !done {
			finish()
		}
		written, _ := out.Seek(0, io.SeekCurrent)
		kept := p.live && ctx.Err() != nil && written > 0
		if draft == nil || err != nil && !kept {
			return kept
		}
		for _, in := range inputs {
			in.close()
		}
		err = draft.Commit()
		return err == nil
	})
	return err
}

func (f *pipeFlags) openCode(p *pipe) (err error) {
	if p.code, err = f.open(p.ctx); err != nil {
		return err
	}
	if p.link, err = link.New(p.code); err != nil {
		return fmt.Errorf("%s: %w", f.Dir, err)
	}
	if f.Symbols != "" {
		p.alphabet, err = text.NewAlphabet(f.Symbols, p.code.Request.Alphabet)
	}
	return err
}

// openOutput opens a draft of a regular file, and any other file itself.
func (f *pipeFlags) openOutput(guard *guard) (out *os.File, draft *outdir.Draft, err error) {
	if info, missing := os.Stat(f.Out); f.Out == "" || f.Out == "-" {
		out = os.Stdout
	} else if missing == nil && !info.Mode().IsRegular() {
		out, err = os.OpenFile(f.Out, os.O_WRONLY|noTakeover, 0)
	} else {
		guard.hold(func() bool {
			if draft, err = outdir.NewDraft(f.Out); err == nil {
				out = draft.File
				guard.atExit(draft.Discard)
			}
			return false
		})
		return out, draft, err
	}
	if err == nil {
		_, err = guard.rawIfPort(out)
	}
	return out, nil, err
}

// A source reads one input of a pipe.
type source struct {
	*input
	pipe *pipe
}

// Read implements io.Reader.
func (s source) Read(b []byte) (int, error) {
	p := s.pipe
	if s.mayWait() {
		if err := p.out.Flush(); err != nil {
			return 0, err
		}
	}
	n, err := s.read(p.ctx, b)
	if p.done += int64(n); p.stage != "" {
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
		s.pipe.out.Flush() // an error comes back with the next write
	}
	if s.ready() {
		return 1
	}
	return 0
}

// Read reads the inputs as one.
func (p *pipe) Read(b []byte) (int, error) {
	for {
		n, err := p.in[0].Read(b)
		if err != io.EOF || len(p.in) == 1 {
			return n, err
		}
		p.in = p.in[1:]
	}
}

// Buffered is that of the current input.
func (p *pipe) Buffered() int { return p.in[0].Buffered() }
