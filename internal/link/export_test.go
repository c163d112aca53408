package link

import (
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

func ErrorsIn(p model.Pattern, input []byte) int { return newMatcher(p).errorsIn(input) }

func MayHold(l *Link) func([]byte) bool { return l.mayHold() }

// InGarbage returns s as it is after a long stretch of garbage, each time that the result is called.
func InGarbage(l *Link, s stream.Salvager) func() stream.Salvager {
	w := l.wary(s).(*warySalvager)
	return func() stream.Salvager {
		w.failed = patientSearches
		return w
	}
}
