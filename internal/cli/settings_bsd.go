//go:build darwin || freebsd || openbsd

package cli

import "golang.org/x/sys/unix"

const getSettings, setSettings, setSettingsAfterDrain = unix.TIOCGETA, unix.TIOCSETA, unix.TIOCSETAW
