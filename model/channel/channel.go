package channel

import (
	"math"
	"math/big"
	"slices"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/rng"
)

// Noise says which edits a channel makes. Its kinds add up.
type Noise struct {
	Edits         int // insertions and deletions at random places in each codeword
	Substitutions int // changed symbols at random places in each codeword
	Rates         Rates
	Hole          Holes
	Junk          Holes       // bursts of extra symbols
	Loss          Probability // of a whole codeword
	// In one codeword of every BurstEvery, Burst consecutive symbols vanish. They
	// may run on into the next codewords.
	Burst, BurstEvery int
}

// A Channel applies seeded noise to one codeword after another.
type Channel struct {
	noise                           Noise
	alphabet                        int
	random                          *rng.Source
	del, ins, sub, hole, junk, loss uint64 // in units of 2^−63
	errors                          int
	words                           int
	burstWord                       int // which of the current BurstEvery codewords is hit
	vanishing                       int // symbols of a burst that are still to go
	skipping                        int // and those of a hole
}

// New returns a channel over an alphabet.
func New(noise Noise, alphabet int, seed uint64) *Channel {
	units := func(p Probability) uint64 { return new(big.Int).Rsh(p.value(), precision-63).Uint64() }
	return &Channel{
		noise: noise, alphabet: alphabet, random: rng.New(seed),
		del: units(noise.Rates.Del), ins: units(noise.Rates.Ins), sub: units(noise.Rates.Sub),
		hole: units(noise.Hole.Rate), junk: units(noise.Junk.Rate), loss: units(noise.Loss),
	}
}

// Sender returns the Carry of a new channel.
func (n Noise) Sender(alphabet int, seed uint64) func(word []model.Symbol) (received []model.Symbol, edits, changes int) {
	return New(n, alphabet, seed).Carry
}

// Send returns what arrives of word, and the number of edits made. A changed symbol is two.
func (c *Channel) Send(word []model.Symbol) (received []model.Symbol, edits int) {
	received, edits, changes := c.Carry(word)
	return received, edits + 2*changes
}

// Carry is Send with the insertions and deletions counted apart from the changed symbols.
func (c *Channel) Carry(word []model.Symbol) (received []model.Symbol, edits, changes int) {
	received, edits, changes = c.atRates(word)
	if c.happens(c.loss) {
		return received[:0], len(word), 0
	}
	// Deletions come first, so that none removes an inserted or changed symbol.
	insertions := c.noise.Edits
	for range c.noise.Edits {
		if c.random.Below(2) == 0 && len(received) > 0 {
			at := c.random.Below(len(received))
			received, insertions = slices.Delete(received, at, at+1), insertions-1
		}
	}
	for at, left := 0, c.noise.Substitutions; left > 0 && at < len(received); at++ {
		if c.random.Below(len(received)-at) < left {
			received[at], left, changes = c.other(received[at]), left-1, changes+1
		}
	}
	for range insertions {
		received = slices.Insert(received, c.random.Below(len(received)+1), c.symbol())
	}
	return received, edits + c.noise.Edits, changes
}

// atRates applies the errors that may befall each symbol, and the bursts.
func (c *Channel) atRates(word []model.Symbol) (received []model.Symbol, edits, changes int) {
	received = make([]model.Symbol, 0, len(word)+c.noise.Edits)
	burstAt := c.burstStart(len(word))
	for i, s := range word {
		if i == burstAt {
			c.vanishing += c.noise.Burst
		}
		if c.skipping > 0 {
			c.skipping, edits = c.skipping-1, edits+1
			continue
		}
		if c.happens(c.ins) {
			received, edits = append(received, c.symbol()), edits+1
			c.errors++
		}
		if c.happens(c.junk) {
			for range c.lengthOf(c.noise.Junk) {
				received, edits = append(received, c.symbol()), edits+1
			}
			c.errors++
		}
		fate := uint64(math.MaxUint64)
		if c.del|c.sub|c.hole != 0 {
			fate = c.random.Uint64() >> 1
		}
		if fate < c.del+c.sub+c.hole {
			c.errors++
		}
		switch {
		case c.vanishing > 0 || fate < c.del:
			c.vanishing, edits = max(c.vanishing-1, 0), edits+1
		case fate < c.del+c.sub:
			received, changes = append(received, c.other(s)), changes+1
		case fate < c.del+c.sub+c.hole:
			c.skipping, edits = c.lengthOf(c.noise.Hole)-1, edits+1
		default:
			received = append(received, s)
		}
	}
	return received, edits, changes
}

// Errors returns how many errors the channel has made at its rates. A hole or a burst of junk is one.
func (c *Channel) Errors() int { return c.errors }

func (c *Channel) lengthOf(h Holes) int { return h.Min + c.random.Below(h.Max-h.Min+1) }

func (c *Channel) happens(chance uint64) bool { return chance != 0 && c.random.Uint64()>>1 < chance }

func (c *Channel) other(s model.Symbol) model.Symbol {
	return model.Symbol((int(s) + 1 + c.random.Below(c.alphabet-1)) % c.alphabet)
}

func (c *Channel) symbol() model.Symbol { return model.Symbol(c.random.Below(c.alphabet)) }

// burstStart returns where a burst starts in the next codeword, or −1.
func (c *Channel) burstStart(length int) int {
	if c.noise.Burst == 0 || length == 0 {
		return -1
	}
	turn := c.words % c.noise.BurstEvery
	c.words++
	if turn == 0 {
		c.burstWord = c.random.Below(c.noise.BurstEvery)
	}
	if turn != c.burstWord {
		return -1
	}
	return c.random.Below(length)
}
