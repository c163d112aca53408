package main

import (
	"fmt"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/channel"
)

// maxNoiseEdits limits --edits, each of which moves a whole codeword.
const maxNoiseEdits = 4096

// noiseFlags are the flags that corrupt and simulate share.
type noiseFlags struct {
	Edits   *int           `placeholder:"N" help:"Insertions and deletions in each codeword (default: the code's own, unless another kind of noise is given)."`
	Channel *channel.Rates `placeholder:"RATES" help:"Errors per symbol, as in del=1e-4,ins=1e-5,sub=1e-5."`
	Burst   *int           `placeholder:"N" help:"Delete N consecutive symbols at a time."`
	Every   int            `default:"10" placeholder:"N" help:"Make one burst in every N codewords (default: 10)."`
	Seed    uint64         `default:"1" placeholder:"S" help:"Seed of the noise (default: 1)."`
}

func (f noiseFlags) noise(code *model.Code) (channel.Noise, error) {
	n := channel.Noise{BurstEvery: f.Every}
	if f.Edits != nil {
		n.Edits = *f.Edits
	} else if f.Channel == nil && f.Burst == nil {
		n.Edits = code.Request.MaxEdits
	}
	if f.Channel != nil {
		n.Rates = *f.Channel
	}
	if f.Burst != nil {
		n.Burst = *f.Burst
	}
	switch {
	case n.Edits < 0 || n.Edits > maxNoiseEdits:
		return n, fmt.Errorf("--edits %d: must be 0 to %d; try --edits %d", n.Edits, maxNoiseEdits, code.Request.MaxEdits)
	case n.Burst < 0 || n.Burst > model.MaxCodewordLen:
		return n, fmt.Errorf("--burst %d: must be 0 to %d; try --burst 64", n.Burst, model.MaxCodewordLen)
	case n.BurstEvery < 1:
		return n, fmt.Errorf("--every %d: must be at least 1; try --every 10", n.BurstEvery)
	}
	return n, nil
}
