package main

import (
	"context"
	"fmt"

	"github.com/insdelgen/insdelgen/internal/base/plural"
	"github.com/insdelgen/insdelgen/internal/cli"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/channel"
)

type corruptCmd struct {
	pipeFlags
	noiseFlags
	Quiet bool `short:"q" help:"Do not print the count of edits."`
}

func (corruptCmd) Help() string {
	return `Examples:

  insdelgen corrupt codec --edits 2 --seed 7 <clean >damaged
  insdelgen corrupt codec --channel del=1e-3,sub=0.1%,hole=1e-4:1-12 <clean >damaged
  insdelgen corrupt codec --burst 64 --every 100 <clean >damaged`
}

func (c *corruptCmd) Run(ctx context.Context, screen *cli.Screen, guard *cli.Guard) error {
	var words, edits, changes int64
	err := c.run(ctx, screen, guard, "corrupting", func(j *job) error {
		noise, err := c.noise(j.code)
		if err != nil {
			return err
		}
		link := channel.New(noise, j.code.Request.Alphabet, c.Seed)
		edit := func(word []model.Symbol) []model.Symbol {
			received, made, changed := link.Carry(word)
			words, edits, changes = words+1, edits+int64(made), changes+int64(changed)
			return received
		}
		if j.symbols != nil {
			return corruptText(j, edit)
		}
		if j.packets != nil {
			return j.packets.Relay(j.Out, j.Pipe, edit)
		}
		return j.stream.Relay(j.Out, j.Pipe, edit)
	})
	if err == nil && !c.Quiet {
		screen.Say(fmt.Sprintf("made %s in %s", plural.Changes(edits, changes), plural.Count(words, "codeword")))
	}
	return err
}

// corruptText edits each read of the inputs.
func corruptText(j *job, edit func([]model.Symbol) []model.Symbol) error {
	for _, in := range j.Inputs() {
		if err := j.stream.RelayText(j.Out, in, j.symbols, edit); err != nil {
			return err
		}
	}
	return nil
}
