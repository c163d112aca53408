package link

import (
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

func ErrorsIn(p model.Pattern, input []byte) int { return newMatcher(p).errorsIn(input) }

func NewSieve(l *Link) stream.Sieve { return l.newSieve() }

// InGarbage returns s as it is after a long stretch of garbage, each time that the result is called.
func InGarbage(l *Link, s stream.Salvager) func() stream.Salvager {
	w := l.wary(s).(*warySalvager)
	return func() stream.Salvager {
		w.failed = patientSearches
		return w
	}
}
