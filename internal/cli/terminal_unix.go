//go:build unix

package cli

import (
	"os"

	"golang.org/x/sys/unix"
)

// noTakeover keeps a port that is opened from becoming the controlling terminal.
const noTakeover = unix.O_NOCTTY

// controls reports whether a terminal is the one that controls this process.
func controls(terminal *os.File) bool {
	_, err := unix.IoctlGetInt(int(terminal.Fd()), unix.TIOCGPGRP)
	return err == nil
}
