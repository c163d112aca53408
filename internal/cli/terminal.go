package cli

import (
	"bytes"
	"errors"
	"io"
	"os"

	"golang.org/x/term"
)

// isConsole reports whether f is a terminal that a person looks at. A serial port is a terminal too.
func isConsole(f *os.File) bool {
	return term.IsTerminal(int(f.Fd())) && (sameFile(f, os.Stderr) || hasPerson(f))
}

// UsesConsole reports whether a person types the standard input, and reads the standard output.
func UsesConsole() bool { return isConsole(os.Stdin) && isConsole(os.Stdout) }

func sameFile(a, b *os.File) bool {
	first, _ := a.Stat()
	second, _ := b.Stat()
	return os.SameFile(first, second)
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
