package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/insdelgen/insdelgen/internal/cli"
	"github.com/insdelgen/insdelgen/internal/preset"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/stream"
)

// pipeFlags are the flags of the commands that read and write a stream.
type pipeFlags struct {
	locked
	Files   []string `arg:"" optional:"" name:"file" help:"The input, as for --in."`
	In      []string `short:"i" sep:"none" placeholder:"FILE" help:"Read this file instead of standard input. Several are read in turn."`
	Out     string   `short:"o" placeholder:"FILE" help:"Write this file instead of standard output. It is replaced only when it is whole."`
	Symbols string   `placeholder:"CHARS" help:"Use the text form, a codeword a line, as in 01 or ACGT."`
	baudFlag
}

// A job is a code, with the input and the output of a command.
type job struct {
	*cli.Pipe
	ctx     context.Context // is never done, since a signal ends the pipe's input
	screen  *cli.Screen
	code    *model.Code
	stream  *stream.Stream  // nil if the lock is for packets
	packets *stream.Packets // and otherwise this is
	symbols *stream.Symbols // nil for the binary form
}

// decoding is the stage whose output may be text, and whose input may be live.
const decoding = "decoding"

// run calls work with a job. If work fails, a file named by --out stays as it was.
func (f *pipeFlags) run(ctx context.Context, screen *cli.Screen, guard *cli.Guard,
	stage string, work func(*job) error) (err error) {
	j := &job{ctx: context.WithoutCancel(ctx), screen: screen}
	j.code, err = f.open(ctx)
	if err != nil {
		return err
	}
	f.Symbols = cmp.Or(f.Symbols, f.preset.Symbols)
	if j.code.Request.Framing.Packets {
		j.packets, err = stream.NewPackets(j.code)
		err = cmp.Or(err, notForPackets("--symbols", f.Symbols != ""))
	} else {
		j.stream, err = stream.New(j.code)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", f.Dir, err)
	}
	spec := cli.PipeSpec{
		Inputs: slices.Concat(f.In, f.Files), Output: f.Out, Stage: stage, Receives: stage == decoding, Text: f.Symbols != "",
	}
	spec.Baud, err = f.baud()
	if err != nil {
		return err
	}
	if spec.Text {
		j.symbols, err = stream.NewSymbols(f.Symbols, j.code.Request.Alphabet)
		if err != nil {
			return err
		}
	}
	return cli.RunPipe(ctx, guard, spec, func(p *cli.Pipe) error {
		j.Pipe = p
		return work(j)
	})
}

func (f *pipeFlags) needsSymbols(flag string, given bool) error {
	if given && f.Symbols == "" && !strings.HasPrefix(f.Dir, preset.Prefix) {
		return fmt.Errorf("%s is for the text form; add --symbols, as in --symbols ACGT", flag)
	}
	return nil
}
