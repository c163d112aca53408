package main

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"

	"github.com/insdelgen/insdelgen/model"
)

// requestFlags are the flags that decide the bytes on the wire. Generate and plan share
// them. One that is zero was not given.
type requestFlags struct {
	Message size `short:"m" xor:"size" placeholder:"N" help:"Symbols in a message, or bytes as in 32B and 4KiB. A k is 1024."`
	Payload size `xor:"size" placeholder:"N" help:"In place of --message: the bytes that a packet, or a frame of a stream, carries."`
	Edits   *int `short:"e" placeholder:"K" help:"Insertions and deletions that a codeword must survive."`

	Packets  bool   `group:"Packets and streams" help:"Send packets of 0 to --payload bytes, each with a CRC, in place of a stream."`
	Spare    *int   `group:"Packets and streams" placeholder:"R" help:"Spare frames after each group, any R of whose frames may then be lost."`
	Group    *int   `group:"Packets and streams" placeholder:"G" help:"Data frames in a group; G + R is at most 255."`
	Trailer  *int   `group:"Packets and streams" placeholder:"BYTES" help:"Bytes of a frame that number and check it (default: 7). Fewer let more wrong frames pass."`
	Sync     bool   `group:"Packets and streams" help:"Send a sync word before a short frame too, so that a slow reader soon finds its place after a hole."`
	NoSync   bool   `group:"Packets and streams" help:"Send no sync word before a large frame. That saves a few bytes, and makes a lost frame slow to pass."`
	BitOrder string `group:"Packets and streams" placeholder:"ORDER" help:"msb or lsb: which packed symbols of a byte the link sends first (default: msb)."`

	Substitutions *int    `group:"The code" placeholder:"S" help:"Changed symbols that it must survive as well (default: 0). Any further one costs two edits."`
	Alphabet      *int    `group:"The code" placeholder:"Q" help:"Size of the alphabet: a prime power up to 256, or a power of two up to 65536 (default: 256)."`
	Codeword      size    `group:"The code" xor:"size" placeholder:"N" help:"In place of --message: the most symbols that a codeword may have."`
	Nonlinear     bool    `group:"The code" help:"Let auto take the vt code, which is shortest for one edit but has no matrix."`
	Family        string  `group:"The code" placeholder:"NAME" help:"marker, vt, paired, repetition, separator, boundary, random, or auto for the shortest (default: auto)."`
	Linear        bool    `group:"The code" help:"Allow only linear codes."`
	Systematic    bool    `group:"The code" help:"Put the message first in the codeword."`
	Layout        string  `group:"The code" placeholder:"LAYOUT" help:"Prove this marker layout in place of a search. Plan prints one, such as 15+0011:9x8."`
	Seed          *uint64 `group:"The code" placeholder:"S" help:"Seed of the search."`
	Decoder       string  `group:"The code" placeholder:"NAME" help:"The separator's decoder: fewest-edits, or the paper's matching (default: fewest-edits)."`
	Runs          string  `group:"The code" placeholder:"SOURCE" help:"Take the separator, with the paper's runs: random (Section 6) or small-bias (Section 7)."`

	MaxRun *int   `group:"Strands" placeholder:"N" help:"The most times that a symbol may stand in a row, in every strand. Limits cost one byte of a frame."`
	GC     string `group:"Strands" name:"gc" placeholder:"MIN-MAX" help:"The share of G and C in every strand, in per cent, as in 40-60."`
}

// given returns the value of a flag, or otherwise its default.
func given(flag *int, otherwise int) int {
	if flag == nil {
		return otherwise
	}
	return *flag
}

// sized reports whether a flag gives the message's size.
func (f requestFlags) sized() bool { return cmp.Or(f.Message, f.Payload, f.Codeword) != "" }

// streams reports whether a flag makes sense only for a stream.
func (f requestFlags) streams() bool {
	return f.Payload != "" || f.Spare != nil || f.Group != nil || f.Trailer != nil || f.BitOrder != "" || f.NoSync || f.Sync ||
		f.MaxRun != nil || f.GC != ""
}

// request returns what the flags ask for. A size that is missing counts as the least
// that a stream allows, as does one that --codeword is yet to decide; missing edits count as 1.
func (f requestFlags) request() (req model.Request, err error) {
	req = model.Request{
		Params: model.Params{
			Alphabet: given(f.Alphabet, 256), MaxEdits: given(f.Edits, 1), MaxSubstitutions: given(f.Substitutions, 0),
		},
		Choices: model.Choices{
			Family: cmp.Or(f.Family, model.Auto), Decoder: cmp.Or(f.Decoder, model.FewestEdits), Runs: f.Runs, Layout: f.Layout,
			Linear: f.Linear, Nonlinear: f.Nonlinear, Systematic: f.Systematic,
		},
		Framing: model.Framing{
			Trailer: given(f.Trailer, 0), Group: given(f.Group, 0), Spare: given(f.Spare, 0),
			BitOrder: f.BitOrder, NoSync: f.NoSync, Sync: f.Sync, Packets: f.Packets,
		}.Canonical(),
	}
	if f.Seed != nil {
		req.Seeded, req.Seed = true, *f.Seed
	}
	if err := model.CheckAlphabet(req.Alphabet); err != nil {
		return req, err
	}
	req.Framing.Limits, err = f.limits()
	req.Framing.Redraw = req.Framing.Limits != model.Limits{}
	if err != nil {
		return req, err
	}
	if given(f.Trailer, 1) == 0 {
		return req, errors.New("--trailer 0: a frame needs its number and its check; leave the flag out")
	}
	payload := 1
	switch {
	case f.Message != "":
		req.MessageLen, err = f.Message.symbols("--message", req.Alphabet)
		return req, err
	case f.Payload != "":
		payload, err = f.Payload.bytes("--payload")
	case f.Codeword != "":
		req.Codeword, err = f.codeword(req.Params)
	}
	req.MessageLen = req.Framing.MessageLen(req.Alphabet, payload)
	if err == nil && req.MessageLen*req.SymbolBits() > model.MaxMessageBits {
		err = fmt.Errorf("--payload %s: with its trailer a frame must fit in %dKiB; try --payload 1KiB", f.Payload, model.MaxMessageBits>>13)
	}
	return req, err
}

var percentages = regexp.MustCompile(`^(\d{1,3}) ?%? ?(?:-|–|\.\.|:) ?(\d{1,3}) ?%?$`)

func (f requestFlags) limits() (l model.Limits, err error) {
	l.MaxRun = given(f.MaxRun, 0)
	if m := percentages.FindStringSubmatch(f.GC); m != nil {
		l.MinGC, _ = strconv.Atoi(m[1])
		l.MaxGC, _ = strconv.Atoi(m[2])
	}
	switch {
	case given(f.MaxRun, 1) < 1:
		err = fmt.Errorf("--max-run %d: must be at least 1; try --max-run 3", l.MaxRun)
	case f.GC != "" && l.MaxGC == 0:
		err = fmt.Errorf("--gc %s: must be two whole percentages; try --gc 40-60", f.GC)
	}
	return l, err
}

// codeword returns the symbols that --codeword allows: for a size in bytes, as many as fit.
func (f requestFlags) codeword(p model.Params) (int, error) {
	q, err := f.Codeword.read("--codeword")
	if q.unitBits != 0 {
		q.n = q.n * q.unitBits / p.SymbolBits()
	}
	if err == nil && (q.n < 2 || q.n > model.MaxCodewordLen) {
		err = fmt.Errorf("--codeword %s: must be 2 to %d symbols; try --codeword 128", f.Codeword, model.MaxCodewordLen)
	}
	return q.n, err
}

// reading says how a size was read, if there could be doubt.
func (f requestFlags) reading() string {
	return cmp.Or(f.Message.reading("--message"), f.Payload.bytesReading("--payload"), f.Codeword.reading("--codeword"))
}
