// Package cli is what the commands need of a system: files, pipes and ports, signals, and the screen.
// It knows nothing of codes. Read pipe.go first.
package cli

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
)

// A PipeSpec says what a command reads and writes.
type PipeSpec struct {
	Inputs []string // standard input if there are none
	Output string   // standard output if it is empty
	Baud   int      // unless it is 0, the speed of the ports among them
	Stage  string   // names the progress
	// Receives is set if the input may be a port that never ends, and the output is whatever was sent.
	Receives bool
	Text     bool // otherwise, the output is text
}

// A Pipe is a command's input and output. The output is flushed before a read that may wait.
type Pipe struct {
	Out *bufio.Writer

	ctx         context.Context
	guard       *Guard
	stage       string   // of progress, or empty for none
	in          []source // those not yet read to their end
	done, total int64
	head        []byte
	live        bool // a signal ends the input
}

// RunPipe calls work with a pipe. If work fails, a file that the output names stays as it was.
func RunPipe(ctx context.Context, guard *Guard, spec PipeSpec, work func(*Pipe) error) error {
	p := &Pipe{ctx: ctx, guard: guard, stage: spec.Stage}
	out, err := openOutput(spec.Output, spec.Baud, guard)
	if err != nil {
		return fmt.Errorf("--out: %w", err)
	}
	if err := p.writeTo(out, spec); err != nil {
		return err
	}
	inputs, err := openInputs(spec, out, guard)
	if err != nil {
		return err
	}
	if spec.Baud != 0 && out.drain == nil && !slices.ContainsFunc(inputs, func(in *input) bool { return in.port }) {
		return errors.New("--baud sets the speed of a serial port, and neither the input nor the output is one")
	}
	p.readFrom(inputs)

	// A port has no end and cannot be read twice, so a signal ends its input, and what came is kept.
	p.live = spec.Receives && inputs[0].port && out.regular != nil
	if p.live {
		guard.Hold(func() (changed bool) {
			err = cmp.Or(work(p), p.Out.Flush())
			kept := ctx.Err() != nil && out.written()
			if out.draft == nil || err != nil && !kept {
				return kept
			}
			err = out.commit(inputs)
			return err == nil
		})
		return err
	}
	err = cmp.Or(work(p), p.Out.Flush())
	if out.drain != nil {
		out.drain() // the other end may have hung up, having read it all
	}
	if err != nil || out.draft == nil {
		return err
	}
	guard.Hold(func() (changed bool) {
		err = out.commit(inputs)
		return err == nil
	})
	return err
}

// openInputs refuses the file that is being written, which would grow as fast as it is read.
func openInputs(spec PipeSpec, out *output, guard *Guard) (inputs []*input, err error) {
	names := spec.Inputs
	if len(names) == 0 {
		names = []string{"-"}
	}
	for _, name := range names {
		in, err := openInput(name, spec.Baud, guard)
		if err != nil {
			return nil, err
		}
		if os.SameFile(in.info, out.regular) {
			return nil, fmt.Errorf("%s is the output too; name that with --out, which replaces it once it is whole", in.name)
		}
		inputs = append(inputs, in)
	}
	return inputs, nil
}

// writeTo sets the output. A console shows no progress, and takes binary only if it was named.
func (p *Pipe) writeTo(out *output, spec PipeSpec) error {
	var w io.Writer = out.file
	if out.named != nil {
		w = out.named
	} else if isConsole(out.file) {
		switch {
		case spec.Output != "":
		case spec.Receives:
			w = textOnly{w}
		case !spec.Text:
			return errBinary
		}
		p.stage = ""
	}
	p.Out = bufio.NewWriterSize(w, ChunkLen)
	return nil
}

// readFrom sets the inputs. Their total is known only if all are regular files.
func (p *Pipe) readFrom(inputs []*input) {
	for _, in := range inputs {
		p.in, p.total = append(p.in, source{in, p}), p.total+in.size
	}
	if slices.ContainsFunc(inputs, func(in *input) bool { return in.chunks != nil }) {
		p.total = 0
	}
}

// Inputs returns the inputs apart. Each has the methods Name and Buffered.
func (p *Pipe) Inputs() (inputs []io.Reader) {
	for _, in := range p.in {
		inputs = append(inputs, in)
	}
	return inputs
}

// MayPause reports whether the first input is no regular file.
func (p *Pipe) MayPause() bool { return p.in[0].chunks != nil }
