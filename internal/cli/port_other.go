//go:build !(linux || darwin || freebsd || openbsd || windows)

package cli

import (
	"os"

	"golang.org/x/term"
)

const noTakeover = 0

// OpenPort finds no port on a system that go.bug.st/serial lacks. The commands still read and write one as a file.
func OpenPort(string, int) (*Port, error) { return nil, ErrNoPort }

func (g *Guard) adopt(f *os.File, _ int) (drain func() error, err error) {
	fd := int(f.Fd())
	if !term.IsTerminal(fd) || isConsole(f) {
		return nil, nil
	}
	before, err := term.MakeRaw(fd)
	if err == nil {
		g.AtExit(func() { term.Restore(fd, before) })
	}
	return func() error { return nil }, err
}

func isGone(error) bool            { return false }
func isInterrupted(error) bool     { return false }
func hasPerson(*os.File) bool      { return sameFile(os.Stdin, os.Stdout) }
func takesEscapes(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// Unlock does nothing here.
func Unlock(*os.File) {}
