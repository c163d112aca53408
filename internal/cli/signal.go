package cli

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"slices"
	"sync"
	"sync/atomic"
	"syscall"
	"time"
)

// A Guard lets a signal end the program at once, whatever the command waits for, and
// yet leave nothing half done.
type Guard struct {
	held    sync.Mutex
	changed bool // a file was replaced; under held

	mu      sync.Mutex
	chores  []func()
	patient atomic.Bool
}

// Hold runs work, which must not block for long, to its end before any exit. Work
// reports whether it replaced a file.
func (g *Guard) Hold(work func() (changed bool)) {
	g.held.Lock()
	defer g.held.Unlock()
	g.changed = work() || g.changed
}

// AtExit adds a chore that is done however the program ends. The latest is done first.
func (g *Guard) AtExit(chore func()) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.chores = append(g.chores, chore)
}

// EndsOnSignal tells that a signal is the usual way to end the command. It then gets the time to return.
func (g *Guard) EndsOnSignal() { g.patient.Store(true) }

// patience is that time.
const patience = 5 * time.Second

// close waits for what is held, lets nothing more begin, and does the chores.
func (g *Guard) close() {
	g.held.Lock()
	g.mu.Lock()
	for _, chore := range slices.Backward(g.chores) {
		chore()
	}
}

// Supervise runs a command until it ends, and returns its error. If a signal ends it first, or its
// standard output is closed, it returns the signal's number.
func Supervise(screen *Screen, command func(context.Context, *Guard) error) (signalled int, err error) {
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) { // as under nohup
			signal.Notify(signals, s)
		}
	}
	signal.Ignore(syscall.SIGPIPE) // it would skip the chores; the write fails instead
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	g, done := new(Guard), make(chan error, 1)
	go func() { done <- command(ctx, g) }()

	select {
	case err := <-done:
		g.close()
		if isBrokenStdout(err) {
			screen.Clear()
			return int(syscall.SIGPIPE), nil
		}
		return 0, err
	case s := <-signals:
		signal.Reset() // a second signal kills
		cancel()
		if g.patient.Load() {
			select {
			case err := <-done:
				g.close()
				return 0, err
			case <-time.After(patience):
			}
		}
		g.close()
		message := "interrupted; no file was changed"
		if g.changed {
			message = "interrupted; the output holds what was done until then"
		}
		screen.sayLast(message)
		number, _ := s.(syscall.Signal)
		return int(number), nil
	}
}

// isBrokenStdout reports whether the reader of standard output has left, as head does.
func isBrokenStdout(err error) bool {
	failed, ok := errors.AsType[*os.PathError](err)
	return ok && failed.Path == os.Stdout.Name() && failed.Err == syscall.EPIPE
}
