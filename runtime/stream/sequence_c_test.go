package stream_test

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/insdelgen/insdelgen/gen"
	"github.com/insdelgen/insdelgen/internal/testutil/skip"
	"github.com/insdelgen/insdelgen/model"
)

// buildC compiles the emitted sequencer with the stage's small lap, and returns the program.
func (g *stage) buildC(t *testing.T) string {
	l := spec{
		family: "vt", message: smallPayload + 4, edits: 1, Framing: model.Framing{Trailer: 4, Group: g.group, Spare: g.spare},
	}.build(t)
	pkg, err := gen.Render(l.Code, gen.Options{Package: "codec", Import: true, Stream: true, COut: "c"})
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	for name, text := range pkg.CFiles {
		for macro, value := range map[string]int{
			"CODEC_LAP": smallLap, "CODEC_HORIZON": smallHorizon, "CODEC_SPARE_HORIZON": g.sizes().SpareHorizon,
		} {
			text = regexp.MustCompile(`#define `+macro+` .*`).ReplaceAll(text, fmt.Append(nil, "#define ", macro, " ", value))
		}
		if err := os.WriteFile(filepath.Join(dir, name), text, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	program := filepath.Join(dir, "sequencer")
	build := exec.Command("gcc", "-std=c99", "-O1", "-fsanitize=undefined", "-fsanitize-undefined-trap-on-error",
		"-I", dir, "-o", program, "../../testdata/c/sequencer.c")
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	return program
}

func (g *stage) writeScripts(to io.WriteCloser) {
	defer to.Close()
	w := bufio.NewWriter(to)
	defer w.Flush()
	for script := range g.scripts(scriptLen()) {
		for _, s := range script {
			if f := s.frame; f != nil {
				later := map[bool]byte{true: 1}[f.Later]
				w.Write([]byte{'f', byte(f.Tag), byte(f.Position), later, byte(f.Kind), byte(f.Spare), byte(f.Size)})
				w.Write(f.body)
			} else {
				w.WriteByte(s.event)
			}
		}
		if w.WriteByte('.') != nil {
			return
		}
	}
}

// readReports returns the events of one script, in the form that the Go sequencer's have.
func readReports(r io.Reader, all []told) ([]told, error) {
	const needInput, data, lost, end, mismatch = 0, 1, 2, 3, 4
	missing := 0
	for e := make([]byte, 4); ; {
		if _, err := io.ReadFull(r, e); err != nil || e[0] == needInput {
			return all, err
		}
		switch e[0] {
		case data:
			all, missing = append(all, told{step: int(e[1]), sender: int(e[2]), number: int(e[3]), lost: missing}), 0
		case lost:
			missing = int(e[2])
		case end, mismatch:
			all[len(all)-1].end, all[len(all)-1].mismatch = e[0] == end, e[0] == mismatch
		default:
			all = append(all, told{step: int(e[1]), cutOff: true})
		}
	}
}

// The C must satisfy the oracle. It must also report just what Go does when that has the differences
// that docs/internals/reader.md lists, so no other difference can go unlisted.
func TestEverySequenceInC(t *testing.T) {
	skip.Without(t, "the sequencer in C", "gcc")
	eachStage(t, func(t *testing.T, g *stage) {
		cmd := exec.CommandContext(t.Context(), g.buildC(t))
		in, _ := cmd.StdinPipe()
		out, _ := cmd.StdoutPipe()
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { cmd.Wait() })
		go g.writeScripts(in)

		likeC := g.sizes()
		likeC.Tracks, likeC.Candidates = 1, 1+min(g.spare, 1)
		var inC, inGo []told
		r, faults := bufio.NewReader(out), 0
		for script := range g.scripts(scriptLen()) {
			var err error
			inC, err = readReports(r, inC[:0])
			if err != nil {
				t.Fatalf("%s: %v", nameOfScript(script), err)
			}
			inGo = g.play(script, likeC, true, inGo[:0])
			if err := (oracle{g, true}).check(script, inC); err != nil || !slices.Equal(inC, inGo) {
				t.Errorf("%s: %v\nC:  %v\nGo: %v", nameOfScript(script), err, inC, inGo)
				faults++
			}
			if faults == 3 {
				return
			}
		}
	})
}
