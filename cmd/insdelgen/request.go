package main

import (
	"fmt"
	"math/big"
	"regexp"
	"sort"
	"strconv"
	"strings"

	"github.com/insdelgen/insdelgen/model"
)

// requestFlags are the flags that generate and plan share.
type requestFlags struct {
	Message    string  `required:"" placeholder:"N" help:"Symbols in a message, or bytes as in 32B and 4KiB."`
	Alphabet   int     `default:"256" placeholder:"Q" help:"Size of the alphabet: a prime power up to 256, or a power of two up to 65536 (default: 256)."`
	Family     string  `default:"auto" placeholder:"NAME" help:"marker, paired, repetition, separator, boundary, random, or auto for the shortest (default: auto)."`
	Linear     bool    `help:"Allow only linear codes."`
	Systematic bool    `help:"Put the message first in the codeword."`
	Decoder    string  `default:"fewest-edits" placeholder:"NAME" help:"The separator's decoder: fewest-edits, or the paper's matching (default: fewest-edits)."`
	Seed       *uint64 `placeholder:"S" help:"Seed of the search. The separator then draws its uneven runs at random."`
}

func (f requestFlags) request(edits int) (model.Request, error) {
	if err := model.CheckAlphabet(f.Alphabet); err != nil {
		return model.Request{}, err
	}
	length, err := messageLen(f.Message, f.Alphabet)
	req := model.Request{
		Params:  model.Params{Alphabet: f.Alphabet, MessageLen: length, MaxEdits: edits},
		Choices: model.Choices{Family: f.Family, Decoder: f.Decoder, Linear: f.Linear, Systematic: f.Systematic},
	}
	if f.Seed != nil {
		req.Seeded, req.Seed = true, *f.Seed
	}
	return req, err
}

var sizeText = regexp.MustCompile(`^(-?\d+) ?(|B|[Kk]i[Bb]|[MG]iB)$`)

// messageLen returns the symbols that --message asks for: for a size in bytes, the
// fewest that can hold them.
func messageLen(text string, alphabet int) (int, error) {
	m := sizeText.FindStringSubmatch(text)
	if m == nil {
		return 0, fmt.Errorf("--message %q: must be a number of symbols, or of bytes as in 32B or 4KiB", text)
	}
	n, err := strconv.ParseInt(m[1], 10, 32)
	if m[2] == "" && err == nil {
		return int(n), nil
	}
	const most = model.MaxMessageBits / 8
	if n *= map[string]int64{"B": 1, "KIB": 1 << 10, "MIB": 1 << 20, "GIB": 1 << 30}[strings.ToUpper(m[2])]; n < 1 || n > most {
		return 0, fmt.Errorf("--message %s: must be 1B to %dKiB; try --message 1KiB", text, most>>10)
	}
	bits, width := 8*int(n), model.Params{Alphabet: alphabet}.SymbolBits()
	least := model.CeilDiv(bits, width)
	if alphabet == 1<<width {
		return least, nil
	}
	return least + sort.Search(bits/(width-1)-least+1, func(i int) bool {
		return new(big.Int).Exp(big.NewInt(int64(alphabet)), big.NewInt(int64(least+i)), nil).BitLen() > bits
	}), nil
}
