package main

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"os"

	"golang.org/x/term"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/stream"
)

// pipeFlags are the flags of the commands that read and write a stream.
type pipeFlags struct {
	locked
	In      string `short:"i" placeholder:"FILE" help:"Read this file instead of standard input."`
	Out     string `short:"o" placeholder:"FILE" help:"Write this file instead of standard output. It is replaced only when it is whole."`
	Symbols string `placeholder:"CHARS" help:"Use the text form, a codeword a line, as in 01 or ACGT. FASTA and FASTQ are read too."`
}

// A pipe is a command's input and output. The output is flushed before a read that may wait.
type pipe struct {
	code    *model.Code
	stream  *stream.Stream
	symbols *stream.Symbols // nil for the binary form
	out     *bufio.Writer

	ctx         context.Context
	stage       string // of progress, or empty for none
	in          *input
	done, total int64
}

// run calls work with a pipe. If work fails, a file named by --out stays as it was.
func (f *pipeFlags) run(ctx context.Context, stage string, work func(*pipe) error) (err error) {
	p, in := &pipe{ctx: ctx, stage: stage}, os.Stdin
	if p.code, err = f.open(ctx); err != nil {
		return err
	}
	if p.stream, err = stream.New(p.code); err != nil {
		return fmt.Errorf("%s: %w", f.Dir, err)
	}
	if f.Symbols != "" {
		if p.symbols, err = stream.NewSymbols(f.Symbols, p.code.Request.Alphabet); err != nil {
			return err
		}
	}
	if f.In != "" && f.In != "-" {
		if in, err = os.Open(f.In); err != nil {
			return fmt.Errorf("--in: %w", err)
		}
		defer in.Close()
	}
	if info, err := in.Stat(); err == nil && info.Mode().IsRegular() {
		p.total = info.Size()
	}
	out, finish, err := createOutput(f.Out)
	if err != nil {
		return fmt.Errorf("--out: %w", err)
	}
	if term.IsTerminal(int(out.Fd())) {
		p.stage = ""
	}
	p.in, p.out = newInput(in), bufio.NewWriterSize(out, chunkLen)
	err = cmp.Or(work(p), p.out.Flush())
	return cmp.Or(err, finish(err == nil))
}

// Read implements io.Reader.
func (p *pipe) Read(b []byte) (int, error) {
	if len(p.in.rest) == 0 {
		if err := p.out.Flush(); err != nil {
			return 0, err
		}
	}
	n, err := p.in.read(p.ctx, b)
	if p.done += int64(n); p.stage == "" {
		return n, cmp.Or(p.ctx.Err(), err)
	}
	return n, cmp.Or(model.Step(p.ctx, p.stage, p.done, p.total), err)
}

// Buffered lets the stream reader look ahead when that costs no wait.
func (p *pipe) Buffered() int {
	if len(p.in.rest) == 0 {
		p.out.Flush() // an error comes back with the next write
	}
	return p.in.ready()
}
