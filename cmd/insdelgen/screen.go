package main

import (
	"fmt"
	"os"
	"sync"
	"time"

	"golang.org/x/term"
)

// A screen writes messages to standard error, and on a terminal a line of progress.
type screen struct {
	mu       sync.Mutex
	file     *os.File
	terminal bool
	next     time.Time // nothing is drawn before this, so that quick work shows nothing
	drawn    bool
}

func newScreen(f *os.File) *screen {
	return &screen{file: f, terminal: term.IsTerminal(int(f.Fd())), next: time.Now().Add(300 * time.Millisecond)}
}

// progress implements model.Progress. A total of zero means that done counts bytes.
func (s *screen) progress(stage string, done, total int64) {
	if !s.terminal {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if now := time.Now(); now.After(s.next) {
		amount := fmt.Sprintf("%.1f MiB", float64(done)/(1<<20))
		if total > 0 {
			amount = fmt.Sprintf("%d%%", 100*done/total)
		}
		fmt.Fprintf(s.file, "\r\x1b[K%s: %s", stage, amount)
		s.next, s.drawn = now.Add(100*time.Millisecond), true
	}
}

// clear removes the line of progress.
func (s *screen) clear() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.drawn {
		fmt.Fprint(s.file, "\r\x1b[K")
		s.drawn = false
	}
}

// say prints a message.
func (s *screen) say(message string) {
	s.clear()
	fmt.Fprintln(s.file, "insdelgen:", message)
}

// count returns a number and a noun that agrees with it.
func count[N int | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}
