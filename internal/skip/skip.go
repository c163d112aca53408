// Package skip lets a test step aside where it can be seen to.
package skip

import (
	"fmt"
	"os"
	"os/exec"
	"testing"
)

// Aloud skips a test and also tells the terminal, since without -v the go command hides what
// a passing test prints.
func Aloud(t testing.TB, notice string) {
	t.Helper()
	if terminal, err := os.OpenFile("/dev/tty", os.O_WRONLY, 0); err == nil {
		if !testing.Verbose() {
			fmt.Fprintln(terminal, "SKIP", notice)
		}
		terminal.Close()
	}
	t.Skip(notice)
}

// Lacking is Aloud for a tool that is missing. In CI, which must have them all, it fails the test.
func Lacking(t testing.TB, notice string) {
	t.Helper()
	if os.Getenv("INSDELGEN_ALL_TARGETS") != "" {
		t.Fatal(notice)
	}
	Aloud(t, notice)
}

// Without is Lacking unless the programs are installed. What names the thing under test.
func Without(t testing.TB, what string, programs ...string) {
	t.Helper()
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			Lacking(t, fmt.Sprintf("%s is not tested: %s is not installed", what, program))
		}
	}
}
