package cli

import (
	"errors"
	"io"
	"sync"
	"time"
)

// A Port is a serial port that passes every byte as it is. Its speed, parity, stop bits and hardware
// flow control stay as they were set, unless a speed is asked for.
type Port struct {
	device
	restore func() // the settings that it had
	closing sync.Once
}

// A device is the part of a serial.Port that is used.
type device interface {
	io.ReadWriteCloser
	Drain() error
	SetReadTimeout(time.Duration) error
}

// ErrNoPort is what OpenPort returns for a file that is something else.
var ErrNoPort = errors.New("it is not a serial port")

// drainAtExit is how long a program that is told to stop waits for a port to send what it holds.
const drainAtExit = time.Second

// Read returns io.EOF once the port has gone or is closed, and nothing if a timeout has passed.
func (p *Port) Read(b []byte) (int, error) {
	n, err := p.device.Read(b)
	if isGone(err) {
		err = io.EOF
	}
	return n, err
}

// Write writes all of b, though a signal may cut a call of the system short.
func (p *Port) Write(b []byte) (done int, err error) {
	for done < len(b) && err == nil {
		var n int
		n, err = p.device.Write(b[done:])
		done += n
		if isInterrupted(err) {
			err = nil
		}
	}
	return done, err
}

// Drain waits until the port has sent all that it holds.
func (p *Port) Drain() error {
	for {
		if err := p.device.Drain(); !isInterrupted(err) {
			return err
		}
	}
}

// Close lets the output drain for a moment, and gives the port its settings back.
func (p *Port) Close() (err error) {
	p.closing.Do(func() {
		briefly(func() { p.Drain() })
		p.restore()
		err = p.device.Close()
	})
	return err
}

// briefly waits for work that may never end, as flow control can hold the output back.
func briefly(work func()) {
	done := make(chan struct{})
	go func() {
		work()
		close(done)
	}()
	select {
	case <-done:
	case <-time.After(drainAtExit):
	}
}

// portNamed opens a file if it is a port, until the program ends. Otherwise it returns nil.
func (g *Guard) portNamed(name string, baud int) (*Port, error) {
	port, err := OpenPort(name, baud)
	if errors.Is(err, ErrNoPort) {
		return nil, nil
	} else if err == nil {
		g.AtExit(func() { port.Close() })
	}
	return port, err
}
