package cli

import (
	"fmt"
	"os"
	"sync"
	"time"

	"golang.org/x/term"
)

// A Screen writes messages to standard error, and on a terminal a line of progress.
type Screen struct {
	file    *os.File
	redraws bool // it is a terminal that can erase a line
	started time.Time

	mu          sync.Mutex
	stage       string // empty while there is no line to draw
	done, total int64
	status      bool // the stage is the whole line
	drawn       bool
}

// NewScreen returns the screen of a file.
func NewScreen(f *os.File) *Screen {
	s := &Screen{file: f, redraws: takesEscapes(f) && os.Getenv("TERM") != "dumb", started: time.Now()}
	if s.redraws {
		go func() {
			time.Sleep(200 * time.Millisecond) // quick work shows nothing
			for range time.Tick(100 * time.Millisecond) {
				s.draw()
			}
		}()
	}
	return s
}

// Progress implements model.Progress. A total of zero means that done counts bytes.
func (s *Screen) Progress(stage string, done, total int64) {
	if !s.redraws {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	// Jobs that run side by side report out of order.
	if stage != s.stage || total != s.total || done > s.done {
		s.stage, s.done, s.total, s.status = stage, done, total, false
	}
}

// Status shows a line in place of the progress.
func (s *Screen) Status(line string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.stage, s.status = line, true
}

func (s *Screen) draw() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.stage == "" {
		return
	}
	amount := fmt.Sprintf("%.1f MiB", float64(s.done)/(1<<20))
	if s.total > 0 {
		amount = fmt.Sprintf("%d%%", 100*min(s.done, s.total)/s.total)
	}
	line := fmt.Sprintf("%s: %s (%v)", s.stage, amount, time.Since(s.started).Truncate(time.Second))
	if s.status {
		line = s.stage
	}
	if width, _, err := term.GetSize(int(s.file.Fd())); err == nil && width > 0 {
		line = line[max(len(line)-width+1, 0):] // a line that wraps cannot be erased
	}
	fmt.Fprint(s.file, "\r\x1b[K", line)
	s.drawn = true
}

// Clear removes the line of progress.
func (s *Screen) Clear() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.erase()
}

func (s *Screen) erase() {
	if s.drawn {
		fmt.Fprint(s.file, "\r\x1b[K")
	}
	s.stage, s.drawn = "", false
}

// Say prints a message.
func (s *Screen) Say(message string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.erase()
	fmt.Fprintln(s.file, "insdelgen:", message)
}

// sayLast prints a message after which nothing is printed. It gives up on a standard
// error that is blocked.
func (s *Screen) sayLast(message string) {
	said := make(chan struct{})
	go func() {
		s.mu.Lock()
		s.erase()
		fmt.Fprintln(s.file, "insdelgen:", message)
		close(said)
	}()
	select {
	case <-said:
	case <-time.After(time.Second):
	}
}
