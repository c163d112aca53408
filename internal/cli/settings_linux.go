//go:build !(ppc64 || ppc64le)

package cli

import "golang.org/x/sys/unix"

// These requests have the speed as a number.
const getSettings, setSettings, setSettingsAfterDrain = unix.TCGETS2, unix.TCSETS2, unix.TCSETSW2
