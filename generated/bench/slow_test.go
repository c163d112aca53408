package bench

import (
	"bytes"
	"compress/flate"
	"io"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"github.com/insdelgen/insdelgen/internal/testutil/damage"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/channel"
	"github.com/insdelgen/insdelgen/model/plan"
	"github.com/insdelgen/insdelgen/model/stream"
)

func streamOf(b *testing.B, req model.Request) *stream.Stream {
	code, err := plan.Build(b.Context(), req)
	if err != nil {
		b.Fatal(err)
	}
	s, err := stream.New(code)
	if err != nil {
		b.Fatal(err)
	}
	return s
}

// through returns what arrives of data over a channel.
func through(s *stream.Stream, data []byte, noise channel.Noise) []byte {
	var clean, wire bytes.Buffer
	w, link := s.NewWriter(&clean), channel.New(noise, 256, 1)
	w.Write(data)
	w.Close()
	s.Relay(&wire, &clean, func(word []model.Symbol) []model.Symbol {
		word, _ = link.Send(word)
		return word
	})
	return wire.Bytes()
}

// BenchmarkSlowPaths times what the decode command does on hard input, each beside an easier job.
func BenchmarkSlowPaths(b *testing.B) {
	random := rand.New(rand.NewPCG(7, 7))
	data := damage.Word(random, 100_000, 256)
	read := func(s *stream.Stream, wire []byte) func(int) {
		return func(int) { io.Copy(io.Discard, s.NewReader(b.Context(), bytes.NewReader(wire))) }
	}

	short := streamOf(b, model.Request{Params: model.Params{MessageLen: 64, MaxEdits: 2}})
	compare(b, "garbage", "repairs", read(short, data), read(short, through(short, data, channel.Noise{Edits: 2})[:len(data)]))

	long := streamOf(b, model.Request{
		Params: model.Params{MessageLen: 1900, MaxEdits: 1}, Choices: model.Choices{Layout: "9+011:17x8"},
	})
	rate := channel.ProbabilityOf(3e-3)
	noisy := through(long, data, channel.Noise{Rates: channel.Rates{Del: rate, Sub: rate}})
	compare(b, "salvage", "flates", read(long, noisy), func(int) {
		w, _ := flate.NewWriter(io.Discard, 2) // level 1 gives up on random bytes, as gzip -1 does not
		w.Write(data)
		w.Close()
	})

	oligos := streamOf(b, model.Request{
		Params: model.Params{Alphabet: 4, MessageLen: 124, MaxEdits: 1}, Choices: model.Choices{Family: "vt"},
		Framing: model.Framing{Group: 235, Spare: 20},
	})
	bases, _ := stream.NewSymbols("ACGT", 4)
	var strands strings.Builder
	w := oligos.NewTextWriter(&strands, bases)
	w.Write(data)
	w.Close()
	noise := bytes.Map(func(r rune) rune { return rune("ACGT"[r]) }, damage.Word(random, 1_300_000, 4))
	recoverFrom := func(reads string) func(int) {
		return func(int) {
			oligos.Recover(b.Context(), io.Discard, stream.PoolOptions{Symbols: bases}, strings.NewReader(reads))
		}
	}
	clean := strings.Repeat(strands.String(), 3)
	for _, line := range []struct {
		name string
		size int
	}{{"short", 20_000}, {"long", len(noise)}} {
		compare(b, "random bases, "+line.name, "clean", recoverFrom(string(noise[:line.size])), recoverFrom(clean[:line.size]))
	}

	b.Run("memory", func(b *testing.B) {
		var before runtime.MemStats
		for b.Loop() {
			runtime.GC()
			runtime.ReadMemStats(&before)
			var held heapAtFirstWrite
			oligos.Recover(b.Context(), &held, stream.PoolOptions{Symbols: bases}, strings.NewReader(strands.String()))
			b.ReportMetric(float64(held.HeapAlloc-before.HeapAlloc)/float64(len(data)), "files")
		}
	})
}

// A heapAtFirstWrite notes the live memory when the output begins, which is when a pool holds most.
type heapAtFirstWrite struct{ runtime.MemStats }

func (h *heapAtFirstWrite) Write(p []byte) (int, error) {
	if h.HeapAlloc == 0 {
		runtime.GC()
		runtime.ReadMemStats(&h.MemStats)
	}
	return len(p), nil
}
