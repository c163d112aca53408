package main

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"
	"golang.org/x/sys/unix"
	"golang.org/x/term"

	"github.com/insdelgen/insdelgen/internal/testutil/skip"
)

const examples = "../../generated/"

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A cable is a pseudo-terminal that stands for a serial port. The test is at its far end.
type cable struct{ far, port *os.File }

func newCable(t testing.TB) cable {
	far, port, err := pty.Open()
	if err != nil {
		skip.Lacking(t, "there is no pseudo-terminal: "+err.Error())
	}
	t.Cleanup(func() {
		far.Close()
		port.Close()
	})
	return cable{far, port}
}

func newRawCable(t testing.TB) cable {
	c := newCable(t)
	_, err := term.MakeRaw(int(c.port.Fd()))
	check(t, err)
	return c
}

func (c cable) settings() *unix.Termios {
	state, _ := unix.IoctlGetTermios(int(c.port.Fd()), unix.TCGETS)
	return state
}

// relay copies until an end closes. It drops and changes one byte in so many, unless that is 0.
func relay(to io.Writer, from io.Reader, oneIn int) {
	r := rand.New(rand.NewPCG(1, uint64(oneIn)))
	for buf := make([]byte, 4096); ; {
		n, err := from.Read(buf)
		var out []byte
		for _, b := range buf[:n] {
			if oneIn == 0 || r.IntN(oneIn) > 0 {
				out = append(out, b)
			} else if r.IntN(2) == 0 {
				out = append(out, ^b)
			}
		}
		if _, failed := to.Write(out); failed != nil || err != nil {
			return
		}
	}
}

func join(a, b cable, oneIn int) {
	go relay(a.far, b.far, oneIn)
	go relay(b.far, a.far, oneIn)
}

// A running is a command, with pipes to its standard input and output.
type running struct {
	*exec.Cmd
	in  io.WriteCloser
	out *bufio.Reader
	log string // the file that has its standard error
}

func start(t testing.TB, args ...string) running {
	passOnSignals()
	r := running{Cmd: exec.CommandContext(t.Context(), "insdelgen", args...), log: t.TempDir() + "/log"}
	log, err := os.Create(r.log)
	check(t, err)
	defer log.Close()
	out, w, err := os.Pipe()
	check(t, err)
	defer w.Close()
	out.SetReadDeadline(time.Now().Add(time.Minute))
	r.in, err = r.StdinPipe()
	check(t, err)
	r.Stdout, r.Stderr, r.out = w, log, bufio.NewReader(out)
	check(t, r.Start())
	return r
}

func (r running) said() string {
	text, _ := os.ReadFile(r.log)
	return string(text)
}

func (r running) awaitSaying(t *testing.T, text string) {
	t.Helper()
	await(t, "the message "+text, func() bool { return strings.Contains(r.said(), text) })
}

func (r running) expect(t testing.TB, want string) {
	t.Helper()
	if got, err := r.out.ReadString('\n'); got != want {
		t.Fatalf("got %q and %v, want %q\n%s", got, err, want, r.said())
	}
}

func (r running) stop(t *testing.T) {
	t.Helper()
	r.Process.Signal(os.Interrupt)
	if err := r.Wait(); err != nil || !strings.Contains(r.said(), " sent, ") {
		t.Errorf("it ends with %v, and says\n%s", err, r.said())
	}
}

func TestTwoBridgesCarryAMegabyteEachWay(t *testing.T) {
	t.Parallel()
	cables := []cable{newRawCable(t), newRawCable(t)}
	join(cables[0], cables[1], 1000)
	var files [2][]byte
	var bridges [2]running
	arrived := make(chan bool)
	for i, c := range cables {
		files[i] = make([]byte, 1<<20)
		rand.NewChaCha8([32]byte{byte(i)}).Read(files[i])
		bridges[i] = start(t, "bridge", examples+"kib", c.port.Name())
	}
	for i, b := range bridges {
		go func() {
			b.in.Write(files[i])
			b.in.Close()
		}()
		go func() {
			got, _ := io.ReadAll(b.out)
			arrived <- bytes.Equal(got, files[1-i]) && b.Wait() == nil
		}()
	}
	if first, second := <-arrived, <-arrived; !first || !second || !strings.Contains(bridges[0].said(), "salvaged") {
		t.Errorf("the bridges say\n%s%s", bridges[0].said(), bridges[1].said())
	}
}

// startC runs a C program at the far end of a cable, behind a link that damages one byte in so many.
func startC(t *testing.T, c cable, oneIn int, codec, source string, args ...string) *exec.Cmd {
	skip.Without(t, "the bridge against C", "cc")
	program, dir := t.TempDir()+"/program", examples+codec+"/c/"
	shell(t, ".", nil, fmt.Sprint("cc -I ", dir, " -o ", program, " ", source, " ", dir, codec, ".c"))
	cmd := exec.CommandContext(t.Context(), program, args...)
	in, err := cmd.StdinPipe()
	check(t, err)
	out, err := cmd.StdoutPipe()
	check(t, err)
	check(t, cmd.Start())
	go relay(in, c.far, oneIn)
	go relay(c.far, out, oneIn)
	return cmd
}

func TestBridgeToAStreamInC(t *testing.T) {
	t.Parallel()
	c := newRawCable(t)
	const file = "../../README.md"
	want, err := os.ReadFile(file)
	check(t, err)
	b := start(t, "bridge", examples+"board", c.port.Name())
	device := startC(t, c, 500, "board", "../../docs/examples/c/board/main.c", file)
	got := make([]byte, len(want))
	io.ReadFull(b.out, got)
	b.in.Write(got)
	b.in.Close()
	if err := device.Wait(); err != nil || b.Wait() != nil || !bytes.Equal(got, want) {
		t.Errorf("the device ends with %v, and the bridge says\n%s", err, b.said())
	}
}

func TestBridgeToPacketsInC(t *testing.T) {
	t.Parallel()
	c := newRawCable(t)
	b := start(t, "bridge", examples+"modem", c.port.Name())
	startC(t, c, 1000, "modem", "../../testdata/c/echo.c")
	io.WriteString(b.in, "not a packet\n")
	for i := range 50 {
		line := strings.Repeat(fmt.Sprintf("%02x", i/2), i/2) + "\n"
		io.WriteString(b.in, line)
		b.expect(t, line)
	}
	c.far.Write(make([]byte, 80))
	io.WriteString(b.in, "ff\n")
	b.expect(t, "ff\n")
	b.stop(t)
	for _, want := range []string{"not sent: line 1", "lost about 1 packet", "51 packets sent, 51 received"} {
		if !strings.Contains(b.said(), want) {
			t.Errorf("%q is missing from\n%s", want, b.said())
		}
	}
}

func TestPyserialThroughTheBridge(t *testing.T) {
	t.Parallel()
	const python = "/usr/bin/python3"
	if exec.Command(python, "-c", "import serial").Run() != nil {
		skip.Lacking(t, "pyserial is not tried: Debian's python3-serial is missing")
	}
	host, device, link := newRawCable(t), newRawCable(t), t.TempDir()+"/link"
	join(host, device, 200)
	near := start(t, "bridge", examples+"board", host.port.Name(), "--pty", link)
	far := start(t, "bridge", examples+"board", device.port.Name())
	go io.Copy(far.in, far.out)
	near.awaitSaying(t, "can now open")
	for _, line := range []string{"first", "after it was closed"} {
		if got := shell(t, ".", nil, python+" ../../docs/examples/bridge/ask.py "+link+" '"+line+"'"); got != line+"\n" {
			t.Errorf("got %q\n%s", got, near.said())
		}
	}
	second := start(t, "bridge", examples+"board", device.port.Name(), "--pty", link)
	if second.Wait() == nil || !strings.Contains(second.said(), "exists") {
		t.Errorf("a second bridge says %s", second.said())
	}
	near.stop(t)
	if left, _ := filepath.Glob(filepath.Dir(link) + "/*"); len(left) > 0 {
		t.Errorf("%v is left", left)
	}
}

func TestBridgeGoesOnThroughMishaps(t *testing.T) {
	t.Parallel()
	adapter, peer := t.TempDir()+"/adapter", newRawCable(t)
	// Closing the far end is like pulling the plug.
	plug := func() *os.File {
		c := newRawCable(t)
		os.Remove(adapter)
		check(t, os.Symlink(c.port.Name(), adapter))
		return c.far
	}
	// carry passes on what the peer sends for a line, as it is.
	carry := func(to io.Writer, b running, line string) {
		io.WriteString(b.in, line)
		_, err := io.CopyN(to, peer.far, 81)
		check(t, err)
	}
	far := plug()
	b, sender := start(t, "bridge", examples+"serial", adapter), start(t, "bridge", examples+"serial", peer.port.Name())
	carry(far, sender, "one\n")
	b.expect(t, "one\n")

	carry(io.Discard, sender, "lost\n")
	carry(far, sender, "two\n")
	b.expect(t, "two\n")
	b.awaitSaying(t, "frame 1 is lost")

	os.Remove(adapter)
	far.Close()
	b.awaitSaying(t, "has gone")
	far = plug()
	b.awaitSaying(t, "is back")
	carry(far, sender, "three\n")
	b.expect(t, "three\n")

	sender.Process.Kill()
	sender.Wait()
	carry(far, start(t, "bridge", examples+"serial", peer.port.Name()), "four\n")
	b.expect(t, "four\n")
	b.awaitSaying(t, "has restarted")
	b.stop(t)
}

// With nobody reading at the far end, the bridge must stop taking input.
func TestBridgePushesBack(t *testing.T) {
	t.Parallel()
	b := start(t, "bridge", examples+"kib", newRawCable(t).port.Name())
	time.AfterFunc(time.Second, func() { b.Process.Signal(os.Interrupt) })
	if n, _ := b.in.Write(make([]byte, 64<<20)); n > 1<<20 {
		t.Errorf("it takes %d bytes", n)
	}
}

func TestAPortKeepsItsSettings(t *testing.T) {
	t.Parallel()
	for _, how := range []string{"--in PORT", "--in PORT --baud 57600", "<PORT", "<PORT --baud 57600"} {
		c := newCable(t)
		before := c.settings()
		before.Iflag |= unix.IXOFF
		before.Cflag = before.Cflag&^(unix.CBAUD|unix.CLOCAL) | unix.B4800 | unix.CSTOPB | unix.CRTSCTS
		check(t, unix.IoctlSetTermios(int(c.port.Fd()), unix.TCSETS, before))
		// As under systemd, the shell leads a session, so a port that it opens becomes the controlling terminal.
		out := t.TempDir() + "/out"
		cmd := exec.CommandContext(t.Context(), "sh", "-c",
			"exec insdelgen decode "+frozenCode+" --single --out "+out+" "+strings.Replace(how, "PORT", c.port.Name(), 1))
		cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
		check(t, cmd.Start())
		speed := map[bool]uint32{false: unix.B4800, true: unix.B57600}[strings.Contains(how, "baud")]
		await(t, how+" to set the port up", func() bool {
			now := c.settings()
			const kept = unix.CSTOPB | unix.CRTSCTS | unix.CLOCAL
			return now.Lflag&unix.ISIG == 0 && now.Iflag&unix.IXOFF == 0 &&
				now.Cflag&kept == kept && now.Cflag&unix.CBAUD == speed
		})
		sent := shell(t, ".", nil, "seq 300 | insdelgen encode "+frozenCode)
		c.far.WriteString("\x1c\x03" + sent)
		if err := cmd.Wait(); err != nil || *c.settings() != *before {
			t.Errorf("%s ends with %v, and leaves %+v of %+v", how, err, c.settings(), before)
		}
	}
}

// BenchmarkBridgeDelay reports the median time from a line going into one bridge until it comes out of the other.
func BenchmarkBridgeDelay(b *testing.B) {
	for _, codec := range []string{"board", "modem"} {
		b.Run(codec, func(b *testing.B) {
			near, far := newRawCable(b), newRawCable(b)
			join(near, far, 0)
			from, to := start(b, "bridge", examples+codec, near.port.Name()), start(b, "bridge", examples+codec, far.port.Name())
			var delays []time.Duration
			for b.Loop() {
				began := time.Now()
				io.WriteString(from.in, "c0ffee\n")
				to.expect(b, "c0ffee\n")
				delays = append(delays, time.Since(began))
			}
			slices.Sort(delays)
			b.ReportMetric(delays[len(delays)/2].Seconds()*1000, "ms")
		})
	}
}
