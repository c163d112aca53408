package gen

import (
	"bytes"
	"encoding/gob"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/channel"
	"github.com/insdelgen/insdelgen/model/plan"
	"github.com/insdelgen/insdelgen/model/stream"
)

// A config is a request at a boundary of the emitter.
type config struct {
	family                   string
	alphabet, message, edits int
	flags                    string // systematic, matching, import, no-asm, long
}

var configs = []config{
	{"separator", 2, 1, 1, ""},
	{"separator", 256, 1, 1, "no-asm"},
	{"separator", 256, 251, 1, ""}, // the outer word fills the field
	{"separator", 256, 252, 1, ""}, // one more
	{"separator", 256, 253, 1, "import"},
	{"separator", 16, 11, 1, ""},
	{"separator", 16, 12, 1, "systematic"},
	{"separator", 7, 2, 1, ""},
	{"separator", 7, 3, 1, "import"},
	{"separator", 9, 30, 3, "systematic"},
	{"separator", 243, 40, 2, ""},
	{"separator", 256, 20, 17, ""}, // more roots than a vector holds
	{"separator", 256, 30, 70, ""}, // more than the field does
	{"separator", 512, 40, 70, ""}, // a register too long for a table
	{"separator", 256, 3, 1, "matching systematic"},
	{"paired", 2, 9, 1, ""},
	{"paired", 256, 1, 1, ""},
	{"paired", 256, 3000, 2, ""}, // more columns than a kernel has registers
	{"paired", 251, 100, 3, "systematic"},
	{"paired", 32, 100, 3, "import"},
	{"repetition", 3, 1, 128, ""},
	{"repetition", 4, 40, 1, "systematic no-asm"},
	{"random", 2, 3, 2, ""},
	{"random", 256, 1, 1, ""},
	{"random", 49, 4, 2, "import"},
	{"boundary", 2, 1, 1, ""},
	{"boundary", 2, 1001, 2, "systematic"},
	{"marker", 256, 1, 1, ""},
	{"marker", 2, 1, 1, ""},
	{"marker", 2, 77, 1, "import"},
	{"marker", 4, 35, 1, "no-asm"},
	{"marker", 16, 33, 1, ""},
	{"marker", 256, 17, 1, "systematic"},
	{"marker", 256, 253, 1, ""},
	{"marker", 256, 9000, 1, ""}, // loops over blocks, and is too long to shuffle
	{"marker", 2, 17003, 1, ""},
	{"marker", 256, 102400, 128, "long"},
	{"marker", 256, 65536, 32, "long"},
	{"marker", 4, 409600, 8, "long"},
	{"marker", 256, 4096, 8, "long"},
	{"boundary", 2, 819200, 128, "long"},
	{"separator", 65536, 3800, 64, "long"},
	{"paired", 65536, 51200, 128, "long"},
	{"paired", 256, 102400, 32, "long"},
	{"repetition", 2, 819200, 4, "long"},
}

// cases has the fields of Cases in testdata/driver.
type cases struct {
	Encodings                []encoding
	Decodings                []decoding
	Payload, Stream, Damaged []byte
}

type encoding struct{ Message, Codeword []uint16 }

type decoding struct {
	Received, Message []uint16
	Edits             int
}

func referenceCases(code *model.Code) (c cases) {
	r, p := rand.New(rand.NewPCG(1, 1)), code.Request.Params
	decode := func(received []model.Symbol) {
		msg, edits, _ := code.Decode(received)
		c.Decodings = append(c.Decodings, decoding{received, msg, edits})
	}
	decode(nil)
	for trial := range min(4+30_000/code.Len(), 60) {
		msg := make([]model.Symbol, p.MessageLen)
		for i := range msg {
			msg[i] = model.Symbol([...]int{r.IntN(p.Alphabet), p.Alphabet - 1, r.IntN(p.Alphabet) * r.IntN(2), 0, r.IntN(p.Alphabet)}[trial%5])
		}
		word := code.Encode(msg)
		c.Encodings = append(c.Encodings, encoding{msg, word})
		decode(word)
		decode(word[:len(word)-p.MaxEdits])
		for edits := max(p.MaxEdits-1, 1); edits <= p.MaxEdits+1; edits++ {
			// The alphabet is widened now and then, and the edits fall in a part of the word.
			link := channel.New(channel.Noise{Edits: edits}, p.Alphabet+trial%2*min(2, -p.Alphabet&0xff), r.Uint64())
			from := r.IntN(len(word)) * r.IntN(2)
			to := from + 1 + r.IntN(1+r.IntN(len(word)-from))
			part, _ := link.Send(word[from:to])
			decode(slices.Concat(word[:from], part, word[to:]))
		}
		// One changed bit must never pass for an undamaged word.
		for _, at := range []int{r.IntN(len(word)), r.IntN(len(word)), len(word) - 1} {
			changed := slices.Clone(word)
			changed[at] ^= 1 << r.IntN(p.SymbolBits())
			decode(changed)
		}
	}
	if s, err := stream.New(code); err == nil && code.Len() < 20_000 {
		var clean, damaged bytes.Buffer
		c.Payload = bytes.Repeat([]byte("payload"), p.MessageLen*p.SymbolBits()/24)
		w, link := s.NewWriter(&clean), channel.New(channel.Noise{Edits: p.MaxEdits}, p.Alphabet, 1)
		w.Write(c.Payload)
		w.Close()
		s.Relay(&damaged, bytes.NewReader(clean.Bytes()), func(word []model.Symbol) []model.Symbol {
			word, _ = link.Send(word)
			return word
		})
		c.Stream, c.Damaged = clean.Bytes(), damaged.Bytes()
	}
	return c
}

// A driver is a module of emitted packages around testdata/driver.
type driver struct {
	dir   string
	cases map[string]cases
}

func newDriver(t *testing.T) *driver {
	d := &driver{t.TempDir(), map[string]cases{}}
	root, _ := filepath.Abs("..")
	must(t, os.CopyFS(d.dir, os.DirFS("../testdata/driver")))
	writeFile(t, d.dir+"/go.mod", fmt.Sprintf("module driver\n\ngo 1.26.0\n\nrequire github.com/insdelgen/insdelgen v0.0.0\n\nreplace github.com/insdelgen/insdelgen => %q\n", root))
	return d
}

// add emits a package and registers it.
func (d *driver) add(t *testing.T, name string, code *model.Code, opts Options) {
	name = strings.ReplaceAll(name, "-", "_")
	c := referenceCases(code)
	d.cases[name], opts.Package, opts.Stream = c, name, c.Stream != nil
	emit(t, code, opts, d.dir+"/codec/"+name)

	text := fmt.Sprintf("package main\n\nimport p \"driver/codec/%s\"\n\nfunc init() {\n\ts := newSubject(p.Encode, new(p.Decoder).Decode)\n\ts.units = p.Units\n", name)
	if code.Request.Packed() {
		text += fmt.Sprintf("\taddPacked(&s, %d, p.EncodePacked, p.DecodePacked)\n", code.Request.SymbolBits())
	}
	if opts.Stream {
		text += "\taddStream(&s, p.NewWriter, p.NewReader)\n"
	}
	writeFile(t, d.dir+"/add_"+name+"_.go", text+fmt.Sprintf("\tsubjects[%q] = s\n}\n", name))
	writeFile(t, d.dir+"/codec/"+name+"/units.go", "package "+name+"\n\nvar Units *uint8\n")
	if _, err := os.Stat(d.dir + "/codec/" + name + "/insdel_vector_amd64.s"); err == nil {
		writeFile(t, d.dir+"/codec/"+name+"/units_amd64.go", "package "+name+"\n\nfunc init() { Units = &rtVectorUnits }\n")
	}
}

func (d *driver) addFrozen(t *testing.T) {
	dirs, _ := filepath.Glob("../testdata/frozen/*/")
	for _, dir := range dirs {
		if info, err := os.Stat(dir); err == nil && info.IsDir() {
			d.add(t, "frozen_"+filepath.Base(dir), open(t, dir), Options{Asm: true})
		}
	}
}

// check builds the driver for a target, and runs it.
func (d *driver) check(t *testing.T, on target) {
	var data bytes.Buffer
	must(t, gob.NewEncoder(&data).Encode(d.cases))
	writeFile(t, d.dir+"/cases", data.String())
	args := []string{"run", "-gcflags=driver/codec/...=-lang=go1.21", "-gcflags=github.com/insdelgen/insdelgen/runtime/rt=-lang=go1.21"}
	out := on.run(t, d.dir, nil, "go", slices.Concat(args, on.execFlags(t), []string{".", "cases"})...)
	if strings.Contains(out, "FAIL") || strings.Count(out, "ran ") != len(d.cases) || len(d.cases) == 0 {
		t.Error(out)
	}
}

func TestEmittedAgreesWithReference(t *testing.T) {
	t.Parallel()
	d := newDriver(t)
	d.addFrozen(t)
	for _, c := range configs {
		has := func(flag string) bool { return strings.Contains(c.flags, flag) }
		if has("long") && !long() {
			continue
		}
		req := request(c.family, c.alphabet, c.message, c.edits)
		if req.Systematic = has("systematic"); has("matching") {
			req.Decoder = model.Matching
		}
		code, err := plan.Build(t.Context(), req)
		must(t, err)
		d.add(t, fmt.Sprintf("%s_%d_%d_%d", c.family, c.alphabet, c.message, c.edits), code, Options{Import: has("import"), NoAsm: has("no-asm"), Asm: !has("no-asm")})
	}
	d.check(t, target{runtime.GOOS, runtime.GOARCH, ""})
	if long() {
		run(t, d.dir, nil, "go", "test", "./...")
		for _, on := range targets {
			t.Run(on.arch, func(t *testing.T) { d.check(t, on) })
		}
	}
}
