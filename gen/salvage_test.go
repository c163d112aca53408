package gen

import (
	"bytes"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/insdelgen/insdelgen/gen/internal/gentest"
	"github.com/insdelgen/insdelgen/internal/engine/salvager"
	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/internal/testutil/skip"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/channel"
	"github.com/insdelgen/insdelgen/model/plan"
	"github.com/insdelgen/insdelgen/model/rng"
	regroup "github.com/insdelgen/insdelgen/runtime/rt"
)

// salvageCodes returns a code for each branch of the template, and in CI all frozen ones.
func salvageCodes(t *testing.T) []*model.Code {
	mixed, single := gentest.Request("marker", 4, 60, 1), gentest.Request("vt", 256, 20, 1)
	mixed.MaxSubstitutions = 1
	var codes []*model.Code
	for _, req := range []model.Request{mixed, single} {
		code, err := plan.Sketch(t.Context(), req)
		must(t, err)
		codes = append(codes, code)
	}
	dirs := []string{"../testdata/frozen/marker-systematic", "../testdata/frozen/paired-wide"}
	if skip.Thorough() {
		dirs, _ = filepath.Glob("../testdata/frozen/*")
	}
	for _, dir := range dirs {
		if _, err := os.Stat(dir + "/insdel.json"); err == nil {
			codes = append(codes, gentest.Open(t, dir))
		}
	}
	return codes
}

// salvageCases returns calls of Probe in the named package, and what the commands' salvager
// makes of the same words.
func salvageCases(name string, l *link.Link) (calls, want string) {
	p, random := l.Code.Request.Params, rng.New(1)
	s, codec, size := salvager.New(l.Code), l.NewCodec(), model.CeilDiv(p.SymbolBits(), 8)
	for trial := range 24 {
		sent, clean := make([]byte, l.FrameBytes()), make([]byte, size*l.Code.Len())
		for i := range sent {
			sent[i] = byte(random.Uint64())
		}
		codec.EncodeFrame(clean, sent)
		symbols := make([]model.Symbol, l.Code.Len())
		regroup.SplitBits(8*size, symbols, clean)
		noise := channel.Noise{Edits: trial % 4 * p.MaxEdits, Substitutions: trial / 4, Burst: trial % 5 / 4 * 5, BurstEvery: 1}
		symbols, _ = channel.New(noise, p.Alphabet, uint64(trial)).Send(symbols)
		word := make([]byte, size*len(symbols))
		regroup.JoinBits(8*size, word, symbols)
		before := size * (trial % 3 * 2)
		input := slices.Concat(clean[len(clean)-before:], word, clean)
		calls += fmt.Sprintf("\tprintln(%s.Probe([]byte(%q), []byte(%q), []byte(%q), 0, %d, %d))\n",
			name, sent, word, input, before/2/size*size, 2*before)

		accept := func(frame []byte) bool {
			want += fmt.Sprintf("%08x ", crc32.ChecksumIEEE(frame))
			return bytes.Equal(frame, sent)
		}
		frame := make([]byte, len(sent))
		whole := s.SalvageWhole(frame, word, accept)
		want += fmt.Sprint(whole, " ")
		start, end, edits, ok := s.SalvageFrame(frame, input, 0, before/2/size*size, 2*before, true, accept)
		want += fmt.Sprintln(start, end, edits, ok)
	}
	return calls, want
}

// Emitted code must make the same offers as the commands, in the same order, on every platform.
func TestEmittedSalvageAgreesWithTheCommands(t *testing.T) {
	t.Parallel()
	dir := newModule(t, "probe")
	probe, err := os.ReadFile("../testdata/salvage/probe.go")
	must(t, err)

	var imports, calls string
	var want, names []string
	for i, code := range salvageCodes(t) {
		l, err := link.New(code)
		if err != nil {
			continue
		}
		name := fmt.Sprint(code.Family.Name, i)
		emit(t, code, Options{Package: name, Stream: true, Salvage: true, Import: i%4 != 0}, dir+"/"+name)
		gentest.WriteFile(t, dir+"/"+name+"/probe.go", strings.Replace(string(probe), "package probe", "package "+name, 1))
		more, answers := salvageCases(name, l)
		imports, calls = imports+fmt.Sprintf("import \"probe/%s\"\n", name), calls+more
		for line := range strings.Lines(answers) {
			want, names = append(want, line), append(names, name)
		}
		if !strings.Contains(answers, "true\n") || !strings.Contains(answers, "true ") {
			t.Errorf("%s recovers nothing:\n%s", name, answers)
		}
	}
	gentest.WriteFile(t, dir+"/main.go", "package main\n\n"+imports+"\nfunc main() {\n"+calls+"}\n")

	check := func(t *testing.T, on target) {
		args := slices.Concat([]string{"run", "-gcflags=probe/...=-lang=go1.21 -dwarf=false"}, on.execFlags(t), []string{"."})
		got := slices.Collect(strings.Lines(on.run(t, dir, nil, "go", args...)))
		if len(got) != len(want) {
			t.Fatalf("got %d lines, want %d: %s", len(got), len(want), got)
		}
		for i := range got {
			if got[i] != want[i] {
				t.Errorf("%s, line %d:\n got %swant %s", names[i], i, got[i], want[i])
			}
		}
	}
	check(t, host)
	for _, on := range targets {
		t.Run(on.arch, func(t *testing.T) {
			skip.LeaveToCI(t, "salvaging on "+on.arch)
			check(t, on)
		})
	}
}
