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
	Edits         *int          `short:"e" placeholder:"N" help:"Insertions and deletions in each codeword (default: the code's own, unless another kind of noise is given)."`
	Substitutions *int          `placeholder:"N" help:"Changed symbols in each codeword (default: as for --edits)."`
	Channel       *channel.Spec `placeholder:"RATES" help:"Errors per symbol, and frames lost, as in del=1e-4,ins=1e-5,sub=0.1%,hole=1e-4:1-12,junk=1e-4:20-30,loss=1%."`
	Burst         *int          `placeholder:"N" help:"Delete N consecutive symbols at a time."`
	Every         int           `default:"10" placeholder:"N" help:"Make one burst in every N codewords (default: 10)."`
	Seed          uint64        `default:"1" placeholder:"S" help:"Seed of the noise (default: 1)."`
}

func (f noiseFlags) noise(code *model.Code) (n channel.Noise, err error) {
	if f.Channel != nil {
		n = f.Channel.Noise()
	} else if f.Edits == nil && f.Substitutions == nil && f.Burst == nil {
		n.Edits, n.Substitutions = code.Request.MaxEdits, code.Request.MaxSubstitutions
	}
	if f.Edits != nil {
		n.Edits = *f.Edits
	}
	if f.Substitutions != nil {
		n.Substitutions = *f.Substitutions
	}
	n.BurstEvery = f.Every
	if f.Burst != nil {
		n.Burst = *f.Burst
	}
	switch {
	case n.Edits < 0 || n.Edits > maxNoiseEdits:
		err = fmt.Errorf("--edits %d: must be 0 to %d; try --edits %d", n.Edits, maxNoiseEdits, code.Request.MaxEdits)
	case n.Substitutions < 0 || n.Substitutions > code.Len():
		err = fmt.Errorf("--substitutions %d: must be 0 to the codeword's %d symbols; try --substitutions %d", n.Substitutions,
			code.Len(), max(code.Request.MaxSubstitutions, 1))
	case n.Burst < 0 || n.Burst > model.MaxCodewordLen:
		err = fmt.Errorf("--burst %d: must be 0 to %d; try --burst 64", n.Burst, model.MaxCodewordLen)
	case n.BurstEvery < 1:
		err = fmt.Errorf("--every %d: must be at least 1; try --every 10", n.BurstEvery)
	}
	return n, err
}
