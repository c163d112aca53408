// Package skip lets a test step aside where it can be seen to, and says how much a run asks for.
// This file is all of it.
package skip

import (
	"fmt"
	"os"
	"os/exec"
	"testing"
)

// Long reports whether the long tests are asked for.
func Long() bool { return os.Getenv("INSDELGEN_LONG") != "" }

// AllTargets reports whether every target and configuration is asked for, as in CI.
func AllTargets() bool { return os.Getenv("INSDELGEN_ALL_TARGETS") != "" }

// Thorough reports whether the run has time for slow cases: in CI, or in a long run.
func Thorough() bool { return Long() || AllTargets() }

// LeaveToCI skips a test that takes too long for every run.
func LeaveToCI(t testing.TB, what string) {
	t.Helper()
	if !Thorough() {
		Aloud(t, what+" is left to CI; set INSDELGEN_ALL_TARGETS=1")
	}
}

// Effort returns quick, or thorough in a long run.
func Effort(quick, thorough int) int {
	if Long() {
		return thorough
	}
	return quick
}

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
	if AllTargets() {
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
