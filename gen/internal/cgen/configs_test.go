package cgen_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/insdelgen/insdelgen/gen/internal/gentest"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/marker"
	"github.com/insdelgen/insdelgen/model/outer"
	"github.com/insdelgen/insdelgen/model/vt"
)

// A cConfig is a code at a boundary of the C back end. It states a marker code's layout, so that
// no change of the search moves it off that boundary.
type cConfig struct {
	period                                  string // or vt
	alphabet, message, edits, substitutions int
	// Some of reach=, hit=, ahead=, columns=, trailer=, group=, spare=, wide (GF(65536)), systematic,
	// stream, packets, sync, lsb, redraw, and quick for those that run by default.
	gentest.Flags
}

var cConfigs = []cConfig{
	{"vt", 2, 1, 1, 0, ""},
	{"vt", 2, 58, 1, 0, "systematic"},
	{"vt", 2, 5000, 1, 0, ""},
	{"vt", 3, 24, 1, 0, "quick"},
	{"vt", 4, 60, 1, 0, ""},
	{"vt", 251, 300, 1, 0, "systematic"},
	{"vt", 256, 1, 1, 0, ""},
	{"vt", 256, 125, 1, 0, ""}, // the last whose sums fit 16 bits
	{"vt", 256, 126, 1, 0, ""},
	{"vt", 256, 255, 1, 0, ""},

	{"01", 256, 1, 1, 0, ""},
	{"...001.1.", 2, 1, 1, 0, ""},
	{"...001.1.", 2, 77, 2, 0, "quick ahead=1"},
	{"...001.1.", 2, 500, 1, 0, "columns=3"},
	{"0011", 4, 35, 2, 0, "systematic"},
	{"0011", 8, 41, 2, 0, "ahead=1"},
	{"001", 16, 33, 1, 0, "wide"},
	{"0011", 32, 26, 3, 0, "quick wide columns=2"},
	{"0.1", 64, 50, 1, 0, "columns=5"},
	{"0011", 128, 9, 1, 0, "wide"},
	{"0011", 256, 21, 2, 0, "wide ahead=1"},
	{"0011", 256, 22, 2, 0, "wide columns=3"},
	{"01", 256, 253, 1, 0, "reach=2"}, // the outer word fills the field
	{"0000100110101111", 256, 30, 9, 0, "reach=4"},
	{"0011", 256, 20, 1, 1, ""}, // a substitution counts as two edits
	{"0..1", 256, 4200, 1, 0, "columns=20"},
	{strings.Repeat("0011", 1024), 256, 4201, 1, 0, "wide"}, // too long for a string

	{"01", 256, 20, 1, 3, "quick hit=2 reach=2"},
	{"110", 256, 64, 2, 4, "hit=2 ahead=1"},
	{"110", 256, 65, 2, 1, "hit=2 wide"},
	{"110", 256, 66, 2, 1, "hit=2 wide"},
	{".01101", 256, 600, 2, 2, "hit=3 columns=3"},
	{"...001.1.", 2, 301, 1, 2, "hit=2 columns=2"},
	{"0011", 4, 100, 1, 2, "quick hit=1 systematic ahead=1"},
	{"...001.1.", 8, 700, 1, 1, "hit=2 wide columns=2"},
	{"001", 16, 31, 1, 1, "hit=3"},
	{"110", 32, 60, 1, 2, "hit=2"},
	{"110", 256, 600, 1, 1, "hit=2 columns=3"}, // its last marks differ from the period
	{"01", 128, 4200, 1, 1, "hit=2 wide"},

	{"1.01.01.0", 256, 64, 2, 0, "stream"},
	{"01", 256, 47, 1, 0, "quick stream group=16 spare=4"},
	{"01", 256, 8, 1, 0, "stream group=1 spare=1"},                         // one byte of payload
	{"01", 256, 9, 1, 0, "stream trailer=5"},                               // the tail fills a last frame
	{"110", 256, 120, 2, 1, "stream hit=2 wide group=3 spare=2 trailer=6"}, // with a sync word
	{"...001.1.", 2, 163, 2, 0, "quick stream lsb group=2 spare=3"},
	{"0011", 4, 70, 2, 0, "stream systematic redraw"},
	{"0011", 32, 33, 1, 0, "stream trailer=4"},
	{"vt", 16, 400, 1, 0, "stream lsb group=235 spare=20"},
	{"vt", 256, 12, 1, 0, "stream trailer=4 group=5 spare=2"},
	{"vt", 256, 4200, 1, 0, "stream group=2 spare=1"},
	{"0011", 256, 30, 2, 0, "stream sync"},

	{"01", 256, 5, 1, 0, "packets"}, // one byte of payload
	{"1.01.01.0", 256, 67, 2, 0, "quick packets"},
	{"110", 256, 28, 2, 2, "quick packets hit=2"},
	{"110", 256, 29, 2, 2, "packets hit=2 sync"},
	{"0000100110101111", 256, 120, 4, 0, "packets reach=4"},
	{"...001.1.", 2, 164, 2, 0, "packets lsb"},
	{"0011", 32, 34, 1, 0, "packets systematic"},
	{"vt", 256, 13, 1, 0, "packets"},
}

func (c cConfig) subject(t testing.TB) cSubject {
	plain := gentest.NewConfig(marker.Family.Name, c.alphabet, c.message, c.edits, c.substitutions, c.Flags)
	if c.period == vt.Family.Name {
		plain.Family = c.period
		return cSubject{name: plain.Name(), code: plain.Build(t), stream: c.Has("stream")}
	}
	return cSubject{name: plain.Name(), code: c.certify(t, plain.Request()), stream: c.Has("stream")}
}

// certify returns the marker code with the fewest parity rows that the certificate accepts.
func (c cConfig) certify(t testing.TB, req model.Request) *model.Code {
	layout := fmt.Sprintf(`{"period": %q, "reach": %d, "ahead": %d, "hit": %d}`, c.period,
		c.Number("reach", 3), c.Number("ahead", 0), c.Number("hit", 0))
	spec := outer.Spec{Alphabet: 256, Extension: 1, Columns: c.Number("columns", 1)}
	if c.Has("wide") {
		spec.Alphabet = 65536
	}
	prove := func(damage int) (*model.Code, error) {
		scheme, err := marker.Family.Open(req, model.Parts{
			Outer: &spec, Layout: []byte(layout), Certificate: fmt.Appendf(nil, `{"damage": %d}`, damage),
		})
		if err != nil {
			return nil, err
		}
		return model.Certify(t.Context(), req, marker.Family, scheme)
	}
	var code *model.Code
	var err error
	for spec.Roots = 1; spec.Roots < 80; spec.Roots++ {
		for damage := spec.Roots; damage > 0; damage-- {
			code, err = prove(damage)
			if err == nil {
				return code
			} else if !strings.Contains(err.Error(), "claims") {
				break
			}
		}
	}
	t.Fatalf("%s: %v", req.Flags(), err)
	return nil
}

// cSubjects returns the quick subjects, or all of them with the frozen samples.
func cSubjects(t testing.TB, all bool) (subjects []cSubject) {
	for _, c := range cConfigs {
		if all || c.Has("quick") {
			subjects = append(subjects, c.subject(t))
		}
	}
	const frozen = "../../../testdata/frozen/"
	locks := []string{frozen + "marker/" + model.LockName}
	if all {
		locks, _ = filepath.Glob(frozen + "*/" + model.LockName)
		nested, _ := filepath.Glob(frozen + "*/*/" + model.LockName)
		locks = append(locks, nested...)
	}
	for _, lock := range locks {
		dir := filepath.Dir(lock)
		code := gentest.Open(t, dir)
		family := code.Family.Name
		if (family == marker.Family.Name || family == vt.Family.Name) && code.Request.Alphabet <= 256 {
			name := strings.NewReplacer("-", "_", string(filepath.Separator), "_").Replace(dir[len(frozen):])
			streams := code.Format > 1 && !code.Request.Framing.Packets && code.Request.Framing.Check(code.Request.Params) == nil
			subjects = append(subjects, cSubject{"frozen_" + name, code, streams, dir})
		}
	}
	return subjects
}
