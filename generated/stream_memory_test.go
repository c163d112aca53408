package generated

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"

	"github.com/insdelgen/insdelgen/generated/packet"
	"github.com/insdelgen/insdelgen/generated/rough"
	"github.com/insdelgen/insdelgen/internal/testutil/skip"
)

// Package hash/crc32 allocates its tables at the start, and 8 KiB more when it is first used.
func TestSmallTargetsDoWithoutCRC32(t *testing.T) {
	skip.Without(t, "what a small target links", "go")
	for target, want := range map[string]bool{"GOARCH=arm": false, "GOFLAGS=-tags=tinygo": false, "GOARCH=arm64": true} {
		list := exec.CommandContext(t.Context(), "go", "list", "-deps", "./serial", "./dna", "./packet")
		list.Env = append(os.Environ(), "GOOS=linux", target)
		out, err := list.Output()
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Contains(string(out), "hash/crc32"); got != want {
			t.Errorf("with %s, linking hash/crc32 is %v", target, got)
		}
	}
}

func allocated(run func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	run()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

// A rotten link loses a piece of every tenth frame. It is written when it is read.
type rotten struct {
	bytes.Buffer
	frames, hole int
	more         func() bool
}

func (l *rotten) Write(p []byte) (int, error) {
	if l.frames++; l.frames%10 == 0 {
		l.Buffer.Write(p[l.hole:])
		return len(p), nil
	}
	return l.Buffer.Write(p)
}

func (l *rotten) Read(p []byte) (int, error) {
	for l.Len() == 0 && l.more() {
	}
	return l.Buffer.Read(p)
}

// transfer returns the bytes allocated while n pieces of 1000 bytes cross a rotten link.
func transfer[W io.WriteCloser, R io.Reader](t *testing.T, newWriter func(io.Writer) W, newReader func(io.Reader) R, hole, n int) uint64 {
	link, piece := &rotten{hole: hole}, make([]byte, 1000)
	link.Grow(1 << 14)
	return allocated(func() {
		w, sent, got := newWriter(link), 0, 0
		link.more = func() bool {
			if sent++; sent > n {
				w.Close()
				return false
			}
			w.Write(piece)
			return true
		}
		for r, err := newReader(link), error(nil); err != io.EOF; {
			var size int
			if size, err = r.Read(piece); err != nil && err != io.EOF {
				t.Fatal(err)
			}
			got += size
		}
		if got != n*len(piece) {
			t.Fatalf("%d bytes arrive", got)
		}
	})
}

func TestTenMegabytesNeedNoMoreMemoryThanOne(t *testing.T) {
	for name, run := range map[string]func(int) uint64{
		"rebuilding": func(n int) uint64 { return transfer(t, packet.NewWriter, packet.NewReader, 30, n) },
		"salvage":    func(n int) uint64 { return transfer(t, rough.NewWriter, rough.NewReader, 12, n) },
	} {
		// The runtime itself allocates a little now and then.
		if one, ten := run(1000), run(10_000); ten > one+8192 {
			t.Errorf("%s: %d bytes for 1 MB, and %d for 10 MB", name, one, ten)
		} else {
			t.Logf("%s: %d and %d bytes", name, one, ten)
		}
	}
}
