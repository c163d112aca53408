package link

import (
	"math/rand/v2"

	"github.com/insdelgen/insdelgen/model/marker"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

// This file lets a reader pass over garbage quickly, by a test of the marks that takes a few instructions for each symbol.

const (
	// patientSearches is how many searches in a row must fail before the input is suspected of being garbage.
	patientSearches = 16
	// Decoding and salvage soon see that garbage is no long word, so only shorter ones gain from a matcher.
	maxMatchedLen = 512
	// Garbage may be searched once in about so many words' length, which is too seldom to cost much.
	garbageWords = 400
)

// A warySalvager, once many searches have failed, searches only where the input is near the marks of a word. Salvage
// spends parity on each error, so it hardly ever recovers one that is further off. TestWhatWarinessLoses measures that.
type warySalvager struct {
	stream.Salvager
	marks  *matcher
	reach  int // the most errors that the marks may show
	failed int // searches in a row
}

// shortMarks returns the marker code of a link, or nil if it has none that a matcher helps.
func (l *Link) shortMarks() *marker.Code {
	if m, ok := l.Code.Scheme.(*marker.Code); ok && m.Len() <= maxMatchedLen {
		return m
	}
	return nil
}

// newSieve returns a sieve for one goroutine, or nil if none helps the code.
func (l *Link) newSieve() stream.Sieve {
	m := l.shortMarks()
	if m == nil || l.Sync > 0 {
		return nil
	}
	return &markSieve{marks: newMatcher(m.Pattern), budget: m.MaxEdits + m.MaxSubstitutions}
}

// A markSieve passes input in which the marks of a word stand, but for errors within the budget.
type markSieve struct {
	marks  *matcher
	budget int
}

func (s *markSieve) MayHold(input []byte) bool { return s.marks.errorsIn(input) <= s.budget }

// wary returns s, made wary if that helps the code. The copy of a systematic message is salvaged without any marks.
func (l *Link) wary(s stream.Salvager) stream.Salvager {
	m := l.shortMarks()
	if m == nil || l.Code.Prefix() > 0 {
		return s
	}
	return &warySalvager{Salvager: s, marks: newMatcher(m.Pattern), reach: l.waryReach()}
}

// measureReach returns the reach of a warySalvager. It is as far as garbage allows, but never less than salvage usually goes.
func (l *Link) measureReach() int {
	m := l.shortMarks()
	garbage := make([]byte, garbageWords*m.Len())
	rand.NewChaCha8([32]byte{}).Read(garbage)
	paritySymbols := m.Outer.Roots * m.Outer.RowBits() / m.SymbolBits()
	return max(newMatcher(m.Pattern).errorsIn(garbage)-1, 2*paritySymbols/3+2)
}

func (w *warySalvager) SalvageFrame(frame, input []byte, first, likely, last int, thorough bool,
	accept func([]byte) bool) (start, end, edits int, ok bool) {
	if w.failed == patientSearches && w.isGarbage(input, first, last) {
		return 0, 0, 0, false
	}
	start, end, edits, ok = w.Salvager.SalvageFrame(frame, input, first, likely, last, thorough, accept)
	w.failed = min(w.failed+1, patientSearches)
	if ok {
		w.failed = 0
	}
	return start, end, edits, ok
}

// isGarbage reports whether no word starts from first to last.
func (w *warySalvager) isGarbage(input []byte, first, last int) bool {
	to := last + w.marks.length + w.reach
	// What has not yet arrived might fit.
	return to <= len(input) && w.marks.errorsIn(input[max(first-w.reach, 0):to]) > w.reach
}
