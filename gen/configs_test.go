package gen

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
type flags string

func (f flags) has(flag string) bool { return slices.Contains(strings.Fields(string(f)), flag) }

func (f flags) number(name string, otherwise int) int {
	if _, value, ok := strings.Cut(string(f), name+"="); ok {
		fmt.Sscan(value, &otherwise)
	}
	return otherwise
}

// A config is a request at a boundary of the emitter.
type config struct {
	family                                  string
	alphabet, message, edits, substitutions int
	flags                                   // systematic, matching, import, no-asm, stream; ci or long if it is left to those runs
}

var configs = []config{
	{"separator", 2, 1, 1, 0, "ci"},
	{"separator", 256, 1, 1, 0, "no-asm ci"},
	{"separator", 256, 251, 1, 0, "ci"}, // the outer word fills the field
	{"separator", 256, 252, 1, 0, ""},   // one more
	{"separator", 256, 253, 1, 0, "import ci"},
	{"separator", 16, 11, 1, 0, "ci"},
	{"separator", 16, 12, 1, 0, "systematic ci"},
	{"separator", 7, 2, 1, 0, "ci"},
	{"separator", 7, 3, 1, 0, "import ci"},
	{"separator", 9, 30, 3, 0, "systematic"},
	{"separator", 243, 40, 2, 0, "ci"},
	{"separator", 256, 20, 17, 0, ""},   // more roots than a vector holds
	{"separator", 256, 30, 70, 0, "ci"}, // more than the field does
	{"separator", 512, 40, 70, 0, "ci"}, // a register too long for a table
	{"separator", 256, 3, 1, 0, "matching systematic"},
	{"paired", 2, 9, 1, 0, "ci"},
	{"paired", 256, 1, 1, 0, "ci"},
	{"paired", 256, 3000, 2, 0, ""}, // more columns than a kernel has registers
	{"paired", 251, 100, 3, 0, "systematic ci"},
	{"paired", 32, 100, 3, 0, "import stream ci"},
	{"paired", 65536, 90, 30, 0, "ci"}, // three planes of feedback
	{"repetition", 3, 1, 128, 0, "ci"},
	{"repetition", 4, 40, 1, 0, "systematic no-asm"},
	{"random", 2, 3, 2, 0, ""},
	{"random", 256, 1, 1, 0, "ci"},
	{"random", 49, 4, 2, 0, "import ci"},
	{"boundary", 2, 1, 1, 0, "ci"},
	{"boundary", 2, 1001, 2, 0, "systematic"},

	{"marker", 256, 1, 1, 0, ""},
	{"marker", 2, 1, 1, 0, "ci"},
	{"marker", 2, 77, 1, 0, "import"},
	{"marker", 4, 35, 1, 0, "no-asm stream"},
	{"marker", 16, 33, 1, 0, "ci"},
	{"marker", 256, 17, 1, 0, "systematic"},
	{"marker", 256, 253, 1, 0, "stream"},
	{"marker", 256, 9000, 1, 0, "ci"}, // many blocks for the kernels
	{"marker", 2, 17003, 1, 0, ""},
	{"marker", 8, 11, 1, 0, "ci"}, // symbols that do not fill bytes
	{"marker", 32, 26, 2, 0, "import stream ci"},
	{"marker", 64, 9, 1, 0, "systematic ci"},
	{"marker", 128, 2500, 1, 0, ""},
	{"marker", 256, 1, 1, 1, "ci"},
	{"marker", 256, 20, 1, 3, "stream"},
	{"marker", 256, 300, 1, 2, ""}, // two columns, and a first row that is not full
	{"marker", 256, 17, 1, 1, "systematic ci"},
	{"marker", 2, 77, 1, 2, ""},
	{"marker", 4, 35, 1, 1, "import ci"},
	{"marker", 8, 41, 1, 1, ""},
	{"marker", 32, 26, 1, 1, "ci"},
	{"marker", 256, 3000, 1, 4, ""},

	{"vt", 2, 1, 1, 0, "ci"},
	{"vt", 2, 300, 1, 0, "import"},
	{"vt", 3, 23, 1, 0, "systematic"},
	{"vt", 4, 124, 1, 0, "stream"},
	{"vt", 32, 70, 1, 0, "systematic ci"},
	{"vt", 251, 300, 1, 0, "ci"},
	{"vt", 256, 1, 1, 0, "ci"},
	{"vt", 256, 255, 1, 0, "no-asm ci"},
	{"vt", 256, 1024, 1, 0, ""},
	{"vt", 512, 600, 1, 0, "ci"},

	{"marker", 256, 102400, 128, 0, "long"},
	{"marker", 256, 65536, 32, 0, "long"},
	{"marker", 4, 409600, 8, 0, "long"},
	{"marker", 256, 4096, 8, 0, "long"},
	{"marker", 256, 1024, 40, 0, "long"},
	{"marker", 256, 102400, 8, 64, "long"},
	{"marker", 32, 163840, 2, 8, "long"},
	{"marker", 2, 819200, 2, 8, "long"},
	{"vt", 65536, 51200, 1, 0, "long"},
	{"vt", 2, 819200, 1, 0, "long"},
	{"boundary", 2, 819200, 128, 0, "long"},
	{"separator", 65536, 3800, 64, 0, "long"},
	{"paired", 65536, 51200, 128, 0, "long"},
	{"paired", 256, 102400, 32, 0, "long"},
	{"repetition", 2, 819200, 4, 0, "long"},
}

func (c config) name() string {
	return fmt.Sprintf("%s_%d_%d_%d_%d", c.family, c.alphabet, c.message, c.edits, c.substitutions)
}

func (c config) request() model.Request {
	req := request(c.family, c.alphabet, c.message, c.edits)
	req.MaxSubstitutions, req.Systematic = c.substitutions, c.has("systematic")
	if c.has("matching") {
		req.Decoder = model.Matching
	}
	req.Framing = model.Framing{Trailer: c.number("trailer", 0), Group: c.number("group", 0), Spare: c.number("spare", 0), Redraw: c.has("redraw")}
	if c.has("lsb") {
		req.Framing.BitOrder = model.LSBFirst
	}
	return req
}

// build searches with little effort, since any proved code will do.
func (c config) build(t testing.TB) *model.Code {
	req := c.request()
	if c.family != marker.Quick.Name {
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
