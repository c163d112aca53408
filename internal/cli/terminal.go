package cli

import (
	"bytes"
	"errors"
	"io"
	"os"

	"golang.org/x/term"
)

// isConsole reports whether f is a terminal that a person looks at. A serial port is a
// terminal too, but neither controls this process nor shows its messages.
func isConsole(f *os.File) bool {
	if !term.IsTerminal(int(f.Fd())) {
		return false
	}
	own, _ := f.Stat()
	messages, _ := os.Stderr.Stat()
	return controls(f) || os.SameFile(own, messages)
}

// rawIfPort makes a serial port pass every byte as it is, until the program ends, and
// reports whether f is one. The speed stays as it was set.
func (g *Guard) rawIfPort(f *os.File) (isPort bool, err error) {
	fd := int(f.Fd())
	if !term.IsTerminal(fd) || isConsole(f) {
		return false, nil
	}
	before, err := term.MakeRaw(fd)
	if err == nil {
		g.atExit(func() { term.Restore(fd, before) })
	}
	return true, err
}

var errBinary = errors.New("binary output would garble this terminal; redirect it, or name a file with --out (--out - writes it here all the same)")

// A textOnly refuses to write a control character that text does not have.
type textOnly struct{ io.Writer }

func (w textOnly) Write(p []byte) (int, error) {
	if bytes.ContainsFunc(p, func(r rune) bool { return r < '\a' || r > '\r' && r < ' ' && r != '\x1b' }) {
		return 0, errBinary
	}
	return w.Writer.Write(p)
}
