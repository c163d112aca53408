package gentest

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/marker"
	"github.com/insdelgen/insdelgen/model/plan"
)

// The flags of a config are words, some of which have the form name=number.
type Flags string

func (f Flags) Has(flag string) bool { return slices.Contains(strings.Fields(string(f)), flag) }

func (f Flags) Number(name string, otherwise int) int {
	if _, value, ok := strings.Cut(string(f), name+"="); ok {
		fmt.Sscan(value, &otherwise)
	}
	return otherwise
}

// A Config is a request at a boundary of the emitter.
type Config struct {
	Family                                  string
	Alphabet, Message, Edits, Substitutions int
	// systematic, matching, import, no-asm, stream; ci or long if it is left to those runs
	Flags
}

func (c Config) Name() string {
	return fmt.Sprintf("%s_%d_%d_%d_%d", c.Family, c.Alphabet, c.Message, c.Edits, c.Substitutions)
}

func (c Config) Request() model.Request {
	req := Request(c.Family, c.Alphabet, c.Message, c.Edits)
	req.MaxSubstitutions, req.Systematic = c.Substitutions, c.Has("systematic")
	if c.Has("matching") {
		req.Decoder = model.Matching
	}
	req.Framing = model.Framing{
		Trailer: c.Number("trailer", 0), Group: c.Number("group", 0), Spare: c.Number("spare", 0), Redraw: c.Has("redraw"),
	}
	req.Framing.Sync, req.Framing.Packets = c.Has("sync"), c.Has("packets")
	if c.Has("lsb") {
		req.Framing.BitOrder = model.LSBFirst
	}
	return req
}

// Build searches with little effort, since any proved code will do.
func (c Config) Build(t testing.TB) *model.Code {
	req := c.Request()
	if c.Family != marker.Quick.Name {
		code, err := plan.Build(t.Context(), req)
		must(t, err)
		return code
	}
	scheme, err := marker.Quick.Search(t.Context(), req, model.MaxCodewordLen)
	must(t, err)
	code, err := model.Certify(t.Context(), req, marker.Family, scheme)
	must(t, err)
	return code
}

func NewConfig(family string, alphabet, message, edits, substitutions int, flags Flags) Config {
	return Config{family, alphabet, message, edits, substitutions, flags}
}
