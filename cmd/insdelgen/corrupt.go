package main

import (
	"context"
	"fmt"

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
  insdelgen corrupt codec --channel del=1e-3,ins=1e-4 <clean >damaged
  insdelgen corrupt codec --burst 64 --every 100 <clean >damaged`
}

func (c *corruptCmd) Run(ctx context.Context, screen *screen, guard *guard) error {
	var words, edits int64
	err := c.run(ctx, screen, guard, "corrupting", func(p *pipe) error {
		noise, err := c.noise(p.code)
		if err != nil {
			return err
		}
		link := channel.New(noise, p.code.Request.Alphabet, c.Seed)
		edit := func(word []model.Symbol) []model.Symbol {
			received, made := link.Send(word)
			words, edits = words+1, edits+int64(made)
			return received
		}
		if p.symbols != nil {
			return p.stream.RelayText(p.out, p, p.symbols, edit)
		}
		return p.stream.Relay(p.out, p, edit)
	})
	if err == nil && !c.Quiet {
		screen.say(fmt.Sprintf("made %s in %s", count(edits, "edit"), count(words, "codeword")))
	}
	return err
}
