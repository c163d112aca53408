//go:build linux || darwin || freebsd || openbsd

package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"go.bug.st/serial"
	"golang.org/x/sys/unix"
	"golang.org/x/term"
)

// noTakeover keeps a terminal that is opened from becoming the controlling one.
const noTakeover = unix.O_NOCTTY

// OpenPort opens a serial port. A baud of 0 keeps its speed.
func OpenPort(name string, baud int) (*Port, error) {
	if info, err := os.Stat(name); err != nil || info.Mode()&fs.ModeCharDevice == 0 {
		return nil, errors.Join(ErrNoPort, err)
	}
	// This does not wait for a carrier. It stays open beside the library's own, since macOS forgets the
	// settings at the last close.
	f, err := os.OpenFile(name, os.O_RDONLY|noTakeover|unix.O_NONBLOCK, 0)
	if err != nil {
		return nil, errors.Join(ErrNoPort, err)
	}
	fd := int(f.Fd())
	before, err := unix.IoctlGetTermios(fd, getSettings)
	if err != nil || isConsole(f) {
		f.Close()
		return nil, ErrNoPort
	}
	device, err := openWith(name, fd, before, baud)
	restore := func() {
		unix.IoctlSetTermios(fd, setSettings, before)
		f.Close()
	}
	if err != nil {
		restore()
		return nil, err
	}
	return &Port{device: device, restore: restore}, nil
}

// openWith lets the library open a port of which fd is open already, and keeps the user's settings.
func openWith(name string, fd int, before *unix.Termios, baud int) (serial.Port, error) {
	mode := &serial.Mode{BaudRate: baud}
	if baud == 0 {
		mode.BaudRate = int(before.Ospeed)
	}
	if before.Cflag&unix.PARENB != 0 {
		mode.Parity = serial.EvenParity
		if before.Cflag&unix.PARODD != 0 {
			mode.Parity = serial.OddParity
		}
	}
	if before.Cflag&unix.CSTOPB != 0 {
		mode.StopBits = serial.TwoStopBits
	}
	device, err := serial.Open(name, mode)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	// The library locks others out, but encode and decode may share a port. It also turns flow control off.
	unix.IoctlSetInt(fd, unix.TIOCNXCL, 0)
	if now, err := unix.IoctlGetTermios(fd, getSettings); err == nil && before.Cflag&unix.CRTSCTS != 0 {
		now.Cflag |= unix.CRTSCTS
		unix.IoctlSetTermios(fd, setSettings, now)
	}
	return device, nil
}

// adopt sets up standard input or output until the program ends, if it is a port. The library opens
// only by name, which this process may have no right to do, so it is needed just for a new speed.
func (g *Guard) adopt(f *os.File, baud int) (drain func() error, err error) {
	fd := int(f.Fd())
	before, err := unix.IoctlGetTermios(fd, getSettings)
	if err != nil || isConsole(f) {
		return nil, nil
	}
	drain = func() error {
		now, err := unix.IoctlGetTermios(fd, getSettings)
		for err == nil {
			err = unix.IoctlSetTermios(fd, setSettingsAfterDrain, now)
			if !isInterrupted(err) {
				break
			}
			err = nil
		}
		return err
	}
	g.AtExit(func() {
		briefly(func() { drain() })
		unix.IoctlSetTermios(fd, setSettings, before)
	})
	if baud != 0 {
		device, err := openWith(fmt.Sprint("/dev/fd/", fd), fd, before, baud)
		if err != nil {
			return nil, fmt.Errorf("--baud: %w; name the port with --in or --out", err)
		}
		return drain, device.Close()
	}
	raw := *before
	raw.Iflag, raw.Oflag, raw.Lflag = 0, 0, 0
	raw.Cflag = raw.Cflag&^unix.CSIZE | unix.CS8 | unix.CLOCAL | unix.CREAD
	raw.Cc[unix.VMIN], raw.Cc[unix.VTIME] = 1, 0
	return drain, unix.IoctlSetTermios(fd, setSettings, &raw)
}

func isGone(err error) bool {
	failed, ok := errors.AsType[*serial.PortError](err)
	return ok && failed.Code() == serial.PortClosed || errors.Is(err, unix.EIO) || errors.Is(err, unix.ENXIO)
}

func isInterrupted(err error) bool { return errors.Is(err, unix.EINTR) }

// hasPerson reports whether a person seems to sit at a terminal. That it controls this process is not enough,
// since a service takes the first port that it opens for its controlling terminal. But a person's shell gives
// each command a process group of its own, and a terminal is seldom both the input and the output of a service.
func hasPerson(terminal *os.File) bool {
	if _, err := unix.IoctlGetInt(int(terminal.Fd()), unix.TIOCGPGRP); err != nil {
		return false
	}
	session, _ := unix.Getsid(0)
	return unix.Getpgrp() != session || sameFile(os.Stdin, os.Stdout)
}

// takesEscapes reports whether a terminal can erase a line.
func takesEscapes(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// Unlock lets any program open a terminal, though the one before has locked it and gone.
func Unlock(terminal *os.File) { unix.IoctlSetInt(int(terminal.Fd()), unix.TIOCNXCL, 0) }
