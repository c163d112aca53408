package main

import (
	"bufio"
	"bytes"
	"io"
	"maps"
	"os"
	"os/exec"
	"os/signal"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"
	"golang.org/x/sys/unix"

	"github.com/insdelgen/insdelgen/internal/testutil/skip"
)

const frozenCode = "../../testdata/frozen/marker"

// onTerminal starts the command with a terminal of its own.
func onTerminal(t *testing.T, kind string, args ...string) (*exec.Cmd, *os.File) {
	cmd := exec.CommandContext(t.Context(), "insdelgen", args...)
	cmd.Env = append(os.Environ(), "TERM="+kind)
	terminal, err := pty.Start(cmd)
	if err != nil {
		skip.Lacking(t, "there is no pseudo-terminal: "+err.Error())
	}
	t.Cleanup(func() { terminal.Close() })
	return cmd, terminal
}

// await polls until a condition holds.
func await(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for start := time.Now(); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Since(start) > time.Minute {
			t.Fatal("gave up waiting for", what)
		}
	}
}

func TestProgressAndInterrupt(t *testing.T) {
	t.Parallel()
	passOnSignals()
	dir := t.TempDir()
	cmd, terminal := onTerminal(t, "xterm", "--message", "64KiB", "--edits", "32", "--out", dir+"/codec")
	screen, line := bufio.NewReader(terminal), regexp.MustCompile(`\x1b\[K(.+): (\d+)% \(\d+s\)$`)
	reached := map[string]int{}
	for range 10 {
		shown, err := screen.ReadString('%')
		elapsed, _ := screen.ReadString(')')
		shown += elapsed
		m := line.FindStringSubmatch(shown)
		if m == nil {
			t.Fatalf("the terminal shows %q, %v", shown, err)
		}
		share, _ := strconv.Atoi(m[2])
		if share < reached[m[1]] {
			t.Errorf("%s goes back from %d%% to %d%%", m[1], reached[m[1]], share)
		}
		reached[m[1]] = share
	}
	terminal.WriteString("\x03")
	rest, _ := io.ReadAll(screen)
	cmd.Wait()
	if cmd.ProcessState.ExitCode() != 130 || !strings.Contains(string(rest), "interrupted") || len(readTree(dir)) != 1 {
		t.Errorf("the command ends with %v, shows %q and leaves %d files", cmd.ProcessState, rest, len(readTree(dir))-1)
	}
}

func TestDumbTerminal(t *testing.T) {
	t.Parallel()
	cmd, terminal := onTerminal(t, "dumb", "--message", "64KiB", "--edits", "32", "--out", t.TempDir()+"/codec")
	time.Sleep(time.Second)
	terminal.WriteString("\x03")
	shown, _ := io.ReadAll(terminal)
	cmd.Wait()
	if bytes.Contains(shown, []byte("\x1b")) {
		t.Errorf("the terminal shows %q", shown)
	}
}

func TestNoBinaryOnTheConsole(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	tree{"text": "plain text\n", "binary": "\x00\x01\x02"}.write(t, dir)
	shell(t, ".", nil, "for f in "+dir+"/*; do insdelgen encode "+frozenCode+" $f -o $f.sent; done")
	for args, want := range map[string]string{
		"encode /text": "would garble", "corrupt /text.sent": "would garble", "decode /binary.sent": "would garble",
		"decode /text.sent": "plain text", "decode /binary.sent --out -": "\x00\x01\x02",
	} {
		words := strings.Fields(args)
		cmd, terminal := onTerminal(t, "xterm", append([]string{words[0], frozenCode, dir + words[1]}, words[2:]...)...)
		shown, _ := io.ReadAll(terminal)
		err := cmd.Wait()
		if !bytes.Contains(shown, []byte(want)) || (err != nil) != (want == "would garble") ||
			err != nil && bytes.Contains(shown, []byte{0}) {
			t.Errorf("%s shows %q, and ends with %v", args, shown, err)
		}
	}
}

// passOnSignals keeps the commands from inheriting a signal as ignored, as they would under nohup
// or in the background. The test itself still takes no notice of it.
func passOnSignals() {
	for _, s := range []os.Signal{syscall.SIGHUP, os.Interrupt} {
		if signal.Ignored(s) {
			signal.Notify(make(chan os.Signal, 1), s)
		}
	}
}

func TestOneSignalEndsAnyWait(t *testing.T) {
	t.Parallel()
	passOnSignals()
	for _, s := range []syscall.Signal{syscall.SIGTERM, syscall.SIGHUP, syscall.SIGINT} {
		for _, wait := range []string{"to open", "to read", "to write"} {
			dir := t.TempDir()
			tree{"out": "old"}.write(t, dir)
			before, fifo := readTree(dir), t.TempDir()+"/fifo"
			syscall.Mkfifo(fifo, 0o600)
			r, w, _ := os.Pipe()
			cmd := exec.CommandContext(t.Context(), "insdelgen", "encode", frozenCode, "--out", dir+"/out")
			waits := func() bool { return len(readTree(dir)) > len(before) }
			switch wait {
			case "to open":
				cmd.Args = append(cmd.Args, fifo)
			case "to read":
				cmd.Stdin = r
			default:
				cmd.Args, cmd.Stdout = append(cmd.Args[:3], "/dev/zero"), w
				waits = func() bool {
					held, _ := unix.IoctlGetInt(int(r.Fd()), unix.TIOCINQ)
					return held > 0
				}
			}
			if err := cmd.Start(); err != nil {
				t.Fatal(err)
			}
			await(t, "the command", waits)
			cmd.Process.Signal(s)
			cmd.Wait()
			if cmd.ProcessState.ExitCode() != 128+int(s) || !maps.Equal(before, readTree(dir)) {
				t.Errorf("%v in a wait %s: ends with %v, and leaves %v", s, wait, cmd.ProcessState, readTree(dir))
			}
			r.Close()
			w.Close()
		}
	}
}

// A port starts out as a terminal does: it echoes, waits for a line, and changes some bytes.
func TestPorts(t *testing.T) {
	t.Parallel()
	passOnSignals()
	dir, every := t.TempDir(), make([]byte, 1024)
	for i := range every {
		every[i] = byte(i)
	}
	tree{"file": string(every)}.write(t, dir)
	shell(t, ".", nil, "insdelgen encode "+frozenCode+" "+dir+"/file -o "+dir+"/sent")
	sent := readTree(dir)["sent"]
	far, port, err := pty.Open()
	if err != nil {
		skip.Lacking(t, "there is no pseudo-terminal: "+err.Error())
	}
	defer far.Close()
	defer port.Close()
	raw := func() bool {
		state, _ := unix.IoctlGetTermios(int(port.Fd()), unix.TCGETS)
		return state.Lflag&unix.ICANON == 0
	}

	shell(t, ".", nil, "insdelgen encode "+frozenCode+" "+dir+"/file >"+port.Name())
	got := make([]byte, len(sent))
	io.ReadFull(far, got)
	if string(got) != sent {
		t.Error("the port changes what encode writes")
	}
	shell(t, ".", nil, "! insdelgen decode "+frozenCode+" --out "+port.Name()+" "+port.Name()+" "+dir+"/missing")
	if raw() {
		t.Fatal("a port that is both input and output is left raw")
	}

	for _, flag := range []string{"--single", "--keep-going"} {
		cmd := exec.CommandContext(t.Context(), "insdelgen", "decode", frozenCode,
			"--in", port.Name(), "--out", dir+"/"+flag, flag)
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		await(t, "raw mode", raw)
		far.WriteString(sent)
		status := 0
		if flag != "--single" {
			await(t, "the draft", func() bool {
				for name, text := range readTree(dir) {
					if strings.HasPrefix(name, ".insdel") && text == string(every) {
						return true
					}
				}
				return false
			})
			cmd.Process.Signal(os.Interrupt)
			status = 130
		}
		cmd.Wait()
		if cmd.ProcessState.ExitCode() != status || readTree(dir)[flag] != string(every) || raw() {
			t.Errorf("%s ends with %v, keeps %d bytes, and leaves the port raw: %v", flag,
				cmd.ProcessState, len(readTree(dir)[flag]), raw())
		}
	}
}
