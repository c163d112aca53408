package main

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/internal/reads/text"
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
	live        bool // a signal ends the input
}

// decoding is the stage whose output may be text, and whose input may be live.
const decoding = "decoding"

// run calls work with a pipe. If work fails, a file named by --out stays as it was.
func (f *pipeFlags) run(ctx context.Context, screen *screen, guard *guard, stage string, work func(*pipe) error) error {
	p := &pipe{ctx: ctx, screen: screen, stage: stage}
	if err := f.openCode(p); err != nil {
		return err
	}
	out, err := openOutput(f.Out, guard)
	if err != nil {
		return fmt.Errorf("--out: %w", err)
	}
	if err := p.writeTo(out, f.Out != ""); err != nil {
		return err
	}
	inputs, err := f.openInputs(out, guard)
	if err != nil {
		return err
	}
	p.readFrom(inputs)

	// A port has no end and cannot be read twice, so a signal ends its input, and what came is kept.
	if p.live = stage == decoding && inputs[0].port && out.regular != nil; p.live {
		guard.hold(func() (changed bool) {
			err = cmp.Or(work(p), p.out.Flush())
			kept := ctx.Err() != nil && out.written()
			if out.draft == nil || err != nil && !kept {
				return kept
			}
			err = out.commit(inputs)
			return err == nil
		})
		return err
	}
	if err := cmp.Or(work(p), p.out.Flush()); err != nil || out.draft == nil {
		return err
	}
	guard.hold(func() (changed bool) {
		err = out.commit(inputs)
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

// openInputs refuses the file that is being written, which would grow as fast as it is read.
func (f *pipeFlags) openInputs(out *output, guard *guard) (inputs []*input, err error) {
	names := slices.Concat(f.In, f.Files)
	if len(names) == 0 {
		names = []string{"-"}
	}
	for _, name := range names {
		in, err := openInput(name, guard)
		if err != nil {
			return nil, err
		}
		if info, _ := in.file.Stat(); os.SameFile(info, out.regular) {
			return nil, fmt.Errorf("%s is the output too; name that with --out, which replaces it once it is whole", in.name)
		}
		inputs = append(inputs, in)
	}
	return inputs, nil
}

// writeTo sets the output. A console shows no progress, and takes binary only if it was named.
func (p *pipe) writeTo(out *output, named bool) error {
	var w io.Writer = out.file
	if isConsole(out.file) {
		switch {
		case named:
		case p.stage == decoding:
			w = textOnly{w}
		case p.alphabet == nil:
			return errBinary
		}
		p.stage = ""
	}
	p.out = bufio.NewWriterSize(w, chunkLen)
	return nil
}

// readFrom sets the inputs. Their total is known only if all are regular files.
func (p *pipe) readFrom(inputs []*input) {
	for _, in := range inputs {
		p.in, p.total = append(p.in, source{in, p}), p.total+in.size
	}
	if slices.ContainsFunc(inputs, func(in *input) bool { return in.chunks != nil }) {
		p.total = 0
	}
}
