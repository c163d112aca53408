package ports

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"log"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"
	tarm "github.com/tarm/serial"
	"go.bug.st/serial"

	codec "github.com/insdelgen/insdelgen/generated/board"
	"github.com/insdelgen/insdelgen/internal/testutil/skip"
)

// The shortest timeout that tarm/serial has.
const timeout = 100 * time.Millisecond

// At a timeout the first returns 0 and nil, and the second 0 and io.EOF.
var libraries = map[string]func(path string) (io.ReadCloser, error){
	"go.bug.st": func(path string) (io.ReadCloser, error) {
		port, err := serial.Open(path, &serial.Mode{BaudRate: 115200})
		if err != nil {
			return nil, err
		}
		return port, port.SetReadTimeout(timeout)
	},
	"tarm": func(path string) (io.ReadCloser, error) {
		return tarm.OpenPort(&tarm.Config{Name: path, Baud: 115200, ReadTimeout: timeout})
	},
}

// withPorts runs a test with each library on a pseudo-terminal, whose other end is wire.
func withPorts(t *testing.T, test func(t *testing.T, wire io.Writer, port io.ReadCloser)) {
	for name, open := range libraries {
		t.Run(name, func(t *testing.T) {
			wire, terminal, err := pty.Open()
			if err != nil {
				skip.Lacking(t, "there is no pseudo-terminal: "+err.Error())
			}
			defer wire.Close()
			defer terminal.Close()
			port, err := open(terminal.Name())
			if err != nil {
				t.Fatal(err)
			}
			defer port.Close()
			test(t, wire, port)
		})
	}
}

// A scripted port takes the next step of the sender each time the real one times out.
type scripted struct {
	io.ReadCloser
	steps []func()
}

func (s *scripted) Read(p []byte) (int, error) {
	n, err := s.ReadCloser.Read(p)
	if n == 0 && len(s.steps) > 0 {
		s.steps[0]()
		s.steps = s.steps[1:]
	}
	return n, err
}

func TestPausesHolesAndARestart(t *testing.T) {
	withPorts(t, func(t *testing.T, wire io.Writer, port io.ReadCloser) {
		var first, second, logged bytes.Buffer
		before := codec.NewWriter(&first)
		io.WriteString(before, "before the restart, ")
		before.Flush()
		text := strings.Repeat("after it, ", 40)
		after := codec.NewWriter(&second)
		io.WriteString(after, text)
		after.Close()

		send := func(b []byte) func() { return func() { wire.Write(b) } }
		log.SetOutput(&logged)
		defer log.SetOutput(os.Stderr)
		got := Receive(&scripted{port, []func(){
			send(first.Next(20)), send(first.Bytes()), send(second.Next(100)),
			send(second.Bytes()[64:]), func() { port.Close() },
		}})
		want := regexp.MustCompile(`^.* cut off before frame 1.*\n.* a stream has ended\n.* the port failed: .*\n$`)
		if string(got) != "before the restart, "+text || !want.Match(logged.Bytes()) {
			t.Errorf("got %q, and the log is\n%s", got, &logged)
		}
	})
}

// A counted port tells how often it was read.
type counted struct {
	io.Reader
	reads int
}

func (c *counted) Read(p []byte) (int, error) {
	c.reads++
	return c.Reader.Read(p)
}

func TestOneTimeoutEndsARead(t *testing.T) {
	withPorts(t, func(t *testing.T, _ io.Writer, port io.ReadCloser) {
		src := &counted{Reader: port}
		r := codec.NewReader(src)
		r.Live(true)
		if _, err := r.Read(make([]byte, 1)); !errors.Is(err, codec.IdleError{}) || !os.IsTimeout(err) || src.reads != 1 {
			t.Errorf("%v after %d reads", err, src.reads)
		}
	})
}

func TestACSVReaderStopsAtTheEnd(t *testing.T) {
	withPorts(t, func(t *testing.T, wire io.Writer, port io.ReadCloser) {
		w := codec.NewWriter(wire)
		io.WriteString(w, "a,b\nc,d")
		w.Close()
		r := codec.NewReader(port)
		r.Live(true)
		r.Multistream(false)
		rows, err := csv.NewReader(r).ReadAll()
		if err != nil || !slices.Equal(slices.Concat(rows...), []string{"a", "b", "c", "d"}) {
			t.Errorf("%q, %v", rows, err)
		}
	})
}

func TestThePageShowsThisLoop(t *testing.T) {
	page, _ := os.ReadFile("../../reference/streams.md")
	source, _ := os.ReadFile("receive.go")
	_, body, _ := strings.Cut(string(source), "(data []byte) {")
	loop := strings.TrimSuffix(strings.ReplaceAll(body, "\n\t", "\n"), "}\n")
	if body == "" || !strings.Contains(string(page), loop) {
		t.Errorf("docs/reference/streams.md should have%s", loop)
	}
}
