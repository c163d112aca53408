//go:build linux && (ppc64 || ppc64le)

package cli

import "golang.org/x/sys/unix"

const getSettings, setSettings, setSettingsAfterDrain = unix.TCGETS, unix.TCSETS, unix.TCSETSW
