package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"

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

// A pipe is a command's input and output. The output is flushed before each read.
type pipe struct {
	code    *model.Code
	stream  *stream.Stream
	symbols *stream.Symbols // nil for the binary form
	*bufio.Writer

	ctx         context.Context
	stage       string // of progress, or empty for none
	in          *os.File
	chunk, rest []byte
	done, total int64
}

// run calls work with a pipe. If work fails, a file named by --out stays as it was.
func (f *pipeFlags) run(ctx context.Context, stage string, work func(*pipe) error) (err error) {
	p := &pipe{ctx: ctx, stage: stage, in: os.Stdin, chunk: make([]byte, 32<<10)}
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
		if p.in, err = os.Open(f.In); err != nil {
			return fmt.Errorf("--in: %w", err)
		}
		defer p.in.Close()
	}
	if info, err := p.in.Stat(); err == nil && info.Mode().IsRegular() {
		p.total = info.Size()
	}
	out, finish, err := createOutput(f.Out)
	if err != nil {
		return fmt.Errorf("--out: %w", err)
	}
	if term.IsTerminal(int(out.Fd())) {
		p.stage = ""
	}
	p.Writer = bufio.NewWriterSize(out, 64<<10)
	err = cmp.Or(work(p), p.Flush())
	return cmp.Or(err, finish(err == nil))
}

// Read returns when the command is interrupted, even if the input is blocked.
func (p *pipe) Read(b []byte) (int, error) {
	if len(p.rest) == 0 {
		if err := p.Flush(); err != nil {
			return 0, err
		}
		var n int
		result := make(chan error, 1)
		go func() {
			var err error
			n, err = p.in.Read(p.chunk)
			result <- err
		}()
		select {
		case <-p.ctx.Done():
			return 0, p.ctx.Err()
		case err := <-result:
			if p.rest = p.chunk[:n]; n == 0 {
				return 0, cmp.Or(err, io.ErrNoProgress)
			}
		}
	}
	n := copy(b, p.rest)
	if p.rest, p.done = p.rest[n:], p.done+int64(n); p.stage == "" {
		return n, p.ctx.Err()
	}
	return n, model.Step(p.ctx, p.stage, p.done, p.total)
}

// createOutput opens a draft of a regular file, and any other file itself. Finish
// puts the draft in place, or removes it.
func createOutput(path string) (out *os.File, finish func(keep bool) error, err error) {
	if path == "" || path == "-" {
		return os.Stdout, func(bool) error { return nil }, nil
	}
	mode := os.FileMode(0o666)
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		out, err = os.OpenFile(path, os.O_WRONLY, 0)
		return out, func(bool) error { return out.Close() }, err
	} else if err == nil {
		if mode = info.Mode().Perm(); filepath.Base(path) == model.LockName {
			return nil, nil, fmt.Errorf("%s is a lock file; choose another name", path)
		}
		if path, err = filepath.EvalSymlinks(path); err != nil {
			return nil, nil, err
		}
	}
	draft := filepath.Join(filepath.Dir(path), fmt.Sprintf(".insdel-output-%x", rand.Uint64()))
	if out, err = os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode); err != nil {
		return nil, nil, fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
	}
	return out, func(keep bool) error {
		defer os.Remove(draft)
		if err := cmp.Or(out.Sync(), out.Close()); err != nil || !keep {
			return err
		}
		return os.Rename(draft, path)
	}, nil
}
