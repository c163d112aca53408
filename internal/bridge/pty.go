package bridge

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/creack/pty"
	"golang.org/x/term"

	"github.com/insdelgen/insdelgen/internal/cli"
)

// A PTY is a pseudo-terminal that a program opens, through a link, as if it were the port.
type PTY struct {
	*os.File // the bridge's end
	// The program's end is held open too. So the program may close and reopen it, and what arrives meanwhile waits.
	far  *os.File
	link string
}

// OpenPTY makes a pseudo-terminal and a symbolic link to it. It replaces no file.
func OpenPTY(link string) (*PTY, error) {
	near, far, err := pty.Open()
	if errors.Is(err, pty.ErrUnsupported) {
		return nil, errors.New("this system has no pseudo-terminals; leave the flag out, and use standard input and output")
	} else if err != nil {
		return nil, err
	}
	_, err = term.MakeRaw(int(far.Fd()))
	if err == nil {
		err = os.Symlink(far.Name(), link)
	}
	if errors.Is(err, fs.ErrExist) {
		err = fmt.Errorf("%s exists; choose another name, or remove it if a bridge that was killed has left it", link)
	}
	if err != nil {
		near.Close()
		far.Close()
		return nil, err
	}
	return &PTY{near, far, link}, nil
}

// Unlock undoes the lock of a program that has gone, which holding its end open would keep.
func (p *PTY) Unlock() { cli.Unlock(p.far) }

// RemoveLink removes the link, unless something else has taken its place.
func (p *PTY) RemoveLink() {
	if target, _ := os.Readlink(p.link); target == p.far.Name() {
		os.Remove(p.link)
	}
}
