package bridge

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"sync"
	"sync/atomic"
	"time"

	"github.com/insdelgen/insdelgen/internal/cli"
)

const (
	// After so long a silence, a reader looks at what it has without waiting for more.
	silence = 10 * time.Millisecond
	// A port that has gone is looked for so often.
	reopenEvery = 100 * time.Millisecond
)

// A line is a port that is opened again whenever it has gone. Until then its calls wait.
type line struct {
	Options
	closed  chan struct{}
	arrived atomic.Int64

	mu   sync.Mutex
	port *cli.Port // nil while it is gone
}

func openLine(opts Options) (*line, error) {
	l := &line{Options: opts, closed: make(chan struct{})}
	err := l.open()
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, failed
	} else if errors.Is(err, cli.ErrNoPort) {
		return nil, fmt.Errorf("%s is not a serial port; name one such as /dev/ttyUSB0 or COM3", l.Port)
	}
	return l, err
}

func (l *line) open() error {
	port, err := cli.OpenPort(l.Port, l.Baud)
	if err != nil {
		return err
	}
	l.port = port
	return port.SetReadTimeout(silence)
}

// get returns the port, or nil if it is gone and has not come back after a moment.
func (l *line) get() (*cli.Port, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	select {
	case <-l.closed:
		return nil, fs.ErrClosed
	default:
	}
	if l.port == nil {
		time.Sleep(reopenEvery)
		if l.open() == nil {
			l.Say(l.Port + " is back")
		}
	}
	return l.port, nil
}

// drop closes a port that has failed, unless the other direction has done so.
func (l *line) drop(port *cli.Port) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.port == port {
		l.Say(l.Port + " has gone; waiting for it to come back")
		port.Close()
		l.port = nil
	}
}

func (l *line) close() {
	close(l.closed)
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.port != nil {
		l.port.Close()
		l.port = nil
	}
}

// Write sends one frame. If the port fails, it sends all of that frame again once the port is back.
func (l *line) Write(frame []byte) (int, error) {
	for {
		port, err := l.get()
		if err != nil {
			return 0, err
		}
		if port == nil {
			continue
		}
		if n, err := port.Write(frame); err == nil {
			return n, nil
		}
		l.drop(port)
	}
}

// drain waits until the port has sent all that it holds.
func (l *line) drain() {
	if port, _ := l.get(); port != nil {
		port.Drain() // an error comes back with the next write
	}
}

// A lineReader reads a line until a context is done. It returns nothing after a silence.
type lineReader struct {
	*line
	ctx context.Context
}

func (r lineReader) Read(b []byte) (int, error) {
	port, err := r.get()
	if port == nil || r.ctx.Err() != nil {
		return 0, errors.Join(err, r.ctx.Err())
	}
	n, err := port.Read(b)
	r.arrived.Add(int64(n))
	if err != nil {
		r.drop(port)
	}
	return n, nil
}
